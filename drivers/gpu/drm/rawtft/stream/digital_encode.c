// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a plan and a row of pixels to a line of data words. A "turn" counts the
 * slots in the order in which they are sent.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/sort.h>
#include <linux/string.h>

#include "encoder.h"
#include "pack.h"

/* Both ends of the data and of the row's own pixels, and the edges of control pins. */
#define MAX_CUTS	(4 + RAWTFT_LINE_EDGES)

/**
 * struct layout - what all lines have in common
 * @plan: the plan
 * @tone: the codes
 * @per_word: slots in a word
 * @first: the first slot with a pixel
 * @direct: the first slot that is read straight from the row
 * @direct_end: the first after it that is not
 * @padded: a pixel for each of the other slots; black for the spare ones
 * @cuts: rising turns, between which neither the control pins nor the source change
 */
struct layout {
	const struct rawtft_plan *plan;
	const struct rawtft_tone *tone;
	u32 per_word;
	u32 first;
	u32 direct;
	u32 direct_end;
	__le32 *padded;
	u32 cuts[MAX_CUTS];
};

/* One line of one stream, while it is written. */
struct line {
	const struct layout *layout;
	const struct rawtft_slot_tone *tone;
	u32 row;	/* of the scan */
	u32 place;
	bool polarity;
	int aim;	/* the parity of the slots that @pack is prepared for, or -1 */
	struct rawtft_pack pack;
};

static int compare_turns(const void *a, const void *b)
{
	return *(const u32 *)a - *(const u32 *)b;
}

static u32 turn_at(const struct layout *layout, u32 word)
{
	const struct rawtft_line_marks *marks = &layout->plan->marks;

	return (clamp(word, marks->data, marks->data_end) - marks->data) * layout->per_word;
}

static void layout_init(struct layout *layout, const struct rawtft_plan *plan,
			const struct rawtft_tone *tone, __le32 *padded)
{
	const struct rawtft_glass *glass = plan->glass;
	u32 per_word = glass->chip->lanes / 3;
	u32 first = glass->spare_left != glass->y1_right ? plan->slots - glass->width : 0;
	unsigned int i;

	*layout = (struct layout){
		.plan = plan,
		.tone = tone,
		.per_word = per_word,
		.first = first,
		.padded = memset(padded, 0, plan->slots * sizeof(*padded)),
	};
	if (!glass->y1_right) {
		layout->direct = round_up(first, per_word);
		layout->direct_end = round_down(first + glass->width, per_word);
	}

	layout->cuts[1] = glass->shift_left ? plan->slots - layout->direct : layout->direct;
	layout->cuts[2] = glass->shift_left ? plan->slots - layout->direct_end : layout->direct_end;
	layout->cuts[3] = plan->slots;
	rawtft_line_edges(plan, layout->cuts + 4);
	for (i = 4; i < MAX_CUTS; i++)
		layout->cuts[i] = turn_at(layout, layout->cuts[i]);
	sort(layout->cuts, MAX_CUTS, sizeof(*layout->cuts), compare_turns, NULL);
}

/* Copies the pixels that cannot be read where they are. */
static void pad_row(const struct layout *layout, const __le32 *pixels)
{
	const struct rawtft_glass *glass = layout->plan->glass;
	__le32 *padded = layout->padded + layout->first;
	u32 last = glass->width - 1;
	u32 x;

	if (glass->y1_right) {
		for (x = 0; x <= last; x++)
			padded[x] = pixels[last - x];
	} else {
		/* Either may share its word with a spare slot. */
		padded[0] = pixels[0];
		padded[last] = pixels[last];
	}
}

/* Prepares for pairs that begin at @slot, or at any multiple of two slots from it. */
static void aim_pack(struct line *line, u32 slot)
{
	const struct rawtft_slot_tone *tone = line->tone;
	const struct rawtft_plan *plan = line->layout->plan;
	u32 first = rawtft_threshold(line->place, slot, line->row, plan->dither);
	u32 second = rawtft_threshold(line->place, slot + 1, line->row, plan->dither);
	bool by_codes = rawtft_columns_by_codes(plan);
	struct rawtft_pack *pack = &line->pack;
	bool odd = slot & 1;

	line->aim = odd;
	pack->tables[0] = &tone->tables[line->polarity ^ (by_codes && odd)][first];
	pack->tables[1] = &tone->tables[line->polarity ^ (by_codes && !odd)][second];
	pack->thresholds = ((u64)second << 32 | first) * 0x010101;
	pack->flip = tone->coding[line->polarity] == RAWTFT_CODING_TABLE ? 0 :
		     rawtft_both_halves(line->layout->tone->black);
	/* Every second output has the other polarity. */
	if (by_codes)
		pack->flip ^= rol64(0x00ff00ff0000ff00, 32 * odd) &
			      rawtft_both_halves(plan->code_mask);
}

