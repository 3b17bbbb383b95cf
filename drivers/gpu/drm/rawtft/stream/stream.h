/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_STREAM_H__
#define __RAWTFT_STREAM_H__

#include <drm/rawtft/bus.h>

#include "../rawtft_glass.h"

struct rawtft_encoder;

/**
 * struct rawtft_line_marks - the words at which a line's control pins change
 * @load_rise: LOAD rises, and latches the row that the line before carried
 * @load_fall: LOAD falls
 * @row_on: GOE falls
 * @row_off: GOE rises
 * @cpv_fall: CPV, which rose at word 0, falls; STV changes here too
 * @start: the one word in which STH is high
 * @data: the first data word
 * @data_end: the first word after the data
 */
struct rawtft_line_marks {
	u32 load_rise;
	u32 load_fall;
	u32 row_on;
	u32 row_off;
	u32 cpv_fall;
	u32 start;
	u32 data;
	u32 data_end;
};

/**
 * struct rawtft_sweep - how analog chips are swept
 * @mode: the sequencer's mode
 * @rows: rows sampled in one sweep, and so the lines that it lasts
 * @count: sweeps in a field
 * @words: words in a sweep
 * @first: the sweep that samples the sequencer's step 0
 * @start: the word at which HCK1 rises and takes the start pulse
 * @shared: both rows of a sweep sample the same DAC
 */
struct rawtft_sweep {
	const struct rawtft_sampler_mode *mode;
	u32 rows;
	u32 count;
	u32 words;
	u32 first;
	u32 start;
	bool shared;
};

/**
 * struct rawtft_plan - how to turn pixels into words for one glass
 * @glass: the glass
 * @encoder: the way of making words
 * @phases: streams in a picture, played in turn; a divisor of %RAWTFT_CYCLE
 * @scratch_bytes: the memory that rawtft_encode() needs
 * @waveform: the part that the bus needs
 * @marks: the timing of a line
 * @first_latch_line: lines before this one have no latch pulse
 * @slots: groups of three outputs in the cascade, spare ones included
 * @code_mask: the bits of an XRGB8888 pixel that reach the lanes
 * @polarity_pins: pins that follow the polarity of the row being driven
 * @complement: bits that follow the polarity of the row being shifted in
 * @invert: bits that are flipped in every data word
 * @sweep: for analog chips, in place of the members from @first_latch_line on
 */
struct rawtft_plan {
	const struct rawtft_glass *glass;
	const struct rawtft_encoder *encoder;
	u32 phases;
	size_t scratch_bytes;
	struct rawtft_waveform waveform;
	struct rawtft_line_marks marks;
	u32 first_latch_line;
	u32 slots;
	u32 code_mask;
	u64 polarity_pins;
	u64 complement;
	u64 invert;
	struct rawtft_sweep sweep;
};

/**
 * struct rawtft_rows - a source of pixels
 * @get: row @y in XRGB8888, valid until the next call
 */
struct rawtft_rows {
	const __le32 *(*get)(struct rawtft_rows *rows, u32 y);
};

/* In place of a word rate: plan for a bus that keeps least times only. */
#define RAWTFT_FREE_RUNNING	0

u32 rawtft_word_rate(const struct rawtft_glass *glass);
int rawtft_plan_init(struct rawtft_plan *plan, const struct rawtft_glass *glass,
		     u32 word_rate_hz, struct rawtft_refusal *refusal);

void rawtft_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
		   const unsigned long *stale, struct rawtft_rows *rows, void *scratch);
void rawtft_encode_blanking(const struct rawtft_plan *plan, struct rawtft_stream *const *streams);

#endif
