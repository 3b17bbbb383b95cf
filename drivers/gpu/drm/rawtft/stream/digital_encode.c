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
#include "vector.h"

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
 * @padded: a pixel for each of the other slots
 * @coded: for the vector loops, room for the slots in their own order, and in that of sending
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
	__le32 *coded[2];
	u32 cuts[MAX_CUTS];
};

/* One line of one stream, while it is written. */
struct line {
	const struct layout *layout;
	const struct rawtft_slot_tone *tone;
	const __le32 *pixels;
	__le32 *out;	/* the first data word */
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
			const struct rawtft_rows *rows, __le32 *scratch)
{
	const struct rawtft_glass *glass = plan->glass;
	u32 per_word = glass->chip->lanes / 3;
	u32 first = glass->spare_left != glass->y1_right ? plan->slots - glass->width : 0;
	unsigned int i;

	*layout = (struct layout){
		.plan = plan,
		.tone = rows->tone,
		.per_word = per_word,
		.first = first,
		.padded = scratch,
	};
	memset32((__force u32 *)scratch, (__force u32)rows->spare, plan->slots);
	for (i = 0; i < ARRAY_SIZE(layout->coded); i++) {
		scratch = PTR_ALIGN(scratch + plan->slots + RAWTFT_VECTOR_MARGIN, 64);
		scratch = (__le32 *)memset(scratch, 0, 4 * RAWTFT_VECTOR_MARGIN) +
			RAWTFT_VECTOR_MARGIN;
		layout->coded[i] = scratch;
	}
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
	if (line->aim != (slot & 1))
		aim_pack(line, slot);
	rawtft_packers[line->tone->coding[line->polarity]][finish](&line->pack, out, source, pairs);
}

static void write_single(struct line *line, __le32 *out, __le32 pixel, u32 slot,
			 enum rawtft_finish finish)
{
	__le32 pair[2] = { pixel };
	__le64 words;

	write_pairs(line, &words, pair, slot, 1, finish);
	*out = cpu_to_le32(lower_32_bits(le64_to_cpu(words)));
}

static enum rawtft_finish finish_of(const struct rawtft_plan *plan)
{
	return plan->fewest_transitions ? RAWTFT_FINISH_FEWEST : RAWTFT_FINISH_STRAIGHT;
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
			write_single(line, out, *source, slot, finish_of(plan));
			done = 1;
		}
		out += done;
		count -= done;
		source += left ? -done : done;
		slot += left ? -done : done;
	}
}

/* For both slots of a pair, from @turn to the next cut. */
static u64 pins_at(const struct line *line, u32 turn)
{
	const struct rawtft_plan *plan = line->layout->plan;
	bool wide = line->layout->per_word == 2;
	u64 pins = rawtft_line_pins(plan, line->row + plan->glass->lead_rows,
				    plan->marks.data + (turn >> wide));

	return wide ? pins : rawtft_both_halves(pins);
}

static const __le32 *source_of(const struct line *line, u32 slot)
{
	const struct layout *layout = line->layout;

	return rawtft_within(slot, layout->direct, layout->direct_end) ?
	       line->pixels + (slot - layout->first) : layout->padded + slot;
}

/* Shifting left reverses the order of the words, but not of the lanes in a word. */
static void write_portably(struct line *line)
{
	const struct layout *layout = line->layout;
	const struct rawtft_plan *plan = layout->plan;
	bool left = plan->glass->shift_left;
	unsigned int i;

	line->pack.step = left ? -2 : 2;
	for (i = 0; i < MAX_CUTS - 1; i++) {
		u32 turn = layout->cuts[i], count = layout->cuts[i + 1] - turn;
		u32 slot = left ? plan->slots - layout->per_word - turn : turn;

		if (!count)
			continue;

		line->pack.pins = pins_at(line, turn);
		if (layout->per_word == 2)
			write_pairs(line, (__le64 *)(line->out + turn), source_of(line, slot), slot,
				    count / 2, finish_of(plan));
		else
			write_narrow_run(line, line->out + turn, source_of(line, slot), slot,
					 count);
	}
}

