// SPDX-License-Identifier: GPL-2.0-only
/* The waveform generator of the HD66300T model's suites. */
#include "tv.h"

/* HCK1 to HCK3 at each tick of a period. */
static const u8 phases[6] = { 0b101, 0b001, 0b011, 0b010, 0b110, 0b100 };

struct tv *tv_new(struct kunit *test, u32 rows)
{
	struct tv *tv = kunit_kzalloc(test, sizeof(*tv), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, tv);
	tv->w = wave_new(test, KS0652);
	tv->w->board.compatible = "hit,hd66300t";
	tv->w->board.width = 120;
	tv->w->board.height = rows;
	tv->w->logic_uv = 5000000;
	tv->w->analog_uv = 15000000;
	tv->far_lag = 1;
	tv->clk_lead_ps = TV_TICK / 2;
	tv->tick = 60;
	return tv;
}

void tv_resume(struct tv *tv)
{
	tv->tick_ps = tv->w->t_ps + TV_TICK;
}

void tv_power_up(struct tv *tv)
{
	wave_power_up(tv->w);
	tv_resume(tv);
	tv_after(tv, US, 0);
}

void tv_ready(struct tv *tv)
{
	tv_power_up(tv);
	tv_dark_lines(tv, tv->w->board.height + 1);
}

static u32 side_pins(const struct tv *tv, u32 tick, enum tftm_pin hck1, enum tftm_pin start)
{
	bool starting = tick + 2 >= tv->start_tick && tick <= tv->start_tick + 3;

	return phases[tick % 6] << hck1 | starting << start;
}

static void play_tick(struct tv *tv)
{
	struct wave *w = tv->w;

	w->pins.ctl &= ~(TV_CLOCKS | TFTM_PIN(STH) | TFTM_PIN(STHB) | TFTM_PIN(CLK));
	w->pins.ctl |= side_pins(tv, tv->tick, TFTM_PIN_HCK1, TFTM_PIN_STH) |
		       side_pins(tv, tv->tick - tv->far_lag, TFTM_PIN_HCK1B, TFTM_PIN_STHB);
	for (u32 dac = 0; dac < 6; dac++)
		w->pins.lane[dac] = tv->ramp ? tv->tick - tv->start_tick :
				    (dac < 3 ? TV_VX1 : TV_VY1) + dac % 3;
	wave_toggle(w, tv->tick_ps - w->t_ps, 0);
	tv->tick++;
	tv->tick_ps += TV_TICK;
}

void tv_after(struct tv *tv, u64 ps, u32 pins)
{
	struct wave *w = tv->w;
	u64 end_ps = w->t_ps + ps;

	for (;;) {
		u64 clk_ps = tv->tick_ps - tv->clk_lead_ps;

		if (clk_ps <= end_ps && clk_ps >= w->t_ps && !(w->pins.ctl & TFTM_PIN(CLK)))
			wave_toggle(w, clk_ps - w->t_ps, TFTM_PIN(CLK));
		if (tv->tick_ps > end_ps)
			break;
		play_tick(tv);
	}
	wave_toggle(w, end_ps - w->t_ps, pins);
}

void tv_to_phase(struct tv *tv, u32 phase)
{
	do
		tv_after(tv, tv->tick_ps - tv->w->t_ps, 0);
	while ((tv->tick - 1) % 6 != phase);
}

void tv_sweep(struct tv *tv)
{
	tv->start_tick = roundup(tv->tick, 6) + 6;
}

static u32 to_reach(const struct tv *tv, u32 pin, bool level)
{
	return !!(tv->w->pins.ctl & pin) == level ? 0 : pin;
}

void tv_line(struct tv *tv, u32 flags)
{
	u32 goe = flags & TV_LIT ? TFTM_PIN(GOE) : 0;

	tv_after(tv, 0, TFTM_PIN(OE) | TFTM_PIN(CPV));
	if (flags & TV_SWEEP)
		tv_sweep(tv);
	tv_after(tv, 2 * US, goe);
	tv_after(tv, 5 * US, TFTM_PIN(OE));
	tv_after(tv, 11 * US, TFTM_PIN(CPV) | to_reach(tv, TFTM_PIN(FD), flags & TV_NEXT_FD) |
		 to_reach(tv, TFTM_PIN(STV), flags & TV_NEXT_STV));
	tv_after(tv, 14 * US, goe);
	tv_after(tv, TV_LINE - 32 * US, 0);
}

void tv_dark_lines(struct tv *tv, u32 count)
{
	while (count--)
		tv_line(tv, tv->w->pins.ctl & TFTM_PIN(FD) ? TV_NEXT_FD : 0);
}

static u32 line_flags(const struct tv *tv, bool fd, u32 edge)
{
	return (fd ? TV_NEXT_FD : 0) | (tv->w->board.height == 240 || edge % 2 == 0 ? TV_SWEEP : 0);
}

void tv_lead_in(struct tv *tv, bool fd, u32 first_edge)
{
	tv_line(tv, fd ? 0 : TV_NEXT_FD);
	for (u32 edge = 0; edge < first_edge; edge++)
		tv_line(tv, line_flags(tv, fd, edge) | (edge + 1 == first_edge ? TV_NEXT_STV : 0));
}

void tv_field(struct tv *tv, bool fd, u32 first_edge)
{
	tv_lead_in(tv, fd, first_edge);
	for (u32 row = 0; row < tv->w->board.height; row++)
		tv_line(tv, line_flags(tv, fd, first_edge + row) | TV_LIT);
}
