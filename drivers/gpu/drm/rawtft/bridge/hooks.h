/* SPDX-License-Identifier: GPL-2.0-only */
/* The hooks through which DRM reaches the sequencer */
#ifndef __RAWTFT_HOOKS_H__
#define __RAWTFT_HOOKS_H__

#include <drm/drm_atomic_state_helper.h>

#include "../compat.h"
#include "bridge.h"

static inline struct rawtft_bridge *to_rawtft_bridge(struct drm_bridge *base)
{
	return container_of(base, struct rawtft_bridge, base);
}

static inline void rawtft_bridge_pre_enable(struct drm_bridge *base,
					    struct rawtft_hook_state *state)
{
	rawtft_sequencer_power_up(&to_rawtft_bridge(base)->sequencer);
}

static inline void rawtft_bridge_enable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	rawtft_sequencer_play(&to_rawtft_bridge(base)->sequencer);
}

static inline void rawtft_bridge_disable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	rawtft_sequencer_stop(&to_rawtft_bridge(base)->sequencer);
}

static inline void rawtft_bridge_post_disable(struct drm_bridge *base,
					      struct rawtft_hook_state *state)
{
	rawtft_sequencer_power_down(&to_rawtft_bridge(base)->sequencer);
}

/* Members of &drm_bridge_funcs that are the same for every controller */
#define RAWTFT_BRIDGE_ATOMIC_FUNCS						\
	.atomic_pre_enable = rawtft_bridge_pre_enable,				\
	.atomic_enable = rawtft_bridge_enable,					\
	.atomic_disable = rawtft_bridge_disable,				\
	.atomic_post_disable = rawtft_bridge_post_disable,			\
	RAWTFT_BRIDGE_FIRST_STATE,						\
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,	\
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state

#endif
