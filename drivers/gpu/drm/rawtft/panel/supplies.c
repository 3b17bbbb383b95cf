// SPDX-License-Identifier: GPL-2.0-only
/* Claims the rails and pins of one glass, and refuses those that would harm it */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "../compat.h"
#include "power.h"

/* A row's transistors need this much above every column to turn on, and below to turn off. */
#define RAWTFT_GATE_MARGIN_UV	2000000

/* Gate drivers are rated for some 40 V between their rails. */
#define RAWTFT_GATE_SPAN_UV	45000000

static bool is_named(const char *property, const char *name, const char *suffix)
{
	size_t length = name ? str_has_prefix(property, name) : 0;

	return length && !strcmp(property + length, suffix);
}

/* The kernel takes both spellings. */
static bool is_pin(const char *property, const char *name)
{
	return is_named(property, name, "-gpios") || is_named(property, name, "-gpio");
}

static bool is_switched_by_us(const struct rawtft_power *power, const char *property)
{
	unsigned int i;

	for (i = 0; i < RAWTFT_RAIL_COUNT; i++)
		if (is_named(property, power->rails[i].name, "-supply"))
			return true;
	for (i = 0; i < RAWTFT_MAX_STRAPS; i++)
		if (is_pin(property, power->glass->chip->straps[i].name))
			return true;

	return is_pin(property, "xao");
}

/* A rail or pin that nothing would switch is a mistake that the user must hear of. */
static int refuse_strangers(const struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	const struct property *property;

	for_each_property_of_node(power->dev->of_node, property) {
		const char *suffix = strrchr(property->name, '-') ?: "";

		if ((!strcmp(suffix, "-supply") || !strcmp(suffix, "-gpios") ||
		     !strcmp(suffix, "-gpio")) &&
		    !is_switched_by_us(power, property->name))
			return rawtft_refuse(refusal, "%s: the %s has no such pin",
					     property->name, power->glass->chip->name);
	}

	return 0;
}

static int get_rail(struct rawtft_power *power, struct rawtft_rail *rail,
		    struct rawtft_refusal *refusal)
{
	struct regulator *regulator;
	char property[32];

	snprintf(property, sizeof(property), "%s-supply", rail->name);
	if (!of_property_present(power->dev->of_node, property))
		return 0;

	/* Not the plain get: its dummy would pass for a rail that we control. */
	regulator = devm_regulator_get_optional(power->dev, rail->name);
	if (IS_ERR(regulator)) {
		rawtft_refuse(refusal, "%s: cannot get the regulator", property);
		return PTR_ERR(regulator);
	}
	rail->regulator = regulator;

	return 0;
}

/* The range for the regulator's own voltage. */
static void supply_range(const struct rawtft_glass *glass, const struct rawtft_supply *supply,
			 u32 *min_uv, u32 *max_uv)
{
	*min_uv = supply->min_uv;
	*max_uv = supply->max_uv;

	if (supply->limits == RAWTFT_SUPPLY_BELOW_LOGIC) {
		*min_uv = glass->logic_uv - supply->max_uv;
		*max_uv = glass->logic_uv - supply->min_uv;
	} else if (supply->limits == RAWTFT_SUPPLY_NEGATIVE) {
		*min_uv -= glass->logic_uv;
		*max_uv -= glass->logic_uv;
	}
	if (supply->max_over_logic_uv)
		*max_uv = min(*max_uv, glass->logic_uv + supply->max_over_logic_uv);
}

