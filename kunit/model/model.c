// SPDX-License-Identifier: GPL-2.0-only
/* Keeps time, and hands each event to the parts that it concerns. */
#include "internal.h"

static inline void move_to(struct tftm *m, u64 t_ps)
{
	u64 to_ps = t_ps - m->skipped_ps + TFTM_EPOCH_PS;

	if (unlikely((s64)(to_ps - m->now_ps) < 0)) {
		tftm_violate_time(m, TFTM_RULE_TIME_ORDER, to_ps - m->now_ps, 0);
		return;
	}
	if (unlikely(to_ps >= m->supply.deadline_ps))
		tftm_supply_run_until(m, to_ps);
	if (unlikely(to_ps >= m->deadline_ps))
		tftm_gate_run_until(m, to_ps);
	m->now_ps = to_ps;
}

/* Built in a register: copying six bytes into a u64 and reading it back stalls the CPU. */
static inline u64 pack_lanes(const u8 *lane)
{
	u32 first;
	u16 rest;

	memcpy(&first, lane, sizeof(first));
	memcpy(&rest, lane + sizeof(first), sizeof(rest));
	if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
		return (u64)first << 32 | (u64)rest << 16;
	return first | (u64)rest << 32;
}

static inline void apply_pins(struct tftm *m, u32 levels, u64 data)
{
	u32 ctl = ((levels ^ m->info.active_low) & m->heard) | m->tied_high;
	u32 changed = ctl ^ m->ctl, rose = levels & ~m->levels;
	u64 flipped = data ^ m->data;

	m->levels = levels;
	m->ctl = ctl;
	m->data = data;
	if (flipped)
		m->stats.data_transitions += hweight64(flipped);

	if (unlikely(!m->rail_uv[TFTM_RAIL_LOGIC])) {
		if (rose || (flipped & data))
			tftm_supply_check_pins(m);
		return;
	}

	/* Rows come last: one that starts to turn on at this instant sees the new outputs. */
	m->ops->pins(m, changed, flipped);
	if (unlikely(changed & TFTM_PIN(VCOM)))
		tftm_ladder_vcom(m, true);
	if (unlikely(changed & TFTM_GATE_PINS))
		tftm_gate_pins(m, changed);
}

void tftm_set_pins(struct tftm *m, u64 t_ps, const struct tftm_pins *pins)
{
	move_to(m, t_ps);
	apply_pins(m, pins->ctl & m->info.pins, pack_lanes(pins->lane) & m->data_mask);
}
EXPORT_SYMBOL_GPL(tftm_set_pins);

/*
 * Every pin has to be low as the logic supply comes and goes, and an active-low one is
 * active then. That is no pulse, as long as neither the columns nor the rows have power.
 */
void tftm_listen(struct tftm *m)
{
	u32 heard = m->info.pins;

	if (!m->rail_uv[TFTM_RAIL_ANALOG] && !m->rail_uv[TFTM_RAIL_VGH])
		heard &= ~m->info.active_low | TFTM_STRAPS | TFTM_PIN(GOE);
	if (heard == m->heard)
		return;
	m->heard = heard;
	apply_pins(m, m->levels, m->data);
}

void tftm_ramp_rail(struct tftm *m, u64 t_ps, enum tftm_rail rail, s32 uv, u64 span_ps)
{
	move_to(m, t_ps);
	if ((u32)rail < TFTM_RAIL_COUNT && (m->board.wired_rails & BIT(rail)))
		tftm_supply_move(m, rail, uv, span_ps);
}
EXPORT_SYMBOL_GPL(tftm_ramp_rail);

void tftm_set_rail(struct tftm *m, u64 t_ps, enum tftm_rail rail, s32 uv)
{
	tftm_ramp_rail(m, t_ps, rail, uv, 0);
}
EXPORT_SYMBOL_GPL(tftm_set_rail);

void tftm_advance(struct tftm *m, u64 t_ps)
{
	move_to(m, t_ps);
	if (m->rail_uv[TFTM_RAIL_LOGIC])
		m->ops->idle(m);
}
EXPORT_SYMBOL_GPL(tftm_advance);

void tftm_skip(struct tftm *m, u64 span_ps)
{
	m->skipped_ps += span_ps;
}
EXPORT_SYMBOL_GPL(tftm_skip);

void tftm_on_frame(struct tftm *m, void (*fn)(void *context), void *context)
{
	m->on_frame = fn;
	m->frame_context = context;
}
EXPORT_SYMBOL_GPL(tftm_on_frame);

const struct tftm_stats *tftm_stats(const struct tftm *m)
{
	return &m->stats;
}
EXPORT_SYMBOL_GPL(tftm_stats);
