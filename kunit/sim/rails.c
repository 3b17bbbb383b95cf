// SPDX-License-Identifier: GPL-2.0-only
/* The board's supplies as regulators, one for each child node. They switch at once. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "internal.h"

/* What the model gets from a switch that tells no voltage: anything but 0 is on. */
#define SWITCH_ON_UV	1000000

struct sim_regulator {
	struct regulator_desc desc;
	struct sim *sim;
	u32 rails;
	bool on;
};

static int switch_rails(struct regulator_dev *rdev, bool on)
{
	struct sim_regulator *regulator = rdev_get_drvdata(rdev);
	s32 on_uv = regulator->desc.fixed_uV ?: SWITCH_ON_UV;
	int ret;

	ret = sim_ask_hook(regulator->sim, on ? RAWTFT_SIM_RAIL_ON : RAWTFT_SIM_RAIL_OFF,
			   regulator->rails, 0);
	if (ret)
		return ret;

	regulator->on = on;
	sim_set_rails(regulator->sim, regulator->rails, on ? on_uv : 0);

	return 0;
}

static int sim_regulator_enable(struct regulator_dev *rdev)
{
	return switch_rails(rdev, true);
}

static int sim_regulator_disable(struct regulator_dev *rdev)
{
	return switch_rails(rdev, false);
}

static int sim_regulator_is_enabled(struct regulator_dev *rdev)
{
	struct sim_regulator *regulator = rdev_get_drvdata(rdev);

	return regulator->on;
}

static const struct regulator_ops sim_regulator_ops = {
	.enable = sim_regulator_enable,
	.disable = sim_regulator_disable,
	.is_enabled = sim_regulator_is_enabled,
};

static int register_regulator(struct sim *sim, struct device_node *np)
{
	struct regulator_config config = { .dev = sim->dev, .of_node = np };
	struct sim_regulator *regulator;

	regulator = devm_kzalloc(sim->dev, sizeof(*regulator), GFP_KERNEL);
	if (!regulator)
		return -ENOMEM;

	regulator->sim = sim;
	regulator->rails = sim_board_rails_fed_by(sim, np);
	regulator->desc.name = devm_kasprintf(sim->dev, GFP_KERNEL, "%s-%pOFP",
					      dev_name(sim->dev), np);
	if (!regulator->desc.name)
		return -ENOMEM;

	config.driver_data = regulator;
	config.init_data = of_get_regulator_init_data(sim->dev, np, &regulator->desc);
	if (!config.init_data)
		return -EINVAL;

	regulator->desc.type = REGULATOR_VOLTAGE;
	regulator->desc.owner = THIS_MODULE;
	regulator->desc.ops = &sim_regulator_ops;
	regulator->desc.fixed_uV = config.init_data->constraints.min_uV;
	regulator->desc.n_voltages = regulator->desc.fixed_uV ? 1 : 0;

	return PTR_ERR_OR_ZERO(devm_regulator_register(sim->dev, &regulator->desc, &config));
}

int sim_rails_register(struct sim *sim)
{
	for_each_available_child_of_node_scoped(sim->dev->of_node, np) {
		int ret = register_regulator(sim, np);

		if (ret)
			return dev_err_probe(sim->dev, ret, "cannot register %pOFP\n", np);
	}

	return 0;
}
