/* SPDX-License-Identifier: GPL-2.0-only */
/* Private to the analog encoder's two files */
#ifndef __RAWTFT_SWEEP_H__
#define __RAWTFT_SWEEP_H__

#include "encoder.h"

/* The DAC code just below VCOM. */
#define NO_FIELD	0x7f
#define BLANK_WORD	(NO_FIELD * (U64_MAX / 0xff))

/* The lanes of a sweep: each entry serves 1 << @shift words, and word 0 is @lead into the first. */
struct video {
	u64 *entries;
	u32 shift;
	u32 lead;
};

/* One sweep of one field. A line of the stream is an OE period. */
struct field_sweep {
	const struct rawtft_plan *plan;
	u32 phase;
	int period;	/* its first OE period, counted from the field's sweep 0 */
	int line;	/* the same in the stream; may lie outside it */
	int step;	/* the first of the sequencer's steps that it samples */
	u32 skew;	/* words until HCK's period begins */
};

static inline bool is_plain(const struct rawtft_plan *plan)
{
	return plan->glass->chip->sampler->plain;
}

static inline u32 columns(const struct rawtft_glass *glass)
{
	return glass->width * rawtft_glass_dots_per_pixel(glass);
}

static inline bool is_interlaced(const struct rawtft_plan *plan)
{
	return plan->glass->analog.scan == RAWTFT_SCAN_DOUBLE_INTERLACED;
}

/* The scan's row that takes @step; out of range in the blanking. */
static inline u32 row_of(const struct field_sweep *at, int step)
{
	return step - (is_interlaced(at->plan) && at->phase & 1 ? RAWTFT_INTERLACE_STEP : 0);
}

static inline bool field_fd(const struct field_sweep *at)
{
	return !(at->phase & 1) || at->plan->sweep.mode->flags & RAWTFT_MODE_FD_HIGH;
}

static inline u64 blank_lanes(const struct rawtft_plan *plan)
{
	return BLANK_WORD & 0x00ffffff00ffffff & plan->waveform.pins;
}

void rawtft_sweep_video(const struct field_sweep *at, const u8 *levels, struct video *video);
u8 rawtft_sweep_level(const struct field_sweep *at, const __le64 *words, u32 turn);

#endif
