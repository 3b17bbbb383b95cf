// SPDX-License-Identifier: GPL-2.0-only
/* The one plane: hands damaged rows of a shadow buffer to the scanout */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "../stream/format.h"
#include "kms.h"

static int rawtft_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static void rawtft_plane_damage(struct rawtft_scanout *scanout, struct drm_plane_state *old,
				struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	bool flip = rawtft_flips(new->rotation, DRM_MODE_REFLECT_Y);
	int height = scanout->bridge->glass.height;
	int top = new->src.y1 >> 16;
	struct drm_rect clip;

	if (new->rotation != old->rotation) {
		rawtft_scanout_damage(scanout, 0, height);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		int y1 = max(clip.y1 - top, 0);
		int y2 = min(clip.y2 - top, height);

		if (y1 < y2)
			rawtft_scanout_damage(scanout, flip ? height - y2 : y1, y2 - y1);
	}
}

static void rawtft_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct rawtft_scanout *scanout = &to_rawtft_kms(plane->dev)->scanout;
	struct drm_framebuffer *fb = new->fb;
	struct rawtft_source source = { };
	int ret;

	if (!new->visible)
		return;

	rawtft_plane_damage(scanout, old, new);

	source.map = to_drm_shadow_plane_state(new)->data[0];
	source.pitch = fb->pitches[0];
	source.format = fb->format;
	source.flip_x = rawtft_flips(new->rotation, DRM_MODE_REFLECT_X);
	source.flip_y = rawtft_flips(new->rotation, DRM_MODE_REFLECT_Y);
	iosys_map_incr(&source.map, (size_t)(new->src.y1 >> 16) * source.pitch +
				    (new->src.x1 >> 16) * fb->format->cpp[0]);

	/* On failure the damage is kept for the next commit. */
	ret = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (ret) {
		drm_err_ratelimited(plane->dev, "cannot read the framebuffer: %pe\n", ERR_PTR(ret));
		return;
	}
	rawtft_scanout_draw(scanout, &source);
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs rawtft_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = rawtft_plane_atomic_check,
	.atomic_update = rawtft_plane_atomic_update,
};

static const struct drm_plane_funcs rawtft_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

int rawtft_plane_init(struct rawtft_kms *kms)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	ret = drm_universal_plane_init(&kms->drm, &kms->plane, 0, &rawtft_plane_funcs,
				       rawtft_formats, ARRAY_SIZE(rawtft_formats), modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&kms->plane, &rawtft_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);

	return drm_plane_create_rotation_property(&kms->plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						  DRM_MODE_REFLECT_X | DRM_MODE_REFLECT_Y);
}
