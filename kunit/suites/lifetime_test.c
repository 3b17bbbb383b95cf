// SPDX-License-Identifier: GPL-2.0-only
/* Devices that come in any order, go with an overlay, or have a neighbour */

#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "lifetime_overlay.h"
#include "../rig/rig.h"

#define DEVICES		(RIG_CONTROLLER - RIG_SIM + 1)
#define ORDERS		24

static const void *each_order(const void *previous, char *description)
{
	uintptr_t order = (uintptr_t)previous + 1;

	snprintf(description, KUNIT_PARAM_DESC_SIZE, "order %lu", order);

	return order <= ORDERS ? (const void *)order : NULL;
}

static void devices_come_in_any_order(struct kunit *test)
{
	enum rig_node left[DEVICES] = { RIG_SIM, RIG_BACKLIGHT, RIG_GLASS, RIG_CONTROLLER };
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_create(test, &board);
	uintptr_t order = (uintptr_t)test->param_value;
	unsigned int count;

	for (count = DEVICES; count; order /= count--) {
		KUNIT_EXPECT_FALSE(test, rig_is_bound(rig, RIG_CONTROLLER));
		rig_add_device(rig, left[order % count]);
		left[order % count] = left[count - 1];
	}

	rig_open(rig);
	rig_show_noise(rig, 1);
}

static void two_panels_are_independent(struct kunit *test)
{
	struct test_board boards[] = {
		test_board_plain(&test_ks0652, 8, 2), test_board_plain(&test_lh168a, 12, 3),
	};
	struct rig *first = rig_start(test, &boards[0]);
	struct rig *second = rig_start(test, &boards[1]);
	u32 *picture = rig_show_noise(first, 1);

	rig_show_noise(second, 2);
	rig_expect_picture(first, picture);

	rig_set_active(second, false);
	rig_expect_off(second);
	picture = rig_show_noise(first, 3);

	rig_show_noise(second, 4);
	device_release_driver(second->devices[RIG_GLASS]);
	rig_expect_off(second);
	rig_expect_picture(first, picture);
}

static void glass_takes_one_controller(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *first = rig_start(test, &board);
	struct rig *second = rig_create(test, &board);

	rig_set(second, RIG_CONTROLLER_ENDPOINT, "remote-endpoint",
		rig_phandle(first, RIG_GLASS_ENDPOINT));
	rig_set(second, RIG_GLASS_ENDPOINT, "remote-endpoint", 0);
	rig_log_start(test);
	rig_probe(second);
	KUNIT_EXPECT_FALSE(test, rig_is_bound(second, RIG_CONTROLLER));
	KUNIT_EXPECT_EQ(test, rig_log_count("has another controller"), 1);
	rig_show_noise(first, 1);
}

static void backlight_goes_from_under_a_lit_glass(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_start(test, &board);

	rig_show_noise(rig, 1);
	device_release_driver(rig->devices[RIG_BACKLIGHT]);
	KUNIT_EXPECT_FALSE(test, rig_is_bound(rig, RIG_CONTROLLER));
	rig_expect_off(rig);
	KUNIT_EXPECT_EQ(test, rig_strongest_field_uv(rig), 0);
}

RIG_SUITES_FOR_BOTH_BUSES(rawtft_fault_lifetime,
			  KUNIT_CASE_PARAM(devices_come_in_any_order, each_order),
			  KUNIT_CASE(two_panels_are_independent),
			  KUNIT_CASE(glass_takes_one_controller),
			  KUNIT_CASE(backlight_goes_from_under_a_lit_glass));

static int apply_overlay(struct rig *rig)
{
	size_t size = __dtbo_lifetime_overlay_end - __dtbo_lifetime_overlay_begin;
	__be32 *blob = kunit_kmalloc(rig->test, size, GFP_KERNEL);
	size_t i;
	int id;

	KUNIT_ASSERT_NOT_NULL(rig->test, blob);
	memcpy(blob, __dtbo_lifetime_overlay_begin, size);
	for (i = 0; i < size / sizeof(*blob); i++) {
		u32 cell = be32_to_cpu(blob[i]);
		enum rig_node node = (u8)cell == 0xff ? RIG_SIM : RIG_RAIL + (u8)cell;

		if (cell >> 8 == 0x7e0000)
			blob[i] = cpu_to_be32(rig_phandle(rig, node));
	}
	KUNIT_ASSERT_EQ(rig->test, of_overlay_fdt_apply(blob, size, &id, NULL), 0);
	wait_for_device_probe();

	return id;
}

/* The rig's own glass node gets no device here: it only describes the model. */
static void overlay_goes_from_under_a_lit_glass(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_create(test, &board);
	struct device *controller;
	unsigned int round;
	int id;

	rig_add_device(rig, RIG_SIM);
	for (round = 0; round < 2; round++) {
		id = apply_overlay(rig);
		controller = bus_find_device_by_name(&platform_bus_type, NULL,
						     "overlay-controller");
		KUNIT_ASSERT_NOT_NULL(test, controller);
		put_device(controller);
		KUNIT_ASSERT_NOT_NULL(test, controller->driver);

		rig->devices[RIG_CONTROLLER] = controller;
		KUNIT_EXPECT_EQ(test, rig_write(rig, "rawtft_pattern", "bars"), 4);
		rig->devices[RIG_CONTROLLER] = NULL;
		rig_wait_frames(rig, 2);
		KUNIT_EXPECT_GT(test, rig_strongest_field_uv(rig), 3000000);

		/* The kernel logs each node of the overlay that is still held. */
		rig_log_start(test);
		KUNIT_ASSERT_EQ(test, of_overlay_remove(&id), 0);
		KUNIT_EXPECT_EQ_MSG(test, rig_log_count("ERROR"), 0, "%s", rig_log_text());
		rig_expect_off(rig);
		KUNIT_EXPECT_EQ(test, rig_strongest_field_uv(rig), 0);
	}
}

static struct kunit_case overlay_cases[] = {
	KUNIT_CASE(overlay_goes_from_under_a_lit_glass),
	{ }
};

static struct kunit_suite overlay_suite = {
	.name = "rawtft_fault_lifetime_overlay",
	.test_cases = overlay_cases,
};

kunit_test_suite(overlay_suite);
