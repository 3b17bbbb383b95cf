// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a plan and rows of pixels to DAC codes and sampling clocks. The
 * manual's page on the HD66300T gives the timing that this follows.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "encoder.h"

/* The DAC code just below VCOM. */
#define NO_FIELD	0x7f
#define BLANK_WORD	(NO_FIELD * (U64_MAX / 0xff))

/* The lead of a first field reaches this far back into the one before. */
#define FIRST_SWEEP	(-DIV_ROUND_UP(RAWTFT_INTERLACE_STEP, 2))

/* One sweep of one field. A line of the stream is an OE period. */
struct field_sweep {
	const struct rawtft_plan *plan;
	u32 phase;
	int period;	/* its first OE period, counted from the field's sweep 0 */
	int line;	/* the same in the stream; may lie outside it */
	int step;	/* the first of the sequencer's steps that it samples */
	u32 skew;	/* words until HCK's period begins */
};

static bool is_plain(const struct rawtft_plan *plan)
{
	return plan->glass->chip->sampler->plain;
}

static u32 columns(const struct rawtft_glass *glass)
{
	return glass->width * rawtft_glass_dots_per_pixel(glass);
}

static bool is_interlaced(const struct rawtft_plan *plan)
{
	return plan->glass->analog.scan == RAWTFT_SCAN_DOUBLE_INTERLACED;
}

/*
 * The second field's rows take later steps, so the first field begins as much
 * later. Otherwise one polarity would last longer than the other.
 */
static struct field_sweep field_sweep(const struct rawtft_plan *plan, u32 phase, int index)
{
	int rows = plan->sweep.rows;
	struct field_sweep at = {
		.plan = plan,
		.phase = phase,
		.period = index * rows,
		.step = (index - (int)plan->sweep.first) * rows,
	};

	at.line = at.period + (is_interlaced(plan) && !(phase & 1) ? RAWTFT_INTERLACE_STEP : 0);
	at.skew = at.line & 1 ? plan->waveform.line_words % plan->sweep.period : 0;

	return at;
}

/* The scan's row that takes @step; out of range in the blanking. */
static u32 row_of(const struct field_sweep *at, int step)
{
	return step - (is_interlaced(at->plan) && at->phase & 1 ? RAWTFT_INTERLACE_STEP : 0);
}

static bool field_fd(const struct field_sweep *at)
{
	return !(at->phase & 1) || at->plan->sweep.mode->flags & RAWTFT_MODE_FD_HIGH;
}

/* On interleaved glass, the side that has the second column in shift order is a word late. */
static u32 side_delay(const struct rawtft_glass *glass, bool far)
{
	return glass->analog.interleaved && far != glass->shift_left;
}

/* HCK1 to HCK3 as three bits: each is high for three words, two words after the last. */
static u32 clock_phases(u32 word, u32 delay)
{
	static const u8 phases[RAWTFT_HCK_WORDS] = { 5, 1, 3, 2, 6, 4 };

	return phases[(word + RAWTFT_HCK_WORDS - delay) % RAWTFT_HCK_WORDS];
}

static u64 clock_pins(const struct field_sweep *at, u32 word)
{
	const struct rawtft_sweep *sweep = &at->plan->sweep;
	u32 delay = at->skew + sweep->start % sweep->period;
	u32 near = delay + side_delay(at->plan->glass, false);
	u32 far = delay + side_delay(at->plan->glass, true);

	if (at->plan->glass->chip->sampler->one_clock)
		return FIELD_PREP(RAWTFT_PINS_HCK, (word ^ ~delay) & 1);

	return FIELD_PREP(RAWTFT_PINS_HCK, clock_phases(word, near)) |
	       FIELD_PREP(RAWTFT_PINS_HCKB, clock_phases(word, far));
}

/* The word at which one side's start pulse rises. It lasts an HCK period. */
static u32 start_rise(const struct field_sweep *at, bool far)
{
	return at->skew + side_delay(at->plan->glass, far) + at->plan->sweep.start - 2;
}

