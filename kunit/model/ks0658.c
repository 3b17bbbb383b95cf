// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0658: 384 outputs, 6 bits, one ladder. */
#include "chip.h"

/* RGMA1 to RGMA9, a line each, split as the fractions of the output table say. */
static const struct tftm_resistors ks0658_string[] = {
	{ 1, 840 },
	{ 1, 721 }, { 2, 546 }, { 3, 420 },
	{ 2, 308 }, { 4, 238 }, { 2, 182 },
	{ 8, 161 },
	{ 16, 119 },
	{ 8, 119 },
	{ 3, 126 }, { 3, 154 }, { 2, 189 },
	{ 4, 189 }, { 1, 266 }, { 1, 364 }, { 1, 504 },
	{ 1, 1015 },
	{ }
};

const struct tftm_chip tftm_ks0658 = {
	.name = "KS0658",
	.compatible = "samsung,ks0658",
	.symbols = tftm_samsung_symbols,
	.pins = TFTM_PIN(INV1) | TFTM_PIN(INV2),
	.lanes = 6,
	.bits = 6,

	.outputs = 384,
	.load_clears_shift = true,
	.needs_first_latch = true,

	.logic = { 2500000, 3600000 },
	.analog = { 3000000, 5500000 },
	.ac[0][0] = {
		.period_ps = TFTM_PERIOD_PS(55),
		.pulse_ps = 4000,
		.setup_ps = 4000,
		.hold_ps = 2000,
		.load_to_clk_ps = 4000,
		.load_hold_ps = 4000,
		.load_to_start_clocks = 1,
	},
	.last_data_clocks = 1,
	.load_min_clocks = 2,
	.settle_ps = 10000000,

	.string = ks0658_string,
	.tap_count = 10,
	.taps = { 0, 1, 7, 15, 23, 39, 47, 55, 62, 63 },
	.rail_margin_uv = 100000,	/* VYO: the outputs reach no nearer */
	/* The conditions of IDD2. */
	.typical_analog_uv = 5000000,
	.typical_ends_uv = { 4000000, 1000000 },
};
