// SPDX-License-Identifier: GPL-2.0-only
/* Which dots share a polarity, and the data inversion pins' other use */

#include "../rig/player.h"
#include "../rig/rig.h"

#define ROWS		12
#define INV_PINS	(TFTM_PIN(INV1) | TFTM_PIN(INV2))

/* How a board reverses the field, as picture.rst tells them apart. */
enum kind { HAS_POL, TOGGLING, STEADY, KINDS };

static const struct board_case {
	const char *name;
	enum kind kind;
	const struct test_chip *chip;
	enum tftm_vcom vcom;
	u32 wired_pins;
} board_cases[] = {
	{ "KS0652", HAS_POL, &test_ks0652 },
	{ "KS0670", HAS_POL, &test_ks0670, .wired_pins = INV_PINS },
	{ "KS0658 complement", TOGGLING, &test_ks0658, TFTM_VCOM_COMPLEMENT },
	{ "KS0658 complement by INV", TOGGLING, &test_ks0658, TFTM_VCOM_COMPLEMENT, INV_PINS },
	{ "LH168A ladder swap", TOGGLING, &test_lh168a, TFTM_VCOM_LADDER_SWAP, INV_PINS },
	{ "KS0658 steady", STEADY, &test_ks0658, TFTM_VCOM_STEADY, INV_PINS },
	{ "LH168A steady", STEADY, &test_lh168a, TFTM_VCOM_STEADY },
};

KUNIT_ARRAY_PARAM_DESC(board, board_cases, name);

/* Signs down a column, and along a row on each kind of board; NULL where it is refused. */
static const struct inversion_case {
	const char *name;
	struct rawtft_options options;
	const char *down;
	const char *along[KINDS];
} inversion_cases[] = {
	{ "auto", { RAWTFT_INVERSION_AUTO }, "+-+-+-+-+-+-", { "+-", "++", "+-" } },
	{ "dot", { RAWTFT_INVERSION_DOT }, "+-+-+-+-+-+-", { "+-", NULL, "+-" } },
	{ "1+2", { RAWTFT_INVERSION_1_PLUS_2 }, "+--++--++--+", { "+-", "++", "+-" } },
	{ "2-line", { RAWTFT_INVERSION_N_LINE, 2 }, "++--++--++--", { "+-", "++", "+-" } },
	{ "5-line", { RAWTFT_INVERSION_N_LINE, 5 }, "+++++-----++", { "+-", "++", "+-" } },
	{ "64-line", { RAWTFT_INVERSION_N_LINE, 64 }, "++++++++++++", { "+-", "++", "+-" } },
	{ "column", { RAWTFT_INVERSION_COLUMN }, "++++++++++++", { "+-", NULL, "+-" } },
	{ "line", { RAWTFT_INVERSION_LINE }, "+-+-+-+-+-+-", { NULL, "++", "++" } },
	{ "frame", { RAWTFT_INVERSION_FRAME }, "++++++++++++", { NULL, "++", "++" } },
};

static struct test_board make_board(const struct board_case *param, u32 width, u32 height)
{
	struct test_board board = param->kind == HAS_POL ?
				  test_board_plain(param->chip, width, height) :
				  test_board_ladder(param->chip, param->vcom, width, height);

	board.wiring.wired_pins = param->wired_pins;

	return board;
}

/* One step between levels, of which a steady VCOM leaves 18 or more. */
static u32 tolerance(const struct test_board *board)
{
	if (!board->chip->has_pol && board->wiring.vcom == TFTM_VCOM_STEADY)
		return 255 / 17;

	return (1 << (8 - board->chip->bits)) - 1;
}

/* Counts the dots whose last two charges break the pattern, taking the top left one as +. */
static u32 count_off_pattern(struct rig *rig, const char *down, const char *along)
{
	u32 column, row, wrong = 0;
	struct tftm *model;
	int first;

	rig_wait_frames(rig, 1);
	model = rawtft_sim_lock(rig->devices[RIG_SIM]);
	first = tftm_dot(model, 0, 0).polarity;
	for (row = 0; row < strlen(down); row++) {
		for (column = 0; column < tftm_info(model)->columns; column++) {
			struct tftm_dot dot = tftm_dot(model, column, row);

			wrong += (s64)dot.uv[0] * dot.uv[1] >= 0 ||
				 (dot.polarity == first) != (down[row] == along[column % 2]);
		}
	}
	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return wrong;
}

/* Glass that does not allow the parameter's inversion warns, and goes on with its own. */
static void probe_with(struct rig *rig, const struct inversion_case *inversion, const char *warning)
{
	rig->options = inversion->options;
	rig_log_start(rig->test);
	rig_probe(rig);
	KUNIT_EXPECT_EQ(rig->test, rig_log_count(warning ?: "using auto"), !!warning);
	rig_open(rig);
}

