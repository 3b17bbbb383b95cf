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

	for (i = 0; i < power->rail_count; i++)
		if (is_named(property, power->rails[i].name, "-supply"))
			return true;
	for (i = 0; i < RAWTFT_MAX_STRAPS; i++)
		if (is_pin(property, power->glass->chip->straps[i].name))
			return true;

	return is_pin(property, "xao") || is_pin(property, "ud") || is_pin(property, "strap");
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

static int add_rail(struct rawtft_power *power, const char *name, enum rawtft_role role,
		    int supply, struct rawtft_refusal *refusal)
{
	struct regulator *regulator;
	char property[32];

	snprintf(property, sizeof(property), "%s-supply", name);
	if (!of_property_present(power->dev->of_node, property))
		return 0;

	/* Not the plain get: its dummy would pass for a rail that we control. */
	regulator = devm_regulator_get_optional(power->dev, name);
	if (IS_ERR(regulator)) {
		rawtft_refuse(refusal, "%s: cannot get the regulator", property);
		return PTR_ERR(regulator);
	}
	power->rails[power->rail_count++] = (struct rawtft_rail){ name, role, supply, regulator };

	return 0;
}

static enum rawtft_role role_of(const struct rawtft_chip *chip, const struct rawtft_supply *supply)
{
	if (supply < chip->supplies + 2)
		return supply == chip->supplies ? RAWTFT_ROLE_LOGIC : RAWTFT_ROLE_ANALOG;

	return supply->with_logic ? RAWTFT_ROLE_BIAS : RAWTFT_ROLE_LADDER;
}

static int add_rails(struct rawtft_power *power, enum rawtft_role role,
		     struct rawtft_refusal *refusal)
{
	static const char *const common[] = {
		[RAWTFT_ROLE_VGL] = "vgl", [RAWTFT_ROLE_VGOFF] = "vgoff",
		[RAWTFT_ROLE_VGH] = "vgh", [RAWTFT_ROLE_VCOM] = "vcom",
	};
	const struct rawtft_chip *chip = power->glass->chip;
	int ret = common[role] ? add_rail(power, common[role], role, -1, refusal) : 0;
	unsigned int i;

	for (i = 0; !ret && i < RAWTFT_MAX_CHIP_SUPPLIES && chip->supplies[i].name; i++)
		if (role_of(chip, &chip->supplies[i]) == role)
			ret = add_rail(power, chip->supplies[i].name, role, i, refusal);

	return ret;
}

int rawtft_power_get_rails(struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	enum rawtft_role role;
	int ret = 0;

	for (role = RAWTFT_ROLE_LOGIC; !ret && role <= RAWTFT_ROLE_VCOM; role++)
		ret = add_rails(power, role, refusal);
	ret = ret ?: refuse_strangers(power, refusal);
	if (ret)
		return ret;

	if (!rawtft_power_rail(power, RAWTFT_ROLE_VGL) !=
	    !rawtft_power_rail(power, RAWTFT_ROLE_VGH))
		return rawtft_refuse(refusal, "vgl-supply, vgh-supply: give both or neither");
	if (rawtft_power_rail(power, RAWTFT_ROLE_VGOFF) &&
	    !rawtft_power_rail(power, RAWTFT_ROLE_VGL))
		return rawtft_refuse(refusal, "vgoff-supply: needs vgl-supply and vgh-supply");

	return rawtft_power_find_switches(power, refusal);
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

/* Returns the rail's voltage, 0 if that does not matter, or an error. @rail may be NULL. */
static int check_rail(const struct rawtft_glass *glass, const struct rawtft_rail *rail,
		      const struct rawtft_supply *supply, struct rawtft_refusal *refusal)
{
	int uv = rail ? regulator_get_voltage(rail->regulator) : 0;
	u32 min_uv, max_uv;

	if (uv == -EPROBE_DEFER) {
		rawtft_refuse(refusal, "%s-supply: its own supply is not there yet", supply->name);
		return uv;
	}
	if (supply->limits == RAWTFT_SUPPLY_SWITCH) {
		if (uv > (int)glass->analog_uv)
			return rawtft_refuse(refusal,
					     "%s-supply: %d uV is over the analog supply's %u uV",
					     supply->name, uv, glass->analog_uv);
		return 0;
	}

	supply_range(glass, supply, &min_uv, &max_uv);
	if (uv <= 0)
		return rawtft_refuse(refusal, "%s-supply: %s; the %s needs %u to %u uV",
				     supply->name, rail ? "tells no voltage" : "is missing",
				     glass->chip->name, min_uv, max_uv);
	if (uv < min_uv || uv > max_uv)
		return rawtft_refuse(refusal,
				     "%s-supply: %d uV is outside the %s's %u to %u uV%s",
				     supply->name, uv, glass->chip->name, min_uv, max_uv,
				     glass->chip->from_node ? "; see its -range-microvolt" : "");

	return uv;
}

/* Puts the logic and analog voltages in the glass. */
int rawtft_power_check_supplies(struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	struct rawtft_glass *glass = power->glass;
	const struct rawtft_supply *supplies = glass->chip->supplies;
	unsigned int i;
	int ret;

	ret = check_rail(glass, rawtft_power_rail(power, RAWTFT_ROLE_LOGIC), &supplies[0], refusal);
	if (ret < 0)
		return ret;
	glass->logic_uv = ret;

	ret = check_rail(glass, rawtft_power_rail(power, RAWTFT_ROLE_ANALOG), &supplies[1],
			 refusal);
	if (ret < 0)
		return ret;
	glass->analog_uv = ret;

	for (i = 0; ret >= 0 && i < power->rail_count; i++)
		if (power->rails[i].supply > 1)
			ret = check_rail(glass, &power->rails[i], &supplies[power->rails[i].supply],
					 refusal);

	return min(ret, 0);
}

/* The chips get hotter with the line rate and with the load, which the node does not tell. */
static int check_heat(const struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	const struct rawtft_glass *glass = power->glass;
	const struct rawtft_chip *chip = glass->chip;
	const struct rawtft_derating *limit = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chip->deratings); i++)
		if (chip->deratings[i].max_uv && glass->height > chip->deratings[i].above_rows)
			limit = &chip->deratings[i];
	if (!limit)
		return 0;

	if (glass->analog_uv > limit->max_uv)
		return rawtft_refuse(refusal,
				     "%s-supply: %u uV is over the %u uV that the %s stands with %u rows",
				     chip->supplies[1].name, glass->analog_uv, limit->max_uv,
				     chip->name, glass->height);
	if (glass->analog_uv > limit->full_load_max_uv)
		dev_warn(power->dev,
			 "%s-supply: with %u rows, over %u uV suits only lightly loaded columns\n",
			 chip->supplies[1].name, glass->height, limit->full_load_max_uv);

	return 0;
}