/* Returns the rail's voltage, 0 if that does not matter, or an error. */
static int check_rail(const struct rawtft_glass *glass, const struct rawtft_rail *rail,
		      const struct rawtft_supply *supply, struct rawtft_refusal *refusal)
{
	int uv = rail->regulator ? regulator_get_voltage(rail->regulator) : 0;
	u32 min_uv, max_uv;

	if (uv == -EPROBE_DEFER) {
		rawtft_refuse(refusal, "%s-supply: its own supply is not there yet", rail->name);
		return uv;
	}
	if (supply->limits == RAWTFT_SUPPLY_SWITCH) {
		if (uv > (int)glass->analog_uv)
			return rawtft_refuse(refusal,
					     "%s-supply: %d uV is over the analog supply's %u uV",
					     rail->name, uv, glass->analog_uv);
		return 0;
	}

	supply_range(glass, supply, &min_uv, &max_uv);
	if (uv <= 0)
		return rawtft_refuse(refusal, "%s-supply: %s; the %s needs %u to %u uV", rail->name,
				     rail->regulator ? "tells no voltage" : "is missing",
				     glass->chip->name, min_uv, max_uv);
	if (uv < min_uv || uv > max_uv)
		return rawtft_refuse(refusal, "%s-supply: %d uV is outside the %s's %u to %u uV",
				     rail->name, uv, glass->chip->name, min_uv, max_uv);

	return uv;
}

static struct rawtft_rail *chip_rail(struct rawtft_power *power, unsigned int supply)
{
	return &power->rails[supply ? RAWTFT_RAIL_ANALOG + supply - 1 : RAWTFT_RAIL_LOGIC];
}

/* With no rails of its own the gate driver runs from the analog supply. */
static const struct rawtft_rail *gate_rail(const struct rawtft_power *power)
{
	const struct rawtft_rail *vgh = &power->rails[RAWTFT_RAIL_VGH];

	return vgh->regulator ? vgh : &power->rails[RAWTFT_RAIL_ANALOG];
}

/* The rail that the datasheets put before rail @i. */
static const struct rawtft_rail *prerequisite(const struct rawtft_rail *rails, unsigned int i)
{
	if (i > RAWTFT_RAIL_ANALOG && !rails[i].with_logic)
		return &rails[RAWTFT_RAIL_ANALOG];

	return &rails[RAWTFT_RAIL_LOGIC];
}

static bool is_shared(const struct rawtft_rail *a, const struct rawtft_rail *b)
{
	return a->regulator && b->regulator && regulator_is_equal(a->regulator, b->regulator);
}

/* Refuses a board on which no order of switching would be the right one. */
static int check_order(const struct rawtft_rail *rails, struct rawtft_refusal *refusal)
{
	const struct rawtft_rail *logic = &rails[RAWTFT_RAIL_LOGIC];
	unsigned int i;

	for (i = RAWTFT_RAIL_LOGIC + 1; i < RAWTFT_RAIL_COUNT; i++) {
		const struct rawtft_rail *first = prerequisite(rails, i);

		if (rawtft_rail_is_live(&rails[i]) && !rawtft_rail_is_live(first))
			return rawtft_refuse(refusal,
					     "%s-supply: is on while %s-supply, which must come first, is off",
					     rails[i].name, first->name);
		if (is_shared(&rails[i], logic) && !rawtft_rail_is_live(logic) && !rails[i].with_logic)
			return rawtft_refuse(refusal,
					     "%s-supply: shares its regulator with %s-supply, which must come first",
					     rails[i].name, logic->name);
	}

	return 0;
}

int rawtft_power_get_rails(struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	struct rawtft_glass *glass = power->glass;
	const struct rawtft_supply *supplies = glass->chip->supplies;
	struct rawtft_rail *rails = power->rails;
	unsigned int i;
	int ret;

	for (i = 0; i < RAWTFT_MAX_CHIP_SUPPLIES; i++) {
		chip_rail(power, i)->name = supplies[i].name;
		chip_rail(power, i)->with_logic = supplies[i].with_logic;
	}
	rails[RAWTFT_RAIL_VGL].name = "vgl";
	rails[RAWTFT_RAIL_VGH].name = "vgh";
	rails[RAWTFT_RAIL_VCOM].name = "vcom";

	ret = refuse_strangers(power, refusal);
	for (i = 0; !ret && i < RAWTFT_RAIL_COUNT; i++)
		if (rails[i].name)
			ret = get_rail(power, &rails[i], refusal);
	if (ret)
		return ret;

	for (i = 0; i < RAWTFT_MAX_CHIP_SUPPLIES && supplies[i].name; i++) {
		if (i > 1 && !chip_rail(power, i)->regulator)
			continue;
		ret = check_rail(glass, chip_rail(power, i), &supplies[i], refusal);
		if (ret < 0)
			return ret;
		if (i == 0)
			glass->logic_uv = ret;
		else if (i == 1)
			glass->analog_uv = ret;
	}

	if (!rails[RAWTFT_RAIL_VGL].regulator != !rails[RAWTFT_RAIL_VGH].regulator)
		return rawtft_refuse(refusal, "vgl-supply, vgh-supply: give both or neither");

	return check_order(rails, refusal);
}

