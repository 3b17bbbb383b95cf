// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0652: 300 or 309 outputs, 6 bits, dot inversion. */
#include "chip.h"

/* R0 to R63. The last tap is one resistor beyond code 63. */
static const struct tftm_resistors ks0652_string[] = {
	{ 8, 510 }, { 8, 255 }, { 32, 170 }, { 8, 255 }, { 8, 510 }, { }
};

const struct tftm_chip tftm_ks0652 = {
	.name = "KS0652",
	.compatible = "samsung,ks0652",
	.symbols = tftm_samsung_symbols,
	.pins = TFTM_PIN(POL) | TFTM_PIN(SELT),
	.lanes = 3,
	.bits = 6,

	.outputs = 309,
	.first_dead = 151,
	.dead_count = 9,
	.selt_high_is_fewer = true,
	.pol_high_is_odd_upper = true,

	.logic = { 2700000, 3600000 },
	.analog = { 6400000, 13000000 },
	.ac[0][0] = {
		.period_ps = TFTM_PERIOD_PS(55),
		.pulse_ps = 4000,
		.setup_ps = 4000,
		.load_to_clk_ps = 6000,
		.pol_setup_ps = -9000,
		.pol_hold_ps = 12000,
		.load_to_start_clocks = 1,
	},
	.last_data_clocks = 1,
	.load_min_clocks = 3,
	.settle_ps = 10000000,

	.string = ks0652_string,
	.tap_count = 9,
	.taps = { 0, 8, 16, 24, 32, 40, 48, 56, 64 },
	.rail_margin_uv = 200000,
	.middle_margin_uv = 200000,
	/* The conditions of IDD2. */
	.typical_analog_uv = 9000000,
	.typical_ends_uv = { 8500000, 5000000 },
};
