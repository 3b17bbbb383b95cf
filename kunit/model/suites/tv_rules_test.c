// SPDX-License-Identifier: GPL-2.0-only
/* Each rule of the HD66300T's model, played at its limit and one step past it. */
#include "tv.h"

/* Three periods by hand. @gaps come before each edge, from HCK1's rise on. */
static void periods(struct tv *tv, const s64 *gaps)
{
	static const u32 edges[] = { TFTM_PIN(HCK1), TFTM_PIN(HCK3), TFTM_PIN(HCK2) };

	tv_power_up(tv);
	tv_to_phase(tv, 5);
	for (u32 i = 0; i < 18; i++)
		wave_toggle(tv->w, gaps[i % 6], edges[i % 3]);
}

static void clock_period(struct tv *tv, s64 ps)
{
	periods(tv, (s64[]){ 35 * NS, 35 * NS, 35 * NS, 35 * NS, 35 * NS, ps - 175 * NS });
}

static void clock_high(struct tv *tv, s64 ps)
{
	periods(tv, (s64[]){ 60 * NS, 30 * NS, 40 * NS, ps - 70 * NS, 60 * NS, 40 * NS });
}

static void clock_low(struct tv *tv, s64 ps)
{
	periods(tv, (s64[]){ 60 * NS, 60 * NS, 35 * NS, ps - 70 * NS, 35 * NS, 60 * NS });
}

static void fall_to_rise(struct tv *tv, s64 ps)
{
	periods(tv, (s64[]){ 50 * NS, 50 * NS, ps, 50 * NS, 50 * NS, 50 * NS });
}

static void rise_to_fall(struct tv *tv, s64 ps)
{
	periods(tv, (s64[]){ 50 * NS, ps, 50 * NS, 50 * NS, 50 * NS, 50 * NS });
}

static void clock_after_hck3(struct tv *tv, s64 number)
{
	tv_power_up(tv);
	tv_to_phase(tv, 5);
	wave_toggle(tv->w, 200 * NS, TFTM_PIN(HCK1) << (number - 1));
}

static void far_side_lag(struct tv *tv, s64 ticks)
{
	tv->w->board.analog.interleaved = true;
	tv->w->board.width = 240;
	tv->far_lag = ticks;
	tv_power_up(tv);
}

static void start_pulse(struct tv *tv, s64 setup_ps, s64 hold_ps)
{
	tv_power_up(tv);
	tv_to_phase(tv, 5);
	wave_toggle(tv->w, 0, TFTM_PIN(STH));
	wave_toggle(tv->w, setup_ps, TFTM_PIN(HCK1));
	wave_toggle(tv->w, hold_ps, TFTM_PIN(STH));
}

static void start_setup(struct tv *tv, s64 ps)
{
	start_pulse(tv, ps, 50 * NS);
}

static void start_hold(struct tv *tv, s64 ps)
{
	start_pulse(tv, 60 * NS, ps);
}

static void start_edges(struct tv *tv, s64 count)
{
	static const u32 edges[] = { TFTM_PIN(HCK1), TFTM_PIN(HCK3), TFTM_PIN(HCK2) };

	tv_power_up(tv);
	tv_to_phase(tv, 5);
	wave_toggle(tv->w, 0, TFTM_PIN(STH));
	for (u32 i = 0; i < 6 * count; i++)
		wave_toggle(tv->w, 60 * NS, edges[i % 3]);
	wave_toggle(tv->w, 10 * NS, TFTM_PIN(STH));
}

static void oe_width(struct tv *tv, s64 ps)
{
	tv_power_up(tv);
	tv_after(tv, US, TFTM_PIN(OE));
	tv_after(tv, ps, TFTM_PIN(OE));
}

static void oe_period(struct tv *tv, s64 ps)
{
	oe_width(tv, 7 * US);
	tv_after(tv, ps - 7 * US, TFTM_PIN(OE));
}

static void oe_never_again(struct tv *tv, s64 ps)
{
	oe_width(tv, 7 * US);
	tv_after(tv, ps - 7 * US, 0);
}

static void fd_setup(struct tv *tv, s64 ps)
{
	tv_power_up(tv);
	tv_after(tv, US, TFTM_PIN(FD));
	tv_after(tv, ps, TFTM_PIN(OE));
}

static void fd_hold(struct tv *tv, s64 ps)
{
	tv_power_up(tv);
	tv_after(tv, US, TFTM_PIN(OE));
	tv_after(tv, ps, TFTM_PIN(FD));
}

static void dac_clock_lead(struct tv *tv, s64 ps)
{
	tv->ramp = true;
	tv->clk_lead_ps = ps;
	tv_power_up(tv);
}

