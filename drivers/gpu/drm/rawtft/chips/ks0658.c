// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0658: 384 outputs, 64 levels, one ladder */

#include "chips.h"

static const u8 ks0658_taps[] = { 0, 1, 7, 15, 23, 39, 47, 55, 62, 63 };

/* In ohms, from the table of output voltages; a line for each pair of references. */
static const u16 ks0658_resistors[63] = {
	840,
	721, 546, 546, 420, 420, 420,
	308, 308, 238, 238, 238, 238, 182, 182,
	161, 161, 161, 161, 161, 161, 161, 161,
	119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119, 119,
	119, 119, 119, 119, 119, 119, 119, 119,
	126, 126, 126, 154, 154, 154, 189, 189,
	189, 189, 189, 189, 266, 364, 504,
	1015,
};

const struct rawtft_chip rawtft_ks0658 = {
	.name = "KS0658",
	.outputs = 384,
	.lanes = 6,
	.bits = 6,
	.data_inversion = true,		/* DATA_INV1, DATA_INV2 */
	.ladder = {
		.references = 10,
		.rail_margin_uv = 100000,	/* VYO: the outputs reach no nearer */
		.taps = ks0658_taps,
		.resistors = ks0658_resistors,
	},
	.latch_min_clocks = 2,		/* PWCLK1 */
	.last_data_clocks = 1,		/* tLDT */
	.settle_ns = 10000,		/* tPHL2, misprinted in seconds */
	.speeds = {
		{ .max_clock_hz = 55000000, .latch_to_start_clocks = 1 },
	},
	.straps = {
		{ .name = "shl", .role = RAWTFT_STRAP_SHIFT_LEFT, .level = 0 },
	},
	/* From the operating range; the pin table prints narrower ones. */
	.supplies = {
		{ .name = "vdd1", .min_uv = 2500000, .max_uv = 3600000 },
		{ .name = "vdd2", .min_uv = 3000000, .max_uv = 5500000 },
		{ .name = "vgma", .limits = RAWTFT_SUPPLY_SWITCH },
	},
};
