// SPDX-License-Identifier: GPL-2.0-only
/* The limits of rails and references, which rules_test.c plays. */
#include "limit.h"

/* A KS0652's references at 9 V, with one of them moved. */
static void move_ref(struct wave *w, u32 number, s32 uv)
{
	w->board.ref_count = 18;
	for (u32 i = 0; i < 18; i++)
		w->board.ref_uv[i] = (i < 9 ? 8500000 : 7700000) - 400000 * i;
	w->board.ref_uv[number - 1] = uv;
	wave_power_up(w);
}

#define REF_PROBE(number)				\
static void vgma##number(struct wave *w, s64 uv)	\
{							\
	move_ref(w, number, uv);			\
}

REF_PROBE(1)
REF_PROBE(2)
REF_PROBE(9)
REF_PROBE(10)
REF_PROBE(18)

/* Switches two rails on, then off again; @swap is 1 or 2 to swap the first or second pair. */
static void cycle(struct wave *w, enum tftm_rail outer, enum tftm_rail inner, s64 swap)
{
	w->board.wired_rails |= BIT(outer) | BIT(inner);
	wave_build(w);
	if (outer != TFTM_RAIL_LOGIC)
		wave_rail(w, TFTM_RAIL_LOGIC, 3300000);
	/* 3.3 V suits each rail of a KS0658. */
	wave_rail(w, swap == 1 ? inner : outer, 3300000);
	wave_rail(w, swap == 1 ? outer : inner, 3300000);
	wave_rail(w, swap == 2 ? outer : inner, 0);
	wave_rail(w, swap == 2 ? inner : outer, 0);
}

