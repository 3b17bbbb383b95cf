// SPDX-License-Identifier: GPL-2.0-only
/* The record of broken rules. */
#include "internal.h"

/* So that a rule broken on every clock leaves room for the others. */
#define TEXTS_PER_RULE	3

static const char *const rule_names[TFTM_RULE_COUNT] = {
	[TFTM_RULE_TIME_ORDER] = "time-order",
	[TFTM_RULE_CLK_PERIOD] = "clk-period",
	[TFTM_RULE_CLK_HIGH] = "clk-high",
	[TFTM_RULE_CLK_LOW] = "clk-low",
	[TFTM_RULE_DATA_SETUP] = "data-setup",
	[TFTM_RULE_DATA_HOLD] = "data-hold",
	[TFTM_RULE_INV_SETUP] = "inv-setup",
	[TFTM_RULE_INV_HOLD] = "inv-hold",
	[TFTM_RULE_START_SETUP] = "start-setup",
	[TFTM_RULE_START_HOLD] = "start-hold",
	[TFTM_RULE_START_WIDTH] = "start-width",
	[TFTM_RULE_LAST_DATA] = "last-data",
	[TFTM_RULE_LOAD_TO_START] = "load-to-start",
	[TFTM_RULE_LOAD_TO_CLK] = "load-to-clk",
	[TFTM_RULE_LOAD_HOLD] = "load-hold",
	[TFTM_RULE_LOAD_MIN] = "load-min",
	[TFTM_RULE_LOAD_MAX] = "load-max",
	[TFTM_RULE_POL_SETUP] = "pol-setup",
	[TFTM_RULE_POL_HOLD] = "pol-hold",
	[TFTM_RULE_FIRST_LATCH] = "first-latch",
	[TFTM_RULE_STRAP_LEVEL] = "strap-level",
	[TFTM_RULE_STRAP_CHANGE] = "strap-change",
	[TFTM_RULE_SUPPLY_RANGE] = "supply-range",
	[TFTM_RULE_REF_RANGE] = "ref-range",
	[TFTM_RULE_REF_ORDER] = "ref-order",
	[TFTM_RULE_POWER_UP] = "power-up",
	[TFTM_RULE_POWER_DOWN] = "power-down",
	[TFTM_RULE_PIN_UNPOWERED] = "pin-unpowered",
	[TFTM_RULE_GATE_RAILS] = "gate-rails",
	[TFTM_RULE_GATE_LEVELS] = "gate-levels",
	[TFTM_RULE_CPV_PERIOD] = "cpv-period",
	[TFTM_RULE_CPV_WIDTH] = "cpv-width",
	[TFTM_RULE_STV_SETUP] = "stv-setup",
	[TFTM_RULE_STV_HOLD] = "stv-hold",
	[TFTM_RULE_GOE_WIDTH] = "goe-width",
	[TFTM_RULE_MANY_ROWS] = "many-rows",
	[TFTM_RULE_JUNK_ROW] = "junk-row",
	[TFTM_RULE_SETTLE] = "settle",
	[TFTM_RULE_OUTPUT_CHANGE] = "output-change",
	[TFTM_RULE_VCOM_CHANGE] = "vcom-change",
	[TFTM_RULE_BAD_LINE] = "bad-line",
	[TFTM_RULE_ROW_STUCK] = "row-stuck",
	[TFTM_RULE_OFF_DELAY] = "off-delay",
	[TFTM_RULE_POLARITY] = "polarity",
	[TFTM_RULE_NOT_DRAINED] = "not-drained",
	[TFTM_RULE_DC] = "dc",
	[TFTM_RULE_CLK_MAX] = "clk-max",
	[TFTM_RULE_PHASE_ORDER] = "phase-order",
	[TFTM_RULE_FALL_TO_RISE] = "fall-to-rise",
	[TFTM_RULE_RISE_TO_FALL] = "rise-to-fall",
	[TFTM_RULE_OE_PERIOD_MIN] = "oe-period-min",
	[TFTM_RULE_OE_PERIOD_MAX] = "oe-period-max",
	[TFTM_RULE_DAC_SETTLE] = "dac-settle",
	[TFTM_RULE_OUT_OF_STEP] = "out-of-step",
	[TFTM_RULE_VIDEO_RANGE] = "video-range",
};

