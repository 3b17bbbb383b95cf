// SPDX-License-Identifier: GPL-2.0-only
/* Hitachi HD66300T: 120 outputs that sample analog video */

#include <drm/rawtft/sampler.h>

#include "chips.h"

#define MSF1		BIT(0)
#define MSF2		BIT(1)

#define PER_LINE	RAWTFT_MODE_ALTERNATES
#define PULSED		(RAWTFT_MODE_ALTERNATES | RAWTFT_MODE_FD_HIGH)
#define X_THEN_Y	(RAWTFT_MODE_ALTERNATES | RAWTFT_MODE_STARTS_ON_X)

static const struct rawtft_sampler hd66300t_sampler = {
	.max_dots = 720,
	.rows = 240,
	.min_clock_ns = 210,		/* tCKCK */
	.max_clock_ns = 1000,
	.min_line_ns = 30000,		/* tCYCO */
	.max_line_ns = 80000,
	.sync_edges = { 3, 4 },
	.video_above_negative_uv = 1500000,	/* VDY */
	.video_below_logic_uv = 3500000,
	/* Tables 1 and 2. The manual says which straps and sequences are inferred. */
	.modes = {
		[RAWTFT_FILTER_STRIPE] = {
			{ { 17, MSF1 | MSF2, 0, PER_LINE },	{ 20, MSF1 | MSF2 } },
			{ {  3, MSF1 | MSF2, 0, PULSED },	{  7, MSF1 | MSF2 } },
			{ { 10, MSF1 | MSF2, 0, PER_LINE },	{ 14, MSF1 | MSF2 } },
		},
		[RAWTFT_FILTER_MOSAIC_DOWN_RIGHT] = {
			{ { 16, 0, 2, PER_LINE },		{ 19, 0, 2 } },
			{ {  1, MSF2, 2, PULSED },		{  5, MSF2, 2 } },
			{ {  8, MSF2, 2, PER_LINE },		{ 12, MSF2, 2 } },
		},
		[RAWTFT_FILTER_MOSAIC_DOWN_LEFT] = {
			{ { 15, MSF2, 1, PER_LINE },		{ 18, MSF2, 1 } },
			{ {  2, 0, 1, PULSED },			{  6, 0, 1 } },
			{ {  9, 0, 1, PER_LINE },		{ 13, 0, 1 } },
		},
		[RAWTFT_FILTER_UNICOLOR_TRIANGULAR] = {
			{ { 17, MSF1 | MSF2, 0, PER_LINE },	{ 20, MSF1 | MSF2 } },
			{ {  4, MSF1, 0, X_THEN_Y },		{  4, MSF1, 0, X_THEN_Y } },
			{ { 11, MSF1, 0, X_THEN_Y },		{ 11, MSF1, 0, X_THEN_Y } },
		},
		[RAWTFT_FILTER_BICOLOR_TRIANGULAR] = {
			{ { 17, MSF1, 0, PER_LINE },		{ 17, MSF1, 0, PER_LINE } },
			{ {  4, MSF1, 0, X_THEN_Y },		{  4, MSF1, 0, X_THEN_Y } },
			{ { 11, MSF1, 0, X_THEN_Y },		{ 11, MSF1, 0, X_THEN_Y } },
		},
	},
};

const struct rawtft_chip rawtft_hd66300t = {
	.name = "HD66300T",
	.sampler = &hd66300t_sampler,
	.outputs = 120,
	.lanes = 6,
	.bits = 8,
	/* OE is the latch pulse: tOWH, and the duty of 7/32 that the chip is rated at. */
	.latch_min_ns = 3000,
	.latch_max_ns = 15000,
	.latch_typical_ns = 7000,
	.latch_setup_ns = 100,		/* tFS */
	.settle_ns = 6300,		/* tDDR */
	.straps = {
		{ .name = "shl", .role = RAWTFT_STRAP_SHIFT_LEFT, .level = 1 },
		{ .name = "ds", .role = RAWTFT_STRAP_DOUBLE_RATE, .level = 1 },
		{ .name = "lf", .role = RAWTFT_STRAP_FIELD_INVERSION, .level = 0 },
		{ .name = "msf1", .role = RAWTFT_STRAP_MATRIX_1, .level = 1 },
		{ .name = "msf2", .role = RAWTFT_STRAP_MATRIX_2, .level = 1 },
	},
	.supplies = {
		{ "vcc", RAWTFT_SUPPLY_ABSOLUTE, 4500000, 5500000 },
		{ "vbb", RAWTFT_SUPPLY_NEGATIVE, 16000000, 20000000 },
		{ "vlc", RAWTFT_SUPPLY_ABSOLUTE, 4500000, 5500000, .with_logic = true,
		  .max_over_logic_uv = 300000 },
		{ "vbo", RAWTFT_SUPPLY_BELOW_LOGIC, 2000000, 4000000, .with_logic = true },
		{ "vbsb", RAWTFT_SUPPLY_BELOW_LOGIC, 2000000, 4000000, .with_logic = true },
		{ "vbsh", RAWTFT_SUPPLY_BELOW_LOGIC, 2000000, 4000000, .with_logic = true },
		{ "video", RAWTFT_SUPPLY_SWITCH },
	},
};
