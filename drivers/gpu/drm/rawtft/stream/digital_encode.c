// SPDX-License-Identifier: GPL-2.0-only
/* From a plan and a row of pixels to a line of data words */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "encoder.h"

/* Line n shifts row n in, and drives row n - 1. */
static u64 control_at(const struct rawtft_plan *plan, u32 line, u32 word)
{
	const struct rawtft_line_marks *marks = &plan->marks;
	bool cpv = word < marks->cpv_fall;
	u64 pins = line & 1 ? plan->complement : plan->polarity_pins;

	if (word == marks->start)
		pins |= RAWTFT_PIN_STH;
	if (line >= plan->first_latch_line &&
	    rawtft_within(word, marks->load_rise, marks->load_fall))
		pins |= RAWTFT_PIN_LOAD;
	if (cpv)
		pins |= RAWTFT_PIN_CPV;
	if (line == (cpv ? 1 : 0))
		pins |= RAWTFT_PIN_STV;
	if (!rawtft_within(line, 1, plan->glass->height + 1) ||
	    !rawtft_within(word, marks->row_on, marks->row_off))
		pins |= RAWTFT_PIN_GOE;

	return pins;
}

/* @slots holds the lanes of the data words in shift order, or is NULL for a blank line. */
static void write_line(const struct rawtft_plan *plan, u32 line, __le32 *out, const u32 *slots)
{
	const struct rawtft_line_marks *marks = &plan->marks;
	u32 halves = plan->waveform.word_bytes / sizeof(*out);
	u32 word, half;

	for (word = 0; word < plan->waveform.line_words; word++) {
		u64 pins = control_at(plan, line, word) ^ plan->invert;
		bool data = slots && rawtft_within(word, marks->data, marks->data_end);

		for (half = 0; half < halves; half++, pins >>= 32)
			*out++ = cpu_to_le32((data ? *slots++ : 0) ^ lower_32_bits(pins));
	}
}

/* Shifting left reverses the order of the words, but not of the lanes in a word. */
static void order_slots(const struct rawtft_plan *plan, const __le32 *pixels, u32 *slots)
{
	const struct rawtft_glass *glass = plan->glass;
	u32 per_word = glass->chip->lanes / 3;
	u32 spare = glass->spare_left ? plan->slots - glass->width : 0;
	u32 turn, lane;

	for (turn = 0; turn < plan->slots; turn++) {
		u32 slot = glass->shift_left ? (plan->slots - 1 - turn) ^ (per_word - 1) : turn;
		u32 x = (glass->y1_right ? plan->slots - 1 - slot : slot) - spare;
		u32 pixel = x < glass->width ? le32_to_cpu(pixels[x]) & plan->code_mask : 0;
		u32 lanes = 0;

		for (lane = 0; lane < 3; lane++) {
			u32 colour = glass->stripes[glass->y1_right ? 2 - lane : lane];

			lanes = lanes << 8 | (pixel >> (16 - 8 * colour) & 0xff);
		}
		slots[turn] = lanes;
	}
}

void rawtft_digital_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
			   const unsigned long *stale, struct rawtft_rows *rows, void *scratch)
{
	unsigned int y;

	for_each_set_bit(y, stale, plan->glass->height) {
		u32 line = rawtft_scan_order(plan->glass, y);

		order_slots(plan, rows->get(rows, y), scratch);
		write_line(plan, line, streams[0]->lines[line], scratch);
	}
}

void rawtft_digital_encode_blanking(const struct rawtft_plan *plan,
				    struct rawtft_stream *const *streams)
{
	u32 line;

	for (line = plan->glass->height; line < plan->waveform.lines; line++)
		write_line(plan, line, streams[0]->lines[line], NULL);
}
