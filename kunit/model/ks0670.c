// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0670: 384 or 402 outputs, 8 bits, dot inversion, single or double edge. */
#include "chip.h"

/* Table 1. */
static const struct tftm_resistors ks0670_string[] = {
	{ 32, 218 }, { 32, 70 }, { 128, 32 }, { 48, 50 }, { 14, 200 }, { 1, 930 }, { }
};

const struct tftm_chip tftm_ks0670 = {
	.name = "KS0670",
	.compatible = "samsung,ks0670",
	.symbols = tftm_samsung_symbols,
	.pins = TFTM_PIN(POL) | TFTM_PIN(INV1) | TFTM_PIN(INV2) | TFTM_PIN(SELT) | TFTM_PIN(DEC),
	.lanes = 6,
	.bits = 8,

	.outputs = 402,
	.first_dead = 193,
	.dead_count = 18,
	.outputs_on_load_fall = true,
	.load_clears_shift = true,
	.needs_first_latch = true,

	.logic = { 2500000, 3600000 },
	.analog = { 8000000, 15000000 },
	/* UXGA, at the lighter of the two loads in the note to table 4. */
	.large_rows = 1024,
	.large_analog_uv = 14000000,
	.fast_logic_uv = 3000000,
	/* Tables 6 and 7, with the frequencies of table 4. */
	.ac[0][0] = {
		.period_ps = TFTM_PERIOD_PS(55),
		.pulse_ps = 3000,
		.setup_ps = 3000,
		.load_to_clk_ps = 8000,
		.pol_setup_ps = 8000,
		.load_to_start_clocks = 2,
	},
	.ac[0][1] = {
		.period_ps = TFTM_PERIOD_PS(75),
		.pulse_ps = 2000,
		.setup_ps = 2000,
		.load_to_clk_ps = 6000,
		.pol_setup_ps = 6000,
		.load_to_start_clocks = 2,
	},
	.ac[1][0] = {
		.period_ps = TFTM_PERIOD_PS(40),
		.pulse_ps = 4000,
		.setup_ps = 4000,
		.load_to_clk_ps = 8000,
		.pol_setup_ps = 8000,
		.load_to_start_clocks = 1,
	},
	.ac[1][1] = {
		.period_ps = TFTM_PERIOD_PS(55),
		.pulse_ps = 3000,
		.setup_ps = 3000,
		.load_to_clk_ps = 6000,
		.pol_setup_ps = 6000,
		.load_to_start_clocks = 1,
	},
	.last_data_clocks = 1,
	.load_min_ps = 500000,
	.load_max_ps = 2000000,
	.settle_ps = 8000000,

	.string = ks0670_string,
	.tap_count = 8,
	.taps = { 0, 32, 64, 128, 192, 240, 254, 255 },
	.rail_margin_uv = 100000,
	/* The datasheet names no references: these keep the KS0652's margins. */
	.typical_analog_uv = 12000000,
	.typical_ends_uv = { 11500000, 6500000 },
};
