// SPDX-License-Identifier: GPL-2.0-only
/* Templates for chips that only the glass's node describes */

#include <drm/rawtft/sampler.h>

#include "chips.h"

#define LOGIC		{ .name = "vdd1" }
#define ANALOG		{ .name = "vdd2" }
#define DIRECTION	{ .name = "shl", .role = RAWTFT_STRAP_SHIFT_LEFT, .level = 0 }

/*
 * The limits hold where the node gives neither them nor a waveform. None is laxer
 * than a named chip's, and the gaps around the latch pulse are those of controllers
 * that are known to work.
 */
const struct rawtft_chip rawtft_generic_digital = {
	.name = "source driver",
	.from_node = true,
	.data_inversion = true,
	.pol_may_touch_latch = true,
	.ladder = { .rail_margin_uv = 100000 },
	.latch_min_clocks = 3,
	.latch_min_ns = 500,
	.latch_setup_ns = 1000,
	.last_data_clocks = 1,
	.settle_ns = 10000,
	.speeds = { { .max_clock_hz = 40000000, .latch_to_start_clocks = 8 } },
	.straps = { DIRECTION },
	.supplies = { LOGIC, ANALOG, { .name = "vgma", .limits = RAWTFT_SUPPLY_SWITCH } },
};

static const struct rawtft_sampler generic_sampler = { .plain = true };

const struct rawtft_chip rawtft_generic_analog = {
	.name = "source driver",
	.from_node = true,
	.sampler = &generic_sampler,
	.lanes = 3,
	.bits = 8,
	.latch_min_ns = 4000,
	.last_data_clocks = 1,
	.settle_ns = 20000,
	.speeds = { { .max_clock_hz = 11000000, .latch_to_start_clocks = 8 } },
	.straps = { DIRECTION },
	.supplies = { LOGIC, ANALOG, { .name = "video", .limits = RAWTFT_SUPPLY_SWITCH } },
};
