/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_KMS_H__
#define __RAWTFT_KMS_H__

#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "../bridge/properties.h"
#include "../compat.h"
#include "scanout.h"

struct rawtft_pattern;

struct rawtft_bringup {
	struct mutex lock;			/* guards the rest */
	struct drm_client_dev client;		/* open while there is a buffer */
	struct drm_client_buffer *buffer;
	const struct rawtft_pattern *pattern;
};

struct rawtft_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct rawtft_connector connector;
	struct rawtft_scanout scanout;
	struct rawtft_bringup bringup;
	/* Waits for its picture to reach the pins. Guarded by drm.event_lock. */
	struct drm_pending_vblank_event *event;
	/* Tells clients that the glass has gone dark by itself. */
	struct work_struct halt_work;
};

static inline struct rawtft_kms *to_rawtft_kms(struct drm_device *drm)
{
	return container_of(drm, struct rawtft_kms, drm);
}

/* bringup.c */
int rawtft_bringup_init(struct rawtft_kms *kms);
void rawtft_bringup_debugfs_init(struct rawtft_kms *kms, struct dentry *root);
void rawtft_bringup_fini(struct rawtft_kms *kms);

/* debugfs.c */
void rawtft_debugfs_init(struct rawtft_scanout *scanout, struct dentry *root);

/* plane.c */
int rawtft_plane_init(struct rawtft_kms *kms);

/* crc.c */
const char *const *rawtft_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int rawtft_crc_verify_source(struct drm_crtc *crtc, const char *name, size_t *count);
int rawtft_crc_set_source(struct drm_crtc *crtc, const char *name);
void rawtft_crc_learn(struct rawtft_scanout *scanout, unsigned int page);
bool rawtft_crc_of_frame(const struct rawtft_scanout *scanout,
			 const struct rawtft_frame_end *report, u32 *crc);

/* crtc.c */
int rawtft_crtc_init(struct rawtft_kms *kms);
void rawtft_crtc_frame_end(struct rawtft_scanout *scanout, const struct rawtft_frame_end *report,
			   bool current_picture);
void rawtft_crtc_halted(struct rawtft_scanout *scanout);
int rawtft_crtc_check_commit(struct drm_device *drm, struct drm_atomic_state *state);
void rawtft_crtc_commit_tail(struct drm_atomic_state *state);

/* connector.c */
int rawtft_connector_init(struct rawtft_kms *kms);

/* options.c */
int rawtft_options_settle(struct rawtft_scanout *scanout, struct device *dev);
int rawtft_options_check(struct drm_connector *connector, struct drm_atomic_state *state);
int rawtft_options_setup_commit(struct drm_atomic_state *state);
void rawtft_options_commit(struct drm_atomic_state *state);

#endif
