// SPDX-License-Identifier: GPL-2.0-only
/* Each rule at its limit, where nothing is reported, and one step past it, where only it is. */
#include "limit.h"

#define CLK	TFTM_PIN(CLK)
#define STH	TFTM_PIN(STH)
#define LOAD	TFTM_PIN(LOAD)
#define CPV	TFTM_PIN(CPV)
#define GOE	TFTM_PIN(GOE)

/* Toggles @first, and @second @ps later. */
static void pair(struct wave *w, u32 first, s64 ps, u32 second)
{
	wave_toggle(w, 100 * NS, first);
	wave_toggle(w, ps, second);
}

static void clock_edges(struct wave *w, u32 count)
{
	while (count--)
		wave_toggle(w, 100 * NS, CLK);
}

static void start_line(struct wave *w, u32 wired_pins)
{
	w->board.wired_pins |= wired_pins;
	wave_ready(w);
	wave_start(w);
}

/* Leaves the first row on, with a whole line on the outputs. */
static void open_row(struct wave *w)
{
	wave_ready(w);
	wave_gate_clock(w, true);
	wave_latch(w);
	wave_toggle(w, 0, GOE);
}

static void close_row(struct wave *w)
{
	wave_toggle(w, 10 * US, GOE);
	wave_wait(w, 2 * US);
}

/* The setting up, then two toggles with the value, in picoseconds, between them. */
#define PAIR_PROBE(name, prepare, first, second)	\
static void name(struct wave *w, s64 ps)		\
{							\
	prepare;					\
	pair(w, first, ps, second);			\
}

PAIR_PROBE(clk_high, wave_ready(w), CLK, CLK)
PAIR_PROBE(clk_low, (wave_ready(w), clock_edges(w, 1)), CLK, CLK)
PAIR_PROBE(data_setup, start_line(w, 0), WAVE_DATA, CLK)
PAIR_PROBE(data_hold, start_line(w, 0), CLK, WAVE_DATA)
PAIR_PROBE(inv_setup, start_line(w, TFTM_PIN(INV1)), TFTM_PIN(INV1), CLK)
PAIR_PROBE(inv_hold, start_line(w, TFTM_PIN(INV2)), CLK, TFTM_PIN(INV2))
PAIR_PROBE(start_setup, wave_ready(w), STH, CLK)
PAIR_PROBE(start_hold, (wave_ready(w), wave_toggle(w, 0, STH)), CLK, STH)
PAIR_PROBE(load_to_clk, wave_ready(w), LOAD, CLK)
PAIR_PROBE(load_hold, wave_ready(w), CLK, LOAD)
PAIR_PROBE(load_width, wave_ready(w), LOAD, LOAD)
PAIR_PROBE(load_left_high, wave_ready(w), LOAD, 0)
PAIR_PROBE(pol_setup, wave_ready(w), TFTM_PIN(POL), LOAD)
PAIR_PROBE(pol_late, wave_ready(w), LOAD, TFTM_PIN(POL))
PAIR_PROBE(cpv_high, wave_ready(w), CPV, CPV)
PAIR_PROBE(stv_setup, wave_ready(w), TFTM_PIN(STV), CPV)
PAIR_PROBE(stv_hold, wave_ready(w), CPV, TFTM_PIN(STV))
PAIR_PROBE(goe_low, wave_ready(w), GOE, GOE)
PAIR_PROBE(load_after_row, (open_row(w), wave_wait(w, 10 * US)), GOE, LOAD)
PAIR_PROBE(vcom_after_row, (open_row(w), wave_wait(w, 10 * US)), GOE, TFTM_PIN(VCOM))
PAIR_PROBE(row_after_row, (open_row(w), wave_wait(w, 10 * US)), GOE | CPV, GOE)
PAIR_PROBE(xao_held, wave_ready(w), TFTM_PIN(XAO), 0)

static void time_step(struct wave *w, s64 ps)
{
	wave_power_up(w);
	wave_toggle(w, ps, 0);
}

static void clk_period(struct wave *w, s64 ps)
{
	wave_ready(w);
	pair(w, CLK, 5 * NS, CLK);
	wave_toggle(w, ps - 5 * NS, CLK);
}