static int rail_uv(const struct rawtft_rail *rail)
{
	return rail->regulator ? max(regulator_get_voltage(rail->regulator), 0) : 0;
}

/* Once the node has been read. A plain switch tells no voltage, and is taken on trust. */
int rawtft_power_check_levels(const struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	const s32 *columns_uv = power->glass->columns_uv;
	int vgl_uv = rail_uv(&power->rails[RAWTFT_RAIL_VGL]);
	int vgh_uv = rail_uv(&power->rails[RAWTFT_RAIL_VGH]);

	if (vgh_uv && vgh_uv < columns_uv[1] + RAWTFT_GATE_MARGIN_UV)
		return rawtft_refuse(refusal,
				     "vgh-supply: %d uV is under the %d uV that turn a row on; is it swapped with vgl-supply?",
				     vgh_uv, columns_uv[1] + RAWTFT_GATE_MARGIN_UV);
	if (vgl_uv && -vgl_uv > columns_uv[0] - RAWTFT_GATE_MARGIN_UV)
		return rawtft_refuse(refusal,
				     "vgl-supply: -%d uV is over the %d uV that turn a row off",
				     vgl_uv, columns_uv[0] - RAWTFT_GATE_MARGIN_UV);
	if (vgh_uv > RAWTFT_GATE_SPAN_UV - vgl_uv)
		return rawtft_refuse(refusal,
				     "vgl-supply, vgh-supply: -%d to %d uV is more than the %d uV that a gate driver stands",
				     vgl_uv, vgh_uv, RAWTFT_GATE_SPAN_UV);

	return 0;
}

static int get_pin(struct rawtft_power *power, const char *name, enum gpiod_flags flags,
		   struct gpio_desc **pin, struct rawtft_refusal *refusal)
{
	*pin = devm_gpiod_get_optional(power->dev, name, flags);
	if (IS_ERR(*pin))
		rawtft_refuse(refusal, "%s-gpios: cannot get the GPIO", name);

	return PTR_ERR_OR_ZERO(*pin);
}

int rawtft_power_get_pins(struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	const struct rawtft_strap *straps = power->glass->chip->straps;
	unsigned int i;
	int ret;

	for (i = 0; i < RAWTFT_MAX_STRAPS && straps[i].name; i++) {
		ret = get_pin(power, straps[i].name, GPIOD_OUT_LOW, &power->straps[i], refusal);
		if (ret)
			return ret;
	}

	ret = get_pin(power, "xao", GPIOD_ASIS, &power->xao, refusal);
	if (ret || !power->xao)
		return ret;

	/* Without logic power XAO has to be low, and low is its active level. */
	if (!gpiod_is_active_low(power->xao))
		return rawtft_refuse(refusal, "xao-gpios: is active high, not GPIO_ACTIVE_LOW");
	if (rawtft_rail_is_live(gate_rail(power)))
		return rawtft_refuse(refusal,
				     "xao-gpios: would hold every row on, as %s-supply is on already",
				     gate_rail(power)->name);

	ret = gpiod_direction_output(power->xao, 1);
	if (ret)
		rawtft_refuse(refusal, "xao-gpios: cannot drive the GPIO");

	return ret;
}
