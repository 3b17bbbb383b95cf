// SPDX-License-Identifier: GPL-2.0-only
/* The connector's properties. The inversion suite has the patterns that they give. */

#include <drm/drm_atomic.h>
#include <drm/drm_modeset_helper.h>

#include "../rig/rig.h"

/* Half-way between two 6-bit codes. */
#define GREY	0x222222

static struct rig *start_grey(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 8, 2);
	struct rig *rig = rig_start(test, &board);

	rig_show(rig, test_picture_plain(test, &board, GREY));

	return rig;
}

/* Tells the dither by whether the level differs between pixels, and from frame to frame. */
static const char *dither_seen(struct rig *rig)
{
	bool in_space = false, in_time = false;
	u32 first, frame;

	rig_wait_frames(rig, 1);
	first = rig_dot(rig, 0, 0).level;
	for (frame = 0; frame < 8; frame++) {
		in_space |= rig_dot(rig, 3, 0).level != rig_dot(rig, 0, 0).level;
		in_time |= rig_dot(rig, 0, 0).level != first;
		rig_wait_frames(rig, 1);
	}

	return in_time ? "frc" : in_space ? "ordered" : "off";
}

static int commit_without_modeset(struct drm_atomic_state *state)
{
	state->allow_modeset = false;

	return drm_atomic_commit(state);
}

static void dither_changes_between_two_frames(struct kunit *test)
{
	static const char *const dithers[] = { "frc", "ordered", "off", "frc", "off" };
	struct rig *rig = start_grey(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dithers); i++) {
		int ret = rig_choose_by(rig, commit_without_modeset, "dither", dithers[i]);

		KUNIT_EXPECT_EQ(test, ret, 0);
		KUNIT_EXPECT_STREQ(test, dither_seen(rig), dithers[i]);
	}
	KUNIT_EXPECT_EQ(test, rig_choose(rig, "dither", "auto"), 0);
	KUNIT_EXPECT_STREQ(test, dither_seen(rig), "ordered");
}

static void inversion_needs_a_modeset(struct kunit *test)
{
	struct rig *rig = start_grey(test);

	KUNIT_EXPECT_EQ(test, rig_choose_by(rig, commit_without_modeset, "inversion", "column"),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, rig_choose_by(rig, commit_without_modeset, "inversion", "auto"), 0);
}

static void a_test_changes_nothing(struct kunit *test)
{
	struct rig *rig = start_grey(test);

	KUNIT_EXPECT_EQ(test, rig_choose_by(rig, drm_atomic_check_only, "dither", "frc"), 0);
	rig_commit(rig);
	KUNIT_EXPECT_STREQ(test, dither_seen(rig), "off");
}

static void a_choice_outlasts_blanking_and_sleep(struct kunit *test)
{
	struct rig *rig = start_grey(test);

	rig_set_active(rig, false);
	KUNIT_EXPECT_EQ(test, rig_choose(rig, "dither", "frc"), 0);
	rig_set_active(rig, true);
	KUNIT_EXPECT_STREQ(test, dither_seen(rig), "frc");

	KUNIT_ASSERT_EQ(test, drm_mode_config_helper_suspend(rig->client->dev), 0);
	KUNIT_ASSERT_EQ(test, drm_mode_config_helper_resume(rig->client->dev), 0);
	KUNIT_EXPECT_STREQ(test, dither_seen(rig), "frc");
}

/* A power-down frees the streams that are spare, while the next commit already counts on them. */
static void a_change_may_queue_behind_a_modeset(struct kunit *test)
{
	static const char *const dithers[] = { "frc", "off", "frc" };
	struct rig *rig = start_grey(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dithers); i++) {
		KUNIT_ASSERT_EQ(test, rig_start_modeset(rig), 0);
		KUNIT_EXPECT_EQ(test, rig_choose(rig, "dither", dithers[i]), 0);
		KUNIT_EXPECT_STREQ(test, dither_seen(rig), dithers[i]);
	}
}

/* The parameter's value is meant for other glass. */
static void analog_glass_lists_no_dither(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_hd66300t, 120, 240);
	struct rig *rig;

	rig_use_fpga(test);
	rig_log_start(test);
	rig = rig_start_with(test, &board, (struct rawtft_options){ .dither = RAWTFT_DITHER_FRC });

	KUNIT_EXPECT_EQ(test, rig_log_count("takes only auto or off; using auto"), 1);
	KUNIT_EXPECT_EQ(test, rig_property(rig, "dither")->num_values, 2);
	KUNIT_EXPECT_EQ(test, rig_choose(rig, "dither", "off"), 0);
	KUNIT_EXPECT_EQ(test, rig_choose(rig, "dither", "auto"), 0);
}

RIG_SUITES_FOR_BOTH_BUSES(rawtft_property,
			  KUNIT_CASE(dither_changes_between_two_frames),
			  KUNIT_CASE(inversion_needs_a_modeset),
			  KUNIT_CASE(a_test_changes_nothing),
			  KUNIT_CASE(a_choice_outlasts_blanking_and_sleep),
			  KUNIT_CASE(a_change_may_queue_behind_a_modeset),
			  KUNIT_CASE(analog_glass_lists_no_dither));