#define CYCLE_PROBE(name, outer, inner)					\
static void name(struct wave *w, s64 swap)				\
{									\
	cycle(w, TFTM_RAIL_##outer, TFTM_RAIL_##inner, swap);		\
}

CYCLE_PROBE(cycle_analog, LOGIC, ANALOG)
CYCLE_PROBE(cycle_ladder, ANALOG, LADDER)
CYCLE_PROBE(cycle_vgl, LOGIC, VGL)
CYCLE_PROBE(cycle_vgh, VGL, VGH)
CYCLE_PROBE(cycle_vgoff, VGL, VGOFF)

static void pins_before_logic(struct wave *w, s64 pins)
{
	wave_build(w);
	wave_toggle(w, US, pins);
}

static void pins_after_logic(struct wave *w, s64 pins)
{
	wave_build(w);
	wave_rail(w, TFTM_RAIL_LOGIC, w->logic_uv);
	wave_toggle(w, US, pins);
	wave_rail(w, TFTM_RAIL_LOGIC, 0);
}

static void analog_on_uxga(struct wave *w, s64 uv)
{
	w->board.height = 1025;
	w->analog_uv = uv;
	wave_power_up(w);
}

static void first_of_ten_references(struct wave *w, s64 uv)
{
	w->board.ref_count = 10;
	for (u32 i = 0; i < 10; i++)
		w->board.ref_uv[i] = i ? 4000000 - 300000 * i : uv;
	wave_power_up(w);
}

static void vgh_at(struct wave *w, s64 uv)
{
	w->vgh_uv = uv;
	wave_power_up(w);
}

static void vgl_at(struct wave *w, s64 uv)
{
	w->vgl_uv = uv;
	wave_power_up(w);
}

/* VGL is at -18 V. */
static void vgoff_at(struct wave *w, s64 uv)
{
	w->board.wired_rails |= TFTM_RAIL(VGOFF);
	wave_build(w);
	wave_rail(w, TFTM_RAIL_LOGIC, w->logic_uv);
	wave_toggle(w, US, TFTM_PIN(GOE) | TFTM_PIN(XAO));
	wave_rail(w, TFTM_RAIL_VGL, w->vgl_uv);
	wave_rail(w, TFTM_RAIL_VGOFF, uv);
	wave_rail(w, TFTM_RAIL_VGH, w->vgh_uv);
	wave_rail(w, TFTM_RAIL_ANALOG, w->analog_uv);
	wave_rail(w, TFTM_RAIL_LADDER, 1);
}

/* Centred, VCOM would be at 4.5 V. */
static void cycle_with_vcom_at(struct wave *w, s64 uv)
{
	w->board.vcom_count = 1;
	w->board.vcom_uv[0] = uv;
	w->level = 63;
	wave_ready(w);
	wave_frames(w, 2);
	tftm_reset_long_dc(w->m);
	wave_frames(w, 8);
	tftm_judge_long_dc(w->m);
}

static void cycle_with_kickback(struct wave *w, s64 uv)
{
	w->board.kickback_uv = uv;
	cycle_with_vcom_at(w, 4500000);
}

/* @first begins to fall, which takes 1 ms; @ps later @second is cut off. */
static void fall_then_cut(struct wave *w, enum tftm_rail first, enum tftm_rail second, s64 ps)
{
	w->board.wired_rails &= BIT(first) | TFTM_RAIL(VGL) | TFTM_RAIL(VGH);
	wave_power_up(w);
	tftm_ramp_rail(w->m, w->t_ps, first, 0, MS);
	w->t_ps += ps;
	tftm_set_rail(w->m, w->t_ps, second, 0);
}

static void analog_after_ladder(struct wave *w, s64 ps)
{
	fall_then_cut(w, TFTM_RAIL_LADDER, TFTM_RAIL_ANALOG, ps);
}

static void vgl_after_vgh(struct wave *w, s64 ps)
{
	fall_then_cut(w, TFTM_RAIL_VGH, TFTM_RAIL_VGL, ps);
}

/* The logic supply takes 1 ms to rise. */
static void wait_for_logic(struct wave *w, s64 ps)
{
	wave_build(w);
	tftm_ramp_rail(w->m, w->t_ps, TFTM_RAIL_LOGIC, w->logic_uv, MS);
	w->t_ps += ps;
}

static void analog_after_logic(struct wave *w, s64 ps)
{
	wait_for_logic(w, ps);
	tftm_ramp_rail(w->m, w->t_ps, TFTM_RAIL_ANALOG, w->analog_uv, MS);
}

static void pin_after_logic(struct wave *w, s64 ps)
{
	wait_for_logic(w, ps);
	wave_toggle(w, 0, TFTM_PIN(GOE));
}

/* Both are switched on together, and VGL takes 1 ms. */
static void vgh_rises_in(struct wave *w, s64 ps)
{
	wait_for_logic(w, MS);
	wave_toggle(w, 0, TFTM_PIN(GOE) | TFTM_PIN(XAO));
	tftm_ramp_rail(w->m, w->t_ps, TFTM_RAIL_VGL, w->vgl_uv, MS);
	tftm_ramp_rail(w->m, w->t_ps, TFTM_RAIL_VGH, w->vgh_uv, ps);
	w->t_ps += 2 * MS;
}

const struct limit supply_limits[] = {
	MOST(REF_RANGE, KS0652, vgma1, 8800000),
	LEAST(REF_RANGE, KS0652, vgma9, 4700000),
	MOST(REF_RANGE, KS0652, vgma10, 4300000),
	LEAST(REF_RANGE, KS0652, vgma18, 200000),
	MOST(REF_ORDER, KS0652, vgma2, 8499999),
	LIMIT(POWER_UP, KS0658, cycle_analog, 0, 1),
	LIMIT(POWER_UP, KS0658, cycle_ladder, 0, 1),
	LIMIT(POWER_DOWN, KS0658, cycle_analog, 0, 2),
	LIMIT(POWER_DOWN, KS0658, cycle_ladder, 0, 2),
	LIMIT(GATE_RAILS, KS0658, cycle_vgl, 0, 1),
	LIMIT(GATE_RAILS, KS0658, cycle_vgl, 0, 2),
	LIMIT(GATE_RAILS, KS0658, cycle_vgh, 0, 1),
	LIMIT(GATE_RAILS, KS0658, cycle_vgh, 0, 2),
	LIMIT(GATE_RAILS, KS0658, cycle_vgoff, 0, 1),
	LIMIT(GATE_RAILS, KS0658, cycle_vgoff, 0, 2),
	/* Of 5 V, 0.3 V are left after 94% of the fall. */
	LIMIT(POWER_DOWN, KS0658, analog_after_ladder, 940 * US, -NS),
	LIMIT(GATE_RAILS, KS0658, vgl_after_vgh, MS, -NS),
	LIMIT(GATE_RAILS, KS0658, vgh_rises_in, MS, -NS),
	LIMIT(POWER_UP, KS0658, analog_after_logic, MS, -NS),
	LEAST(PIN_UNPOWERED, KS0658, pin_after_logic, MS),
	MOST(SUPPLY_RANGE, KS0670, analog_on_uxga, 14000000),
	MOST(REF_RANGE, KS0658, first_of_ten_references, 4900000),
	LEAST(GATE_LEVELS, KS0652, vgh_at, 11000000),
	MOST(GATE_LEVELS, KS0652, vgh_at, 27000000),
	LEAST(GATE_LEVELS, KS0652, vgl_at, 2000000),
	LEAST(GATE_LEVELS, KS0652, vgoff_at, 2000000),
	MOST(GATE_LEVELS, KS0652, vgoff_at, 18000000),
	/* The model sums in whole microseconds, which is worth 1 mV on so short a frame. */
	LIMIT(DC, KS0652, cycle_with_vcom_at, 4102000, -4000),
	LIMIT(DC, KS0652, cycle_with_vcom_at, 4898000, 4000),
	LIMIT(DC, KS0652, cycle_with_kickback, 398000, 4000),
	LIMIT(PIN_UNPOWERED, KS0652, pins_before_logic, 0, TFTM_PIN(XAO)),
	LIMIT(PIN_UNPOWERED, KS0652, pins_before_logic, 0, WAVE_DATA),
	LIMIT(PIN_UNPOWERED, KS0652, pins_after_logic, 0, TFTM_PIN(GOE)),
};

const size_t supply_limit_count = ARRAY_SIZE(supply_limits);