static void dac_lead_of_hold(struct tv *tv, s64 ps)
{
	dac_clock_lead(tv, ps);
	tv_line(tv, TV_SWEEP);
}

static void first_edge(struct tv *tv, s64 edge)
{
	tv_ready(tv);
	tv_lead_in(tv, true, edge);
	tv_line(tv, TV_NEXT_FD | TV_LIT);
}

static void double_rate_first_edge(struct tv *tv, s64 edge)
{
	tv->w->board.height = 480;
	first_edge(tv, edge);
}

static void fd_changes(struct tv *tv, s64 count)
{
	tv_ready(tv);
	for (u32 i = 0; i < 4; i++)
		tv_line(tv, (count ? TV_NEXT_FD : 0) | TV_SWEEP | (i == 3 ? TV_NEXT_STV : 0));
	tv_line(tv, TV_LIT);
}

static void sweeps_for_second_row(struct tv *tv, s64 count)
{
	tv_ready(tv);
	tv_lead_in(tv, true, 4);
	tv_line(tv, TV_NEXT_FD | TV_LIT | (count ? TV_SWEEP : 0));
	tv_line(tv, TV_NEXT_FD | TV_LIT);
}

/* The last output holds 244 ticks after the start pulse's edge. */
static void sweep_before_oe(struct tv *tv, s64 ticks)
{
	tv_ready(tv);
	tv_lead_in(tv, true, 4);
	tv_line(tv, TV_NEXT_FD);
	tv_sweep(tv);
	tv_after(tv, tv->tick_ps - tv->w->t_ps + (tv->start_tick - tv->tick + ticks) * TV_TICK, 0);
	tv_line(tv, TV_NEXT_FD | TV_LIT);
}

/* The first row's line, frozen from its start; the row takes 1.2 us to turn off. */
static void row_off_after_oe(struct tv *tv, s64 ps)
{
	tv_ready(tv);
	tv_lead_in(tv, true, 4);
	wave_toggle(tv->w, 0, TFTM_PIN(OE) | TFTM_PIN(CPV));
	wave_toggle(tv->w, 2 * US, TFTM_PIN(GOE));
	wave_toggle(tv->w, 2 * US, TFTM_PIN(OE));
	wave_toggle(tv->w, ps - 4 * US, TFTM_PIN(GOE));
	wave_wait(tv->w, 2 * US);
}

static void oe_pulses_after_rest(struct tv *tv, s64 count)
{
	tv_ready(tv);
	wave_toggle(tv->w, 0, tv->w->pins.ctl & TV_CLOCKS);
	tv_after(tv, US, 0);
	tv_dark_lines(tv, count - 6);
	tv_lead_in(tv, true, 4);
	tv_line(tv, TV_NEXT_FD | TV_LIT);
}

static void driven_straps_right(struct tv *tv, s64 count)
{
	tv->w->board.wired_pins |= TFTM_PIN(DS) | TFTM_PIN(LF) | TFTM_PIN(MSF1) | TFTM_PIN(MSF2);
	tv->w->strap_levels = TFTM_PIN(LF) | TFTM_PIN(MSF1) | (count == 4 ? TFTM_PIN(MSF2) : 0);
	tv_power_up(tv);
}

static void strap_changes(struct tv *tv, s64 count)
{
	driven_straps_right(tv, 4);
	tv_after(tv, US, count ? TFTM_PIN(LF) : 0);
}

static void vcc(struct tv *tv, s64 uv)
{
	tv->w->logic_uv = uv;
	tv->w->analog_uv = 13000000;
	tv_power_up(tv);
}

static void vbb(struct tv *tv, s64 uv)
{
	tv->w->analog_uv = uv;
	tv_power_up(tv);
}

static void rail_after_vcc(struct tv *tv, enum tftm_rail rail, s32 uv)
{
	tv->w->board.wired_rails |= BIT(rail);
	wave_build(tv->w);
	wave_rail(tv->w, TFTM_RAIL_LOGIC, 5000000);
	wave_rail(tv->w, rail, uv);
}

static void vlc(struct tv *tv, s64 uv)
{
	rail_after_vcc(tv, TFTM_RAIL_VLC, uv);
}

static void vbo(struct tv *tv, s64 uv)
{
	rail_after_vcc(tv, TFTM_RAIL_VBO, uv);
}

static void vbsb(struct tv *tv, s64 uv)
{
	rail_after_vcc(tv, TFTM_RAIL_VBSB, uv);
}

static void vbsh(struct tv *tv, s64 uv)
{
	rail_after_vcc(tv, TFTM_RAIL_VBSH, uv);
}

static void bias_before_video(struct tv *tv, s64 on)
{
	vbo(tv, on ? 2000000 : 0);
	tv_power_up(tv);
}

