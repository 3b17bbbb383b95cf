// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0652: 300 or 309 outputs, 64 levels, dot inversion */

#include "chips.h"

const struct rawtft_chip rawtft_ks0652 = {
	.name = "KS0652",
	.outputs = 309,
	.fewer_outputs = 300,
	.lanes = 3,
	.bits = 6,
	.ladder = {
		.references = 18,
		.split = true,
		.rail_margin_uv = 200000,
		.middle_margin_uv = 200000,
	},
	.latch_min_clocks = 3,		/* PWCLK1 */
	.last_data_clocks = 1,		/* tLDT */
	.settle_ns = 10000,		/* tPHL2 */
	.speeds = {
		{ .max_clock_hz = 55000000, .latch_to_start_clocks = 1 },
	},
	.straps = {
		{ .name = "shl", .role = RAWTFT_STRAP_SHIFT_LEFT, .level = 0 },
		/* The pin table misprints this row's pin as TEST. */
		{ .name = "selt", .role = RAWTFT_STRAP_FEWER_OUTPUTS, .level = 1 },
	},
	.supplies = {
		{ .name = "vdd1", .min_uv = 2700000, .max_uv = 3600000 },
		{ .name = "vdd2", .min_uv = 6400000, .max_uv = 13000000 },
		{ .name = "vgma", .limits = RAWTFT_SUPPLY_SWITCH },
	},
};
