// SPDX-License-Identifier: GPL-2.0-only
/* From a DRM framebuffer, through the whole driver, to the modelled glass */

#include <linux/unaligned.h>

#include <drm/drm_connector.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>
#include <drm/drm_vblank.h>

#include "../rig/rig.h"

static struct rig *start_small(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0670, 40, 20);

	return rig_start(test, &board);
}

static void hard_wired_straps(struct kunit *test)
{
	rig_show_noise(rig_start(test, test->param_value), 1);
}

static void straps_on_gpios(struct kunit *test)
{
	struct test_board board = *(const struct test_board *)test->param_value;

	board.wiring.wired_pins = TFTM_PIN(SHL) | (board.chip->outputs[1] ? TFTM_PIN(SELT) : 0) |
				  (board.chip->has_double_edge ? TFTM_PIN(DEC) : 0);
	rig_show_noise(rig_start(test, &board), 2);
}

static void random_board(struct kunit *test)
{
	u64 seed = (uintptr_t)test->param_value;
	struct rnd_state random;
	struct test_board board;
	struct rig *rig;

	prandom_seed_state(&random, ~seed);
	board = test_board_random(&random);
	rig = rig_start(test, &board);
	rig_show_noise(rig, seed);
	rig_show_noise(rig, seed + 1000);
}

static void smallest_node(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 207, 4);
	struct rig *rig;

	board.wiring.wired_rails = 0;
	rig = rig_create(test, &board);
	rig_unset(rig, RIG_GLASS, "backlight");
	rig_unset(rig, RIG_GLASS, "rawtft,chip-count");
	rig_unset(rig, RIG_GLASS, "rawtft,outputs-per-chip");
	rig_unset(rig, RIG_GLASS, "rawtft,stripe-order");
	rig_probe(rig);
	rig_open(rig);
	rig_show_noise(rig, 1);
}

static const struct format_case {
	const char *name;
	u32 format;
	u8 bytes[4];
	u32 colour;
} format_cases[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, { 0x12, 0x34, 0x56, 0xff }, 0x563412 },
	{ "ARGB8888", DRM_FORMAT_ARGB8888, { 0x12, 0x34, 0x56, 0x80 }, 0x563412 },
	{ "XBGR8888", DRM_FORMAT_XBGR8888, { 0x12, 0x34, 0x56, 0xff }, 0x123456 },
	{ "ABGR8888", DRM_FORMAT_ABGR8888, { 0x12, 0x34, 0x56, 0x80 }, 0x123456 },
	{ "RGB888", DRM_FORMAT_RGB888, { 0x12, 0x34, 0x56 }, 0x563412 },
	{ "RGB565", DRM_FORMAT_RGB565, { 0x47, 0x8d }, 0x8caa39 },
	{ "RGB565 white", DRM_FORMAT_RGB565, { 0xff, 0xff }, 0xffffff },
};

KUNIT_ARRAY_PARAM_DESC(format, format_cases, name);

/* A diagonal of the colour on black, so that a wrong stride shows too. */
static void format(struct kunit *test)
{
	const struct format_case *param = test->param_value;
	struct rig *rig = start_small(test);
	u32 *picture = test_picture_plain(test, &rig->board, 0);
	u8 *pixels = rig_new_buffer(rig, 40, 20, param->format);
	u32 size = rig->buffer->fb->format->cpp[0];
	u32 y;

	for (y = 0; y < 20; y++) {
		memcpy(pixels + y * rig->buffer->fb->pitches[0] + (2 * y + 1) * size,
		       param->bytes, size);
		picture[y * 40 + 2 * y + 1] = param->colour;
	}
	rig_commit(rig);
	rig_expect_picture(rig, picture);
}

static void flush_rows(struct rig *rig, int y, int rows)
{
	struct drm_rect rect = DRM_RECT_INIT(0, y, rig->buffer->fb->width, rows);

	KUNIT_ASSERT_EQ(rig->test, drm_client_framebuffer_flush(rig->buffer, &rect), 0);
}

/* Also with the plane panned, and over both of the driver's pages. */
static void only_damaged_rows_are_read(struct kunit *test)
{
	struct rig *rig = start_small(test);
	u32 *shown = test_picture_noise(test, &rig->board, 1);
	u32 *later = test_picture_noise(test, &rig->board, 2);
	static const u32 rows[] = { 0, 7, 19, 3 };
	unsigned int i;

	rig_new_buffer(rig, 51, 30, DRM_FORMAT_XRGB8888);
	rig_fill(rig, shown, 3, 5);
	rig->client->modesets[0].x = 3;
	rig->client->modesets[0].y = 5;
	rig_commit(rig);
	/* Damage outside the plane, which lets the other page catch up. */
	flush_rows(rig, 0, 5);

	rig_fill(rig, later, 3, 5);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		flush_rows(rig, 5 + rows[i], 1);
		memcpy(shown + 40 * rows[i], later + 40 * rows[i], 40 * sizeof(u32));
		rig_expect_picture(rig, shown);
	}
}

