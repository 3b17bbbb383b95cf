// SPDX-License-Identifier: GPL-2.0-only
/* What only the GPIO bus has */

#include <linux/delay.h>
#include <linux/ktime.h>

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

/* From the HX8696-A's datasheet. */
static const struct gate_default {
	const char *property;
	u32 ns;
} gate_defaults[] = {
	{ "rawtft,gate-clock-period-ns", 5000 },
	{ "rawtft,gate-clock-width-ns", 2500 },
	{ "rawtft,gate-setup-ns", 1000 },
	{ "rawtft,gate-oe-width-ns", 1000 },
	{ "rawtft,gate-off-delay-ns", 1200 },
};

KUNIT_ARRAY_PARAM_DESC(gate_default, gate_defaults, property);

/* The mode's clock when one gate time is @ns, or not given if that is 0, and the rest 1 ns. */
static int clock_with_gate_time(struct kunit *test, const char *property, u32 ns)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig;

	board.wiring.gate = (struct tftm_gate_limits){ 1, 1, 1, 1, 1 };
	rig = rig_create(test, &board);
	rig_unset(rig, RIG_GLASS, property);
	if (ns)
		rig_set(rig, RIG_GLASS, property, ns);
	rig_probe(rig);
	rig_open(rig);
	rig_show_noise(rig, 1);
	rig_set_active(rig, false);

	return rig->client->modesets[0].mode->clock;
}

/* This bus waits for the longest of the gate times, so each hides the others. */
static void each_gate_time_has_its_default(struct kunit *test)
{
	const struct gate_default *param = test->param_value;
	int clock = clock_with_gate_time(test, param->property, 0);

	KUNIT_EXPECT_EQ(test, clock, clock_with_gate_time(test, param->property, param->ns));
	KUNIT_EXPECT_GT(test, clock, clock_with_gate_time(test, param->property, 2 * param->ns));
}

struct pin_watch {
	struct rawtft_sim_hook hook;
	u64 written;
	ktime_t load_rise;
	s64 load_ns;
};

static int note_write(struct rawtft_sim_hook *hook, const struct rawtft_sim_access *access)
{
	struct pin_watch *watch = container_of(hook, struct pin_watch, hook);

	if (access->kind != RAWTFT_SIM_GPIO_WRITE)
		return 0;

	watch->written |= access->mask;
	if (access->levels & TFTM_PIN(LOAD))
		watch->load_rise = ktime_get();
	else if (access->mask & TFTM_PIN(LOAD))
		watch->load_ns = ktime_sub(ktime_get(), watch->load_rise);

	return 0;
}

/* Probes the rig and shows a picture. */
static struct pin_watch *watch_pins(struct rig *rig)
{
	struct pin_watch *watch;

	rig_add_device(rig, RIG_SIM);
	watch = rig_new_hook(rig, sizeof(*watch));
	watch->hook.call = note_write;
	rawtft_sim_set_hook(rig->devices[RIG_SIM], &watch->hook);
	rig_probe(rig);
	rig_open(rig);
	rig_show_noise(rig, 1);

	return watch;
}

/* The model knows the chip's least width, but not the one that a node asks for. */
static void latch_pulse_is_as_wide_as_the_node_asks(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_create(test, &board);

	rig_set(rig, RIG_GLASS, "rawtft,latch-width-ns", 9000);
	KUNIT_EXPECT_GE(test, watch_pins(rig)->load_ns, 9000);
}

/* The sim pulls an unclaimed line low, but on a board it would float. */
static void unused_gpios_are_driven_low(struct kunit *test)
{
	const u64 unused = TFTM_PIN(INV1) | BIT_ULL(RAWTFT_SIM_LINE_DATA(5, 0));
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_create(test, &board);

	rig_set_gpios(rig, RIG_CONTROLLER, "inv1-gpios", RAWTFT_SIM_LINE(INV1), 1, 0);
	rig_set_gpios(rig, RIG_CONTROLLER, "d5-gpios", RAWTFT_SIM_LINE_DATA(5, 0), 1, 0);
	KUNIT_EXPECT_EQ(test, watch_pins(rig)->written & unused, unused);
	KUNIT_EXPECT_EQ(test, rawtft_sim_levels(rig->devices[RIG_SIM]).lines_ever & unused, 0);
}

static struct kunit_case gpio_cases[] = {
	KUNIT_CASE_PARAM(each_gate_time_has_its_default, gate_default_gen_params),
	KUNIT_CASE(latch_pulse_is_as_wide_as_the_node_asks),
	KUNIT_CASE(unused_gpios_are_driven_low),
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