/* @source holds the pixel of @slot, which is the lower one of the first pair. */
static void write_pairs(struct line *line, __le64 *out, const __le32 *source, u32 slot, u32 pairs,
			enum rawtft_finish finish)
{
	if (line->layout->plan->fewest_transitions)
		finish = RAWTFT_FINISH_FEWEST;
	if (line->aim != (slot & 1))
		aim_pack(line, slot);
	rawtft_packers[line->tone->coding[line->polarity]][finish](&line->pack, out, source, pairs);
}

static void write_single(struct line *line, __le32 *out, __le32 pixel, u32 slot)
{
	__le32 pair[2] = { pixel };
	__le64 words;

	write_pairs(line, &words, pair, slot, 1, RAWTFT_FINISH_STRAIGHT);
	*out = cpu_to_le32(lower_32_bits(le64_to_cpu(words)));
}

/*
 * Words of three lanes go two at a time wherever they fill an aligned 64 bits,
 * unless each has to be compared with the one before.
 */
static void write_narrow_run(struct line *line, __le32 *out, const __le32 *source, u32 slot,
			     u32 count)
{
	const struct rawtft_plan *plan = line->layout->plan;
	bool left = plan->glass->shift_left;

	while (count) {
		int done = round_down(count, 2);

		if (done && IS_ALIGNED((unsigned long)out, sizeof(u64)) &&
		    !plan->fewest_transitions) {
			write_pairs(line, (__le64 *)out, source - left, slot - left, done / 2,
				    left ? RAWTFT_FINISH_SWAPPED : RAWTFT_FINISH_STRAIGHT);
		} else {
			write_single(line, out, *source, slot);
			done = 1;
		}
		out += done;
		count -= done;
		source += left ? -done : done;
		slot += left ? -done : done;
	}
}

/* Shifting left reverses the order of the words, but not of the lanes in a word. */
static void write_data(const struct layout *layout, u32 y, u32 place,
		       const struct rawtft_stream *stream, const __le32 *pixels)
{
	const struct rawtft_plan *plan = layout->plan;
	u32 row = rawtft_scan_order(plan->glass, y), number = row + plan->glass->lead_rows;
	__le32 *out = stream->lines[number] + plan->marks.data * plan->waveform.word_bytes;
	bool left = plan->glass->shift_left, wide = layout->per_word == 2;
	struct line line = {
		.layout = layout,
		.tone = &layout->tone->rows[y & plan->glass->delta],
		.row = row,
		.place = place,
		.polarity = rawtft_row_polarity(plan, row) ^ (place & 1),
		.aim = -1,
		.pack = { .step = left ? -2 : 2, .code_mask = plan->code_mask },
	};
	unsigned int i;

	for (i = 0; i < MAX_CUTS - 1; i++) {
		u32 turn = layout->cuts[i], count = layout->cuts[i + 1] - turn;
		u32 slot = left ? plan->slots - layout->per_word - turn : turn;
		const __le32 *source;

		if (!count)
			continue;

		source = rawtft_within(slot, layout->direct, layout->direct_end) ?
			 pixels + (slot - layout->first) : layout->padded + slot;
		line.pack.pins = rawtft_line_pins(plan, number, plan->marks.data + (turn >> wide));
		if (wide) {
			write_pairs(&line, (__le64 *)(out + turn), source, slot, count / 2,
				    RAWTFT_FINISH_STRAIGHT);
		} else {
			line.pack.pins = rawtft_both_halves(line.pack.pins);
			write_narrow_run(&line, out + turn, source, slot, count);
		}
	}
}

void rawtft_digital_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
			   const unsigned long *stale, struct rawtft_rows *rows, void *scratch)
{
	struct layout layout;
	unsigned int y, place;

	layout_init(&layout, plan, rows->tone, scratch);

	for_each_set_bit(y, stale, plan->glass->height) {
		const __le32 *pixels = rows->get(rows, y);

		pad_row(&layout, pixels);
		for (place = 0; place < RAWTFT_CYCLE; place++)
			if (plan->first_place[place] == place)
				write_data(&layout, y, place, streams[place], pixels);
	}
}

static void write_blank_line(const struct rawtft_plan *plan, u32 line, void *out)
{
	u32 edges[RAWTFT_LINE_EDGES], word, next = 0;
	u64 pins = 0;

	rawtft_line_edges(plan, edges);
	for (word = 0; word < plan->waveform.line_words; word++) {
		if (word == next) {
			pins = rawtft_line_pins(plan, line, word);
			next = rawtft_next_edge(edges, RAWTFT_LINE_EDGES, word, U32_MAX);
		}
		if (plan->waveform.word_bytes == sizeof(u64))
			((__le64 *)out)[word] = cpu_to_le64(pins);
		else
			((__le32 *)out)[word] = cpu_to_le32(lower_32_bits(pins));
	}
}

/* The rows' lines too, so that a new picture costs their data words only. */
void rawtft_digital_encode_blanking(const struct rawtft_plan *plan,
				    struct rawtft_stream *const *streams)
{
	u32 line, place;

	for (place = 0; place < RAWTFT_CYCLE; place++) {
		if (plan->first_place[place] != place)
			continue;
		for (line = 0; line < plan->waveform.lines; line++)
			write_blank_line(plan, line, streams[place]->lines[line]);
	}
}
