// SPDX-License-Identifier: GPL-2.0-only
/* The stream at the fastest pace that the plan accepts, judged by the model */

#include <linux/unaligned.h>

#include "../rig/player.h"

static void show_noise(struct player *player, u64 seed)
{
	u32 *picture = test_picture_noise(player->test, &player->board, seed);
	struct test_findings findings;

	player_power_up(player);
	player_draw(player, picture);
	player_run(player, 3);

	findings = player_inspect(player, picture);
	test_expect_clean(player->test, &findings);
	KUNIT_EXPECT_EQ(player->test, findings.uninverted_neighbours, 0);
	KUNIT_EXPECT_EQ(player->test, tftm_stats(player->model)->frames, 3);
}

static void every_strap_shows_noise(struct kunit *test)
{
	show_noise(player_create(test, test->param_value), 1);
}

static void random_board_shows_noise(struct kunit *test)
{
	u64 seed = (uintptr_t)test->param_value;
	struct rnd_state random;
	struct test_board board;
	unsigned int i;

	prandom_seed_state(&random, seed);
	for (i = 0; i < 4; i++) {
		board = test_board_random(&random);
		show_noise(player_create(test, &board), seed + i);
	}
}

static void widest_glass_shows_noise(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 4096, 2);

	show_noise(player_create(test, &board), 1);
}

static void fastest_clock_follows_edge_mode_and_logic_supply(struct kunit *test)
{
	static const struct {
		const struct test_chip *chip;
		u32 logic_uv;
		bool double_edge;
		u32 word_rate_hz;
	} limits[] = {
		{ &test_ks0652, 3300000, false, 55000000 },
		{ &test_ks0658, 2500000, false, 55000000 },
		{ &test_lh168a, 3300000, false, 55000000 },
		{ &test_ks0670, 2999999, false, 55000000 },
		{ &test_ks0670, 3000000, false, 75000000 },
		{ &test_ks0670, 2999999, true, 80000000 },
		{ &test_ks0670, 3000000, true, 110000000 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct test_board board = test_board_plain(limits[i].chip, 200, 3);
		struct player *player;

		board.logic_uv = limits[i].logic_uv;
		board.wiring.double_edge = limits[i].double_edge;
		player = player_create(test, &board);
		KUNIT_EXPECT_EQ(test, player->plan.waveform.word_rate_hz, limits[i].word_rate_hz);
		show_noise(player, i);
		KUNIT_EXPECT_EQ(test, player_plan(player, limits[i].word_rate_hz + 1), -EINVAL);
	}
}

static void widest_latch_pulse_stays_within_the_limit(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 200, 3);
	struct player *player = player_create(test, &board);
	const struct rawtft_line_marks *marks = &player->plan.marks;

	/* 2000 ns is 64.6 words at this rate. */
	player->glass.latch_ns = 2000;
	KUNIT_ASSERT_EQ(test, player_plan(player, 32300000), 0);
	KUNIT_EXPECT_EQ(test, marks->load_fall - marks->load_rise, 64);
	show_noise(player, 1);
}

/* Returns how many neighbours along the first row share a polarity. */
static u32 count_seams(struct kunit *test, struct test_board *board)
{
	struct player *player = player_create(test, board);
	u32 column, seams = 0;

	show_noise(player, 1);
	for (column = 1; column < 3 * board->wiring.width; column++)
		seams += tftm_dot(player->model, column, 0).polarity ==
			 tftm_dot(player->model, column - 1, 0).polarity;

	return seams;
}

static void pol_gives_dot_inversion_and_vcom_line_inversion(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 300, 4);

	KUNIT_EXPECT_EQ(test, count_seams(test, &board), 0);

	/* 309 is odd, so there is a seam at each of the two chip boundaries. */
	board = test_board_plain(&test_ks0652, 300, 4);
	KUNIT_EXPECT_EQ(test, count_seams(test, &board), 2);

	board = test_board_plain(&test_ks0658, 300, 4);
	KUNIT_EXPECT_EQ(test, count_seams(test, &board), 899);
}

static u64 first_data_word(struct player *player, u32 line)
{
	return get_unaligned_le64(player->streams[0].lines[line] + 8 * player->plan.marks.data);
}

static void complement_uses_the_inversion_pins_where_wired(struct kunit *test)
{
	const u64 watched = 0x08ffffff08ffffff;
	struct test_board board = test_board_plain(&test_ks0658, 128, 2);
	struct player *player = player_create(test, &board);

	player_power_up(player);
	player_draw(player, test_picture_plain(test, &board, 0x1020c0));
	KUNIT_EXPECT_EQ(test, first_data_word(player, 0) & watched, 0x001020c0001020c0);
	KUNIT_EXPECT_EQ(test, first_data_word(player, 1) & watched, 0x00ecdc3c00ecdc3c);

	board.wiring.wired_pins = TFTM_PIN(INV1) | TFTM_PIN(INV2);
	player = player_create(test, &board);
	player_power_up(player);
	player_draw(player, test_picture_plain(test, &board, 0x1020c0));
	KUNIT_EXPECT_EQ(test, first_data_word(player, 0) & watched, 0x001020c0001020c0);
	KUNIT_EXPECT_EQ(test, first_data_word(player, 1) & watched, 0x081020c0081020c0);
}

static void rising_ladder_keeps_black_at_the_strongest_field(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_lh168a, 10, 2);
	struct player *player;
	unsigned int i;

	board.wiring.vcom = TFTM_VCOM_LADDER_SWAP;
	board.wiring.ref_count = 10;
	for (i = 0; i < 10; i++)
		board.wiring.ref_uv[i] = 1150000 + 300000 * i;
	board.wiring.vcom_count = 2;
	board.wiring.vcom_uv[0] = 500000;
	board.wiring.vcom_uv[1] = 4500000;

	player = player_create(test, &board);
	player_power_up(player);
	player_draw(player, test_picture_plain(test, &board, 0x00ff00));
	player_run(player, 2);

	KUNIT_EXPECT_EQ(test, player_inspect(player, NULL).violations, 0);
	KUNIT_EXPECT_EQ(test, abs(tftm_dot(player->model, 0, 0).uv[0]), 3350000);
	KUNIT_EXPECT_EQ(test, abs(tftm_dot(player->model, 1, 0).uv[0]), 650000);
	KUNIT_EXPECT_EQ(test, tftm_worst_dc_uv(player->model), 0);
}

static struct kunit_case stream_cases[] = {
	KUNIT_CASE_PARAM(every_strap_shows_noise, test_board_each_strap),
	KUNIT_CASE_PARAM(random_board_shows_noise, test_each_seed),
	KUNIT_CASE(widest_glass_shows_noise),
	KUNIT_CASE(fastest_clock_follows_edge_mode_and_logic_supply),
	KUNIT_CASE(widest_latch_pulse_stays_within_the_limit),
	KUNIT_CASE(pol_gives_dot_inversion_and_vcom_line_inversion),
	KUNIT_CASE(complement_uses_the_inversion_pins_where_wired),
	KUNIT_CASE(rising_ladder_keeps_black_at_the_strongest_field),
	{ }
};

static struct kunit_suite stream_suite = {
	.name = "rawtft_stream",
	.test_cases = stream_cases,
};

kunit_test_suite(stream_suite);
