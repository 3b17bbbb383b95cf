// SPDX-License-Identifier: GPL-2.0-only
/* Whole frames: where codes land, what the glass remembers, and planted faults. */
#include "wave.h"

static const struct mode {
	const char *name;
	enum wave_chip chip;
	u32 outputs;
	u32 straps;		/* the chip's, other than SHL */
	u32 straps_high;
	bool inversion;
} modes[] = {
	{ "KS0652 309", KS0652, 309, TFTM_PIN(SELT), 0 },
	{ "KS0652 300", KS0652, 300, TFTM_PIN(SELT), TFTM_PIN(SELT) },
	{ "KS0658", KS0658, 384, 0, 0, true },
	{ "KS0670 402", KS0670, 402, TFTM_PIN(SELT) | TFTM_PIN(DEC), TFTM_PIN(SELT), true },
	{ "KS0670 384", KS0670, 384, TFTM_PIN(SELT) | TFTM_PIN(DEC), 0, true },
	{ "KS0670 402 double edge", KS0670_DEC, 402, TFTM_PIN(SELT), TFTM_PIN(SELT), true },
	{ "KS0670 384 double edge", KS0670_DEC, 384, TFTM_PIN(DEC), TFTM_PIN(DEC), true },
	{ "LH168A", LH168A, 384, 0, 0, true },
};

KUNIT_ARRAY_PARAM_DESC(mode, modes, name);

static u32 dots_not_alternating(const struct wave *w)
{
	u32 count = 0;

	for (u32 row = 0; row < w->board.height; row++)
		for (u32 column = 0; column < 3 * w->board.width; column++) {
			struct tftm_dot dot = tftm_dot(w->m, column, row);

			count += (s64)dot.polarity * dot.uv[1] >= 0;
		}
	return count;
}

static void clean_waveform_shows_the_picture(struct kunit *test)
{
	static const char *const stripes[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	const struct mode *mode = test->param_value;

	for (u32 wiring = 0; wiring < 32; wiring++) {
		struct wave *w = wave_new(test, mode->chip);

		w->seed = wiring;
		w->board.width = 270;
		w->board.height = 3;
		w->board.outputs_per_chip = mode->outputs;
		w->board.stripes = stripes[wiring % 6];
		w->board.shift_left = wiring & 1;
		w->board.y1_right = wiring & 2;
		w->board.spare_left = wiring & 4;
		w->board.gate_bottom_up = wiring & 8;
		if (wiring & 16) {
			w->board.wired_pins |= TFTM_PIN(SHL) | mode->straps;
			w->strap_levels = mode->straps_high | (wiring & 1 ? 0 : TFTM_PIN(SHL));
			if (mode->inversion)
				w->board.wired_pins |= TFTM_PIN(INV1) | TFTM_PIN(INV2);
		}
		wave_ready(w);
		wave_frames(w, 3);

		wave_expect_clean(w);
		KUNIT_EXPECT_EQ(test, w->info->chip_count, 3);
		KUNIT_EXPECT_EQ(test, tftm_stats(w->m)->frames, 3);
		KUNIT_EXPECT_EQ_MSG(test, wave_wrong_dots(w), 0, "wiring %u", wiring);
		KUNIT_EXPECT_EQ_MSG(test, dots_not_alternating(w), 0, "wiring %u", wiring);
	}
}

/* Lights the first row with POL high. Lane n of the first word holds n + 1, all others 0. */
static void show_first_word(struct wave *w)
{
	wave_ready(w);
	wave_start(w);
	for (u32 word = 0; word < wave_words(w) + 2; word++) {
		for (u32 lane = 0; lane < TFTM_MAX_LANES; lane++)
			w->pins.lane[lane] = word ? 0 : lane + 1;
		wave_toggle(w, 20 * NS, ~w->pins.ctl & TFTM_PIN(POL));
		wave_tick(w);
	}
	wave_gate_clock(w, true);
	wave_latch(w);
	wave_toggle(w, 0, TFTM_PIN(GOE));
	wave_toggle(w, 10 * US, TFTM_PIN(GOE));
	wave_wait(w, 2 * US);
	wave_expect_clean(w);
}

static void left_shift_reverses_words_not_lanes(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0658);

	w->board.width = 256;
	w->board.shift_left = true;
	show_first_word(w);
	KUNIT_EXPECT_EQ(test, tftm_dot(w->m, 761, 0).code, 0);
	KUNIT_EXPECT_EQ(test, tftm_dot(w->m, 762, 0).code, 1);
	KUNIT_EXPECT_EQ(test, tftm_dot(w->m, 767, 0).code, 6);
}

