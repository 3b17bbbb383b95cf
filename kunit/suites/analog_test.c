// SPDX-License-Identifier: GPL-2.0-only
/* The HD66300T, through the whole driver and the FPGA bus to the model */

#include "../rig/rig.h"

#define ALL_STRAPS	(TFTM_PIN(SHL) | TFTM_PIN(DS) | TFTM_PIN(LF) | TFTM_PIN(MSF1) | \
			 TFTM_PIN(MSF2))
#define OWN_RAILS	(TFTM_RAIL(VLC) | TFTM_RAIL(VBO) | TFTM_RAIL(VBSB) | TFTM_RAIL(VBSH))
#define COLUMNS		6

/*
 * The datasheet's Table 2. Its columns: single rate, double rate interlaced and
 * double rate not interlaced, each per line and then per field.
 */
static const struct {
	enum tftm_pattern pattern;
	bool interleaved;
	u8 modes[COLUMNS];
} table_2[] = {
	{ TFTM_PATTERN_MOSAIC_DOWN_RIGHT,	true,	{ 15, 18, 2, 6, 9, 13 } },
	{ TFTM_PATTERN_MOSAIC_DOWN_RIGHT,	false,	{ 16, 19, 1, 5, 8, 12 } },
	{ TFTM_PATTERN_MOSAIC_DOWN_LEFT,	true,	{ 16, 19, 1, 5, 8, 12 } },
	{ TFTM_PATTERN_MOSAIC_DOWN_LEFT,	false,	{ 15, 18, 2, 6, 9, 13 } },
	{ TFTM_PATTERN_STRIPE,			false,	{ 17, 20, 3, 7, 10, 14 } },
	{ TFTM_PATTERN_STRIPE,			true,	{ 17, 20, 3, 7, 10, 14 } },
	{ TFTM_PATTERN_UNICOLOR_TRIANGULAR,	false,	{ 17, 20, 4, 4, 11, 11 } },
	{ TFTM_PATTERN_UNICOLOR_TRIANGULAR,	true,	{ 17, 20, 4, 4, 11, 11 } },
	{ TFTM_PATTERN_BICOLOR_TRIANGULAR,	false,	{ 17, 17, 4, 4, 11, 11 } },
	{ TFTM_PATTERN_BICOLOR_TRIANGULAR,	true,	{ 17, 17, 4, 4, 11, 11 } },
};

/* D/S, L/F, MSF1 and MSF2 as printed beside the timing charts; '?' is either. */
static const char *const printed_straps[21] = {
	[1] = "HHLH", [2] = "HHLL", [3] = "HHHH", [4] = "H?HL", [5] = "HLLH", [6] = "HLLL",
	[7] = "HLHH", [8] = "HHLH", [9] = "HHLL", [10] = "HHHH", [11] = "H?HL", [13] = "HLLL",
	[14] = "HLHH", [18] = "LLLH", [20] = "LLHH",
};

static struct test_board cell_board(u32 cell, u32 width)
{
	u32 column = cell % COLUMNS;
	struct test_board board = test_board_plain(&test_hd66300t, width, column < 2 ? 240 : 480);

	board.wiring.analog.pattern = table_2[cell / COLUMNS].pattern;
	board.wiring.analog.interleaved = table_2[cell / COLUMNS].interleaved;
	board.wiring.analog.field_inversion = column & 1;
	board.interlaced = column / 2 == 1;

	return board;
}

static const void *each_cell(const void *previous, char *description)
{
	uintptr_t cell = (uintptr_t)previous;

	if (cell == ARRAY_SIZE(table_2) * COLUMNS)
		return NULL;

	snprintf(description, KUNIT_PARAM_DESC_SIZE, "row %lu, mode %u", cell / COLUMNS + 1,
		 table_2[cell / COLUMNS].modes[cell % COLUMNS]);

	return (const void *)(cell + 1);
}

static u32 mean(u32 a, u32 b)
{
	return (a & b) + (((a ^ b) & 0xfefefe) >> 1);
}

static bool rows_share_a_dac(const struct test_board *board)
{
	const struct tftm_analog_board *analog = &board->wiring.analog;

	return board->wiring.height == 480 && analog->pattern == TFTM_PATTERN_STRIPE &&
	       (analog->field_inversion || analog->dac_count == 3);
}

