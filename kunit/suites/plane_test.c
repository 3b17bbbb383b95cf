// SPDX-License-Identifier: GPL-2.0-only
/* Planes of any size, place, format and rotation, against a reference that goes pixel by pixel */

#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "../rig/rig.h"

#define STEPS		24
#define MAX_SIDE	48
#define MEMORY_SIDE	64

static const struct format {
	u32 fourcc;
	u32 bytes;
} formats[] = {
	{ DRM_FORMAT_XRGB8888, 4 }, { DRM_FORMAT_ARGB8888, 4 }, { DRM_FORMAT_XBGR8888, 4 },
	{ DRM_FORMAT_ABGR8888, 4 }, { DRM_FORMAT_RGB888, 3 }, { DRM_FORMAT_RGB565, 2 },
	{ DRM_FORMAT_NV12, 1 }, { DRM_FORMAT_YUYV, 2 },
};

struct point {
	int x, y;
};

struct scene {
	struct rig *rig;
	struct rnd_state random;
	struct point mode;
	u32 mounting;	/* quarter turns that the driver adds, counter-clockwise */
	u8 *memory;
	const struct format *format;
	struct drm_framebuffer *fb;
	struct drm_rect src;
	struct point place;
	int stretch;
	u32 turns;
	u32 reflections;
	enum drm_color_encoding encoding;
	enum drm_color_range range;
	struct drm_rect damage;
};

static int between(struct scene *scene, int least, int most)
{
	return least + prandom_u32_state(&scene->random) % (most - least + 1);
}

/* Exact, and rounded to the nearest. */
static u32 fraction_to_byte(s64 numerator, s64 denominator)
{
	return min(div64_s64(2 * 255 * max(numerator, 0) + denominator, 2 * denominator), 255);
}

/* The standards' own equations, with every term over one denominator. */
static u32 ycbcr(const struct scene *scene, int luma, int cb, int cr)
{
	static const s64 kr_of[] = { 2990, 2126, 2627 }, kb_of[] = { 1140, 722, 593 };
	s64 kr = kr_of[scene->encoding], kb = kb_of[scene->encoding], kg = 10000 - kr - kb;
	bool full = scene->range == DRM_COLOR_YCBCR_FULL_RANGE;
	s64 luma_span = full ? 255 : 219, chroma_span = full ? 255 : 224;
	s64 one = luma_span * chroma_span * 10000;
	s64 y = (luma - (full ? 0 : 16)) * chroma_span * 10000;
	s64 red = y + 2 * (10000 - kr) * (cr - 128) * luma_span;
	s64 blue = y + 2 * (10000 - kb) * (cb - 128) * luma_span;

	return fraction_to_byte(red, one) << 16 |
	       fraction_to_byte(10000 * y - kr * red - kb * blue, kg * one) << 8 |
	       fraction_to_byte(blue, one);
}

static u8 *pixel_at(const struct scene *scene, int x, int y)
{
	return scene->memory + scene->fb->offsets[0] + y * scene->fb->pitches[0] +
	       x * scene->format->bytes;
}

static u8 *nv12_chroma_at(const struct scene *scene, int x, int y)
{
	return scene->memory + scene->fb->offsets[1] + y / 2 * scene->fb->pitches[1] + x / 2 * 2;
}

static u32 colour_at(const struct scene *scene, int x, int y)
{
	const u8 *at = pixel_at(scene, x, y), *pair;
	u32 red, green, blue;

	switch (scene->format->fourcc) {
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
		return at[0] << 16 | at[1] << 8 | at[2];
	case DRM_FORMAT_RGB565:
		red = at[1] >> 3;
		green = (at[1] & 7) << 3 | at[0] >> 5;
		blue = at[0] & 31;
		return (red * 33 / 4) << 16 | (green * 65 / 16) << 8 | blue * 33 / 4;
	case DRM_FORMAT_NV12:
		pair = nv12_chroma_at(scene, x, y);
		return ycbcr(scene, at[0], pair[0], pair[1]);
	case DRM_FORMAT_YUYV:
		pair = pixel_at(scene, x / 2 * 2, y);
		return ycbcr(scene, at[0], pair[1], pair[3]);
	default:
		return at[2] << 16 | at[1] << 8 | at[0];
	}
}

/* Where a pixel goes as a picture of @size turns counter-clockwise. */
static struct point turn(struct point at, struct point size, u32 turns)
{
	while (turns--) {
		at = (struct point){ at.y, size.x - 1 - at.x };
		swap(size.x, size.y);
	}

	return at;
}

