// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC: turns the bus's frame boundaries into vblanks and flip events */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "kms.h"

/* DRM's vblank functions warn on a device without vblanks: see rawtft_crtc_init(). */
static void rawtft_crtc_if_vblanks(struct drm_crtc *crtc, void (*call)(struct drm_crtc *crtc))
{
	if (drm_dev_has_vblank(crtc->dev))
		call(crtc);
}

static void rawtft_crtc_send_event(struct rawtft_kms *kms)
{
	scoped_guard(spinlock_irqsave, &kms->drm.event_lock) {
		if (!kms->event)
			return;
		drm_crtc_send_vblank_event(&kms->crtc, kms->event);
		kms->event = NULL;
	}
	rawtft_crtc_if_vblanks(&kms->crtc, drm_crtc_vblank_put);
}

void rawtft_crtc_frame_end(struct rawtft_scanout *scanout, const struct rawtft_frame_end *report,
			   bool current_picture)
{
	struct rawtft_kms *kms = container_of(scanout, struct rawtft_kms, scanout);
	bool vblanks = drm_dev_has_vblank(&kms->drm);
	u32 crc, frame;

	if (vblanks)
		drm_crtc_handle_vblank(&kms->crtc);
	if (current_picture)
		rawtft_crtc_send_event(kms);

	if (!rawtft_crc_of_frame(scanout, report, &crc))
		return;

	/* The frame that ended began at the vblank before this one. */
	frame = vblanks ? drm_crtc_accurate_vblank_count(&kms->crtc) :
			  atomic64_read(&scanout->frames);
	drm_crtc_add_crc_entry(&kms->crtc, true, frame - 1, &crc);
}

/* Whoever waits for a flip or a vblank would wait in vain, and DRM warns of that. */
void rawtft_crtc_halted(struct rawtft_scanout *scanout)
{
	struct rawtft_kms *kms = container_of(scanout, struct rawtft_kms, scanout);

	rawtft_crtc_send_event(kms);
	rawtft_crtc_if_vblanks(&kms->crtc, drm_crtc_vblank_off);
	schedule_work(&kms->halt_work);
}

/*
 * drm_crtc_arm_vblank_event() would fire at the next boundary even if the flip
 * just missed it. A modeset has already waited for its first frame.
 */
static void rawtft_crtc_arm_event(struct rawtft_kms *kms, struct drm_crtc_state *state)
{
	bool counting, wait;

	if (!state->event)
		return;

	/* Without a reference, DRM's count and time would be those from before the modeset. */
	counting = rawtft_scanout_is_running(&kms->scanout) &&
		   (!drm_dev_has_vblank(&kms->drm) || !drm_crtc_vblank_get(&kms->crtc));
	wait = counting && !drm_atomic_crtc_needs_modeset(state);

	spin_lock_irq(&kms->drm.event_lock);
	if (wait)
		kms->event = state->event;
	else
		drm_crtc_send_vblank_event(&kms->crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&kms->drm.event_lock);

	if (counting && !wait)
		rawtft_crtc_if_vblanks(&kms->crtc, drm_crtc_vblank_put);
}

/* As the helper's, but that allows a frame 100 ms, and a GPIO bus takes longer. */
void rawtft_crtc_commit_tail(struct drm_atomic_state *state)
{
	struct rawtft_kms *kms = to_rawtft_kms(state->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &kms->crtc);

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	rawtft_options_commit(state);
	drm_atomic_helper_commit_planes(state->dev, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);

	if (crtc_state) {
		rawtft_crtc_arm_event(kms, crtc_state);

		/*
		 * Before hw_done, so that the event can only be this commit's, and
		 * because the next commit waits for hw_done with no time limit.
		 */
		if (!wait_for_completion_timeout(&crtc_state->commit->flip_done,
						 rawtft_scanout_timeout(&kms->scanout, 1))) {
			drm_err_ratelimited(state->dev, "timed out waiting for a flip\n");
			rawtft_crtc_send_event(kms);
		}
	}

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

/* A new table or dither, or glass that has been drained, needs the whole picture drawn. */
static bool rawtft_crtc_needs_redraw(const struct drm_crtc_state *state)
{
	return state->active && (state->color_mgmt_changed || drm_atomic_crtc_needs_modeset(state));
}

/* For &drm_mode_config_funcs: the plane has to be in the state before the helper checks it. */
int rawtft_crtc_check_commit(struct drm_device *drm, struct drm_atomic_state *state)
{
	struct drm_crtc *crtc = &to_rawtft_kms(drm)->crtc;
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	int ret;

	if (new && new->color_mgmt_changed) {
		ret = drm_atomic_add_affected_planes(state, crtc);
		if (ret)
			return ret;
	}

	return drm_atomic_helper_check(drm, state);
}

static int rawtft_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != RAWTFT_GAMMA_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT has %d entries, not %d\n",
			    drm_color_lut_size(new->gamma_lut), RAWTFT_GAMMA_SIZE);
		return -EINVAL;
	}

	return 0;
}