static u64 start_pins(const struct field_sweep *at, u32 word)
{
	u64 pins = 0;

	/* A sweep that the frame's end would cut short is not begun. */
	if (at->line + at->plan->sweep.rows > at->plan->waveform.lines)
		return 0;

	if (word - start_rise(at, false) < RAWTFT_HCK_WORDS)
		pins |= RAWTFT_PIN_STH;
	if (word - start_rise(at, true) < RAWTFT_HCK_WORDS)
		pins |= RAWTFT_PIN_STHB;

	return pins;
}

/* The pins at @word of the sweep's OE period @half, which puts out what the last sweep took. */
static u64 row_pins(const struct field_sweep *at, u32 half, u32 word)
{
	const struct rawtft_line_marks *marks = &at->plan->marks;
	u32 row = row_of(at, at->step - (int)at->plan->sweep.rows + (int)half);
	bool late = word >= marks->cpv_fall;
	bool before_field = at->period + (int)half + late <= (int)at->plan->sweep.rows;
	u64 pins = rawtft_gate_pins(at->plan, row, word);

	if (field_fd(at) != before_field)
		pins |= RAWTFT_PIN_FD;
	if (rawtft_within(word, marks->load_rise, marks->load_fall))
		pins |= RAWTFT_PIN_OE;

	return pins;
}

static u64 control_pins(const struct field_sweep *at, u32 half, u32 word)
{
	if (is_plain(at->plan))
		return rawtft_line_pins(at->plan, at->line, word);

	return start_pins(at, half * at->plan->waveform.line_words + word) |
	       row_pins(at, half, word);
}

#define MAX_EDGES	(RAWTFT_LINE_EDGES + 4)

/* The words of OE period @half in which a pin other than HCK may change. */
static void find_edges(const struct field_sweep *at, u32 half, u32 *edges)
{
	u32 far;

	rawtft_line_edges(at->plan, edges + 4);
	for (far = 0; far < 2; far++) {
		edges[2 * far] = start_rise(at, far) - half * at->plan->waveform.line_words;
		edges[2 * far + 1] = edges[2 * far] + RAWTFT_HCK_WORDS;
	}
}

/* @video holds the lanes of every word, or is NULL for a blank sweep. */
static void write_sweep(const struct field_sweep *at, struct rawtft_stream *stream,
			const __le64 *video)
{
	const struct rawtft_waveform *waveform = &at->plan->waveform;
	const u64 lanes = 0x00ffffff00ffffff & waveform->pins;
	u64 clocks[RAWTFT_HCK_WORDS];
	u32 edges[MAX_EDGES], half, i;

	for (i = 0; i < RAWTFT_HCK_WORDS; i++)
		clocks[i] = clock_pins(at, i) & waveform->pins;

	for (half = 0; half < at->plan->sweep.rows; half++) {
		u32 word = half * waveform->line_words;
		u32 phase = word % RAWTFT_HCK_WORDS;
		__le64 *out;

		if (at->line + half >= waveform->lines)
			continue;

		out = stream->lines[at->line + half];
		find_edges(at, half, edges);
		for (i = 0; i < waveform->line_words;) {
			u64 pins = control_pins(at, half, i) & waveform->pins;
			u32 end = rawtft_next_edge(edges, MAX_EDGES, i, waveform->line_words);

			for (; i < end; i++, word++) {
				u64 codes = video ? le64_to_cpu(video[word]) : BLANK_WORD;

				out[i] = cpu_to_le64((codes & lanes) | clocks[phase] | pins);
				phase = phase == RAWTFT_HCK_WORDS - 1 ? 0 : phase + 1;
			}
		}
	}
}