static void bias_before_vbb(struct tv *tv, s64 on)
{
	vbsb(tv, on ? 2000000 : 0);
	wave_rail(tv->w, TFTM_RAIL_ANALOG, 15000000);
}

static void first_edge_if_early(struct tv *tv, s64 edge)
{
	tv->w->board.analog.sequence_offset = 1;
	first_edge(tv, edge);
}

static void vlc_off_before_vcc(struct tv *tv, s64 off)
{
	vlc(tv, 5000000);
	wave_rail(tv->w, TFTM_RAIL_VLC, off ? 0 : 5000000);
	wave_rail(tv->w, TFTM_RAIL_LOGIC, 0);
}

static void video(struct tv *tv, s32 low_uv, s32 high_uv)
{
	tv->w->board.analog.video_count = 2;
	tv->w->board.analog.video_uv[0] = low_uv;
	tv->w->board.analog.video_uv[1] = high_uv;
	tv_power_up(tv);
}

static void video_low(struct tv *tv, s64 uv)
{
	video(tv, uv, 0);
}

static void video_high(struct tv *tv, s64 uv)
{
	video(tv, -10000000, uv);
}

static void mirrored_video_high(struct tv *tv, s64 uv)
{
	tv->w->board.analog.dac_count = 3;
	tv->w->board.vcom_count = 1;
	tv->w->board.vcom_uv[0] = -5000000;
	video(tv, -10000000 - uv, 0);
}

#define LEAST(rule, play, legal)	{ #play, TFTM_RULE_##rule, play, legal, -1 }
#define MOST(rule, play, legal)		{ #play, TFTM_RULE_##rule, play, legal, 1 }

static const struct limit {
	const char *name;
	enum tftm_rule rule;
	void (*play)(struct tv *tv, s64 value);
	s64 legal;
	s64 step;
} limits[] = {
	LEAST(CLK_PERIOD, clock_period, 210 * NS),
	MOST(CLK_MAX, clock_period, 1000 * NS),
	LEAST(CLK_MAX, oe_pulses_after_rest, 240),
	LEAST(CLK_HIGH, clock_high, 100 * NS),
	LEAST(CLK_LOW, clock_low, 100 * NS),
	LEAST(FALL_TO_RISE, fall_to_rise, 30 * NS),
	LEAST(RISE_TO_FALL, rise_to_fall, 20 * NS),
	MOST(PHASE_ORDER, clock_after_hck3, 1),
	LEAST(PHASE_ORDER, far_side_lag, 1),
	MOST(PHASE_ORDER, far_side_lag, 1),
	LEAST(START_SETUP, start_setup, 50 * NS),
	LEAST(START_HOLD, start_hold, 20 * NS),
	LEAST(START_WIDTH, start_edges, 1),
	MOST(START_WIDTH, start_edges, 1),
	LEAST(LOAD_MIN, oe_width, 3 * US),
	MOST(LOAD_MAX, oe_width, 15 * US),
	LEAST(OE_PERIOD_MIN, oe_period, 30 * US),
	MOST(OE_PERIOD_MAX, oe_period, 80 * US),
	MOST(OE_PERIOD_MAX, oe_never_again, 80 * US),
	LEAST(POL_SETUP, fd_setup, 100 * NS),
	LEAST(POL_HOLD, fd_hold, 100 * NS),
	MOST(DATA_SETUP, dac_clock_lead, TV_TICK - 2 * NS),
	LEAST(DATA_HOLD, dac_clock_lead, 2 * NS),
	LEAST(DAC_SETTLE, dac_lead_of_hold, 15 * NS),
	LEAST(OUT_OF_STEP, first_edge, 4),
	LEAST(OUT_OF_STEP, double_rate_first_edge, 6),
	LEAST(OUT_OF_STEP, fd_changes, 1),
	LEAST(BAD_LINE, sweeps_for_second_row, 1),
	LEAST(BAD_LINE, sweep_before_oe, 244),
	MOST(BAD_LINE, row_off_after_oe, 78800 * NS),
	LEAST(SETTLE, row_off_after_oe, 6300 * NS),
	LEAST(STRAP_LEVEL, driven_straps_right, 4),
	MOST(STRAP_CHANGE, strap_changes, 0),
	LEAST(SUPPLY_RANGE, vcc, 4500000),
	MOST(SUPPLY_RANGE, vcc, 5500000),
	LEAST(SUPPLY_RANGE, vbb, 11000000),
	MOST(SUPPLY_RANGE, vbb, 15000000),
	LEAST(SUPPLY_RANGE, vlc, 4500000),
	MOST(SUPPLY_RANGE, vlc, 5300000),
	LEAST(SUPPLY_RANGE, vbo, 1000000),
	MOST(SUPPLY_RANGE, vbsb, 3000000),
	MOST(SUPPLY_RANGE, vbsh, 3000000),
	LEAST(POWER_UP, bias_before_video, 1),
	LEAST(POWER_UP, bias_before_vbb, 1),
	LEAST(OUT_OF_STEP, first_edge_if_early, 3),
	LEAST(POWER_DOWN, vlc_off_before_vcc, 1),
	LEAST(VIDEO_RANGE, video_low, -13500000),
	MOST(VIDEO_RANGE, video_high, 1500000),
	MOST(VIDEO_RANGE, mirrored_video_high, 1500000),
};

