// SPDX-License-Identifier: GPL-2.0-only
/* Checks the description of a board that samples video, and reads its straps from the tables. */
#include "internal.h"

#define NEAR_CLOCKS	(TFTM_PIN(HCK1) | TFTM_PIN(HCK2) | TFTM_PIN(HCK3))
#define FAR_PINS	(TFTM_PIN(HCK1B) | TFTM_PIN(HCK2B) | TFTM_PIN(HCK3B) | TFTM_PIN(STHB))

/*
 * Table 2 gives down-right glass on one side modes 1, 5, 8, 12, 16 and 19. Of those,
 * the double-rate ones print MSF2 high. Mode 18, of the other diagonal, prints it high
 * too, so single rate has it the other way round.
 */
static bool mosaic_msf2(const struct tftm_board *b, bool double_rate)
{
	bool down_right = b->analog.pattern == TFTM_PATTERN_MOSAIC_DOWN_RIGHT;

	/* A mirror image has the other diagonal, and so have alternate columns. */
	down_right ^= b->y1_right ^ b->gate_bottom_up ^ b->analog.interleaved;
	return down_right == double_rate;
}

/* Table 1. */
static u32 matrix_straps(const struct tftm_board *b, bool double_rate)
{
	switch (b->analog.pattern) {
	case TFTM_PATTERN_STRIPE:
		return TFTM_PIN(MSF1) | TFTM_PIN(MSF2);
	case TFTM_PATTERN_UNICOLOR_TRIANGULAR:
		return TFTM_PIN(MSF1) | (double_rate ? 0 : TFTM_PIN(MSF2));
	case TFTM_PATTERN_BICOLOR_TRIANGULAR:
		return TFTM_PIN(MSF1);
	default:
		return mosaic_msf2(b, double_rate) ? TFTM_PIN(MSF2) : 0;
	}
}

int tftm_sampler_read_board(struct tftm *m, char *why)
{
	const struct tftm_sampling *limits = m->chip->sampling;
	const struct tftm_analog_board *analog = &m->board.analog;
	u32 unit = m->chip->outputs * (analog->interleaved ? 2 : 1);
	const struct tftm_board *b = &m->board;
	bool double_rate = b->height == 2 * limits->rows;
	u32 dacs = analog->dac_count ?: TFTM_MAX_LANES;

	if (b->width % unit || b->width > limits->most_columns)
		return tftm_refuse(why, "%u dots are no multiple of %u up to %u", b->width, unit,
				   limits->most_columns);
	if (b->chip_count * m->chip->outputs != b->width)
		return tftm_refuse(why, "%u chips leave spare outputs", b->chip_count);
	if (b->height != limits->rows && !double_rate)
		return tftm_refuse(why, "%u rows are neither %u nor %u", b->height, limits->rows,
				   2 * limits->rows);
	if ((u32)analog->pattern >= TFTM_PATTERN_COUNT)
		return tftm_refuse(why, "no such filter pattern");
	if (analog->sequence_offset > 1)
		return tftm_refuse(why, "the sequence begins at most a sweep early");
	if (dacs != 3 && dacs != TFTM_MAX_LANES)
		return tftm_refuse(why, "%u DACs are neither 3 nor 6", dacs);
	if (analog->video_count &&
	    (analog->video_count != 2 || analog->video_uv[0] >= analog->video_uv[1] ||
	     !tftm_levels_are_sane(analog->video_uv, 2)))
		return tftm_refuse(why, "the video needs two levels, the lower first");

	m->straps = matrix_straps(b, double_rate) | (double_rate ? TFTM_PIN(DS) : 0) |
		    (analog->field_inversion ? 0 : TFTM_PIN(LF)) |
		    (b->shift_left ? TFTM_PIN(SHL) : 0);
	m->info.pins = NEAR_CLOCKS | (analog->interleaved ? FAR_PINS : 0);
	m->info.lanes = dacs;
	m->info.bits = TFTM_DAC_BITS;
	return 0;
}