static void every_inversion(struct kunit *test)
{
	const struct board_case *param = test->param_value;
	struct test_board board = make_board(param, 100, ROWS);
	u32 *picture = test_picture_noise(test, &board, 1);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(inversion_cases); i++) {
		const struct inversion_case *inversion = &inversion_cases[i];
		const char *along = inversion->along[param->kind];
		struct rig *rig = rig_create(test, &board);

		if (along) {
			probe_with(rig, inversion, NULL);
		} else {
			probe_with(rig, inversion, param->kind == HAS_POL ?
				   "has POL, so takes auto, dot, 1+2, N-line or column" :
				   "toggles VCOM, so takes auto, 1+2, N-line, line or frame");
			inversion = &inversion_cases[0];
			along = inversion->along[param->kind];
		}

		rig_show(rig, picture);
		rig_expect_look(rig, picture, tolerance(&board));
		KUNIT_EXPECT_EQ_MSG(test, count_off_pattern(rig, inversion->down, along), 0,
				    "%s by %s", inversion->down, along);
		rig_set_active(rig, false);
	}
}

static void the_property_changes_it(struct kunit *test)
{
	const struct board_case *param = test->param_value;
	struct test_board board = make_board(param, 20, ROWS);
	u32 *picture = test_picture_noise(test, &board, 1);
	struct rig *rig = rig_start(test, &board);
	int i;

	rig_show(rig, picture);
	for (i = ARRAY_SIZE(inversion_cases) - 1; i >= 0; i--) {
		const struct inversion_case *inversion = &inversion_cases[i];
		const char *along = inversion->along[param->kind];

		KUNIT_EXPECT_EQ_MSG(test, rig_choose(rig, "inversion", inversion->name),
				    along ? 0 : -ENOENT, "%s", inversion->name);
		if (!along)
			continue;

		rig_expect_look(rig, picture, tolerance(&board));
		KUNIT_EXPECT_EQ_MSG(test, count_off_pattern(rig, inversion->down, along), 0,
				    "%s", inversion->name);
	}
}

static void polb_removes_the_seam(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 400, 4);
	struct rig *rig = rig_start(test, &board);

	/* The second chip's 309 columns and the fourth's 273 are out of step. */
	rig_show_noise(rig, 1);
	KUNIT_EXPECT_EQ(test, count_off_pattern(rig, "+-+-", "+-"), 4 * (309 + 273));
	rig_set_active(rig, false);

	board.wiring.inverted_pol = true;
	rig = rig_start(test, &board);
	rig_show_noise(rig, 1);
	KUNIT_EXPECT_EQ(test, count_off_pattern(rig, "+-+-", "+-"), 0);
}

/* Two chips with no spare output, so that every word is a pixel word. */
static struct rig *start_with_inv(struct kunit *test, bool fewest, bool balance)
{
	struct test_board board = make_board(test->param_value, 256, 6);

	board.wiring.outputs_per_chip = 384;
	board.wiring.wired_pins = INV_PINS;
	board.wiring.balanced = balance;

	return rig_start_with(test, &board, (struct rawtft_options){
		.fewest_transitions = fewest, .balance = balance });
}

static const void *inv_board_gen_params(const void *previous, char *description)
{
	const struct board_case *param = previous;

	do
		param = board_gen_params(param, description);
	while (param && !param->wired_pins);

	return param;
}

/* On a steady VCOM, black and white are not each other's complement. */
static const void *stripe_board_gen_params(const void *previous, char *description)
{
	const struct board_case *param = previous;

	do
		param = inv_board_gen_params(param, description);
	while (param && param->kind == STEADY);

	return param;
}

static void at_most_half_the_lines_switch(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < 4; i++) {
		bool fewest = i & 1;
		struct rig *rig = start_with_inv(test, fewest, i & 2);
		u32 *picture = test_picture_noise(test, &rig->board, i);
		u32 half = 3 * rig->board.chip->bits / 2;

		rig_show(rig, picture);
		rig_expect_look(rig, picture, tolerance(&rig->board));
		rig_set_active(rig, false);
		if (fewest)
			KUNIT_EXPECT_EQ(test, rig_stats(rig).most_switched, half);
		else
			KUNIT_EXPECT_GT(test, rig_stats(rig).most_switched, half);
	}
}

/* A word holds two pixels, so stripes that wide switch every line with every word. */
static u64 transitions_on_stripes(struct kunit *test, bool fewest)
{
	struct rig *rig = start_with_inv(test, fewest, false);
	u32 *picture = test_picture_plain(test, &rig->board, 0);
	u64 transitions;
	unsigned int i;

	for (i = 0; i < rig->board.wiring.width * rig->board.wiring.height; i++)
		picture[i] = i & 2 ? 0xffffff : 0;
	rig_show(rig, picture);
	rig_expect_look(rig, picture, 0);
	transitions = rig_stats(rig).data_transitions;
	rig_wait_frames(rig, 2);
	transitions = rig_stats(rig).data_transitions - transitions;
	rig_set_active(rig, false);

	return transitions;
}

