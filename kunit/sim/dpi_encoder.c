// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the LCDIF's place as a display driver that makes its own connector, which
 * mxsfb does not, and logs what the bridge on its port tells it.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_managed.h>

struct sim_encoder {
	struct drm_device drm;
	struct drm_encoder encoder;
	struct drm_connector connector;
};

static void log_modes(struct device *dev, struct drm_bridge *bridge,
		      struct drm_connector *connector)
{
	static const int percents[] = { 80, 100, 1000 };
	const struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *offered, mode;

	list_for_each_entry(offered, &connector->probed_modes, head) {
		dev_info(dev, "mode %s, %u bits, format %#x\n", offered->name, info->bpc,
			 info->num_bus_formats ? info->bus_formats[0] : 0);
		for (int i = 0; i < ARRAY_SIZE(percents); i++) {
			drm_mode_init(&mode, offered);
			mode.clock = mode.clock * percents[i] / 100;
			dev_info(dev, "%d kHz is %s\n", mode.clock,
				 drm_bridge_chain_mode_valid(bridge, info, &mode) ? "bad" : "good");
		}
	}
}

static int sim_encoder_probe(struct platform_device *pdev)
{
	static const struct drm_driver driver = {
		.driver_features = DRIVER_MODESET | DRIVER_ATOMIC,
	};
	static const struct drm_connector_funcs funcs = {
		.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
		.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	};
	struct device *dev = &pdev->dev;
	struct drm_bridge *bridge = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	struct sim_encoder *own;
	int ret;

	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	own = devm_drm_dev_alloc(dev, &driver, struct sim_encoder, drm);
	if (IS_ERR(own))
		return PTR_ERR(own);

	ret = drmm_mode_config_init(&own->drm) ?:
	      drmm_encoder_init(&own->drm, &own->encoder, NULL, DRM_MODE_ENCODER_DPI, NULL) ?:
	      drm_bridge_attach(&own->encoder, bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR) ?:
	      drmm_connector_init(&own->drm, &own->connector, &funcs, bridge->type, NULL);
	if (ret)
		return ret;

	dev_info(dev, "%d connector\n", own->drm.mode_config.num_connector);
	mutex_lock(&own->drm.mode_config.mutex);
	drm_bridge_get_modes(bridge, &own->connector);
	log_modes(dev, bridge, &own->connector);
	mutex_unlock(&own->drm.mode_config.mutex);

	return 0;
}

static const struct of_device_id sim_encoder_matches[] = {
	{ .compatible = "fsl,imx28-lcdif" },
	{ }
};

static struct platform_driver sim_encoder_driver = {
	.probe = sim_encoder_probe,
	.driver = {
		.name = "rawtft-sim-encoder",
		.of_match_table = sim_encoder_matches,
	},
};
module_platform_driver(sim_encoder_driver);

MODULE_DESCRIPTION("A display driver that attaches its bridge without a connector");
MODULE_LICENSE("GPL");
