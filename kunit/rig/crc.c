// SPDX-License-Identifier: GPL-2.0-only
/* Captures the CRTC's CRCs */

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_vblank.h>
#include <drm/rawtft/bus.h>

#include "rig.h"

static struct drm_crtc *crtc_of(struct rig *rig)
{
	return rig->client->modesets[0].crtc;
}

static void set_entries(struct drm_crtc *crtc, struct drm_crtc_crc_entry *entries)
{
	spin_lock_irq(&crtc->crc.lock);
	crtc->crc.entries = entries;
	crtc->crc.values_cnt = 1;
	crtc->crc.head = 0;
	crtc->crc.tail = 0;
	spin_unlock_irq(&crtc->crc.lock);
}

static void stop_capture(void *data)
{
	struct drm_crtc *crtc = data;

	crtc->funcs->set_crc_source(crtc, NULL);
	set_entries(crtc, NULL);
}

/* As opening crc/data does. */
void rig_capture_crcs(struct rig *rig, const char *source)
{
	struct drm_crtc_crc_entry *entries = kunit_kcalloc(rig->test, DRM_CRC_ENTRIES_NR,
							   sizeof(*entries), GFP_KERNEL);
	struct drm_crtc *crtc = crtc_of(rig);
	size_t values;

	KUNIT_ASSERT_NOT_NULL(rig->test, entries);
	kunit_release_action(rig->test, stop_capture, crtc);
	KUNIT_ASSERT_EQ(rig->test, crtc->funcs->verify_crc_source(crtc, source, &values), 0);
	KUNIT_ASSERT_EQ(rig->test, values, 1);
	set_entries(crtc, entries);
	KUNIT_ASSERT_EQ(rig->test, crtc->funcs->set_crc_source(crtc, source), 0);
	KUNIT_ASSERT_EQ(rig->test, kunit_add_action_or_reset(rig->test, stop_capture, crtc), 0);
}

void rig_forget_crcs(struct rig *rig)
{
	set_entries(crtc_of(rig), crtc_of(rig)->crc.entries);
}

/* Waits for @frames more, and returns the one CRC of all that have come since the last call. */
u32 rig_steady_crc(struct rig *rig, int frames)
{
	struct drm_crtc_crc *crc = &crtc_of(rig)->crc;
	u32 first;
	int i;

	for (i = 0; i < frames; i++)
		drm_crtc_wait_one_vblank(crtc_of(rig));

	KUNIT_ASSERT_GE(rig->test, crc->head, frames);
	first = crc->entries[0].crcs[0];
	for (i = 1; i < crc->head; i++)
		KUNIT_ASSERT_EQ_MSG(rig->test, crc->entries[i].crcs[0], first, "entry %d", i);
	rig_forget_crcs(rig);

	return first;
}

/* A commit returns as the first frame of its picture begins. */
u32 rig_crc_of(struct rig *rig, const u32 *picture, int frames)
{
	rig_show(rig, picture);
	rig_forget_crcs(rig);

	return rig_steady_crc(rig, frames);
}

/* The rig slips after each cycle. @inversions ends with NULL. */
void rig_expect_crc_of_dots(struct rig *rig, const char *const *inversions)
{
	u32 last = rig->board.wiring.width * rig->board.wiring.height - 1;
	u32 *picture = test_picture_noise(rig->test, &rig->board, 1);
	struct kunit *test = rig->test;
	u32 crc;

	rig_show(rig, picture);
	rig_capture_crcs(rig, "auto");
	crc = rig_steady_crc(rig, 2 * RAWTFT_CYCLE + 2);

	rig_set_active(rig, false);
	rig_set_active(rig, true);
	KUNIT_EXPECT_EQ(test, rig_steady_crc(rig, 2), crc);

	for (; *inversions; inversions++) {
		KUNIT_ASSERT_EQ(test, rig_choose(rig, "inversion", *inversions), 0);
		KUNIT_EXPECT_EQ_MSG(test, rig_steady_crc(rig, RAWTFT_CYCLE), crc,
				    "%s", *inversions);
	}

	picture[0] ^= 0x800000;
	KUNIT_EXPECT_NE(test, rig_crc_of(rig, picture, 2), crc);
	picture[0] ^= 0x800000;
	picture[last] ^= 0x000080;
	KUNIT_EXPECT_NE(test, rig_crc_of(rig, picture, 2), crc);
	picture[last] ^= 0x000080;
	KUNIT_EXPECT_EQ(test, rig_crc_of(rig, picture, 2), crc);
}