static void start_edges(struct wave *w, s64 ticks)
{
	wave_ready(w);
	wave_toggle(w, 0, STH);
	while (ticks--)
		wave_tick(w);
	wave_toggle(w, 100 * NS, STH);
}

/* The long pauses below show that time alone does not meet a limit in clocks. */
static void last_data_edges(struct wave *w, s64 edges)
{
	start_line(w, 0);
	for (u32 word = 1; word < wave_words(w); word++)
		wave_tick(w);
	clock_edges(w, 1 + edges);
	wave_toggle(w, MS, LOAD);
}

static void load_to_start_edges(struct wave *w, s64 edges)
{
	wave_ready(w);
	wave_latch(w);
	clock_edges(w, edges);
	wave_toggle(w, MS, STH);
}

static void load_edges(struct wave *w, s64 edges)
{
	wave_ready(w);
	wave_toggle(w, 0, LOAD);
	clock_edges(w, edges);
	wave_toggle(w, MS, LOAD);
}

static void pol_hold(struct wave *w, s64 ps)
{
	wave_ready(w);
	wave_latch(w);
	wave_toggle(w, ps, TFTM_PIN(POL));
}

static void polb_ready(struct wave *w)
{
	w->board.inverted_pol = true;
	wave_ready(w);
}

PAIR_PROBE(polb_setup, polb_ready(w), TFTM_PIN(POLB), LOAD)
PAIR_PROBE(polb_late, polb_ready(w), LOAD, TFTM_PIN(POLB))

static void polb_hold(struct wave *w, s64 ps)
{
	polb_ready(w);
	wave_latch(w);
	wave_toggle(w, ps, TFTM_PIN(POLB));
}

static void early_latches(struct wave *w, s64 count)
{
	wave_power_up(w);
	while (count--)
		wave_latch(w);
	for (u32 row = 0; row < w->board.height; row++)
		wave_gate_clock(w, row == w->board.height - 1);
	clock_edges(w, 4);
	wave_shift(w, 0);
	wave_latch(w);
	wave_toggle(w, 0, GOE);
	close_row(w);
}

static void selt_level(struct wave *w, s64 high)
{
	w->board.wired_pins |= TFTM_PIN(SELT);
	w->strap_levels = high ? TFTM_PIN(SELT) : 0;
	wave_power_up(w);
}

static void ud_level(struct wave *w, s64 high)
{
	w->board.wired_pins |= TFTM_PIN(UD);
	w->strap_levels = high ? TFTM_PIN(UD) : 0;
	wave_power_up(w);
}

static void strap_moves(struct wave *w, s64 running)
{
	w->board.wired_pins |= TFTM_PIN(SHL);
	w->strap_levels = TFTM_PIN(SHL);
	wave_ready(w);
	if (!running)
		wave_analog_off(w);
	wave_toggle(w, US, TFTM_PIN(SHL));
}

static void logic_at(struct wave *w, s64 uv)
{
	w->logic_uv = uv;
	wave_power_up(w);
}

static void analog_at(struct wave *w, s64 uv)
{
	w->analog_uv = uv;
	wave_power_up(w);
}

static void cpv_period(struct wave *w, s64 ps)
{
	w->board.gate.width_ns = 1000;
	wave_ready(w);
	pair(w, CPV, 2 * US, CPV);
	wave_toggle(w, ps - 2 * US, CPV);
}

static void start_pulses(struct wave *w, s64 count)
{
	wave_ready(w);
	while (count--)
		wave_gate_clock(w, true);
	wave_toggle(w, US, GOE);
}

static void flush_clocks(struct wave *w, s64 count)
{
	wave_power_up(w);
	while (count--)
		wave_gate_clock(w, false);
	wave_toggle(w, US, GOE);
}

static void settle_from(struct wave *w, bool load_level, s64 ps)
{
	open_row(w);
	wave_toggle(w, w->load_ps[load_level] + ps - w->t_ps, GOE);
}

static void settle_from_rise(struct wave *w, s64 ps)
{
	settle_from(w, true, ps);
}

static void settle_from_fall(struct wave *w, s64 ps)
{
	settle_from(w, false, ps);
}

