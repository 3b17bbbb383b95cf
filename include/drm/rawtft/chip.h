/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_CHIP_H__
#define __RAWTFT_CHIP_H__

#include <linux/types.h>

#define RAWTFT_MAX_CHIP_SUPPLIES	6
#define RAWTFT_MAX_STRAPS		5
#define RAWTFT_MAX_REFERENCES		18

/**
 * struct rawtft_supply - one rail of a source driver
 * @name: the node's property, without "-supply"
 * @min_uv: lowest operating voltage
 * @max_uv: highest operating voltage; 0 for a rail that only switches
 *	references, which may be absent and must not exceed the analog rail
 */
struct rawtft_supply {
	const char *name;
	u32 min_uv;
	u32 max_uv;
};

/**
 * enum rawtft_strap_role - what a strap pin selects
 * @RAWTFT_STRAP_SHIFT_LEFT: the last output is loaded first
 * @RAWTFT_STRAP_FEWER_OUTPUTS: &rawtft_chip.fewer_outputs are in use
 * @RAWTFT_STRAP_DOUBLE_EDGE: both clock edges take data
 */
enum rawtft_strap_role {
	RAWTFT_STRAP_SHIFT_LEFT,
	RAWTFT_STRAP_FEWER_OUTPUTS,
	RAWTFT_STRAP_DOUBLE_EDGE,
};

/**
 * struct rawtft_strap - a mode pin, hard-wired or on a GPIO
 * @name: the node's property, without "-gpios"
 * @role: what it selects
 * @level: the level that selects it
 */
struct rawtft_strap {
	const char *name;
	enum rawtft_strap_role role;
	bool level;
};

/**
 * struct rawtft_speed - one column of a datasheet's AC table
 * @double_edge: the edge mode that it is for
 * @min_logic_uv: it holds from this logic supply upwards
 * @max_clock_hz: the stricter of the frequency and period limits. Pins change
 *	half a word away from the sampling edge, so at this rate half a word
 *	must cover every set-up and hold time.
 * @latch_to_start_clocks: from the end of the latch pulse to the start pulse
 */
struct rawtft_speed {
	bool double_edge;
	u32 min_logic_uv;
	u32 max_clock_hz;
	u32 latch_to_start_clocks;
};

/**
 * struct rawtft_ladder - the references of a chip's D/A converters
 * @references: number of reference pins
 * @split: the first half serves one polarity and the second half the other,
 *	chosen by a POL pin; without it the board has to toggle VCOM
 * @may_rise: the references may rise with their number, as well as fall
 * @rail_margin_uv: least distance of a reference from either analog rail
 * @middle_margin_uv: if @split, least distance from half the analog supply
 */
struct rawtft_ladder {
	u32 references;
	bool split;
	bool may_rise;
	u32 rail_margin_uv;
	u32 middle_margin_uv;
};

/**
 * struct rawtft_chip - all that rawtft knows about a source driver
 * @name: for messages only
 * @outputs: column outputs, a multiple of @lanes
 * @fewer_outputs: the smaller count that a strap selects, or 0
 * @lanes: dots in a word, 3 or 6
 * @bits: bits in a dot, 6 or 8
 * @data_inversion: a pin for each three lanes complements them
 * @ladder: the references
 * @latch_min_clocks: least width of the latch pulse, in clocks
 * @latch_min_ns: least width of the latch pulse, in time
 * @latch_max_ns: greatest width of the latch pulse, or 0
 * @last_data_clocks: from the last data word to the latch pulse
 * @settle_ns: from the end of the latch pulse until the outputs are accurate
 * @speeds: the AC table, in any order; unused entries are zero
 * @straps: the mode pins; unused entries are zero
 * @supplies: in power-up order, logic first and analog second
 */
struct rawtft_chip {
	const char *name;
	u32 outputs;
	u32 fewer_outputs;
	u32 lanes;
	u32 bits;
	bool data_inversion;
	struct rawtft_ladder ladder;
	u32 latch_min_clocks;
	u32 latch_min_ns;
	u32 latch_max_ns;
	u32 last_data_clocks;
	u32 settle_ns;
	struct rawtft_speed speeds[4];
	struct rawtft_strap straps[RAWTFT_MAX_STRAPS];
	struct rawtft_supply supplies[RAWTFT_MAX_CHIP_SUPPLIES];
};

#endif
