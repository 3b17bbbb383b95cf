// SPDX-License-Identifier: GPL-2.0-only
/* The plane's rotation property */

#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>
#include <drm/drm_rect.h>

#include "../rig/rig.h"

#define WIDTH	41
#define HEIGHT	10
#define PAN_X	3
#define PAN_Y	5

static const struct rotation_case {
	const char *name;
	u32 rotation;
	bool right_to_left;
	bool bottom_up;
} rotation_cases[] = {
	{ "180", DRM_MODE_ROTATE_180, true, true },
	{ "reflect x", DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X, true, false },
	{ "reflect y", DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y, false, true },
	{ "reflect both", DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_MASK, true, true },
	{ "180, reflect x", DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_X, false, true },
	{ "180, reflect y", DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_Y, true, false },
	{ "180, reflect both", DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_MASK, false, false },
};

KUNIT_ARRAY_PARAM_DESC(rotation, rotation_cases, name);

static void expect_turned(struct rig *rig, const u32 *picture)
{
	const struct rotation_case *param = rig->test->param_value;
	u32 *turned = test_picture_plain(rig->test, &rig->board, 0);
	u32 x, y;

	for (y = 0; y < HEIGHT; y++)
		for (x = 0; x < WIDTH; x++)
			turned[(param->bottom_up ? HEIGHT - 1 - y : y) * WIDTH +
			       (param->right_to_left ? WIDTH - 1 - x : x)] = *picture++;
	rig_expect_picture(rig, turned);
}

static void flush_rows(struct rig *rig, int y, int rows)
{
	struct drm_rect rect = DRM_RECT_INIT(0, y, PAN_X + WIDTH, rows);

	KUNIT_ASSERT_EQ(rig->test, drm_client_framebuffer_flush(rig->buffer, &rect), 0);
}

static void turns_and_turns_back(struct kunit *test)
{
	const struct rotation_case *param = test->param_value;
	struct test_board board = test_board_plain(&test_ks0670, WIDTH, HEIGHT);
	struct rig *rig = rig_start(test, &board);
	u32 *picture = rig_show_noise(rig, 1);

	KUNIT_EXPECT_EQ(test, rig_set_rotation(rig, param->rotation), 0);
	expect_turned(rig, picture);
	KUNIT_EXPECT_EQ(test, rig_set_rotation(rig, DRM_MODE_ROTATE_0), 0);
	rig_expect_picture(rig, picture);
}

static void damage_follows_a_panned_plane(struct kunit *test)
{
	const struct rotation_case *param = test->param_value;
	struct test_board board = test_board_plain(&test_ks0670, WIDTH, HEIGHT);
	struct rig *rig = rig_start(test, &board);
	u32 *shown = test_picture_noise(test, &board, 1);
	u32 *later = test_picture_noise(test, &board, 2);
	static const u32 rows[] = { 0, 6, 8, 2 };
	unsigned int i;

	rig_new_buffer(rig, WIDTH + 10, HEIGHT + 7, DRM_FORMAT_XRGB8888);
	rig_fill(rig, shown, PAN_X, PAN_Y);
	rig->client->modesets[0].x = PAN_X;
	rig->client->modesets[0].y = PAN_Y;
	rig_commit(rig);
	KUNIT_EXPECT_EQ(test, rig_set_rotation(rig, param->rotation), 0);
	expect_turned(rig, shown);
	/* Damage outside the plane, which lets the other page catch up. */
	flush_rows(rig, 0, PAN_Y);

	rig_fill(rig, later, PAN_X, PAN_Y);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		flush_rows(rig, PAN_Y + rows[i], 2);
		memcpy(shown + WIDTH * rows[i], later + WIDTH * rows[i], 2 * WIDTH * sizeof(u32));
		expect_turned(rig, shown);
	}
}

static struct kunit_case rotation_suite_cases[] = {
	KUNIT_CASE_PARAM(turns_and_turns_back, rotation_gen_params),
	KUNIT_CASE_PARAM(damage_follows_a_panned_plane, rotation_gen_params),
	{ }
};

static struct kunit_suite rotation_suite = {
	.name = "rawtft_rotation",
	.test_cases = rotation_suite_cases,
};

kunit_test_suite(rotation_suite);