/* Each dot of row @y takes its filter's colour from the pixels that it lies on. */
static void filter_row(const struct rawtft_glass *glass, struct rawtft_rows *rows, u32 y,
		       u8 *levels)
{
	const __le32 *pixels = rows->get(rows, y);
	u32 stagger = 0, half_dots = 0;
	u32 x;

	if (glass->chip->sampler->plain) {
		for (x = 0; x < columns(glass); x++) {
			u32 colour = rawtft_glass_stripes(glass, y)[x % 3];
			u8 value = le32_to_cpu(pixels[x / 3]) >> (16 - 8 * colour);

			levels[x] = rows->tone->codes[0][0][colour][value];
		}
		return;
	}

	switch (glass->analog.filter) {
	case RAWTFT_FILTER_MOSAIC_DOWN_RIGHT:
		stagger = 2 * y;
		break;
	case RAWTFT_FILTER_MOSAIC_DOWN_LEFT:
		stagger = y;
		break;
	case RAWTFT_FILTER_UNICOLOR_TRIANGULAR:
		half_dots = y & 1 ? 3 : 0;
		break;
	case RAWTFT_FILTER_BICOLOR_TRIANGULAR:
		half_dots = y & 1;
		stagger = 2 * half_dots;
		break;
	default:
		break;
	}

	for (x = 0; x < glass->width; x++) {
		u32 colour = glass->stripes[(x + stagger) % 3];
		const u8 *tone = rows->tone->codes[0][0][colour];
		u32 shift = 16 - 8 * colour;
		u32 left = le32_to_cpu(pixels[min(x + half_dots / 2, glass->width - 1)]);
		u32 right = le32_to_cpu(pixels[min(x + (half_dots + 1) / 2, glass->width - 1)]);

		levels[x] = tone[((left >> shift & 0xff) + (right >> shift & 0xff)) / 2];
	}
}

/* Which of the six DACs the sequencer connects to @column, counted from D1, at @step. */
static u32 lane_of(const struct field_sweep *at, u32 column, u32 step)
{
	const struct rawtft_sampler_mode *mode = at->plan->sweep.mode;
	bool vy = !field_fd(at) && !(mode->flags & RAWTFT_MODE_STARTS_ON_X);

	if (mode->flags & RAWTFT_MODE_ALTERNATES)
		vy ^= step & 1;

	/* With the far side's inputs rotated, the DACs take turns across both sides. */
	if (at->plan->glass->analog.interleaved)
		column *= 2;

	return (column + mode->rotation * step) % 3 + (vy ? 3 : 0);
}

static bool is_positive(const struct field_sweep *at, u32 row)
{
	bool negative = (at->phase ^ at->phase >> 1) & 1;

	if (is_plain(at->plan))
		return !rawtft_row_polarity(at->plan, row);

	return negative == (!at->plan->glass->analog.field_inversion && row & 1);
}

/* The way of one row's dots to the DACs, which repeats every three columns. */
struct route {
	const u8 *levels;
	const u8 *codes[3];
	u8 lane[3];
};

/* Returns how many routes there are: two at most. */
static u32 find_routes(const struct field_sweep *at, const u8 *levels, struct route *routes)
{
	const struct rawtft_glass *glass = at->plan->glass;
	u32 i, column, count = 0;

	for (i = 0; i < at->plan->sweep.rows; i++) {
		u32 row = row_of(at, at->step + i);
		bool positive = is_positive(at, row);

		if (row >= glass->height)
			continue;

		routes[count].levels = levels + i * glass->width;
		for (column = 0; column < 3; column++) {
			u32 lane = lane_of(at, column, at->step + i);
			bool mirrored = glass->analog.three_dacs && lane >= 3;

			routes[count].lane[column] = mirrored ? lane - 3 : lane;
			routes[count].codes[column] = at->plan->sweep.codes[mirrored][positive];
		}
		count++;
	}

	/*
	 * The datasheet leaves open by a line when the sequence begins. Where the other
	 * bank of DACs is free it gets the same codes, which suits stripes either way.
	 */
	if (count && at->plan->sweep.rows == 1 && !glass->analog.three_dacs && !is_plain(at->plan)) {
		routes[count] = routes[0];
		for (column = 0; column < 3; column++)
			routes[count].lane[column] = (routes[0].lane[column] + 3) % RAWTFT_MAX_LANES;
		count++;
	}

	return count;
}

