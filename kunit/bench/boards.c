// SPDX-License-Identifier: GPL-2.0-only
/* The reference boards of dts/, and a KS0670 at XGA to compare the chips by */

#include <linux/math.h>
#include <linux/string.h>

#include "boards.h"
#include "chips/chips.h"

#define XGA	.width = 1024, .height = 768, .timing = { 65000000, 1344, 806 }
#define UXGA	.width = 1600, .height = 1200, .timing = { 162000000, 2160, 1250 }

#define KS0652	.outputs = 309, .shift_left = true
#define KS0658	.outputs = 384, .data_inversion = true, .vcom_drive = RAWTFT_VCOM_COMPLEMENT, \
		.vcom_uv = { 500000, 4500000 },						\
		.references_uv = { 4000000, 3821000, 3168000, 2757000, 2484000,		\
				   2079000, 1876000, 1618000, 1216000, 1000000 }
#define KS0670	.outputs = 402, .data_inversion = true, .shift_left = true, .double_edge = true
#define LH168A	.outputs = 384, .data_inversion = true, .shift_left = true,		\
		.vcom_drive = RAWTFT_VCOM_LADDER_SWAP

const struct bench_board bench_boards[] = {
	{ "ks0658-xga", "samsung,ks0658", { KS0658, XGA } },
	{ "ks0652-xga", "samsung,ks0652",
	  { KS0652, .width = 1024, .height = 768, .timing = { 54000000, 1152, 781 } } },
	{ "ks0670-xga", "samsung,ks0670", { KS0670, XGA } },
	{ "lh168a-xga", "sharp,lh168a", { LH168A, XGA } },
	{ "ks0670-uxga", "samsung,ks0670", { KS0670, UXGA } },
	{ "ks0652-svga", "samsung,ks0652",
	  { .outputs = 300, .width = 800, .height = 600, .timing = { 40000000, 1056, 628 } } },
	{ "ks0670-sxga", "samsung,ks0670",
	  { .outputs = 384, .data_inversion = true, .width = 1280, .height = 1024,
	    .timing = { 108000000, 1688, 1066 } } },
	{ "at080tn03", "rawtft,digital-glass",
	  { .outputs = 2400, .width = 800, .height = 480, .timing = { 36279600, 1234, 490 },
	    .line = { true, { -14, 14 }, { 0, 64 }, { -14, 980 }, { 60, 62 }, { 178, 179 }, 3,
		      179 } } },
	{ "analog-480x234", "rawtft,analog-glass",
	  { .outputs = 1440, .width = 480, .height = 234, .timing = { 10176000, 640, 265 },
	    .vcom_drive = RAWTFT_VCOM_COMPLEMENT,
	    .line = { true, { -40, 0 }, { 0, 40 }, { -40, 40 }, { 20, 60 }, { 120, 121 }, 20,
		      121 } } },
	{ "hd66300t-480x240", "hit,hd66300t",
	  { .outputs = 120, .width = 480, .height = 240, .timing = { 9620640, 612, 262 } } },
	{ "hd66300t-720x480", "hit,hd66300t",
	  { .outputs = 120, .width = 720, .height = 480, .timing = { 26975520, 858, 524 },
	    .analog = { RAWTFT_FILTER_MOSAIC_DOWN_RIGHT, RAWTFT_SCAN_DOUBLE,
			.interleaved = true } } },
	{ }
};

/* What the nodes of the two boards with no named chip make of their templates */
static const struct rawtft_chip unnamed_digital = {
	.name = "source driver", .outputs = 2400, .lanes = 3, .bits = 6, .ladder.split = true,
	.ladder.references = 2, .speeds = { { .max_clock_hz = 200000000 } },
};

static const struct rawtft_sampler one_clock = { .plain = true, .one_clock = true };

static const struct rawtft_chip unnamed_analog = {
	.name = "source driver", .sampler = &one_clock, .outputs = 1440, .lanes = 3, .bits = 8,
	.speeds = { { .max_clock_hz = 200000000 } },
};

struct rawtft_glass bench_glass(const struct bench_board *board)
{
	const struct of_device_id *match = rawtft_chip_matches;
	struct rawtft_glass glass = board->glass;

	while (strcmp(match->compatible, board->compatible))
		match++;

	glass.chip = match->data;
	if (glass.chip->from_node)
		glass.chip = glass.chip->sampler ? &unnamed_analog : &unnamed_digital;
	glass.chips = DIV_ROUND_UP((rawtft_has_sequencer(glass.chip) ? 1 : 3) * glass.width,
				   glass.outputs);
	glass.stripes[0] = RAWTFT_RED;
	glass.stripes[1] = RAWTFT_GREEN;
	glass.stripes[2] = RAWTFT_BLUE;
	glass.logic_uv = glass.chip->sampler ? 5000000 : 3300000;
	glass.latch_ns = glass.chip->latch_min_ns;
	glass.gate = (struct rawtft_gate){ 5000, 2500, 1000, 1000, 1200 };

	return glass;
}
