// SPDX-License-Identifier: GPL-2.0-only
/* A PWM that leads nowhere, so that the kernel's PWM backlight can bind. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "internal.h"

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

int sim_pwm_register(struct sim *sim)
{
	struct pwm_chip *chip;

	if (!device_property_present(sim->dev, "#pwm-cells"))
		return 0;

	chip = devm_pwmchip_alloc(sim->dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(sim->dev, chip);
}
