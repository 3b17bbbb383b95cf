// SPDX-License-Identifier: GPL-2.0-only
/* The HD66300T's model against what its datasheet prints. */
#include "tv.h"

#define STRIPE		TFTM_PATTERN_STRIPE
#define DOWN_RIGHT	TFTM_PATTERN_MOSAIC_DOWN_RIGHT
#define DOWN_LEFT	TFTM_PATTERN_MOSAIC_DOWN_LEFT
#define UNICOLOR	TFTM_PATTERN_UNICOLOR_TRIANGULAR
#define BICOLOR		TFTM_PATTERN_BICOLOR_TRIANGULAR

enum inversion { PER_LINE, PER_FIELD };

static struct tv *glass(struct kunit *test, u32 rows, enum tftm_pattern pattern,
			enum inversion inversion)
{
	struct tv *tv = tv_new(test, rows);

	tv->w->board.analog.pattern = pattern;
	tv->w->board.analog.field_inversion = inversion == PER_FIELD;
	return tv;
}

static void interleave(struct tv *tv)
{
	tv->w->board.analog.interleaved = true;
	tv->w->board.width = 240;
}

/* The inputs that a column's rows were charged from, as "x1 y1 x1 y1". */
static const char *inputs(const struct tv *tv, u32 column, u32 first_row)
{
	char *text = kunit_kzalloc(tv->w->test, 13, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(tv->w->test, text);
	for (u32 i = 0; i < 4; i++) {
		u8 code = tftm_dot(tv->w->m, column, first_row + i).code;

		snprintf(text + 3 * i, 4, "%c%x ", code >= TV_VX1 ? 'x' : 'y', code % 16);
	}
	text[11] = 0;
	return text;
}

#define X_FIRST	{ "x1 y1 x1 y1", "x2 y2 x2 y2", "x3 y3 x3 y3" }
#define Y_FIRST	{ "y1 x1 y1 x1", "y2 x2 y2 x2", "y3 x3 y3 x3" }

static const struct sequence {
	const char *name;
	u32 rows;
	enum tftm_pattern pattern;
	bool fd;
	u32 first_edge;
	const char *outputs[3];
} sequences[] = {
	{ "mode 4, first field", 480, UNICOLOR, true, 6, X_FIRST },
	{ "mode 4, second field", 480, UNICOLOR, false, 9, Y_FIRST },
	{ "mode 4, bicolor, first field", 480, BICOLOR, true, 6, X_FIRST },
	{ "mode 4, bicolor, second field", 480, BICOLOR, false, 9, Y_FIRST },
	{ "mode 5", 480, DOWN_RIGHT, true, 6, { "x1 x3 x2 x1", "x2 x1 x3 x2", "x3 x2 x1 x3" } },
	{ "mode 11, first field", 480, UNICOLOR, true, 6, X_FIRST },
	{ "mode 11, second field", 480, UNICOLOR, false, 6, X_FIRST },
	{ "mode 11, bicolor, second field", 480, BICOLOR, false, 6, X_FIRST },
	{ "mode 17, first field", 240, BICOLOR, true, 4, X_FIRST },
	{ "mode 17, second field", 240, BICOLOR, false, 4, Y_FIRST },
};

KUNIT_ARRAY_PARAM_DESC(sequence, sequences, name);

static void sequence_is_as_printed(struct kunit *test)
{
	const struct sequence *s = test->param_value;

	/* The triangular modes are printed once for both inversions. */
	for (int inversion = s->pattern == DOWN_RIGHT; inversion <= PER_FIELD; inversion++) {
		struct tv *tv = glass(test, s->rows, s->pattern, inversion);

		tv_ready(tv);
		tv_field(tv, s->fd, s->first_edge);
		wave_expect_clean(tv->w);
		for (u32 i = 0; i < 3; i++) {
			KUNIT_EXPECT_STREQ(test, inputs(tv, i, 0), s->outputs[i]);
			KUNIT_EXPECT_STREQ(test, inputs(tv, 117 + i, s->rows - 6), s->outputs[i]);
		}
	}
}

/* D/S, L/F, MSF1 and MSF2. Interlace has no strap, so two modes share each. */
static const struct straps {
	const char *name;
	u32 rows;
	enum tftm_pattern pattern;
	enum inversion inversion;
	bool interleaved;
	const char *levels;
} strap_tables[] = {
	{ "modes 1 and 8", 480, DOWN_RIGHT, PER_LINE, false, "HHLH" },
	{ "modes 1 and 8, interleaved", 480, DOWN_LEFT, PER_LINE, true, "HHLH" },
	{ "modes 2 and 9", 480, DOWN_LEFT, PER_LINE, false, "HHLL" },
	{ "modes 2 and 9, interleaved", 480, DOWN_RIGHT, PER_LINE, true, "HHLL" },
	{ "modes 3 and 10", 480, STRIPE, PER_LINE, false, "HHHH" },
	{ "modes 4 and 11, per line", 480, UNICOLOR, PER_LINE, false, "HHHL" },
	{ "modes 4 and 11, per field", 480, BICOLOR, PER_FIELD, false, "HLHL" },
	{ "mode 5", 480, DOWN_RIGHT, PER_FIELD, false, "HLLH" },
	{ "modes 6 and 13", 480, DOWN_LEFT, PER_FIELD, false, "HLLL" },
	{ "modes 7 and 14", 480, STRIPE, PER_FIELD, false, "HLHH" },
	{ "mode 18", 240, DOWN_LEFT, PER_FIELD, false, "LLLH" },
	{ "mode 18, interleaved", 240, DOWN_RIGHT, PER_FIELD, true, "LLLH" },
	{ "mode 20", 240, STRIPE, PER_FIELD, false, "LLHH" },
	{ "mode 20, unicolor", 240, UNICOLOR, PER_FIELD, false, "LLHH" },
	{ "Table 1, single-rate stripe", 240, STRIPE, PER_LINE, false, "LHHH" },
	{ "Table 1, single-rate bicolor", 240, BICOLOR, PER_LINE, false, "LHHL" },
};

KUNIT_ARRAY_PARAM_DESC(straps, strap_tables, name);

static void straps_are_as_printed(struct kunit *test)
{
	const struct straps *s = test->param_value;
	struct tv *tv = glass(test, s->rows, s->pattern, s->inversion);
	char levels[5] = "";

	if (s->interleaved)
		interleave(tv);
	wave_build(tv->w);
	for (u32 i = 0; i < 4; i++)
		levels[i] = tv->w->info->straps & TFTM_PIN(DS) << i ? 'H' : 'L';
	KUNIT_EXPECT_STREQ(test, &levels[0], s->levels);
	KUNIT_EXPECT_FALSE(test, tv->w->info->straps & TFTM_PIN(SHL));
}

/* The straps, the sequencer and the far side's wiring have to agree with the filter. */
static void mosaic_dots_take_their_own_colour(struct kunit *test)
{
	for (u32 i = 0; i < 32; i++) {
		struct tv *tv = glass(test, i & 1 ? 480 : 240, i & 2 ? DOWN_LEFT : DOWN_RIGHT,
				      PER_LINE);
		struct tftm_board *b = &tv->w->board;
		u8 colour_of[3];
		u32 wrong = 0;

		b->y1_right = i & 4;
		b->gate_bottom_up = i & 8;
		if (i & 16)
			interleave(tv);
		tv_ready(tv);
		tv_field(tv, true, i & 1 ? 6 : 4);

		for (u32 column = 0; column < 3; column++) {
			struct tftm_dot dot = tftm_dot(tv->w->m, column, 0);

			colour_of[(dot.code % 16) % 3] = dot.colour;
		}
		for (u32 n = 0; n < b->width * b->height; n++) {
			struct tftm_dot dot = tftm_dot(tv->w->m, n % b->width, n / b->width);

			wrong += colour_of[(dot.code % 16) % 3] != dot.colour;
		}
		KUNIT_EXPECT_EQ_MSG(test, wrong, 0, "board %u", i);
		wave_expect_clean(tv->w);
	}
}

/* A dot's code is the last tick before its hold, counted from the start pulse's edge. */
static void outputs_sample_in_shift_order(struct kunit *test)
{
	static const u32 columns[] = { 0, 1, 2, 119, 120, 238, 239 };
	static const struct {
		bool interleaved, left;
		u32 ticks[ARRAY_SIZE(columns)];
	} boards[] = {
		{ false, false, { 5, 7, 9, 243, 245, 481, 483 } },
		{ false, true, { 483, 481, 479, 245, 243, 7, 5 } },
		{ true, false, { 5, 6, 7, 124, 125, 243, 244 } },
		{ true, true, { 243, 242, 241, 124, 123, 5, 4 } },
	};

	for (u32 i = 0; i < ARRAY_SIZE(boards); i++) {
		struct tv *tv = tv_new(test, 240);

		tv->w->board.width = 240;
		tv->w->board.analog.interleaved = boards[i].interleaved;
		tv->w->board.shift_left = boards[i].left;
		tv->far_lag = boards[i].left ? -1 : 1;
		tv->ramp = true;
		tv_ready(tv);
		tv_field(tv, true, 4);
		wave_expect_clean(tv->w);
		for (u32 n = 0; n < ARRAY_SIZE(columns); n++)
			KUNIT_EXPECT_EQ_MSG(test, tftm_dot(tv->w->m, columns[n], 7).code,
					    boards[i].ticks[n] % 256, "board %u, column %u", i,
					    columns[n]);
	}
}

static struct tv *two_fields(struct kunit *test, u32 dacs, s32 vcom_uv)
{
	struct tv *tv = tv_new(test, 240);
	struct tftm_board *b = &tv->w->board;

	/* 40 mV a code. */
	b->analog = (struct tftm_analog_board){ .dac_count = dacs, .video_count = 2,
						.video_uv = { -11100000, -900000 } };
	b->vcom_count = 1;
	b->vcom_uv[0] = vcom_uv;
	tv_ready(tv);
	tv_field(tv, true, 4);
	tv_field(tv, false, 4);
	wave_expect_clean(tv->w);
	return tv;
}

static void codes_become_volts(struct kunit *test)
{
	struct tftm *m = two_fields(test, 6, -6000000)->w->m;
	struct tftm_dot dot = tftm_dot(m, 0, 0);

	KUNIT_EXPECT_EQ(test, dot.uv[1], 4540000);
	KUNIT_EXPECT_EQ(test, dot.uv[0], -3780000);
	KUNIT_EXPECT_EQ(test, dot.level, 0x21);
	KUNIT_EXPECT_EQ(test, dot.polarity, -1);
	KUNIT_EXPECT_EQ(test, tftm_dot(m, 0, 1).level, 0x0e);
	KUNIT_EXPECT_EQ(test, tftm_dot(m, 0, 1).polarity, 1);
	KUNIT_EXPECT_EQ(test, tftm_worst_dc_uv(m), 460000);
	KUNIT_EXPECT_EQ(test, tftm_stats(m)->frames, 2);
}

static void inverting_amplifiers_mirror_about_vcom(struct kunit *test)
{
	struct tftm *m = two_fields(test, 3, -6100000)->w->m;

	KUNIT_EXPECT_EQ(test, tftm_dot(m, 0, 0).uv[0], -4640000);
	KUNIT_EXPECT_EQ(test, tftm_dot(m, 0, 0).level, 0x0e);
	KUNIT_EXPECT_EQ(test, tftm_worst_dc_uv(m), 0);
}

/* The top left corner of a white picture: a letter for each half dot. */
static void drawing_shows_the_filter(struct kunit *test)
{
	static const char *const corners[TFTM_PATTERN_COUNT][3] = {
		[STRIPE] = { "rrggbbrr", "rrggbbrr", "rrggbbrr" },
		[DOWN_RIGHT] = { "rrggbbrr", "bbrrggbb", "ggbbrrgg" },
		[DOWN_LEFT] = { "rrggbbrr", "ggbbrrgg", "bbrrggbb" },
		[UNICOLOR] = { "rrggbbrr", "...rrggb", "rrggbbrr" },
		[BICOLOR] = { "rrggbbrr", ".bbrrggb", "rrggbbrr" },
	};
	u8 *picture = kunit_kmalloc(test, 3 * 480 * 240, GFP_KERNEL);
	u8 *rgb = kunit_kmalloc(test, 3 * 963, GFP_KERNEL);

	KUNIT_ASSERT_TRUE(test, picture && rgb);
	for (u32 pattern = 0; pattern < TFTM_PATTERN_COUNT; pattern++) {
		struct wave *w = glass(test, 240, pattern, PER_LINE)->w;

		w->board.width = 480;
		wave_build(w);
		KUNIT_ASSERT_EQ(test, w->info->drawing_width,
				960 + strspn(corners[pattern][1], "."));
		KUNIT_ASSERT_EQ(test, w->info->drawing_height, 720);
		for (u32 row = 0; row < 240; row++)
			tftm_render_row(w->m, row, false, picture + 3 * 480 * row);

		for (u32 y = 0; y < 9; y++) {
			char text[9] = "";

			tftm_draw_row(w->m, picture, y, rgb);
			for (u32 x = 0; x < 8; x++)
				text[x] = ".rg?b???"[rgb[3 * x] / 255 + rgb[3 * x + 1] / 255 * 2 +
						     rgb[3 * x + 2] / 255 * 4];
			KUNIT_EXPECT_STREQ(test, &text[0], corners[pattern][y / 3]);
		}
	}
}

static void impossible_boards_are_refused(struct kunit *test)
{
	static const struct {
		struct tftm_board board;
		const char *why;
	} cases[] = {
		{ { .width = 130, .height = 240 }, "130 dots are no multiple of 120 up to 720" },
		{ { .width = 840, .height = 240 }, "840 dots are no multiple of 120 up to 720" },
		{ { .width = 360, .height = 240, .analog.interleaved = true },
		  "360 dots are no multiple of 240 up to 720" },
		{ { .width = 120, .height = 241 }, "241 rows are neither 240 nor 480" },
		{ { .width = 120, .height = 240, .chip_count = 2 }, "2 chips leave spare outputs" },
		{ { .width = 120, .height = 240, .analog.dac_count = 4 },
		  "4 DACs are neither 3 nor 6" },
		{ { .width = 120, .height = 240, .analog.pattern = TFTM_PATTERN_COUNT },
		  "no such filter pattern" },
		{ { .width = 120, .height = 240, .analog.video_count = 2 },
		  "the video needs two levels, the lower first" },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		struct tftm_board board = cases[i].board;
		char why[TFTM_TEXT_SIZE] = "";
		struct tftm *m;

		board.compatible = "hit,hd66300t";
		KUNIT_EXPECT_EQ(test, tftm_create(&board, &m, why), -EINVAL);
		KUNIT_EXPECT_STREQ(test, &why[0], cases[i].why);
		tftm_destroy(m);
	}
}

static struct kunit_case tv_mode_cases[] = {
	KUNIT_CASE_PARAM(sequence_is_as_printed, sequence_gen_params),
	KUNIT_CASE_PARAM(straps_are_as_printed, straps_gen_params),
	KUNIT_CASE(mosaic_dots_take_their_own_colour),
	KUNIT_CASE(outputs_sample_in_shift_order),
	KUNIT_CASE(codes_become_volts),
	KUNIT_CASE(inverting_amplifiers_mirror_about_vcom),
	KUNIT_CASE(drawing_shows_the_filter),
	KUNIT_CASE(impossible_boards_are_refused),
	{ }
};

static struct kunit_suite tv_mode_suite = {
	.name = "rawtft_model_tv_modes",
	.test_cases = tv_mode_cases,
};

kunit_test_suite(tv_mode_suite);