/* Codes the slots up to @end, which have one source. What no vector loop can do, pack.c does. */
static void code_slots(struct line *line, u32 slot, u32 end)
{
	const struct rawtft_plan *plan = line->layout->plan;
	enum rawtft_coding coding = line->tone->coding[line->polarity];
	const __le32 *source = source_of(line, slot);
	__le32 *coded = line->layout->coded[0];
	struct rawtft_vector_coding vector = { };
	u32 count;

	if (slot < end && slot & 1) {
		write_single(line, coded + slot, *source++, slot, RAWTFT_FINISH_STRAIGHT);
		slot++;
	}
	count = round_down(end - slot, 2);
	if (slot + count < end)
		write_single(line, coded + end - 1, source[count], end - 1, RAWTFT_FINISH_STRAIGHT);
	if (!count)
		return;

	if (coding == RAWTFT_CODING_TABLE) {
		coding = line->tone->before_map[line->polarity];
		vector.map = line->tone->map[line->polarity];
	}
	if (coding == RAWTFT_CODING_TABLE || count < RAWTFT_VECTOR_LEAST) {
		write_pairs(line, (__le64 *)(coded + slot), source, slot, count / 2,
			    RAWTFT_FINISH_STRAIGHT);
		return;
	}

	aim_pack(line, slot);
	vector.dither = coding == RAWTFT_CODING_DITHER;
	vector.thresholds = line->pack.thresholds;
	vector.mask = rawtft_both_halves(plan->code_mask);
	vector.flip = line->pack.flip;
	vector.stream = line->out + slot;
	plan->vector->code(coded + slot, source, count, &vector);
}

/* Pass by pass, in a row that stays in the cache; only the last touches the stream. */
static void write_with_vectors(void *data)
{
	struct line *line = data;
	const struct layout *layout = line->layout;
	const struct rawtft_plan *plan = layout->plan;
	const struct rawtft_vector *vector = plan->vector;
	__le32 *coded = layout->coded[plan->glass->shift_left];
	u32 direct_end = max(layout->direct, layout->direct_end), i;

	line->pack.step = 2;
	code_slots(line, 0, layout->direct);
	code_slots(line, layout->direct, direct_end);
	code_slots(line, direct_end, plan->slots);
	if (plan->glass->shift_left)
		vector->reverse(coded, layout->coded[0], plan->slots, layout->per_word);
	if (plan->fewest_transitions)
		vector->fewest(coded, plan->slots, layout->per_word,
			       plan->code_mask | RAWTFT_PIN_INV1, 3 * plan->glass->chip->bits / 2);

	for (i = 0; i < MAX_CUTS - 1; i++) {
		u32 turn = layout->cuts[i], end = layout->cuts[i + 1];
		u64 pins;

		if (turn == end)
			continue;

		pins = pins_at(line, turn);
		turn += vector->write(line->out + turn, coded + turn, end - turn, pins);
		for (; turn < end; turn++, pins = rol64(pins, 32))
			line->out[turn] = coded[turn] ^ cpu_to_le32(lower_32_bits(pins));
	}
}

static void write_data(const struct layout *layout, u32 y, u32 place,
		       const struct rawtft_stream *stream, const __le32 *pixels)
{
	const struct rawtft_plan *plan = layout->plan;
	u32 row = rawtft_scan_order(plan->glass, y);
	struct line line = {
		.layout = layout,
		.tone = &layout->tone->rows[y & plan->glass->delta],
		.pixels = pixels,
		.out = stream->lines[row + plan->glass->lead_rows] +
		       plan->marks.data * plan->waveform.word_bytes,
		.row = row,
		.place = place,
		.polarity = rawtft_row_polarity(plan, row) ^ (place & 1),
		.aim = -1,
		.pack.code_mask = plan->code_mask,
	};

	if (!plan->vector || !rawtft_vector_run(write_with_vectors, &line))
		write_portably(&line);
}

void rawtft_digital_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
			   const unsigned long *stale, struct rawtft_rows *rows, void *scratch)
{
	struct layout layout;
	unsigned int y, place;

	layout_init(&layout, plan, rows, scratch);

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
