/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_SAMPLER_H__
#define __RAWTFT_SAMPLER_H__

#include <linux/bits.h>
#include <linux/types.h>

enum rawtft_filter {
	RAWTFT_FILTER_STRIPE,
	RAWTFT_FILTER_MOSAIC_DOWN_RIGHT,
	RAWTFT_FILTER_MOSAIC_DOWN_LEFT,
	RAWTFT_FILTER_UNICOLOR_TRIANGULAR,
	RAWTFT_FILTER_BICOLOR_TRIANGULAR,
	RAWTFT_FILTER_COUNT,
};

enum rawtft_scan {
	RAWTFT_SCAN_SINGLE,
	RAWTFT_SCAN_DOUBLE_INTERLACED,
	RAWTFT_SCAN_DOUBLE,
	RAWTFT_SCAN_COUNT,
};

/* The sequencer changes between the Vx and the Vy inputs at every step. */
#define RAWTFT_MODE_ALTERNATES	BIT(0)
/* Step 0 takes the Vx inputs whatever FD is; otherwise FD low selects Vy. */
#define RAWTFT_MODE_STARTS_ON_X	BIT(1)
/* FD is high in both fields, after a low pulse. */
#define RAWTFT_MODE_FD_HIGH	BIT(2)

/**
 * struct rawtft_sampler_mode - one cell of an analog chip's table of modes
 * @number: the datasheet's name for it
 * @matrix: the straps of the colour sequencer
 * @rotation: how many inputs, modulo 3, an output moves on at each step
 * @flags: RAWTFT_MODE_*
 */
struct rawtft_sampler_mode {
	u8 number;
	u8 matrix;
	u8 rotation;
	u8 flags;
};

/**
 * struct rawtft_sampler - a chip that samples video
 * @max_dots: in a row
 * @rows: at single rate; double rate has twice as many
 * @min_clock_ns: least period of HCK. A sixth of it must cover the gaps between
 *	the phases and the start pulse's hold time, and a third its set-up time.
 * @max_clock_ns: greatest period of HCK
 * @min_line_ns: least period of OE
 * @max_line_ns: greatest period of OE
 * @sync_edges: rising edges of OE from a change of FD until the sequencer is in
 *	step, at single and at double rate
 * @video_above_negative_uv: least distance of the video from the negative supply
 * @video_below_logic_uv: least distance of the video from the logic supply
 * @modes: by filter as chips on one side see it, by scan, and per line or per field
 * @plain: it has three inputs and no colour sequencer. A pixel is three dots, VCOM
 *	toggles, and of the members above only the periods of HCK count.
 * @one_clock: it samples three dots at once on HCK1, not one on each of three phases
 */
struct rawtft_sampler {
	u32 max_dots;
	u32 rows;
	u32 min_clock_ns;
	u32 max_clock_ns;
	u32 min_line_ns;
	u32 max_line_ns;
	u32 sync_edges[2];
	u32 video_above_negative_uv;
	u32 video_below_logic_uv;
	struct rawtft_sampler_mode modes[RAWTFT_FILTER_COUNT][RAWTFT_SCAN_COUNT][2];
	bool plain;
	bool one_clock;
};

#endif
