// SPDX-License-Identifier: GPL-2.0-only
/* From a plan and a row of pixels to a line of words */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "stream.h"

static bool within(u32 word, u32 from, u32 to)
{
	return word >= from && word < to;
}

/* Line n shifts row n in, and drives row n - 1. */
static u64 control_at(const struct rawtft_plan *plan, u32 line, u32 word)
{
	const struct rawtft_line_marks *marks = &plan->marks;
	bool cpv = word < marks->cpv_fall;
	u64 pins = line & 1 ? plan->complement : plan->polarity_pins;

	if (word == marks->start)
		pins |= RAWTFT_PIN_STH;
	if (line >= plan->first_latch_line && within(word, marks->load_rise, marks->load_fall))
		pins |= RAWTFT_PIN_LOAD;
	if (cpv)
		pins |= RAWTFT_PIN_CPV;
	if (line == (cpv ? 1 : 0))
		pins |= RAWTFT_PIN_STV;
	if (!within(line, 1, plan->glass->height + 1) ||
	    !within(word, marks->row_on, marks->row_off))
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
		bool data = slots && within(word, marks->data, marks->data_end);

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

/**
 * rawtft_encode_scratch_bytes() - size of the scratch memory for rawtft_encode_row()
 * @plan: the plan
 *
 * Return: bytes.
 */
size_t rawtft_encode_scratch_bytes(const struct rawtft_plan *plan)
{
	return plan->slots * sizeof(u32);
}
EXPORT_SYMBOL_IF_KUNIT(rawtft_encode_scratch_bytes);

/**
 * rawtft_encode_row() - write the line that carries one row of the picture
 * @plan: the plan
 * @stream: written, never read
 * @y: the row, from the top
 * @pixels: the row in XRGB8888
 * @scratch: rawtft_encode_scratch_bytes() of ordinary memory
 */
void rawtft_encode_row(const struct rawtft_plan *plan, struct rawtft_stream *stream,
		       u32 y, const __le32 *pixels, void *scratch)
{
	u32 line = plan->glass->bottom_up ? plan->glass->height - 1 - y : y;

	order_slots(plan, pixels, scratch);
	write_line(plan, line, stream->lines[line], scratch);
}
EXPORT_SYMBOL_IF_KUNIT(rawtft_encode_row);

/**
 * rawtft_encode_blanking() - write the lines that carry no row
 * @plan: the plan
 * @stream: written, never read
 */
void rawtft_encode_blanking(const struct rawtft_plan *plan, struct rawtft_stream *stream)
{
	u32 line;

	for (line = plan->glass->height; line < plan->waveform.lines; line++)
		write_line(plan, line, stream->lines[line], NULL);
}
EXPORT_SYMBOL_IF_KUNIT(rawtft_encode_blanking);