static void settle_from_vcom(struct wave *w, s64 ps)
{
	wave_ready(w);
	wave_gate_clock(w, true);
	wave_latch(w);
	pair(w, TFTM_PIN(VCOM) | GOE, ps, GOE);
}

/* With no start pulse, the latch takes what the line before left behind. */
static void start_pulses_in_line(struct wave *w, s64 count)
{
	wave_ready(w);
	wave_latch(w);
	clock_edges(w, 4);
	if (count)
		wave_shift(w, 0);
	wave_gate_clock(w, true);
	wave_latch(w);
	wave_toggle(w, 0, GOE);
	close_row(w);
}

static void latches_for_second_row(struct wave *w, s64 count)
{
	open_row(w);
	close_row(w);
	clock_edges(w, 4);
	wave_shift(w, 1);
	wave_gate_clock(w, false);
	if (count)
		wave_latch(w);
	wave_toggle(w, 0, GOE);
	close_row(w);
}

static void row_held(struct wave *w, s64 ps)
{
	open_row(w);
	wave_wait(w, ps);
}

/* VGH drops @ps after @pin has released the rows, or with them selected if @ps is negative. */
static void vgh_after(struct wave *w, u32 pin, s64 ps)
{
	wave_ready(w);
	wave_gate_clock(w, true);
	wave_analog_off(w);
	wave_toggle(w, US, pin);
	wave_toggle(w, 10 * US, ps < 0 ? 0 : pin);
	w->t_ps += max(ps, 0);
	tftm_set_rail(w->m, w->t_ps, TFTM_RAIL_VGH, 0);
}

static void vgh_after_xao(struct wave *w, s64 ps)
{
	vgh_after(w, TFTM_PIN(XAO), ps);
}

static void vgh_after_goe(struct wave *w, s64 ps)
{
	vgh_after(w, GOE, ps);
}

static void frames_of_one_polarity(struct wave *w, s64 count)
{
	w->fault = WAVE_POL_REPEATS;
	wave_ready(w);
	wave_frames(w, count);
}

static void off_at_level(struct wave *w, s64 level)
{
	w->level = level;
	wave_ready(w);
	wave_frames(w, 1);
	wave_analog_off(w);
	wave_logic_off(w);
}

/* Limits that every chip has, in the order of enum wave_chip. */
static const struct common_limit {
	enum tftm_rule rule;
	void (*play)(struct wave *w, s64 value);
	s64 step;
	s32 legal[WAVE_CHIP_COUNT];
} common_limits[] = {
	{ TFTM_RULE_CLK_PERIOD, clk_period, -1,
	  { 18181, 18181, 13333, 18181, 18181, 25000, 18181 } },
	{ TFTM_RULE_CLK_HIGH, clk_high, -1, { 4000, 4000, 2000, 3000, 3000, 4000, 4000 } },
	{ TFTM_RULE_CLK_LOW, clk_low, -1, { 4000, 4000, 2000, 3000, 3000, 4000, 4000 } },
	{ TFTM_RULE_DATA_SETUP, data_setup, -1, { 4000, 4000, 2000, 3000, 3000, 4000, 4000 } },
	{ TFTM_RULE_START_SETUP, start_setup, -1, { 4000, 4000, 2000, 3000, 3000, 4000, 4000 } },
	{ TFTM_RULE_START_WIDTH, start_edges, -1, { 1, 1, 1, 1, 1, 1, 1 } },
	{ TFTM_RULE_START_WIDTH, start_edges, 1, { 1, 1, 1, 1, 1, 1, 1 } },
	{ TFTM_RULE_LAST_DATA, last_data_edges, -1, { 2, 2, 2, 2, 2, 2, 2 } },
	{ TFTM_RULE_LOAD_TO_CLK, load_to_clk, -1, { 6000, 4000, 6000, 8000, 6000, 8000, 9000 } },
	{ TFTM_RULE_LOAD_TO_START, load_to_start_edges, -1, { 2, 2, 4, 4, 2, 2, 2 } },
	{ TFTM_RULE_SUPPLY_RANGE, logic_at, -1,
	  { 2700000, 2500000, 2500000, 2500000, 2500000, 2500000, 2700000 } },
	{ TFTM_RULE_SUPPLY_RANGE, logic_at, 1,
	  { 3600000, 3600000, 3600000, 3600000, 3600000, 3600000, 3600000 } },
	{ TFTM_RULE_SUPPLY_RANGE, analog_at, -1,
	  { 6400000, 3000000, 8000000, 8000000, 8000000, 8000000, 3000000 } },
	{ TFTM_RULE_SUPPLY_RANGE, analog_at, 1,
	  { 13000000, 5500000, 15000000, 15000000, 15000000, 15000000, 5500000 } },
};

