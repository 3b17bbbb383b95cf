// SPDX-License-Identifier: GPL-2.0-only
/* What only the GPIO bus has */

#include <linux/delay.h>

#include "../rig/rig.h"

/*
 * Here only the driver's delays hold the clock down. UML's clock source has
 * steps of 256 ns, too coarse for the model to judge single edges, so this
 * times a whole frame: 10 lines of 4 x 103 words at 55 MHz.
 */
static void fast_gpios_are_held_to_the_chips_clock(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 412, 8);
	struct rig *rig = rig_create(test, &board);
	const u64 held_ps = 10 * (25000 + 2 * 2500) * 1000ULL;

	rig_set(rig, RIG_SIM, "rawtft,write-time-ns", 1);
	rig->unjudged = true;
	rig_probe(rig);
	rig_open(rig);
	rig_show(rig, test_picture_noise(test, &board, 1));
	rig_wait_frames(rig, 3);
	KUNIT_EXPECT_GT(test, rig_stats(rig).frame_period_ps, held_ps + 10 * 412 * 18182);
}

/* This task runs only when the bus's thread has given the CPU up. */
static void rows_are_off_whenever_the_thread_is_away(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 100, 16);
	struct rig *rig = rig_start(test, &board);
	u32 *picture = rig_show_noise(rig, 1);
	unsigned int i;

	for (i = 0; i < 200; i++) {
		u64 lines;

		usleep_range(37, 38);
		lines = rawtft_sim_levels(rig->devices[RIG_SIM]).lines;
		KUNIT_ASSERT_EQ(test, lines & (TFTM_PIN(GOE) | TFTM_PIN(LOAD)), TFTM_PIN(GOE));
	}
	rig_expect_picture(rig, picture);
}

/* 219 million pixels, nearly all blanking, in three quick lines. */
static void mode_clock_does_not_overflow(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 8, 1);
	struct rig *rig;

	board.wiring.double_edge = true;
	board.wiring.gate = (struct tftm_gate_limits){ 1, 1, 1, 1, 1 };
	rig = rig_create(test, &board);
	rig_set(rig, RIG_SIM, "rawtft,write-time-ns", 1);
	rig_set(rig, RIG_TIMING, "clock-frequency", 220000000);
	rig_set(rig, RIG_TIMING, "hfront-porch", 13400 - 16);
	rig_set(rig, RIG_TIMING, "vfront-porch", 16384 - 3);
	rig_probe(rig);
	rig_open(rig);
	KUNIT_EXPECT_EQ(test, rig->client->modesets[0].mode->clock, INT_MAX);
}

static struct kunit_case gpio_cases[] = {
	KUNIT_CASE(mode_clock_does_not_overflow),
	KUNIT_CASE(fast_gpios_are_held_to_the_chips_clock),
	KUNIT_CASE(rows_are_off_whenever_the_thread_is_away),
	{ }
};

static struct kunit_suite gpio_suite = {
	.name = "rawtft_gpio",
	.test_cases = gpio_cases,
};

kunit_test_suite(gpio_suite);
