// SPDX-License-Identifier: GPL-2.0-only
/* Gamma, dither and the choice of codes, folded into one table */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/string.h>

#include <drm/drm_mode.h>

#include "encoder.h"

static u32 intensity(const struct drm_color_lut *lut, enum rawtft_colour colour, u32 value)
{
	if (!lut)
		return value * 0x101;
	if (colour == RAWTFT_RED)
		return lut[value].red;

	return colour == RAWTFT_GREEN ? lut[value].green : lut[value].blue;
}

/* The level for a 16-bit intensity, in steps of a dither threshold. */
u32 rawtft_quarter_levels(const struct rawtft_plan *plan, u32 intensity)
{
	u32 count = plan->levels.count;
	u32 quarters = intensity * RAWTFT_THRESHOLDS * count >> 16;

	if (plan->dither == RAWTFT_DITHER_OFF)
		return round_down(quarters, RAWTFT_THRESHOLDS);

	/* There is no code above white to dither towards, so three steps are shed on the way. */
	return quarters - quarters / count;
}

static u32 level_of(const struct rawtft_plan *plan, u32 intensity, u32 threshold)
{
	return (rawtft_quarter_levels(plan, intensity) + threshold) / RAWTFT_THRESHOLDS;
}

static void fill_table(struct rawtft_tone *tone, const struct rawtft_plan *plan, u32 y,
		       bool polarity, u32 threshold)
{
	const struct rawtft_glass *glass = plan->glass;
	const enum rawtft_colour *stripes = rawtft_glass_stripes(glass, y);
	u32 lane, value;

	for (lane = 0; lane < 3; lane++) {
		enum rawtft_colour colour = stripes[glass->y1_right ? 2 - lane : lane];
		bool other = rawtft_columns_by_codes(plan) && lane & 1;
		const u8 *codes = tone->codes[polarity ^ other][threshold][colour];
		u32 *lanes = tone->rows[y].tables[polarity][threshold].lanes[colour];

		for (value = 0; value < RAWTFT_GAMMA_SIZE; value++)
			lanes[value] = codes[value] << rawtft_lane_shift(lane);
	}
}

/* Trying every entry covers whatever the board, the options and the gamma table do. */
static bool can_do_without_table(const struct rawtft_tone *tone, const struct rawtft_plan *plan,
				 u32 y, bool polarity, bool dither, const u8 *map)
{
	u32 threshold, colour, value;

	for (threshold = 0; threshold < RAWTFT_THRESHOLDS; threshold++) {
		const struct rawtft_lane_table *table = &tone->rows[y].tables[polarity][threshold];

		for (colour = 0; colour < 3; colour++) {
			for (value = 0; value < RAWTFT_GAMMA_SIZE; value++) {
				u32 sum = dither ? value - (value >> 6) + threshold : value;
				u8 code = map ? map[sum >> 2] :
					(sum & plan->code_mask) ^ tone->black;

				if (table->lanes[colour][value] != code << (16 - 8 * colour))
					return false;
			}
		}
	}

	return true;
}

static enum rawtft_coding cheapest(const struct rawtft_tone *tone, const struct rawtft_plan *plan,
				   u32 y, bool polarity, const u8 *map)
{
	if (can_do_without_table(tone, plan, y, polarity, false, map))
		return RAWTFT_CODING_MASK;
	if (can_do_without_table(tone, plan, y, polarity, true, map))
		return RAWTFT_CODING_DITHER;

	return RAWTFT_CODING_TABLE;
}

static void choose_coding(struct rawtft_tone *tone, const struct rawtft_plan *plan, u32 y)
{
	struct rawtft_slot_tone *slots = &tone->rows[y];
	enum rawtft_coding *coding = slots->coding;
	u32 polarity, threshold;

	for (polarity = 0; polarity < 2; polarity++) {
		for (threshold = 0; threshold < RAWTFT_THRESHOLDS; threshold++)
			fill_table(tone, plan, y, polarity, threshold);

		coding[polarity] = cheapest(tone, plan, y, polarity, NULL);

		memcpy(slots->map[polarity], plan->levels.codes[polarity], RAWTFT_MAP_SIZE);
		slots->before_map[polarity] = RAWTFT_CODING_TABLE;
		if (coding[polarity] == RAWTFT_CODING_TABLE && !rawtft_columns_by_codes(plan))
			slots->before_map[polarity] = cheapest(tone, plan, y, polarity,
							       slots->map[polarity]);
	}

	/* One loop then serves both polarities at once. */
	if (rawtft_columns_by_codes(plan) && coding[0] != coding[1]) {
		coding[0] = RAWTFT_CODING_TABLE;
		coding[1] = RAWTFT_CODING_TABLE;
	}
}

/**
 * rawtft_tone_init() - work out the code for every colour value
 * @tone: the result
 * @plan: the plan
 * @lut: %RAWTFT_GAMMA_SIZE entries, or NULL for a straight line
 */
void rawtft_tone_init(struct rawtft_tone *tone, const struct rawtft_plan *plan,
		      const struct drm_color_lut *lut)
{
	const struct rawtft_levels *levels = &plan->levels;
	u32 threshold, colour, value, y;

	for (threshold = 0; threshold < RAWTFT_THRESHOLDS; threshold++) {
		for (colour = 0; colour < 3; colour++) {
			for (value = 0; value < RAWTFT_GAMMA_SIZE; value++) {
				u32 at = level_of(plan, intensity(lut, colour, value), threshold);

				tone->codes[0][threshold][colour][value] = levels->codes[0][at];
				tone->codes[1][threshold][colour][value] = levels->codes[1][at];
			}
		}
	}

	tone->black = levels->codes[0][0] * 0x010101;
	for (y = 0; !plan->glass->chip->sampler && y <= plan->glass->delta; y++)
		choose_coding(tone, plan, y);
}
EXPORT_SYMBOL_IF_KUNIT(rawtft_tone_init);
