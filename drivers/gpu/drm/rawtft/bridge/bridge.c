// SPDX-License-Identifier: GPL-2.0-only
/* The drm_bridge: hooks that call the sequencer */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/property.h>

#include <drm/drm_connector.h>

#include "../compat.h"
#include "hooks.h"

static int RAWTFT_ATTACH_HOOK(rawtft_bridge_attach, struct drm_bridge *base,
			      enum drm_bridge_attach_flags flags)
{
	return flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR ? 0 : -EINVAL;
}

/* Glass has one size, and the plan was checked for one timing. */
static enum drm_mode_status rawtft_bridge_mode_valid(struct drm_bridge *base,
						     const struct drm_display_info *info,
						     const struct drm_display_mode *mode)
{
	const struct drm_display_mode *fixed = &to_rawtft_bridge(base)->mode;

	if (mode->hdisplay != fixed->hdisplay || mode->vdisplay != fixed->vdisplay)
		return MODE_PANEL;
	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN) ||
	    !drm_mode_match(mode, fixed, DRM_MODE_MATCH_TIMINGS))
		return MODE_BAD;

	return mode->clock == fixed->clock ? MODE_OK : MODE_CLOCK_RANGE;
}

static int rawtft_bridge_get_modes(struct drm_bridge *base, struct drm_connector *connector)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);
	struct drm_display_mode *mode;
	int count;

	guard(mutex)(&bridge->sequencer.lock);

	if (!bridge->sequencer.power)
		return 0;

	/* Clients pace themselves by the mode, so it tells the true rate, not the node's. */
	count = drm_panel_get_modes(&bridge->panel->base, connector);
	list_for_each_entry(mode, &connector->probed_modes, head)
		mode->clock = bridge->mode.clock;

	return count;
}

static const struct drm_bridge_funcs rawtft_bridge_funcs = {
	.attach = rawtft_bridge_attach,
	.mode_valid = rawtft_bridge_mode_valid,
	.get_modes = rawtft_bridge_get_modes,
	RAWTFT_BRIDGE_ATOMIC_FUNCS,
};

/* Joins a new bridge to @controller and to the glass on its port. */
int devm_rawtft_bridge_init(struct rawtft_bridge *bridge, struct rawtft_controller *controller)
{
	struct rawtft_panel *panel = devm_rawtft_panel_claim(controller->dev);
	const char *label;

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	bridge->base.ops = DRM_BRIDGE_OP_MODES;
	bridge->base.type = panel->base.connector_type;
	bridge->panel = panel;
	bridge->glass = panel->glass;
	if (panel->glass.chip->from_node) {
		bridge->own_chip = panel->own_chip;
		rawtft_glass_own_chip(&bridge->glass, &bridge->own_chip);
	}
	if (!device_property_read_string(panel->base.dev, "label", &label))
		strscpy(bridge->label, label, sizeof(bridge->label));
	drm_mode_init(&bridge->mode, &panel->mode);
	rawtft_sequencer_init(&bridge->sequencer, controller, &panel->power);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(devm_rawtft_bridge_init, RAWTFT_PRIVATE);

/*
 * A bridge to the glass on @controller's port. It lasts until the controller is
 * unbound, or for as long as drm_bridge_get() holds it.
 */
struct rawtft_bridge *devm_rawtft_bridge_alloc(struct rawtft_controller *controller)
{
	struct rawtft_bridge *bridge;
	int ret;

	bridge = devm_drm_bridge_alloc(controller->dev, struct rawtft_bridge, base,
				       &rawtft_bridge_funcs);
	if (IS_ERR(bridge))
		return bridge;

	ret = devm_rawtft_bridge_init(bridge, controller);

	return ret ? ERR_PTR(ret) : bridge;
}

static void rawtft_bridge_retire(void *sequencer)
{
	rawtft_sequencer_retire(sequencer);
}

/* Once the controller is ready. On unbind, all that it has claimed so far outlasts the glass. */
int devm_rawtft_bridge_add(struct rawtft_bridge *bridge)
{
	struct device *dev = bridge->sequencer.controller->dev;

	rawtft_sequencer_adopt(&bridge->sequencer);

	return devm_add_action_or_reset(dev, rawtft_bridge_retire, &bridge->sequencer) ?:
	       devm_drm_bridge_add(dev, &bridge->base);
}
EXPORT_SYMBOL_NS_GPL(devm_rawtft_bridge_add, RAWTFT_PRIVATE);