static const struct limit limits[] = {
	LEAST(TIME_ORDER, KS0652, time_step, 0),
	LEAST(DATA_HOLD, KS0658, data_hold, 2 * NS),
	LEAST(INV_SETUP, KS0658, inv_setup, 4 * NS),
	LEAST(INV_SETUP, KS0670_DEC, inv_setup, 3 * NS),
	LEAST(INV_HOLD, KS0658, inv_hold, 2 * NS),
	LEAST(START_HOLD, KS0658, start_hold, 2 * NS),
	LEAST(LOAD_HOLD, KS0658, load_hold, 4 * NS),
	LEAST(LOAD_HOLD, LH168A, load_hold, 9 * NS),
	LEAST(LOAD_MIN, KS0652, load_edges, 6),
	LEAST(LOAD_MIN, KS0658, load_edges, 4),
	LEAST(LOAD_MIN, LH168A, load_edges, 2),
	LEAST(LOAD_MIN, KS0670, load_width, 500 * NS),
	MOST(LOAD_MAX, KS0670, load_width, 2 * US),
	MOST(LOAD_MAX, KS0670_DEC, load_left_high, 2 * US),
	MOST(POL_SETUP, KS0652, pol_late, 9 * NS),
	LEAST(POL_SETUP, KS0670_LOW, pol_setup, 8 * NS),
	LEAST(POL_SETUP, KS0670, pol_setup, 6 * NS),
	LEAST(POL_SETUP, KS0670_DEC_LOW, pol_setup, 8 * NS),
	LEAST(POL_SETUP, KS0670_DEC, pol_setup, 6 * NS),
	LEAST(POL_HOLD, KS0652, pol_hold, 12 * NS),
	MOST(POL_SETUP, KS0652, polb_late, 9 * NS),
	LEAST(POL_SETUP, KS0670, polb_setup, 6 * NS),
	LEAST(POL_HOLD, KS0652, polb_hold, 12 * NS),
	LEAST(FIRST_LATCH, KS0658, early_latches, 1),
	LEAST(FIRST_LATCH, KS0670, early_latches, 1),
	MOST(STRAP_LEVEL, KS0652, selt_level, 0),
	LEAST(STRAP_LEVEL, KS0670, selt_level, 1),
	LEAST(STRAP_LEVEL, KS0652, ud_level, 1),
	MOST(STRAP_CHANGE, LH168A, strap_moves, 0),

	LEAST(CPV_PERIOD, KS0652, cpv_period, 5 * US),
	LEAST(CPV_WIDTH, KS0652, cpv_high, 2500 * NS),
	LEAST(STV_SETUP, KS0652, stv_setup, US),
	LEAST(STV_HOLD, KS0652, stv_hold, US),
	LEAST(GOE_WIDTH, KS0652, goe_low, US),
	MOST(MANY_ROWS, KS0652, start_pulses, 1),
	LEAST(MANY_ROWS, KS0652, row_after_row, 1200 * NS),
	LEAST(JUNK_ROW, KS0652, flush_clocks, 4),
	LEAST(SETTLE, KS0652, settle_from_rise, 10 * US),
	LEAST(SETTLE, KS0658, settle_from_rise, 10 * US),
	LEAST(SETTLE, KS0670, settle_from_fall, 8 * US),
	LEAST(SETTLE, LH168A, settle_from_rise, 10 * US),
	LEAST(SETTLE, LH168A, settle_from_vcom, 10 * US),
	LEAST(OUTPUT_CHANGE, KS0652, load_after_row, 1200 * NS),
	LEAST(VCOM_CHANGE, KS0658, vcom_after_row, 1200 * NS),
	LEAST(BAD_LINE, KS0652, start_pulses_in_line, 1),
	LEAST(BAD_LINE, KS0670, latches_for_second_row, 1),
	MOST(ROW_STUCK, KS0652, row_held, 4 * MS),
	MOST(ROW_STUCK, KS0658, xao_held, 4 * MS),
	LEAST(OFF_DELAY, KS0652, vgh_after_xao, 1200 * NS),
	LEAST(OFF_DELAY, KS0652, vgh_after_goe, 1200 * NS),
	MOST(OFF_DELAY, KS0652, vgh_after_xao, -1),
	MOST(POLARITY, KS0652, frames_of_one_polarity, 2),
	MOST(POLARITY, LH168A, frames_of_one_polarity, 2),
	LEAST(NOT_DRAINED, KS0658, off_at_level, 63),
	LEAST(NOT_DRAINED, KS0670, off_at_level, 255),
};

