// SPDX-License-Identifier: GPL-2.0-only
/* The board's pins as one GPIO chip. A line that is no output is pulled low. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>

#include "internal.h"

/* One step of UML's clock. */
#define DEFAULT_WRITE_NS	256
#define MAX_WRITE_NS		NSEC_PER_MSEC

struct sim_gpio {
	struct gpio_chip chip;
	struct sim *sim;
	u32 write_ns;
	DECLARE_BITMAP(outputs, RAWTFT_SIM_LINES);
};

static u64 lower_lines(const unsigned long *bitmap)
{
	u64 lines;

	bitmap_to_arr64(&lines, bitmap, RAWTFT_SIM_LINE_UPPER);

	return lines;
}

static int sim_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	return sim_ask_hook(gpio->sim, RAWTFT_SIM_GPIO_REQUEST,
			    line < RAWTFT_SIM_LINE_UPPER ? BIT_ULL(line) : 0, 0);
}

/* The lines change together, when the write's time is over. */
static int sim_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);
	DECLARE_BITMAP(levels, RAWTFT_SIM_LINES);
	int ret;

	might_sleep_if(chip->can_sleep);
	ret = sim_ask_hook(gpio->sim, RAWTFT_SIM_GPIO_WRITE, lower_lines(mask), lower_lines(bits));
	ndelay(gpio->write_ns);
	if (ret)
		return ret;

	bitmap_and(levels, bits, gpio->outputs, RAWTFT_SIM_LINES);
	sim_set_lines(gpio->sim, mask, levels, gpio->write_ns);

	return 0;
}

static int sim_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	DECLARE_BITMAP(mask, RAWTFT_SIM_LINES) = { };
	DECLARE_BITMAP(bits, RAWTFT_SIM_LINES) = { };

	__set_bit(line, mask);
	__assign_bit(line, bits, value);

	return sim_gpio_set_multiple(chip, mask, bits);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);
	struct rawtft_sim_levels levels = rawtft_sim_levels(gpio->sim->dev);

	if (line < RAWTFT_SIM_LINE_UPPER)
		return levels.lines >> line & 1;

	return levels.upper >> (line - RAWTFT_SIM_LINE_UPPER + TFTM_PIN_HCK1) & 1;
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	return test_bit(line, gpio->outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	clear_bit(line, gpio->outputs);

	return sim_gpio_set(chip, line, 0);
}

static int sim_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	set_bit(line, gpio->outputs);

	return sim_gpio_set(chip, line, value);
}

int sim_gpio_register(struct sim *sim)
{
	struct device *dev = sim->dev;
	struct sim_gpio *gpio;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	gpio->sim = sim;
	gpio->write_ns = DEFAULT_WRITE_NS;
	device_property_read_u32(dev, "rawtft,write-time-ns", &gpio->write_ns);
	if (gpio->write_ns > MAX_WRITE_NS)
		return dev_err_probe(dev, -EINVAL, "rawtft,write-time-ns is %u, above %ld\n",
				     gpio->write_ns, MAX_WRITE_NS);

	gpio->chip = (struct gpio_chip) {
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = RAWTFT_SIM_LINES,
		.can_sleep = device_property_read_bool(dev, "rawtft,can-sleep"),
		.request = sim_gpio_request,
		.get_direction = sim_gpio_get_direction,
		.direction_input = sim_gpio_direction_input,
		.direction_output = sim_gpio_direction_output,
		.get = sim_gpio_get,
		.set_rv = sim_gpio_set,
		.set_multiple_rv = sim_gpio_set_multiple,
	};

	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}
