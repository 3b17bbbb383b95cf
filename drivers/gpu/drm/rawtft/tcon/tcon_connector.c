// SPDX-License-Identifier: GPL-2.0-only
/* The connector, for the many display drivers that leave it to their bridge */

#include <linux/cleanup.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_device.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_sysfs.h>

#include "../compat.h"
#include "tcon.h"

static struct rawtft_tcon *to_tcon(struct drm_connector *connector)
{
	return container_of(connector, struct rawtft_tcon, connector.base);
}

/* For any connector. It tells the bus's depth, so that the SoC adds no dither to ours. */
int rawtft_tcon_get_modes(struct rawtft_tcon *tcon, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	if (drm_display_info_set_bus_formats(info, &tcon->bus_format, 1))
		return 0;
	info->bus_flags = tcon->timings.input_bus_flags;
	info->bpc = tcon->input.bits;
	if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = tcon->orientation;

	return drm_connector_helper_get_modes_fixed(connector, &tcon->bridge.mode);
}

static int rawtft_tcon_connector_get_modes(struct drm_connector *connector)
{
	return rawtft_tcon_get_modes(to_tcon(connector), connector);
}

/* The core takes its settings as the glass is powered up, so either property needs a modeset. */
static int rawtft_tcon_connector_check(struct drm_connector *connector,
				       struct drm_atomic_state *state)
{
	struct drm_connector_state *old = drm_atomic_get_old_connector_state(state, connector);
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	const struct rawtft_options *options = &to_rawtft_connector_state(new)->options;
	struct rawtft_connector *ours = &to_tcon(connector)->connector;
	struct drm_crtc_state *crtc_state;
	struct rawtft_refusal refusal;

	if (!rawtft_properties_differ(&to_rawtft_connector_state(old)->options, options))
		return 0;

	if (new->crtc) {
		crtc_state = drm_atomic_get_crtc_state(state, new->crtc);
		if (IS_ERR(crtc_state))
			return PTR_ERR(crtc_state);
		crtc_state->mode_changed = true;
	}

	return ours->try_options(ours, options, &refusal);
}

static const struct drm_connector_helper_funcs rawtft_tcon_connector_helper_funcs = {
	.get_modes = rawtft_tcon_connector_get_modes,
	.atomic_check = rawtft_tcon_connector_check,
};

/* DRM has detached the bridge by now, so this is its last use of our memory. */
static void rawtft_tcon_connector_destroy(struct drm_connector *connector)
{
	struct rawtft_tcon *tcon = to_tcon(connector);

	scoped_guard(mutex, &tcon->bridge.sequencer.lock)
		tcon->has_connector = false;
	cancel_work_sync(&tcon->halt_work);
	drm_connector_cleanup(connector);
	drm_bridge_put(&tcon->bridge.base);
	module_put(THIS_MODULE);
}

static const struct drm_connector_funcs rawtft_tcon_connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = rawtft_tcon_connector_destroy,
	RAWTFT_PROPERTY_FUNCS,
};

/* Only user space hears of it: the console would cycle the power of faulty hardware for ever. */
static void rawtft_tcon_halt_work(struct work_struct *work)
{
	struct rawtft_tcon *tcon = container_of(work, struct rawtft_tcon, halt_work);
	struct drm_connector *connector = &tcon->connector.base;

	if (READ_ONCE(tcon->bridge.sequencer.stage) == RAWTFT_STAGE_PLAYING)
		return;

	drm_connector_set_link_status_property(connector, DRM_MODE_LINK_STATUS_BAD);

	guard(mutex)(&connector->mutex);

	if (connector->registration_state == DRM_CONNECTOR_REGISTERED)
		drm_sysfs_connector_hotplug_event(connector);
}

int rawtft_tcon_connector_init(struct rawtft_tcon *tcon)
{
	struct drm_connector *connector = &tcon->connector.base;
	struct drm_bridge *base = &tcon->bridge.base;
	int ret;

	ret = drm_connector_init(base->dev, connector, &rawtft_tcon_connector_funcs, base->type);
	if (ret)
		return ret;

	/* A client can keep the DRM device, and so the connector, after we are unbound. */
	drm_bridge_get(base);
	__module_get(THIS_MODULE);
	drm_connector_helper_add(connector, &rawtft_tcon_connector_helper_funcs);
	INIT_WORK(&tcon->halt_work, rawtft_tcon_halt_work);
	scoped_guard(mutex, &tcon->bridge.sequencer.lock)
		tcon->has_connector = true;

	return drm_connector_set_panel_orientation(connector, tcon->orientation) ?:
	       rawtft_properties_init(&tcon->connector) ?:
	       drm_connector_attach_encoder(connector, base->encoder);
}