static void describe_limit(const struct limit *limit, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%s: %s %lld", tftm_rule_name(limit->rule),
		 limit->name, limit->legal + limit->step);
}

/* The signals' limits, then the supplies', then NULL. */
static const struct limit *next_limit(const struct limit *limit)
{
	if (!limit)
		return limits;
	if (limit == &limits[ARRAY_SIZE(limits) - 1])
		return supply_limits;

	return limit == &supply_limits[supply_limit_count - 1] ? NULL : limit + 1;
}

static const void *limit_gen_params(const void *previous, char *text)
{
	const struct limit *limit = next_limit(previous);

	if (limit)
		describe_limit(limit, text);
	return limit;
}

static void describe_common_limit(const struct common_limit *limit, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%s %+lld", tftm_rule_name(limit->rule), limit->step);
}

KUNIT_ARRAY_PARAM(common_limit, common_limits, describe_common_limit);

static struct wave *play(struct kunit *test, const struct limit *limit, s64 value)
{
	struct wave *w = wave_new(test, limit->chip);

	limit->play(w, value);
	tftm_advance(w->m, w->t_ps);
	return w;
}

static void expect_exact(struct kunit *test, const struct limit *limit)
{
	struct wave *w;

	wave_expect_clean(play(test, limit, limit->legal));

	w = play(test, limit, limit->legal + limit->step);
	for (enum tftm_rule rule = 0; rule < TFTM_RULE_COUNT; rule++)
		KUNIT_EXPECT_EQ_MSG(test, tftm_rule_count(w->m, rule) > 0, rule == limit->rule,
				    "%s, board %d", tftm_rule_name(rule), limit->chip);
}

static void limit_is_exact(struct kunit *test)
{
	expect_exact(test, test->param_value);
}

static void limit_is_exact_on_every_chip(struct kunit *test)
{
	const struct common_limit *common = test->param_value;
	struct limit limit = { .rule = common->rule, .play = common->play, .step = common->step };

	for (limit.chip = 0; limit.chip < WAVE_CHIP_COUNT; limit.chip++) {
		limit.legal = common->legal[limit.chip];
		expect_exact(test, &limit);
	}
}

/* The later rules are the HD66300T's, whose suite asks the same of them. */
static void every_rule_has_a_case_and_a_name(struct kunit *test)
{
	for (enum tftm_rule rule = 0; rule < TFTM_RULE_CLK_MAX; rule++) {
		u32 cases = 0;

		for (const struct limit *limit = limits; limit; limit = next_limit(limit))
			cases += limit->rule == rule;
		for (u32 i = 0; i < ARRAY_SIZE(common_limits); i++)
			cases += common_limits[i].rule == rule;
		KUNIT_ASSERT_NOT_NULL(test, tftm_rule_name(rule));
		KUNIT_EXPECT_GT_MSG(test, cases, 0, "%s", tftm_rule_name(rule));
	}
}

static struct kunit_case rule_cases[] = {
	KUNIT_CASE_PARAM(limit_is_exact, limit_gen_params),
	KUNIT_CASE_PARAM(limit_is_exact_on_every_chip, common_limit_gen_params),
	KUNIT_CASE(every_rule_has_a_case_and_a_name),
	{ }
};

static struct kunit_suite rule_suite = {
	.name = "rawtft_model_rules",
	.test_cases = rule_cases,
};

kunit_test_suite(rule_suite);