/* What the manual promises: shifted dots and shared rows show means. */
static u32 *as_dots(struct rig *rig, const u32 *picture)
{
	const struct tftm_board *wiring = &rig->board.wiring;
	u32 *dots = test_picture_plain(rig->test, &rig->board, 0);
	u32 x, y, last = wiring->width - 1;

	for (y = 0; y < wiring->height; y++) {
		const u32 *row = picture + y * wiring->width;

		for (x = 0; x <= last; x++) {
			u32 colour = row[x];

			if (rows_share_a_dac(&rig->board))
				colour = mean(colour, picture[(y ^ 1) * wiring->width + x]);
			if (y & 1 && wiring->analog.pattern == TFTM_PATTERN_BICOLOR_TRIANGULAR)
				colour = mean(colour, row[min(x + 1, last)]);
			if (y & 1 && wiring->analog.pattern == TFTM_PATTERN_UNICOLOR_TRIANGULAR)
				colour = mean(row[min(x + 1, last)], row[min(x + 2, last)]);
			dots[y * wiring->width + x] = colour;
		}
	}

	return dots;
}

/* The fields pair the rows differently, so only a picture of columns is exact. */
static void show_over_four_fields(struct rig *rig, u32 *picture)
{
	u32 i, width = rig->board.wiring.width;
	struct test_findings findings;

	rig_wait_frames(rig, 4);
	KUNIT_EXPECT_LT(rig->test, rig_long_dc_uv(rig, 8), 2000);

	for (i = width; i < width * 480; i++)
		picture[i] = picture[i - width];
	rig_show(rig, picture);
	rig_wait_frames(rig, 2);
	findings = rig_inspect(rig, picture);
	findings.unalternated_dots = 0;
	test_expect_clean(rig->test, &findings);
}

static void show_noise(struct rig *rig, u64 seed)
{
	const struct tftm_board *wiring = &rig->board.wiring;
	u32 *picture = test_picture_noise(rig->test, &rig->board, seed);

	rig_show(rig, picture);
	if (rows_share_a_dac(&rig->board) && rig->board.interlaced) {
		show_over_four_fields(rig, picture);
		return;
	}

	picture = as_dots(rig, picture);
	rig_expect_picture(rig, picture);
	KUNIT_EXPECT_EQ(rig->test, rig_inspect(rig, picture).uninverted_neighbours,
			wiring->analog.field_inversion ? wiring->width * (wiring->height - 1) : 0);
	KUNIT_EXPECT_LT(rig->test, rig_long_dc_uv(rig, 2), 2000);
}

static void expect_straps(struct rig *rig, u32 mode)
{
	static const char *const names[] = { "ds", "lf", "msf1", "msf2" };
	u32 levels = rawtft_sim_levels(rig->devices[RIG_SIM]).upper;
	const char *status = rig_read(rig, "rawtft_status");
	char line[32];
	unsigned int i;

	snprintf(line, sizeof(line), "mode: %u\n", mode);
	KUNIT_EXPECT_NOT_NULL_MSG(rig->test, strstr(status, line), "%s", status);

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		bool high = levels & BIT(TFTM_PIN_DS + i);

		snprintf(line, sizeof(line), "strap %s: %s\n", names[i], high ? "high" : "low");
		KUNIT_EXPECT_NOT_NULL_MSG(rig->test, strstr(status, line), "%s", status);
		if (printed_straps[mode] && printed_straps[mode][i] != '?')
			KUNIT_EXPECT_EQ(rig->test, high ? 'H' : 'L', printed_straps[mode][i]);
	}
}

static void every_cell_of_table_2(struct kunit *test)
{
	u32 cell = (uintptr_t)test->param_value - 1;
	struct test_board board = cell_board(cell, 240);
	struct rig *rig;

	board.wiring.wired_pins = ALL_STRAPS;
	rig = rig_start(test, &board);
	show_noise(rig, cell);
	expect_straps(rig, table_2[cell / COLUMNS].modes[cell % COLUMNS]);
}