static void rawtft_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (rawtft_crtc_needs_redraw(new))
		rawtft_scanout_set_gamma(&to_rawtft_kms(crtc->dev)->scanout,
					 new->gamma_lut ? new->gamma_lut->data : NULL);
}

/* A visible plane has drawn by now. A commit may draw only once, as there are two pages. */
static void rawtft_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct rawtft_kms *kms = to_rawtft_kms(crtc->dev);
	struct drm_plane_state *plane = drm_atomic_get_new_plane_state(state, &kms->plane);

	if (plane ? !plane->visible :
		    rawtft_crtc_needs_redraw(drm_atomic_get_new_crtc_state(state, crtc)))
		rawtft_scanout_draw_black(&kms->scanout);
}

static void rawtft_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	rawtft_crtc_if_vblanks(crtc, drm_crtc_vblank_on);
}

static void rawtft_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	rawtft_crtc_if_vblanks(crtc, drm_crtc_vblank_off);
}

/* The scanout needs every frame boundary, so there is nothing to switch. */
static int rawtft_crtc_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static void rawtft_crtc_disable_vblank(struct drm_crtc *crtc)
{
}

static u32 rawtft_crtc_get_vblank_counter(struct drm_crtc *crtc)
{
	return atomic64_read(&to_rawtft_kms(crtc->dev)->scanout.frames);
}

/* A boundary is where the first row begins to shift, which is just what DRM asks for. */
static bool rawtft_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error,
					     ktime_t *time, bool in_vblank_irq)
{
	*time = atomic64_read(&to_rawtft_kms(crtc->dev)->scanout.last_frame_end);

	return *time;
}

static const struct drm_crtc_helper_funcs rawtft_crtc_helper_funcs = {
	.atomic_check = rawtft_crtc_atomic_check,
	.atomic_begin = rawtft_crtc_atomic_begin,
	.atomic_flush = rawtft_crtc_atomic_flush,
	.atomic_enable = rawtft_crtc_atomic_enable,
	.atomic_disable = rawtft_crtc_atomic_disable,
};

static const struct drm_crtc_funcs rawtft_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = rawtft_crtc_enable_vblank,
	.disable_vblank = rawtft_crtc_disable_vblank,
	.get_vblank_counter = rawtft_crtc_get_vblank_counter,
	.get_vblank_timestamp = rawtft_crtc_get_vblank_timestamp,
	.get_crc_sources = rawtft_crc_get_sources,
	.verify_crc_source = rawtft_crc_verify_source,
	.set_crc_source = rawtft_crc_set_source,
};

int rawtft_crtc_init(struct rawtft_kms *kms)
{
	int ret;

	ret = drm_crtc_init_with_planes(&kms->drm, &kms->crtc, &kms->plane, NULL,
					&rawtft_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(&kms->crtc, &rawtft_crtc_helper_funcs);

	if (kms->scanout.options.gamma) {
		ret = drm_mode_crtc_set_gamma_size(&kms->crtc, RAWTFT_GAMMA_SIZE);
		if (ret)
			return ret;
		drm_crtc_enable_color_mgmt(&kms->crtc, 0, false, RAWTFT_GAMMA_SIZE);
	}

	/* Flip events still come at the frame boundaries. */
	if (rawtft_scanout_frame_ms(&kms->scanout) > RAWTFT_MAX_VBLANK_MS)
		return 0;

	kms->drm.max_vblank_count = U32_MAX;

	return drm_vblank_init(&kms->drm, 1);
}
