/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_BRIDGE_H__
#define __RAWTFT_BRIDGE_H__

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_bridge.h>

#include "../kms/canvas.h"
#include "../panel/panel.h"

enum rawtft_stage {
	RAWTFT_STAGE_OFF,	/* no rail up, every pin low */
	RAWTFT_STAGE_POWERED,	/* rails up, rows off */
	RAWTFT_STAGE_PLAYING,
	RAWTFT_STAGE_STUCK,	/* a rail or pin would not go down; rows off */
};

/**
 * struct rawtft_bridge - the timing controller
 * @base: the DRM bridge
 * @frame_end: set by whoever feeds the bridge. Called at each frame boundary,
 *	in any context; @current_picture tells whether the frame that begins
 *	shows the latest rawtft_bridge_draw().
 * @halted: set likewise. Called when no more frames will come, though nobody
 *	has disabled the bridge. May sleep.
 * @glass: a copy of the panel's, as the bridge can outlive the panel
 * @options: the module parameters as they were at probe
 * @mode: the panel's mode, with the clock that the bus really gives
 * @plan: how pixels become words
 * @has_crc: the reports carry a CRC
 * @lock: guards @bus, @panel, @canvas, @stage and @charged
 * @bus: NULL once the controller is unbound or shut down
 * @panel: valid while @bus is
 * @canvas: valid while @bus is
 * @stage: how far up the glass is
 * @charged: rows have been on since the rails came up
 * @failure_work: powers the glass down once the bus has failed
 * @frame_lock: guards the members below; the atomic ones may be read without it
 * @frame_wait: woken at each frame boundary, and on failure
 * @latest: the picture last drawn
 * @playing: the picture of the frame on the pins
 * @latest_frames: whole lit frames of @latest so far
 * @failed: the bus has given up
 * @frames: frames since probe
 * @last_frame_end: when the last one ended, or 0 if none has since the start
 * @measured_frame_ns: how long it took
 */
struct rawtft_bridge {
	struct drm_bridge base;
	void (*frame_end)(struct rawtft_bridge *bridge, const struct rawtft_frame_end *report,
			  bool current_picture);
	void (*halted)(struct rawtft_bridge *bridge);
	struct rawtft_glass glass;
	struct rawtft_options options;
	struct drm_display_mode mode;
	struct rawtft_plan plan;
	bool has_crc;

	struct mutex lock; /* see above */
	struct rawtft_bus *bus;
	struct rawtft_panel *panel;
	struct rawtft_canvas canvas;
	enum rawtft_stage stage;
	bool charged;
	struct work_struct failure_work;

	spinlock_t frame_lock; /* see above */
	wait_queue_head_t frame_wait;
	const struct rawtft_picture *latest;
	const struct rawtft_picture *playing;
	u32 latest_frames;
	bool failed;
	atomic64_t frames;
	atomic64_t last_frame_end;
	u64 measured_frame_ns;
};

struct rawtft_bridge *rawtft_bridge_alloc(struct drm_device *drm);
int devm_rawtft_bridge_init(struct rawtft_bridge *bridge, struct rawtft_bus *bus);
void rawtft_bridge_retire(struct rawtft_bridge *bridge);
void rawtft_bridge_damage(struct rawtft_bridge *bridge, u32 y, u32 rows);
void rawtft_bridge_set_gamma(struct rawtft_bridge *bridge, const struct drm_color_lut *lut);
void rawtft_bridge_draw(struct rawtft_bridge *bridge, const struct rawtft_source *source);
void rawtft_bridge_draw_black(struct rawtft_bridge *bridge);
bool rawtft_bridge_is_playing(struct rawtft_bridge *bridge);
unsigned long rawtft_bridge_timeout(const struct rawtft_bridge *bridge, u32 frames);

/* debugfs.c */
void rawtft_debugfs_init(struct rawtft_bridge *bridge, struct dentry *root);

#endif
