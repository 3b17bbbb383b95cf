// SPDX-License-Identifier: GPL-2.0-only
/* Each chip at each size, wired like its reference board in dts/ */

#include <linux/math.h>
#include <linux/string.h>

#include "boards.h"
#include "chips/chips.h"

#define XGA	.width = 1024, .height = 768, .timing = { 65000000, 1344, 806 }
/* Slow enough for every chip. The pace makes no difference to the encoder's work. */
#define UXGA	.width = 1600, .height = 1200, .timing = { 54000000, 2160, 1250 }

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
	{ "ks0658-uxga", "samsung,ks0658", { KS0658, UXGA } },
	{ "ks0652-uxga", "samsung,ks0652", { KS0652, UXGA } },
	{ "ks0670-uxga", "samsung,ks0670", { KS0670, UXGA } },
	{ "lh168a-uxga", "sharp,lh168a", { LH168A, UXGA } },
	{ "hd66300t-480x240", "hit,hd66300t",
	  { .outputs = 120, .width = 480, .height = 240, .timing = { 9620640, 612, 262 } } },
	{ "hd66300t-720x480", "hit,hd66300t",
	  { .outputs = 120, .width = 720, .height = 480, .timing = { 26975520, 858, 524 },
	    .analog = { RAWTFT_FILTER_MOSAIC_DOWN_RIGHT, RAWTFT_SCAN_DOUBLE,
			.interleaved = true } } },
	{ }
};

struct rawtft_glass bench_glass(const struct bench_board *board)
{
	const struct of_device_id *match = rawtft_chip_matches;
	struct rawtft_glass glass = board->glass;

	while (strcmp(match->compatible, board->compatible))
		match++;

	glass.chip = match->data;
	glass.chips = DIV_ROUND_UP((glass.chip->sampler ? 1 : 3) * glass.width, glass.outputs);
	glass.stripes[0] = RAWTFT_RED;
	glass.stripes[1] = RAWTFT_GREEN;
	glass.stripes[2] = RAWTFT_BLUE;
	glass.logic_uv = glass.chip->sampler ? 5000000 : 3300000;
	glass.latch_ns = glass.chip->latch_min_ns;
	glass.gate = (struct rawtft_gate){ 5000, 2500, 1000, 1000, 1200 };

	return glass;
}