const char *const tftm_samsung_symbols[TFTM_RULE_COUNT] = {
	[TFTM_RULE_CLK_PERIOD] = "PWCLK",
	[TFTM_RULE_CLK_HIGH] = "PWCLK(H)",
	[TFTM_RULE_CLK_LOW] = "PWCLK(L)",
	[TFTM_RULE_DATA_SETUP] = "tSETUP1",
	[TFTM_RULE_DATA_HOLD] = "tHOLD1",
	[TFTM_RULE_START_SETUP] = "tSETUP2",
	[TFTM_RULE_START_HOLD] = "tHOLD2",
	[TFTM_RULE_LAST_DATA] = "tLDT",
	[TFTM_RULE_LOAD_TO_START] = "tSETUP3",
	[TFTM_RULE_LOAD_TO_CLK] = "tCLK1-CLK2",
	[TFTM_RULE_LOAD_HOLD] = "tHOLD3",
	[TFTM_RULE_LOAD_MIN] = "PWCLK1",
	[TFTM_RULE_LOAD_MAX] = "PWCLK1",
	[TFTM_RULE_POL_SETUP] = "tPOL-CLK1",
	[TFTM_RULE_POL_HOLD] = "tCLK1-POL",
	[TFTM_RULE_SETTLE] = "tPHL2",
};

void tftm_violate(struct tftm *m, enum tftm_rule rule, const char *format, ...)
{
	struct tftm_log *log = &m->log;
	char detail[80];
	va_list args;

	m->stats.violations++;
	if (++log->counts[rule] > TEXTS_PER_RULE || log->text_count == TFTM_TEXTS_KEPT)
		return;

	va_start(args, format);
	vsnprintf(detail, sizeof(detail), format, args);
	va_end(args);
	snprintf(log->texts[log->text_count++], TFTM_TEXT_SIZE, "%s %s %s, line %u",
		 m->chip->name, m->chip->symbols[rule] ?: rule_names[rule], detail, m->gate.line);
}

static void format_ns(char *text, size_t size, s64 ps)
{
	const char *sign = ps < 0 ? "-" : "";
	u64 magnitude = ps < 0 ? -ps : ps;
	u64 ns = div_u64(magnitude, 1000);
	u32 rest = magnitude - ns * 1000;

	if (rest)
		snprintf(text, size, "%s%llu.%03u", sign, ns, rest);
	else
		snprintf(text, size, "%s%llu", sign, ns);
}

void tftm_violate_time(struct tftm *m, enum tftm_rule rule, s64 got_ps, s64 limit_ps)
{
	char got[32], limit[32];

	format_ns(got, sizeof(got), got_ps);
	format_ns(limit, sizeof(limit), limit_ps);
	tftm_violate(m, rule, "%s ns %c %s ns", got, got_ps < limit_ps ? '<' : '>', limit);
}

u64 tftm_rule_count(const struct tftm *m, enum tftm_rule rule)
{
	return (u32)rule < TFTM_RULE_COUNT ? m->log.counts[rule] : 0;
}
EXPORT_SYMBOL_GPL(tftm_rule_count);

const char *tftm_rule_name(enum tftm_rule rule)
{
	return (u32)rule < TFTM_RULE_COUNT ? rule_names[rule] : "unknown";
}
EXPORT_SYMBOL_GPL(tftm_rule_name);

const char *tftm_violation(const struct tftm *m, u32 index)
{
	return index < m->log.text_count ? m->log.texts[index] : NULL;
}
EXPORT_SYMBOL_GPL(tftm_violation);
