// SPDX-License-Identifier: GPL-2.0-only
/* Samsung KS0670: 384 or 402 outputs, 256 levels, dot inversion */

#include "chips.h"

const struct rawtft_chip rawtft_ks0670 = {
	.name = "KS0670",
	.outputs = 402,
	.fewer_outputs = 384,
	.lanes = 6,
	.bits = 8,
	.data_inversion = true,		/* DATPOL1, DATPOL2 */
	.ladder = {
		.references = 16,
		.split = true,
		.rail_margin_uv = 100000,
	},
	/* PWCLK1; table 7 misprints its unit as clock periods. */
	.latch_min_ns = 500,
	.latch_max_ns = 2000,
	.last_data_clocks = 1,		/* tLDT */
	.settle_ns = 8000,		/* tPHL2 */
	/* Tables 4, 6 and 7 */
	.speeds = {
		{
			.max_clock_hz = 55000000,
			.latch_to_start_clocks = 2,
		}, {
			.min_logic_uv = 3000000,
			.max_clock_hz = 75000000,
			.latch_to_start_clocks = 2,
		}, {
			.double_edge = true,
			.max_clock_hz = 40000000,
			.latch_to_start_clocks = 1,
		}, {
			.double_edge = true,
			.min_logic_uv = 3000000,
			.max_clock_hz = 55000000,
			.latch_to_start_clocks = 1,
		},
	},
	.straps = {
		{ .name = "shl", .role = RAWTFT_STRAP_SHIFT_LEFT, .level = 0 },
		{ .name = "selt", .role = RAWTFT_STRAP_FEWER_OUTPUTS, .level = 0 },
		{ .name = "dec", .role = RAWTFT_STRAP_DOUBLE_EDGE, .level = 1 },
	},
	/* SXGA and UXGA, at 140 pF and 200 pF a column: the note to table 4 */
	.deratings = { { 768, 15000000, 13000000 }, { 1024, 14000000, 12000000 } },
	.supplies = {
		{ .name = "vdd1", .min_uv = 2500000, .max_uv = 3600000 },
		{ .name = "vdd2", .min_uv = 8000000, .max_uv = 15000000 },
		{ .name = "vgma", .limits = RAWTFT_SUPPLY_SWITCH },
	},
};
