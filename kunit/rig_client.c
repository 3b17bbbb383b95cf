// SPDX-License-Identifier: GPL-2.0-only
/* A DRM client inside the kernel, for a rig */

#include <linux/iosys-map.h>
#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_mode.h>

#include "rig.h"

static void rig_free_buffer(void *buffer)
{
	drm_client_buffer_vunmap(buffer);
	drm_client_framebuffer_delete(buffer);
}

KUNIT_DEFINE_ACTION_WRAPPER(rig_release_client, drm_client_release, struct drm_client_dev *);

void rig_open(struct rig *rig)
{
	struct kunit *test = rig->test;
	struct drm_device *drm;

	KUNIT_ASSERT_TRUE(test, rig_is_bound(rig, RIG_CONTROLLER));
	drm = dev_get_drvdata(rig->devices[RIG_CONTROLLER]);
	rig->client = kunit_kzalloc(test, sizeof(*rig->client), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rig->client);
	KUNIT_ASSERT_EQ(test, drm_client_init(drm, rig->client, "rig", NULL), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_release_client, rig->client), 0);
	KUNIT_ASSERT_EQ(test, drm_client_modeset_probe(rig->client, 0, 0), 0);
	KUNIT_ASSERT_NOT_NULL(test, rig->client->modesets[0].mode);
}

struct rig *rig_start(struct kunit *test, const struct test_board *board)
{
	struct rig *rig = rig_create(test, board);

	rig_probe(rig);
	rig_open(rig);

	return rig;
}

/* Returns the pixels of what rig_commit() will show. Earlier buffers stay valid. */
void *rig_new_buffer(struct rig *rig, u32 width, u32 height, u32 format)
{
	struct kunit *test = rig->test;
	struct iosys_map map;

	rig->buffer = drm_client_framebuffer_create(rig->client, width, height, format);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->buffer);
	KUNIT_ASSERT_EQ(test, drm_client_buffer_vmap(rig->buffer, &map), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_free_buffer, rig->buffer), 0);

	return map.vaddr;
}

void rig_commit(struct rig *rig)
{
	rig->client->modesets[0].fb = rig->buffer->fb;
	KUNIT_ASSERT_EQ(rig->test, drm_client_modeset_commit(rig->client), 0);
}

/* Copies @picture into the newest buffer, which is XRGB8888, with its corner at @x, @y. */
void rig_fill(struct rig *rig, const u32 *picture, u32 x, u32 y)
{
	const struct tftm_board *wiring = &rig->board.wiring;
	u32 pitch = rig->buffer->fb->pitches[0];
	u32 column, row;

	for (row = y; row < y + wiring->height; row++)
		for (column = x; column < x + wiring->width; column++)
			put_unaligned_le32(*picture++,
					   rig->buffer->map.vaddr + row * pitch + 4 * column);
}

void rig_show(struct rig *rig, const u32 *picture)
{
	rig_new_buffer(rig, rig->board.wiring.width, rig->board.wiring.height, DRM_FORMAT_XRGB8888);
	rig_fill(rig, picture, 0, 0);
	rig_commit(rig);
}

/* Shows noise, and checks that it arrives. */
u32 *rig_show_noise(struct rig *rig, u64 seed)
{
	u32 *picture = test_picture_noise(rig->test, &rig->board, seed);

	rig_show(rig, picture);
	rig_expect_picture(rig, picture);

	return picture;
}

void rig_set_active(struct rig *rig, bool active)
{
	int mode = active ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF;

	KUNIT_ASSERT_EQ(rig->test, drm_client_modeset_dpms(rig->client, mode), 0);
}