static int polarity_with_pol_high(struct kunit *test, enum wave_chip chip, u32 outputs, u32 column)
{
	struct wave *w = wave_new(test, chip);

	w->board.width = 200;
	w->board.outputs_per_chip = outputs;
	show_first_word(w);
	return tftm_dot(w->m, column, 0).polarity;
}

static void polarity_follows_the_output_number(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 309, 0), 1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 309, 1), -1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0670, 402, 0), -1);
	/* Y309 and the next Y1; then Y149, Y150 and Y160 across the dead outputs. */
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 309, 308), 1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 309, 309), 1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 300, 148), 1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 300, 149), -1);
	KUNIT_EXPECT_EQ(test, polarity_with_pol_high(test, KS0652, 300, 150), -1);
}

/* TFTM_RULE_COUNT stands for a fault that only the picture shows. */
static const struct fault {
	const char *name;
	enum wave_fault fault;
	enum tftm_rule rule;
	bool wrong_picture;
} faults[] = {
	{ "two-clock start pulse", WAVE_TWO_CLOCK_START, TFTM_RULE_START_WIDTH },
	{ "STV a row early", WAVE_STV_EARLY, TFTM_RULE_COUNT, true },
	{ "lost last row", WAVE_LAST_ROW_LOST, TFTM_RULE_COUNT, true },
	{ "GOE inverted", WAVE_GOE_INVERTED, TFTM_RULE_MANY_ROWS },
	{ "POL repeats each frame", WAVE_POL_REPEATS, TFTM_RULE_POLARITY },
	{ "swapped pixel pairs on left shift", WAVE_PAIRS_SWAPPED, TFTM_RULE_COUNT, true },
};

KUNIT_ARRAY_PARAM_DESC(fault, faults, name);

static void planted_fault_is_caught(struct kunit *test)
{
	static const enum wave_chip chips[] = { KS0652, KS0658, KS0670, KS0670_DEC, LH168A };
	const struct fault *fault = test->param_value;

	for (u32 i = 0; i < ARRAY_SIZE(chips); i++) {
		struct wave *w = wave_new(test, chips[i]);

		w->board.shift_left = true;
		wave_ready(w);
		/* A word of three lanes holds no pair. */
		if (fault->fault == WAVE_PAIRS_SWAPPED && w->info->lanes == 3)
			continue;
		w->fault = fault->fault;
		wave_frames(w, 3);
		if (fault->wrong_picture)
			KUNIT_EXPECT_GT_MSG(test, wave_wrong_dots(w), 0, "%s", w->info->chip);
		else
			KUNIT_EXPECT_GT_MSG(test, tftm_rule_count(w->m, fault->rule), 0, "%s",
					    w->info->chip);
	}
}

static void line_cut_short_is_reported(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0658);

	wave_ready(w);
	wave_start(w);
	for (u32 word = 1; word < wave_words(w); word++)
		wave_tick(w);
	wave_gate_clock(w, true);
	wave_latch(w);
	wave_toggle(w, 0, TFTM_PIN(GOE));
	wave_toggle(w, 10 * US, TFTM_PIN(GOE));
	wave_wait(w, 2 * US);
	KUNIT_EXPECT_EQ(test, tftm_rule_count(w->m, TFTM_RULE_BAD_LINE), 1);
}

static void abandoned_frame_is_legal(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0670);

	wave_ready(w);
	wave_lines(w, 3, true);
	wave_wait(w, 5000 * MS);
	wave_lines(w, w->board.height + 2, false);
	KUNIT_EXPECT_EQ(test, tftm_stats(w->m)->frames, 0);
	wave_frames(w, 2);
	KUNIT_EXPECT_EQ(test, tftm_stats(w->m)->frames, 2);
	KUNIT_EXPECT_EQ(test, wave_wrong_dots(w), 0);
	wave_expect_clean(w);
}

static void expect_empty_glass(struct wave *w)
{
	wave_logic_off(w);
	for (u32 row = 0; row < w->board.height; row++) {
		u8 rgb[3 * 8];

		tftm_render_row(w->m, row, false, rgb);
		KUNIT_EXPECT_NULL(w->test, memchr_inv(rgb, 255, sizeof(rgb)));
	}
	KUNIT_EXPECT_EQ(w->test, tftm_worst_dc_uv(w->m), 0);
	wave_expect_clean(w);
}

