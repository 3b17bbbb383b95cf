// SPDX-License-Identifier: GPL-2.0-only
/* Gamma, dither and the choice of codes, folded into one table */

#include <kunit/visibility.h>
#include <linux/export.h>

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

static u32 level_of(const struct rawtft_plan *plan, u32 intensity, u32 threshold)
{
	u32 count = plan->levels.count;
	u32 quarters = intensity * RAWTFT_THRESHOLDS * count >> 16;

	if (plan->dither == RAWTFT_DITHER_OFF)
		return quarters / RAWTFT_THRESHOLDS;

	/* There is no code above white to dither towards, so three steps are shed on the way. */
	return (quarters - quarters / count + threshold) / RAWTFT_THRESHOLDS;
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
	u32 threshold, colour, value;

	for (threshold = 0; threshold < RAWTFT_THRESHOLDS; threshold++) {
		for (colour = 0; colour < 3; colour++) {
			for (value = 0; value < RAWTFT_GAMMA_SIZE; value++) {
				u32 at = level_of(plan, intensity(lut, colour, value), threshold);

				tone->codes[0][threshold][colour][value] = levels->codes[0][at];
				tone->codes[1][threshold][colour][value] = levels->codes[1][at];
			}
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(rawtft_tone_init);
