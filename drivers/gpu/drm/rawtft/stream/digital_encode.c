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
	u64 pins = plan->inverted_pins;

	if (rawtft_row_polarity(plan, line))
		pins ^= plan->complement;
	if (rawtft_row_polarity(plan, (int)line - 1))
		pins ^= plan->polarity_pins;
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
		u64 pins = control_at(plan, line, word);
		bool data = slots && rawtft_within(word, marks->data, marks->data_end);

		for (half = 0; half < halves; half++, pins >>= 32)
			*out++ = cpu_to_le32((data ? *slots++ : 0) ^ lower_32_bits(pins));
	}
}

/* Shifting left reverses the order of the words, but not of the lanes in a word. */
static void code_slots(const struct rawtft_plan *plan, const struct rawtft_tone *tone, u32 place,
		       u32 line, const __le32 *pixels, u32 *slots)
{
	const struct rawtft_glass *glass = plan->glass;
	u32 spare = glass->spare_left ? plan->slots - glass->width : 0;
	bool by_codes = plan->polarity.columns && !glass->chip->ladder.split;
	bool polarity = rawtft_row_polarity(plan, line) ^ (place & 1);
	u32 per_word = glass->chip->lanes / 3;
	u32 turn, lane;

	for (turn = 0; turn < plan->slots; turn++) {
		u32 slot = glass->shift_left ? (plan->slots - 1 - turn) ^ (per_word - 1) : turn;
		u32 x = (glass->y1_right ? plan->slots - 1 - slot : slot) - spare;
		u32 pixel = x < glass->width ? le32_to_cpu(pixels[x]) : 0;
		u32 threshold = rawtft_threshold(place, slot, line, plan->dither);
		u32 lanes = 0;

		for (lane = 0; lane < 3; lane++) {
			u32 colour = glass->stripes[glass->y1_right ? 2 - lane : lane];
			bool other = by_codes && (slot + lane) & 1;
			u8 value = pixel >> (16 - 8 * colour);
			u8 code = tone->codes[polarity ^ other][threshold][colour][value];

			lanes = lanes << 8 | (other ? code ^ (u8)plan->code_mask : code);
		}
		slots[turn] = lanes;
	}
}

/* Each INV pin complements its three lanes whenever that switches fewer of their lines. */
static void spare_transitions(const struct rawtft_plan *plan, u32 *slots)
{
	u32 per_word = plan->glass->chip->lanes / 3;
	u32 lines = 3 * plan->glass->chip->bits;
	u32 turn;

	for (turn = 0; turn < plan->slots; turn++) {
		u32 before = turn < per_word ? 0 : slots[turn - per_word];

		if (2 * hweight32((slots[turn] ^ before) & plan->code_mask) > lines)
			slots[turn] ^= plan->code_mask | RAWTFT_PIN_INV1;
	}
}

void rawtft_digital_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
			   const unsigned long *stale, struct rawtft_rows *rows, void *scratch)
{
	unsigned int y, place;

	for_each_set_bit(y, stale, plan->glass->height) {
		u32 line = rawtft_scan_order(plan->glass, y);
		const __le32 *pixels = rows->get(rows, y);

		for (place = 0; place < RAWTFT_CYCLE; place++) {
			if (plan->first_place[place] != place)
				continue;
			code_slots(plan, rows->tone, place, line, pixels, scratch);
			if (plan->fewest_transitions)
				spare_transitions(plan, scratch);
			write_line(plan, line, streams[place]->lines[line], scratch);
		}
	}
}

void rawtft_digital_encode_blanking(const struct rawtft_plan *plan,
				    struct rawtft_stream *const *streams)
{
	u32 line, place;

	for (place = 0; place < RAWTFT_CYCLE; place++) {
		if (plan->first_place[place] != place)
			continue;
		for (line = plan->glass->height; line < plan->waveform.lines; line++)
			write_line(plan, line, streams[place]->lines[line], NULL);
	}
}