static void xao_or_a_frame_at_0_v_drains(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0658);

	wave_ready(w);
	wave_frames(w, 2);
	wave_analog_off(w);
	wave_toggle(w, US, TFTM_PIN(XAO));
	wave_wait(w, 100 * MS);
	expect_empty_glass(w);

	wave_ready(w);
	wave_frames(w, 2);
	KUNIT_EXPECT_EQ(test, wave_wrong_dots(w), 0);
	wave_analog_off(w);
	wave_frames(w, 1);
	expect_empty_glass(w);
}

static void unswitched_rails_follow_the_analog_one(struct kunit *test)
{
	struct wave *w = wave_new(test, LH168A);

	w->board.wired_rails = 0;
	wave_ready(w);
	wave_frames(w, 2);
	KUNIT_EXPECT_EQ(test, wave_wrong_dots(w), 0);
	wave_expect_clean(w);
	wave_analog_off(w);
	KUNIT_EXPECT_EQ(test, tftm_rule_count(w->m, TFTM_RULE_NOT_DRAINED), 1);
}

static void rows_need_vgh(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0652);

	wave_ready(w);
	wave_rail(w, TFTM_RAIL_VGH, 0);
	wave_frames(w, 1);
	KUNIT_EXPECT_EQ(test, tftm_dot(w->m, 0, 0).polarity, 0);
}

static void count_frame(void *count)
{
	++*(u32 *)count;
}

static void frames_and_transitions_are_counted(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0652);
	const struct tftm_stats *stats;
	u32 calls = 0;
	u64 before;

	wave_ready(w);
	stats = tftm_stats(w->m);
	tftm_on_frame(w->m, count_frame, &calls);
	wave_frames(w, 1);
	before = w->t_ps;
	wave_frames(w, 1);
	KUNIT_EXPECT_EQ(test, calls, 2);
	KUNIT_EXPECT_EQ(test, stats->frame_period_ps, w->t_ps - before);
	KUNIT_EXPECT_EQ(test, stats->lines, 18);

	/* The chip has three lanes of six bits. */
	before = stats->data_transitions;
	for (u32 lane = 0; lane < TFTM_MAX_LANES; lane++)
		w->pins.lane[lane] ^= 0xff;
	wave_toggle(w, US, 0);
	KUNIT_EXPECT_EQ(test, stats->data_transitions - before, 18);
}

static void long_run_dc_weighs_by_time(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0652);
	s32 held_uv;

	w->level = 0;
	wave_ready(w);
	wave_frames(w, 2);
	held_uv = tftm_dot(w->m, 0, 0).uv[0];
	tftm_reset_long_dc(w->m);
	wave_wait(w, 3000 * MS);
	KUNIT_EXPECT_EQ(test, tftm_long_dc_uv(w->m, 0, 0), held_uv);

	/* 3 s at 4 V and 1 s at -4 V; the frame itself takes well under 1 ms. */
	wave_frames(w, 1);
	wave_wait(w, 1000 * MS);
	KUNIT_EXPECT_LT(test, abs(tftm_long_dc_uv(w->m, 0, 0) - held_uv / 2), 1000);
	KUNIT_EXPECT_LT(test, abs((s32)tftm_worst_long_dc_uv(w->m) - 2000000), 1000);

	/* Four more seconds, of alternating frames. */
	tftm_skip(w->m, 4000 * MS);
	wave_wait(w, 4000 * MS);
	KUNIT_EXPECT_LT(test, abs((s32)tftm_worst_long_dc_uv(w->m) - 1000000), 1000);
}

static void skipped_time_is_no_stall(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0670);

	wave_ready(w);
	wave_gate_clock(w, true);
	wave_latch(w);
	wave_toggle(w, 0, TFTM_PIN(GOE));
	tftm_skip(w->m, 1000 * MS);
	wave_toggle(w, 1000 * MS + 10 * US, TFTM_PIN(GOE));
	wave_wait(w, 2 * US);
	KUNIT_EXPECT_NE(test, tftm_dot(w->m, 0, 0).polarity, 0);
	wave_expect_clean(w);
}