/*
 * A DAC takes up its next code a word after its last one was held, so that it
 * has the most time to settle, but a word before the new one is held at the latest.
 */
static void place_samples(const struct field_sweep *at, const u8 *levels, u8 *video)
{
	const struct rawtft_plan *plan = at->plan;
	const struct rawtft_glass *glass = plan->glass;
	u32 first = at->skew + plan->sweep.start + (1 + glass->start_wait) * plan->sweep.period;
	bool together = glass->chip->sampler->one_clock;
	u32 last = columns(glass) - 1;
	u32 free_from[RAWTFT_MAX_LANES] = { };
	struct route routes[2];
	u32 count = find_routes(at, levels, routes);
	u32 turn, i, word;

	memset(video, NO_FIELD, plan->sweep.words * sizeof(u64));

	for (turn = 0; turn <= last; turn++) {
		u32 held = first + (together ? turn / 3 : turn) * rawtft_words_per_dot(glass);
		u32 column = glass->shift_left ? last - turn : turn;
		u32 x = glass->y1_right ? last - column : column;

		for (i = 0; i < count; i++) {
			u32 lane = routes[i].lane[column % 3];
			u8 code = routes[i].codes[column % 3][routes[i].levels[x]];
			u8 *dac = video + rawtft_lane_shift(lane) / 8;

			for (word = min(free_from[lane], held - 1); word <= held; word++)
				dac[word * sizeof(u64)] = code;
			free_from[lane] = held + 1;
		}
	}
}

/* Whether any row that the sweep samples is set in @rows; with no bitmap, whether it has one. */
static bool carries(const struct field_sweep *at, const unsigned long *rows)
{
	const struct rawtft_glass *glass = at->plan->glass;
	u32 i;

	for (i = 0; i < at->plan->sweep.rows; i++) {
		u32 row = row_of(at, at->step + i);

		if (row < glass->height && (!rows || test_bit(rawtft_scan_order(glass, row), rows)))
			return true;
	}

	return false;
}

static void fetch_levels(const struct field_sweep *at, struct rawtft_rows *rows, u8 *levels)
{
	const struct rawtft_glass *glass = at->plan->glass;
	u32 i, x, fetched = 0;

	for (i = 0; i < at->plan->sweep.rows; i++) {
		u32 row = row_of(at, at->step + i);
		u32 y = rawtft_scan_order(glass, row);

		if (row < glass->height) {
			filter_row(glass, rows, y, levels + i * glass->width);
			fetched++;
		}
	}

	if (!at->plan->sweep.shared || fetched < 2)
		return;
	for (x = 0; x < glass->width; x++) {
		levels[x] = (levels[x] + levels[glass->width + x]) / 2;
		levels[glass->width + x] = levels[x];
	}
}

void rawtft_analog_encode(const struct rawtft_plan *plan, struct rawtft_stream *const *streams,
			  const unsigned long *stale, struct rawtft_rows *rows, void *scratch)
{
	u8 *levels = scratch + plan->sweep.words * sizeof(u64);
	u32 phase;
	int index;

	for (phase = 0; phase < plan->sweep.fields; phase++) {
		for (index = FIRST_SWEEP; index < (int)plan->sweep.count; index++) {
			struct field_sweep at = field_sweep(plan, phase, index);

			if (!carries(&at, stale))
				continue;
			fetch_levels(&at, rows, levels);
			place_samples(&at, levels, scratch);
			write_sweep(&at, streams[phase], scratch);
		}
	}
}

void rawtft_analog_encode_blanking(const struct rawtft_plan *plan,
				   struct rawtft_stream *const *streams)
{
	u32 phase;
	int index;

	for (phase = 0; phase < plan->sweep.fields; phase++) {
		for (index = FIRST_SWEEP; index < (int)plan->sweep.count; index++) {
			struct field_sweep at = field_sweep(plan, phase, index);

			if (!carries(&at, NULL))
				write_sweep(&at, streams[phase], NULL);
		}
	}
}