static int rail_uv(const struct rawtft_rail *rail)
{
	return rail ? max(regulator_get_voltage(rail->regulator), 0) : 0;
}

/* Once the node has been read. A plain switch tells no voltage, and is taken on trust. */
int rawtft_power_check_levels(const struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	const s32 *columns_uv = power->glass->columns_uv;
	int vgl_uv = rail_uv(rawtft_power_rail(power, RAWTFT_ROLE_VGL));
	int vgh_uv = rail_uv(rawtft_power_rail(power, RAWTFT_ROLE_VGH));
	int vgoff_uv = rail_uv(rawtft_power_rail(power, RAWTFT_ROLE_VGOFF));

	if (vgoff_uv && (-vgoff_uv > columns_uv[0] - RAWTFT_GATE_MARGIN_UV ||
			 (vgl_uv && vgoff_uv > vgl_uv)))
		return rawtft_refuse(refusal,
				     "vgoff-supply: -%d uV is not between vgl-supply and the %d uV that turn a row off",
				     vgoff_uv, columns_uv[0] - RAWTFT_GATE_MARGIN_UV);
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

	return check_heat(power, refusal);
}

static int get_pin(struct rawtft_power *power, const char *name, unsigned int index,
		   enum gpiod_flags flags, struct gpio_desc **pin, struct rawtft_refusal *refusal)
{
	*pin = devm_gpiod_get_index_optional(power->dev, name, index, flags);
	if (IS_ERR(*pin))
		rawtft_refuse(refusal, "%s-gpios: cannot get the GPIO", name);

	return PTR_ERR_OR_ZERO(*pin);
}

int rawtft_power_get_pins(struct rawtft_power *power, struct rawtft_refusal *refusal)
{
	/* With no rails of its own the gate driver runs from the analog supply. */
	const struct rawtft_rail *gate_rail = rawtft_power_rail(power, RAWTFT_ROLE_VGH) ?:
					      rawtft_power_rail(power, RAWTFT_ROLE_ANALOG);
	const struct rawtft_strap *straps = power->glass->chip->straps;
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < RAWTFT_MAX_STRAPS && straps[i].name; i++)
		ret = get_pin(power, straps[i].name, 0, GPIOD_OUT_LOW, &power->straps[i], refusal);
	for (i = 0; !ret && i < power->fixed_count; i++)
		ret = get_pin(power, "strap", i, GPIOD_OUT_LOW, &power->fixed[i], refusal);

	ret = ret ?: get_pin(power, "ud", 0, GPIOD_OUT_LOW, &power->ud, refusal) ?:
	      get_pin(power, "xao", 0, GPIOD_ASIS, &power->xao, refusal);
	if (ret || !power->xao)
		return ret;

	/* Without logic power XAO has to be low, and low is its active level. */
	if (!gpiod_is_active_low(power->xao))
		return rawtft_refuse(refusal, "xao-gpios: is active high, not GPIO_ACTIVE_LOW");
	if (rawtft_rail_is_live(power, gate_rail))
		return rawtft_refuse(refusal,
				     "xao-gpios: would hold every row on, as %s-supply is on already",
				     gate_rail->name);

	ret = gpiod_direction_output(power->xao, 1);
	if (ret)
		rawtft_refuse(refusal, "xao-gpios: cannot drive the GPIO");

	return ret;
}