static void violation_names_symbol_figures_and_line(struct kunit *test)
{
	struct wave *w = wave_new(test, KS0670);

	w->board.height = 20;
	wave_ready(w);
	wave_lines(w, 19, true);
	for (u32 i = 0; i < 5; i++) {
		wave_toggle(w, US, TFTM_PIN(LOAD));
		wave_toggle(w, 2300 * NS + 50 * i, TFTM_PIN(LOAD));
	}
	KUNIT_EXPECT_EQ(test, tftm_rule_count(w->m, TFTM_RULE_LOAD_MAX), 5);
	KUNIT_ASSERT_NOT_NULL(test, tftm_violation(w->m, 2));
	KUNIT_EXPECT_NULL(test, tftm_violation(w->m, 3));
	KUNIT_EXPECT_STREQ(test, tftm_violation(w->m, 0),
			   "KS0670 PWCLK1 2300 ns > 2000 ns, line 17");
	KUNIT_EXPECT_STREQ(test, tftm_violation(w->m, 1),
			   "KS0670 PWCLK1 2300.050 ns > 2000 ns, line 17");
}

#define BOARD(chip, ...)	{ "samsung," chip, 800, 600, __VA_ARGS__ }

static const struct refusal {
	struct tftm_board board;
	const char *why;
} refusals[] = {
	{ BOARD("ks0000"), "no model of chip \"samsung,ks0000\"" },
	{ { "samsung,ks0652", 4097, 1 }, "size 4097x1 is outside 1 to 4096" },
	{ BOARD("ks0652", .chip_count = 7), "chip count 7 is outside 8 to 128" },
	{ BOARD("ks0652", .outputs_per_chip = 384), "KS0652 has no mode with 384 outputs" },
	{ BOARD("ks0652", .double_edge = true), "KS0652 has no double edge mode" },
	{ BOARD("ks0652", .stripes = "rgg"), "stripes \"rgg\" are not an order of r, g, b" },
	{ BOARD("ks0652", .wired_pins = TFTM_PIN(INV1)), "KS0652 lacks the wired pins 0x10" },
	{ BOARD("ks0652", .wired_rails = TFTM_RAIL(VGH)),
	  "VGL and VGH are switched both or neither" },
	{ BOARD("ks0658", .inverted_pol = true), "KS0658 has no POL to invert" },
	{ BOARD("ks0670", .ref_count = 18), "18 references, but KS0670 has 16" },
	{ BOARD("ks0670", .vcom_count = 2), "2 VCOM levels, but this drive has 1" },
	{ BOARD("ks0670", .vcom_count = 1, .vcom_uv = { S32_MAX }),
	  "a reference or VCOM is beyond 100000000 uV" },
};

KUNIT_ARRAY_PARAM_DESC(refusal, refusals, why);

static void bad_board_is_refused(struct kunit *test)
{
	const struct refusal *refusal = test->param_value;
	char why[TFTM_TEXT_SIZE] = "";
	struct tftm *m;

	KUNIT_EXPECT_EQ(test, tftm_create(&refusal->board, &m, why), -EINVAL);
	KUNIT_EXPECT_STREQ(test, why, refusal->why);
	KUNIT_EXPECT_NULL(test, m);
	tftm_destroy(m);
}

static struct kunit_case picture_cases[] = {
	KUNIT_CASE_PARAM(clean_waveform_shows_the_picture, mode_gen_params),
	KUNIT_CASE(left_shift_reverses_words_not_lanes),
	KUNIT_CASE(polarity_follows_the_output_number),
	KUNIT_CASE_PARAM(planted_fault_is_caught, fault_gen_params),
	KUNIT_CASE(line_cut_short_is_reported),
	KUNIT_CASE(abandoned_frame_is_legal),
	KUNIT_CASE(xao_or_a_frame_at_0_v_drains),
	KUNIT_CASE(unswitched_rails_follow_the_analog_one),
	KUNIT_CASE(rows_need_vgh),
	KUNIT_CASE(frames_and_transitions_are_counted),
	KUNIT_CASE(long_run_dc_weighs_by_time),
	KUNIT_CASE(skipped_time_is_no_stall),
	KUNIT_CASE(violation_names_symbol_figures_and_line),
	KUNIT_CASE_PARAM(bad_board_is_refused, refusal_gen_params),
	{ }
};

static struct kunit_suite picture_suite = {
	.name = "rawtft_model_picture",
	.test_cases = picture_cases,
};

kunit_test_suite(picture_suite);
