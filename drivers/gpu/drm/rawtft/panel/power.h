/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_POWER_H__
#define __RAWTFT_POWER_H__

#include "../stream/glass.h"

struct backlight_device;
struct device;
struct gpio_desc;
struct regulator;

/* In power-up order. The chip's first supply is the logic, and the rest follow VGH. */
enum rawtft_rail_index {
	RAWTFT_RAIL_LOGIC,
	RAWTFT_RAIL_VGL,
	RAWTFT_RAIL_VGH,
	RAWTFT_RAIL_ANALOG,
	RAWTFT_RAIL_VCOM = RAWTFT_RAIL_ANALOG + RAWTFT_MAX_CHIP_SUPPLIES - 1,
	RAWTFT_RAIL_COUNT,
};

struct rawtft_rail {
	const char *name;
	struct regulator *regulator;	/* NULL if the board has no switch for it */
	bool with_logic;
	bool on;
};

/**
 * struct rawtft_power - all that is switched around one glass
 * @dev: the glass's device
 * @glass: its description
 * @discharge_ms: how long a rail takes to fall
 * @rails: by &enum rawtft_rail_index
 * @straps: as in the chip's descriptor; NULL where hard-wired
 * @xao: NULL if not wired
 * @backlight: NULL if there is none
 * @lit: the backlight was turned on
 */
struct rawtft_power {
	struct device *dev;
	struct rawtft_glass *glass;
	u32 discharge_ms;
	struct rawtft_rail rails[RAWTFT_RAIL_COUNT];
	struct gpio_desc *straps[RAWTFT_MAX_STRAPS];
	struct gpio_desc *xao;
	struct backlight_device *backlight;
	bool lit;
};

/* supplies.c: for the panel's probe */
int rawtft_power_get_rails(struct rawtft_power *power, struct rawtft_refusal *refusal);
int rawtft_power_check_levels(const struct rawtft_power *power, struct rawtft_refusal *refusal);
int rawtft_power_get_pins(struct rawtft_power *power, struct rawtft_refusal *refusal);

/* power.c */
bool rawtft_rail_is_live(const struct rawtft_rail *rail);

/* The steps, in the order of a power-up and a power-down */
int rawtft_power_logic_on(struct rawtft_power *power);
int rawtft_power_pins_on(struct rawtft_power *power);
int rawtft_power_drivers_on(struct rawtft_power *power);
void rawtft_power_set_backlight(struct rawtft_power *power, bool lit);
int rawtft_power_source_off(struct rawtft_power *power);
bool rawtft_power_can_drain(const struct rawtft_power *power);
bool rawtft_power_pulse_all_rows(struct rawtft_power *power);
int rawtft_power_gate_off(struct rawtft_power *power);
int rawtft_power_logic_off(struct rawtft_power *power);

#endif