static void expect_scene(const struct scene *scene, int step)
{
	struct point size = { drm_rect_width(&scene->src), drm_rect_height(&scene->src) };
	struct rig *rig = scene->rig;
	u32 *picture = test_picture_plain(rig->test, &rig->board, 0);
	struct test_findings findings;
	int x, y;

	for (y = 0; y < size.y; y++) {
		for (x = 0; x < size.x; x++) {
			struct point at = {
				scene->reflections & DRM_MODE_REFLECT_X ? size.x - 1 - x : x,
				scene->reflections & DRM_MODE_REFLECT_Y ? size.y - 1 - y : y,
			};

			at = turn(at, size, scene->turns);
			at.x += scene->place.x;
			at.y += scene->place.y;
			if (at.x < 0 || at.x >= scene->mode.x || at.y < 0 || at.y >= scene->mode.y)
				continue;
			at = turn(at, scene->mode, scene->mounting);
			picture[at.y * rig->board.wiring.width + at.x] =
				colour_at(scene, scene->src.x1 + x, scene->src.y1 + y);
		}
	}

	rig_wait_frames(rig, 1);
	findings = rig_inspect(rig, picture);
	KUNIT_ASSERT_EQ_MSG(rig->test, findings.wrong_dots, 0, "step %d, %p4cc: %s", step,
			    &scene->format->fourcc, findings.first_wrong);
}

static int change_plane(struct drm_atomic_state *state, struct drm_crtc *crtc, void *data)
{
	struct drm_plane_state *new = drm_atomic_get_plane_state(state, crtc->primary);
	const struct scene *scene = data;
	int width = drm_rect_width(&scene->src), height = drm_rect_height(&scene->src);

	if (IS_ERR(new))
		return PTR_ERR(new);

	drm_atomic_set_fb_for_plane(new, scene->fb);
	new->src_x = scene->src.x1 << 16;
	new->src_y = scene->src.y1 << 16;
	new->src_w = width << 16;
	new->src_h = height << 16;
	new->crtc_x = scene->place.x;
	new->crtc_y = scene->place.y;
	new->crtc_w = (scene->turns & 1 ? height : width) + scene->stretch;
	new->crtc_h = scene->turns & 1 ? width : height;
	new->rotation = DRM_MODE_ROTATE_0 << scene->turns | scene->reflections;
	new->color_encoding = scene->encoding;
	new->color_range = scene->range;
	if (drm_rect_visible(&scene->damage))
		new->fb_damage_clips = drm_property_create_blob(state->dev, sizeof(scene->damage),
								&scene->damage);

	return 0;
}

static int commit(struct scene *scene)
{
	return rig_change(scene->rig, drm_atomic_commit, change_plane, scene);
}

/* Of noise, with @slack bytes after each row and before each plane. */
static void new_fb(struct scene *scene, const struct format *format, u32 width, u32 height,
		   u32 slack)
{
	u32 pitch = width * format->bytes + slack;
	struct drm_mode_fb_cmd2 layout = {
		.width = width,
		.height = height,
		.pixel_format = format->fourcc,
		.pitches = { pitch, round_up(width, 2) + 2 * slack },
		.offsets = { slack, 2 * slack + height * pitch },
	};

	scene->format = format;
	scene->fb = rig_new_fb(scene->rig, scene->rig->buffer->gem, &layout);
	prandom_bytes_state(&scene->random, scene->memory, 4 * MEMORY_SIDE * MEMORY_SIDE);
	scene->src = DRM_RECT_INIT(0, 0, width, height);
	scene->damage = DRM_RECT_INIT(0, 0, 0, 0);
}

static struct scene *new_scene(struct kunit *test, u32 width, u32 height, u32 mounting)
{
	struct test_board board = test_board_plain(&test_ks0670, width, height);
	struct scene *scene = kunit_kzalloc(test, sizeof(*scene), GFP_KERNEL);
	struct rig *rig = rig_create(test, &board);
	const struct drm_display_mode *mode;

	KUNIT_ASSERT_NOT_NULL(test, scene);
	prandom_seed_state(&scene->random, (uintptr_t)test->param_value);
	/* Glass that is turned one way needs its picture turned the other. */
	rig_set(rig, RIG_GLASS, "rotation", (4 - mounting) % 4 * 90);
	rig->options.upright = true;
	rig_probe(rig);
	rig_open(rig);

	scene->rig = rig;
	scene->mounting = mounting;
	scene->mode = mounting & 1 ? (struct point){ height, width } :
				     (struct point){ width, height };
	mode = rig->client->modesets[0].mode;
	KUNIT_ASSERT_EQ(test, mode->hdisplay, scene->mode.x);
	KUNIT_ASSERT_EQ(test, mode->vdisplay, scene->mode.y);
	scene->memory = rig_new_buffer(rig, MEMORY_SIDE, MEMORY_SIDE, DRM_FORMAT_XRGB8888);
	rig_commit(rig);

	return scene;
}

static struct drm_rect random_part(struct scene *scene)
{
	int width = between(scene, 1, scene->fb->width);
	int height = between(scene, 1, scene->fb->height);
	int x = between(scene, 0, scene->fb->width - width);
	int y = between(scene, 0, scene->fb->height - height);