static void random_wiring(struct kunit *test)
{
	static const char *const stripes[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	u32 seed = (uintptr_t)test->param_value;
	struct tftm_board *wiring;
	struct rnd_state random;
	struct test_board board;
	u32 cell, bits;

	prandom_seed_state(&random, seed);
	cell = prandom_u32_state(&random) % (ARRAY_SIZE(table_2) * COLUMNS);
	bits = prandom_u32_state(&random);
	board = cell_board(cell, roundup(120 * (1 + seed % 6),
					 120 << table_2[cell / COLUMNS].interleaved));

	wiring = &board.wiring;
	wiring->shift_left = bits & 1;
	wiring->y1_right = bits & 2;
	wiring->gate_bottom_up = bits & 4;
	wiring->wired_pins = bits & 8 ? ALL_STRAPS | TFTM_PIN(XAO) : 0;
	wiring->wired_rails = bits & 16 ? TEST_ALL_RAILS | OWN_RAILS : 0;
	wiring->analog.sequence_offset = bits >> 6 & 1;
	wiring->stripes = stripes[(bits >> 8) % 6];
	if (bits & 32 &&
	    (wiring->height == 240 || wiring->analog.pattern < TFTM_PATTERN_UNICOLOR_TRIANGULAR))
		wiring->analog.dac_count = 3;

	show_noise(rig_start(test, &board), seed);
}

static void blanking_leaves_no_field(struct kunit *test)
{
	struct test_board board = cell_board(4, 240);
	struct rig *rig;

	board.wiring.wired_rails |= OWN_RAILS;
	rig = rig_start(test, &board);
	show_noise(rig, 1);
	rig_set_active(rig, false);
	rig_expect_off(rig);
	/* Half a step of a DAC that spans 15 V. */
	KUNIT_EXPECT_LT(test, rig_strongest_field_uv(rig), 30000);
	rig_set_active(rig, true);
	show_noise(rig, 2);
}

static void underrun_breaks_no_rule(struct kunit *test)
{
	struct test_board board = cell_board(2, 240);
	struct rig *rig = rig_start(test, &board);
	u32 *picture = rig_show_noise(rig, 1);
	u32 word;

	for (word = 20 * 384; word < 21 * 384; word += word % 192 < 8 ? 1 : 23) {
		rawtft_sim_fpga_inject(rig->devices[RIG_SIM], RAWTFT_SIM_UNDERRUN, word);
		rig_wait_frames(rig, 1);
		rig_expect_picture(rig, picture);
	}
}

/* The node says nothing, and the chips begin their sequence a line early. */
static void stripes_survive_the_other_reading(struct kunit *test)
{
	u32 column;

	for (column = 0; column < COLUMNS; column += 2) {
		struct test_board board = cell_board(4 * COLUMNS + column, 240);
		struct rig *rig;

		board.wiring.analog.sequence_offset = 1;
		rig = rig_create(test, &board);
		rig_model_apart(rig);
		rig_unset(rig, RIG_GLASS, "rawtft,sequence-offset");
		rig_probe(rig);
		rig_open(rig);
		rig_show_noise(rig, 1);
	}
}

static const struct kickback_case {
	const char *name;
	u32 dacs;
	s32 vcom_uv;
	u32 kickback_uv;
} kickback_cases[] = {
	{ "trimmed", 6, -6500000, 500000 },
	{ "not trimmed", 6, -6000000, 500000 },
	{ "three DACs, trimmed", 3, -6500000, 500000 },
	{ "three DACs, kickback untold", 3, -6500000 },
};

KUNIT_ARRAY_PARAM_DESC(kickback, kickback_cases, name);

static void levels_allow_for_kickback(struct kunit *test)
{
	const struct kickback_case *param = test->param_value;
	struct test_board board = cell_board(4 * COLUMNS, 240);
	struct rig *rig;

	board.wiring.analog.dac_count = param->dacs;
	board.wiring.kickback_uv = param->kickback_uv;
	rig = rig_create(test, &board);
	rig_set(rig, RIG_GLASS, "rawtft,video-microvolt", -11000000, -1000000);
	rig_set(rig, RIG_GLASS, "rawtft,vcom-microvolt", param->vcom_uv);
	rig_probe(rig);
	rig_open(rig);
	rig_show(rig, test_picture_ramp(test, &board));
	rig_wait_frames(rig, 3);

	/* Half a step of a DAC that spans 10 V. */
	KUNIT_EXPECT_LT(test, rig_dc_uv(rig), 20000);
	KUNIT_EXPECT_GT(test, rig_strongest_field_uv(rig), 3900000);
}

static struct kunit_case analog_suite_cases[] = {
	KUNIT_CASE_PARAM(every_cell_of_table_2, each_cell),
	KUNIT_CASE_PARAM(random_wiring, test_each_seed),
	KUNIT_CASE(blanking_leaves_no_field),
	KUNIT_CASE(stripes_survive_the_other_reading),
	KUNIT_CASE_PARAM(levels_allow_for_kickback, kickback_gen_params),
	KUNIT_CASE(underrun_breaks_no_rule),
	{ }
};

static struct kunit_suite analog_suite = {
	.name = "rawtft_analog",
	.init = rig_use_fpga,
	.test_cases = analog_suite_cases,
};

kunit_test_suite(analog_suite);