static void stripes_lose_nine_tenths_of_their_transitions(struct kunit *test)
{
	u64 plain = transitions_on_stripes(test, false);
	u64 fewest = transitions_on_stripes(test, true);

	kunit_info(test, "%llu transitions become %llu\n", plain, fewest);
	KUNIT_EXPECT_LT(test, 10 * fewest, plain);
}

RIG_SUITES_FOR_BOTH_BUSES(rawtft_inversion,
			  KUNIT_CASE_PARAM(every_inversion, board_gen_params),
			  KUNIT_CASE_PARAM(the_property_changes_it, board_gen_params),
			  KUNIT_CASE(polb_removes_the_seam),
			  KUNIT_CASE_PARAM(at_most_half_the_lines_switch, inv_board_gen_params),
			  KUNIT_CASE_PARAM(stripes_lose_nine_tenths_of_their_transitions,
					   stripe_board_gen_params));

static void a_strap_sets_the_hd66300t(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_hd66300t, 120, 240);
	unsigned int i, field;

	rig_use_fpga(test);
	for (field = 0; field < 2; field++) {
		board.wiring.analog.field_inversion = field;
		for (i = 0; i < ARRAY_SIZE(inversion_cases); i++) {
			enum rawtft_inversion asked = inversion_cases[i].options.inversion;
			struct rig *rig = rig_create(test, &board);
			bool allowed = asked == RAWTFT_INVERSION_AUTO ||
				       asked == (field ? RAWTFT_INVERSION_FRAME :
							 RAWTFT_INVERSION_LINE);

			probe_with(rig, &inversion_cases[i],
				   allowed ? NULL : "has it set by rawtft,field-inversion");
			KUNIT_EXPECT_EQ(test, rig_choose(rig, "inversion", inversion_cases[i].name),
					allowed ? 0 : -ENOENT);
			if (!allowed)
				continue;

			rig_show_noise(rig, 1);
			KUNIT_EXPECT_EQ(test, count_off_pattern(rig, field ? "++++++" : "+-+-+-",
								"++"), 0);
			rig_set_active(rig, false);
		}
	}
}

static void check_dot_polarity(struct kunit *test, const struct test_board *board,
			       const struct inversion_case *inversion)
{
	struct player *player = player_create(test, board);
	u32 column, row, agreeing = 0, dots = 3 * board->wiring.width * board->wiring.height;

	player->options = inversion->options;
	KUNIT_ASSERT_EQ(test, player_plan(player, player->plan.waveform.word_rate_hz), 0);
	player_power_up(player);
	player_run(player, 2);
	KUNIT_EXPECT_EQ(test, player_inspect(player, NULL).violations, 0);

	for (row = 0; row < board->wiring.height; row++)
		for (column = 0; column < 3 * board->wiring.width; column++)
			agreeing += (tftm_dot(player->model, column, row).polarity > 0) ==
				    rawtft_dot_polarity(&player->plan, column, row);
	KUNIT_EXPECT_TRUE_MSG(test, agreeing == 0 || agreeing == dots, "%s, %s: %u of %u dots",
			      board->wiring.compatible, inversion->down, agreeing, dots);
}

static noinline_for_stack void make_steady(struct test_board *board)
{
	struct test_board steady = test_board_ladder(board->chip, TFTM_VCOM_STEADY, 1, 1);

	board->wiring.vcom = steady.wiring.vcom;
	board->wiring.ref_count = steady.wiring.ref_count;
	memcpy(board->wiring.ref_uv, steady.wiring.ref_uv, sizeof(steady.wiring.ref_uv));
	board->wiring.vcom_count = steady.wiring.vcom_count;
	board->wiring.vcom_uv[0] = steady.wiring.vcom_uv[0];
}

static void driver_knows_each_dots_polarity(struct kunit *test)
{
	struct rnd_state random;
	struct test_board board;
	enum kind kind;
	unsigned int i;

	prandom_seed_state(&random, (uintptr_t)test->param_value);
	board = test_board_random(&random);
	kind = board.chip->has_pol ? HAS_POL : TOGGLING + prandom_u32_state(&random) % 2;
	board.wiring.inverted_pol = kind == HAS_POL && prandom_u32_state(&random) % 2;
	if (kind == STEADY)
		make_steady(&board);

	for (i = 0; i < ARRAY_SIZE(inversion_cases); i++)
		if (inversion_cases[i].along[kind])
			check_dot_polarity(test, &board, &inversion_cases[i]);
}

static struct kunit_case inversion_suite_cases[] = {
	KUNIT_CASE(a_strap_sets_the_hd66300t),
	KUNIT_CASE_PARAM(driver_knows_each_dots_polarity, test_each_seed),
	{ }
};

static struct kunit_suite inversion_suite = {
	.name = "rawtft_inversion",
	.test_cases = inversion_suite_cases,
};

kunit_test_suite(inversion_suite);