	return DRM_RECT_INIT(x, y, width, height);
}

/* Whole blocks of 2 x 2, as their pixels may share their chroma. */
static void scribble(struct scene *scene)
{
	struct drm_rect *rect = &scene->damage;
	int y, width;

	*rect = random_part(scene);
	if (scene->fb->format->is_yuv)
		*rect = (struct drm_rect){ round_down(rect->x1, 2), round_down(rect->y1, 2),
					   round_up(rect->x2, 2), round_up(rect->y2, 2) };
	width = drm_rect_width(rect);

	for (y = rect->y1; y < min_t(int, rect->y2, scene->fb->height); y++) {
		prandom_bytes_state(&scene->random, pixel_at(scene, rect->x1, y),
				    width * scene->format->bytes);
		if (scene->format->fourcc == DRM_FORMAT_NV12)
			prandom_bytes_state(&scene->random, nv12_chroma_at(scene, rect->x1, y),
					    width);
	}
}

static void move(struct scene *scene)
{
	int width = drm_rect_width(&scene->src), height = drm_rect_height(&scene->src);

	scene->place.x = between(scene, -(scene->turns & 1 ? height : width), scene->mode.x);
	scene->place.y = between(scene, -(scene->turns & 1 ? width : height), scene->mode.y);
	if (!between(scene, 0, 3))
		scene->place = (struct point){ };
}

/* One thing at a time, and with damage, so that the driver cannot just draw everything. */
static void change_something(struct scene *scene, int what)
{
	if (what)
		scribble(scene);

	switch (what) {
	case 0:
		what = between(scene, 0, ARRAY_SIZE(formats) - 1);
		new_fb(scene, &formats[what], between(scene, 1, MAX_SIDE),
		       between(scene, 1, MAX_SIDE), between(scene, 2, 5));
		move(scene);
		break;
	case 1:
		move(scene);
		break;
	case 2:
		scene->src = random_part(scene);
		break;
	case 3:
		scene->turns = between(scene, 0, 3);
		scene->reflections = between(scene, 0, 3) * DRM_MODE_REFLECT_X;
		break;
	case 4:
		scene->encoding = between(scene, DRM_COLOR_YCBCR_BT601, DRM_COLOR_YCBCR_BT2020);
		break;
	case 5:
		scene->range = !scene->range;
		break;
	}
}

static void random_planes_are_exact(struct kunit *test)
{
	u32 seed = (uintptr_t)test->param_value;
	struct scene *scene = new_scene(test, 9 + seed % 23, 8 + seed % 13, seed % 4);
	int step;

	for (step = 0; step < STEPS; step++) {
		change_something(scene, step ? between(scene, 0, 7) : 0);
		KUNIT_ASSERT_EQ_MSG(test, commit(scene), 0, "step %d", step);
		expect_scene(scene, step);
	}
}

/* On its side, a row of the glass is a column of the framebuffer. */
static void only_damaged_columns_are_read(struct kunit *test)
{
	struct scene *scene = new_scene(test, 20, 10, 1);
	u8 *undeclared;

	new_fb(scene, &formats[0], 10, 20, 0);
	KUNIT_ASSERT_EQ(test, commit(scene), 0);
	/* So that the other page catches up. */
	scene->damage = DRM_RECT_INIT(3, 0, 1, 20);
	KUNIT_ASSERT_EQ(test, commit(scene), 0);

	undeclared = pixel_at(scene, 4, 7);
	*undeclared ^= 0xff;
	*pixel_at(scene, 3, 7) ^= 0xff;
	KUNIT_ASSERT_EQ(test, commit(scene), 0);
	*undeclared ^= 0xff;
	expect_scene(scene, 0);
}

static void scaling_and_missing_chroma_are_refused(struct kunit *test)
{
	struct scene *scene = new_scene(test, 20, 10, 0);

	new_fb(scene, &formats[0], 8, 8, 0);
	scene->stretch = 1;
	KUNIT_EXPECT_EQ(test, commit(scene), -ERANGE);
	scene->stretch = -1;
	KUNIT_EXPECT_EQ(test, commit(scene), -ERANGE);

	scene->stretch = 0;
	new_fb(scene, &formats[ARRAY_SIZE(formats) - 1], 7, 8, 1);
	KUNIT_EXPECT_EQ(test, commit(scene), -EINVAL);
}

static struct kunit_case plane_cases[] = {
	KUNIT_CASE_PARAM(random_planes_are_exact, test_each_seed),
	KUNIT_CASE(only_damaged_columns_are_read),
	KUNIT_CASE(scaling_and_missing_chroma_are_refused),
	{ }
};

static struct kunit_suite plane_suite = {
	.name = "rawtft_plane",
	.init = rig_use_fpga,
	.test_cases = plane_cases,
};

kunit_test_suite(plane_suite);