/* A blocking commit returns at the frame boundary at which its picture begins. */
static void each_flip_takes_one_whole_frame(struct kunit *test)
{
	struct rig *rig = start_small(test);
	struct drm_crtc *crtc = rig->client->modesets[0].crtc;
	u32 *before = rig_show_noise(rig, 0);
	u64 vblanks = 0;
	unsigned int i;

	for (i = 1; i <= 6; i++) {
		u32 *picture = test_picture_noise(test, &rig->board, i);
		struct test_findings findings;

		rig_show(rig, picture);
		KUNIT_EXPECT_GT(test, drm_crtc_vblank_count(crtc), vblanks);
		vblanks = drm_crtc_vblank_count(crtc);

		rig_wait_frames(rig, 1);
		findings = rig_inspect(rig, picture);
		test_expect_clean(test, &findings);
		KUNIT_EXPECT_GT(test, rig_inspect(rig, before).wrong_dots, 0);
		before = picture;
	}
}

static void connector_describes_the_glass(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0658, 128, 32);
	struct rig *rig = rig_create(test, &board);
	struct drm_connector *connector;

	rig_set(rig, RIG_GLASS, "width-mm", 246);
	rig_set(rig, RIG_GLASS, "height-mm", 185);
	rig_set(rig, RIG_GLASS, "rotation", 90);
	rig_probe(rig);
	rig_open(rig);

	connector = rig->client->modesets[0].connectors[0];
	KUNIT_EXPECT_EQ(test, connector->connector_type, DRM_MODE_CONNECTOR_DPI);
	KUNIT_EXPECT_EQ(test, list_count_nodes(&connector->modes), 1);
	KUNIT_EXPECT_STREQ(test, rig->client->modesets[0].mode->name, "128x32");
	KUNIT_EXPECT_EQ(test, connector->display_info.width_mm, 246);
	KUNIT_EXPECT_EQ(test, connector->display_info.height_mm, 185);
	KUNIT_EXPECT_EQ(test, connector->display_info.bpc, 6);
	KUNIT_EXPECT_EQ(test, connector->display_info.panel_orientation,
			DRM_MODE_PANEL_ORIENTATION_RIGHT_UP);
}

static void mode_tells_the_true_rate(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_ks0652, 400, 40);
	struct rig *rig = rig_start(test, &board);
	const struct drm_display_mode *mode = rig->client->modesets[0].mode;
	u64 mode_ps = div_u64(1000000000ULL * mode->htotal * mode->vtotal, mode->clock);
	u64 true_ps;

	rig_show_noise(rig, 1);
	true_ps = rig_stats(rig).frame_period_ps;

	KUNIT_EXPECT_LT(test, abs_diff(mode_ps, true_ps), div_u64(true_ps, 20));
}

static void other_modes_are_refused(struct kunit *test)
{
	struct rig *rig = start_small(test);
	struct drm_display_mode *mode = rig->client->modesets[0].mode;
	u32 *picture = rig_show_noise(rig, 1);

	mode->clock *= 2;
	KUNIT_EXPECT_EQ(test, drm_client_modeset_commit(rig->client), -EINVAL);
	mode->clock /= 2;
	mode->vtotal++;
	KUNIT_EXPECT_EQ(test, drm_client_modeset_commit(rig->client), -EINVAL);
	mode->vtotal--;
	mode->hdisplay--;
	KUNIT_EXPECT_EQ(test, drm_client_modeset_commit(rig->client), -EINVAL);
	rig_expect_picture(rig, picture);
}

RIG_SUITES_FOR_BOTH_BUSES(rawtft_picture,
			  KUNIT_CASE_PARAM(hard_wired_straps, test_board_each_strap),
			  KUNIT_CASE_PARAM(straps_on_gpios, test_board_each_strap),
			  KUNIT_CASE_PARAM(random_board, test_each_seed),
			  KUNIT_CASE(smallest_node),
			  KUNIT_CASE_PARAM(format, format_gen_params),
			  KUNIT_CASE(only_damaged_rows_are_read),
			  KUNIT_CASE(each_flip_takes_one_whole_frame),
			  KUNIT_CASE(connector_describes_the_glass),
			  KUNIT_CASE(mode_tells_the_true_rate),
			  KUNIT_CASE(other_modes_are_refused));
