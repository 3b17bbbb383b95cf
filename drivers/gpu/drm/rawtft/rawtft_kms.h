/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_KMS_H__
#define __RAWTFT_KMS_H__

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "rawtft_bridge.h"

struct rawtft_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct rawtft_bridge bridge;
	/* Waits for its picture to reach the pins. Guarded by drm.event_lock. */
	struct drm_pending_vblank_event *event;
	bool crc_wanted;
};

static inline struct rawtft_kms *to_rawtft_kms(struct drm_device *drm)
{
	return container_of(drm, struct rawtft_kms, drm);
}

/* rawtft_plane.c */
int rawtft_plane_init(struct rawtft_kms *kms);

/* rawtft_crtc.c */
int rawtft_crtc_init(struct rawtft_kms *kms);
void rawtft_crtc_frame_end(struct rawtft_bridge *bridge, const struct rawtft_frame_end *report,
			   bool current_picture);
int rawtft_crtc_check_commit(struct drm_device *drm, struct drm_atomic_state *state);
void rawtft_crtc_commit_tail(struct drm_atomic_state *state);

/* rawtft_connector.c */
int rawtft_connector_init(struct rawtft_kms *kms);

#endif