static void describe_limit(const struct limit *limit, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%s: %s %lld", tftm_rule_name(limit->rule),
		 limit->name, limit->legal + limit->step);
}

KUNIT_ARRAY_PARAM(limit, limits, describe_limit);

static struct wave *play(struct kunit *test, const struct limit *limit, s64 value)
{
	struct tv *tv = tv_new(test, 240);

	limit->play(tv, value);
	wave_wait(tv->w, 0);
	return tv->w;
}

static void limit_is_exact(struct kunit *test)
{
	const struct limit *limit = test->param_value;
	struct wave *w;

	wave_expect_clean(play(test, limit, limit->legal));

	w = play(test, limit, limit->legal + limit->step);
	for (enum tftm_rule rule = 0; rule < TFTM_RULE_COUNT; rule++)
		KUNIT_EXPECT_EQ_MSG(test, tftm_rule_count(w->m, rule) > 0, rule == limit->rule,
				    "%s", tftm_rule_name(rule));
}

static void every_own_rule_has_a_case_and_a_name(struct kunit *test)
{
	for (enum tftm_rule rule = TFTM_RULE_CLK_MAX; rule < TFTM_RULE_COUNT; rule++) {
		u32 cases = 0;

		for (u32 i = 0; i < ARRAY_SIZE(limits); i++)
			cases += limits[i].rule == rule;
		KUNIT_ASSERT_NOT_NULL(test, tftm_rule_name(rule));
		KUNIT_EXPECT_GT_MSG(test, cases, 0, "%s", tftm_rule_name(rule));
	}
}

/* As the FPGA core does after an underrun, with a row on and OE high. */
static void freeze_and_restart_is_legal_at_any_phase(struct kunit *test)
{
	for (u32 phase = 0; phase < 6; phase++) {
		struct tv *tv = tv_new(test, 240);
		struct wave *w = tv->w;

		w->board.analog.interleaved = true;
		w->board.width = 240;
		tv_ready(tv);
		tv_lead_in(tv, true, 4);
		tv_after(tv, 0, TFTM_PIN(OE) | TFTM_PIN(CPV));
		tv_after(tv, 2 * US, TFTM_PIN(GOE));
		tv_sweep(tv);
		tv_to_phase(tv, 5);
		tv_to_phase(tv, phase);
		wave_toggle(w, 3 * US, TFTM_PIN(OE));
		wave_toggle(w, 7 * US, TFTM_PIN(GOE));
		wave_toggle(w, 7 * US, w->pins.ctl & ~(TFTM_PIN(GOE) | TFTM_PIN(XAO)));
		wave_wait(w, 7 * US);

		tv->start_tick = 0;
		tv_resume(tv);
		tv_after(tv, US, 0);
		tv_dark_lines(tv, 240);
		tv_field(tv, true, 4);
		wave_expect_clean(w);
		KUNIT_EXPECT_EQ(test, tftm_stats(w->m)->frames, 1);
	}
}

static void texts_use_the_datasheets_symbols(struct kunit *test)
{
	struct tv *tv = tv_new(test, 240);

	oe_period(tv, 29 * US);
	KUNIT_ASSERT_NOT_NULL(test, tftm_violation(tv->w->m, 0));
	KUNIT_EXPECT_STREQ(test, tftm_violation(tv->w->m, 0),
			   "HD66300T tCYCO 29000 ns < 30000 ns, line 0");
}

static struct kunit_case tv_rule_cases[] = {
	KUNIT_CASE_PARAM(limit_is_exact, limit_gen_params),
	KUNIT_CASE(every_own_rule_has_a_case_and_a_name),
	KUNIT_CASE(freeze_and_restart_is_legal_at_any_phase),
	KUNIT_CASE(texts_use_the_datasheets_symbols),
	{ }
};

static struct kunit_suite tv_rule_suite = {
	.name = "rawtft_model_tv_rules",
	.test_cases = tv_rule_cases,
};

kunit_test_suite(tv_rule_suite);
