// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a plan and rows of pixels to DAC codes and sampling clocks. The
 * manual's page on the HD66300T gives the timing that this follows.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "sweep.h"

#define PREFETCH_WORDS	128

/* The lead of a first field reaches this far back into the one before. */
#define FIRST_SWEEP	(-DIV_ROUND_UP(RAWTFT_INTERLACE_STEP, 2))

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

/* @count words from the start of a period of the clocks, and of an entry. */
static __always_inline void write_periods(__le64 *out, const u64 *entries, u32 count,
					  const u64 *control, u32 shift)
{
	u64 pins[RAWTFT_HCK_WORDS];
	const __le64 *end = out + count;
	u32 i;

	memcpy(pins, control, sizeof(pins));
	for (; out != end; out += RAWTFT_HCK_WORDS, entries += RAWTFT_HCK_WORDS >> shift) {
		__builtin_prefetch(out + PREFETCH_WORDS, 1);
#pragma GCC unroll 6
		for (i = 0; i < RAWTFT_HCK_WORDS; i++)
			out[i] = cpu_to_le64(entries[i >> shift] | pins[i]);
	}
}

/* Words @word to @end of the sweep, in which only the clocks and the lanes change. */
static void write_run(__le64 *out, u32 word, u32 end, const struct video *video, const u64 *clocks,
		      u64 pins)
{
	u64 control[RAWTFT_HCK_WORDS];
	u32 whole, i;

	if (video && (word + video->lead) & video->shift) {
		*out++ = cpu_to_le64(video->entries[(word + video->lead) >> 1] | pins |
				     clocks[word % RAWTFT_HCK_WORDS]);
		word++;
	}
	for (i = 0; i < RAWTFT_HCK_WORDS; i++)
		control[i] = pins | clocks[(word + i) % RAWTFT_HCK_WORDS];
	if (!video) {
		for (i = 0; i < end - word; i++)
			out[i] = cpu_to_le64(control[i % RAWTFT_HCK_WORDS]);
		return;
	}

	whole = rounddown(end - word, RAWTFT_HCK_WORDS);
	if (video->shift)
		write_periods(out, video->entries + (word + video->lead) / 2, whole, control, 1);
	else
		write_periods(out, video->entries + word, whole, control, 0);
	for (i = whole; i < end - word; i++)
		out[i] = cpu_to_le64(video->entries[(word + i + video->lead) >> video->shift] |
				     control[i - whole]);
}

/* @video is NULL for a blank sweep. */
static void write_sweep(const struct field_sweep *at, struct rawtft_stream *stream,
			const struct video *video)
{
	const struct rawtft_waveform *waveform = &at->plan->waveform;
	u64 clocks[RAWTFT_HCK_WORDS];
	u32 edges[MAX_EDGES], half, i, end;

	for (i = 0; i < RAWTFT_HCK_WORDS; i++)
		clocks[i] = (clock_pins(at, i) & waveform->pins) |
			(video ? 0 : blank_lanes(at->plan));

	for (half = 0; half < at->plan->sweep.rows; half++) {
		u32 first = half * waveform->line_words;

		if (at->line + half >= waveform->lines)
			continue;

		find_edges(at, half, edges);
		for (i = 0; i < waveform->line_words; i = end) {
			end = rawtft_next_edge(edges, MAX_EDGES, i, waveform->line_words);
			write_run((__le64 *)stream->lines[at->line + half] + i, first + i,
				  first + end,
				  video, clocks, control_pins(at, half, i) & waveform->pins);
		}
	}
}

/* For dots that each lie on one pixel, @step pixels to every three dots. */
static __always_inline void take_colours(u8 *levels, const __le32 *pixels, u32 count, u32 step,
					 const u32 *colours, const struct rawtft_tone *tone)
{
	const u8 *bytes[3], *tones[3];
	unsigned long at = 0;
	u32 i;

#pragma GCC unroll 3
	for (i = 0; i < 3; i++) {
		bytes[i] = (const u8 *)(pixels + i * step / 3) + RAWTFT_BLUE - colours[i];
		tones[i] = tone->codes[0][0][colours[i]];
	}
	for (const u8 *end = levels + count; levels != end; levels += 3, at += 4 * step) {
#pragma GCC unroll 3
		for (i = 0; i < 3; i++)
			levels[i] = tones[i][bytes[i][at]];
	}
}

/* Each dot of row @y takes its filter's colour from the pixels that it lies on. */
static void filter_row(const struct rawtft_glass *glass, struct rawtft_rows *rows, u32 y,
		       u8 *levels)
{
	const __le32 *pixels = rows->get(rows, y);
	u32 stagger = 0, half_dots = 0;
	u32 colours[3], x;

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

	for (x = 0; x < 3; x++)
		colours[x] = rawtft_glass_stripes(glass, y)[(x + stagger) % 3];
	if (glass->chip->sampler->plain) {
		take_colours(levels, pixels, columns(glass), 1, colours, rows->tone);
		return;
	}
	if (!half_dots) {
		take_colours(levels, pixels, glass->width, 3, colours, rows->tone);
		return;
	}

	for (x = 0; x < glass->width; x++) {
		u32 colour = colours[x % 3];
		const u8 *tone = rows->tone->codes[0][0][colour];
		u32 shift = 16 - 8 * colour;
		u32 left = le32_to_cpu(pixels[min(x + half_dots / 2, glass->width - 1)]);
		u32 right = le32_to_cpu(pixels[min(x + (half_dots + 1) / 2, glass->width - 1)]);

		levels[x] = tone[((left >> shift & 0xff) + (right >> shift & 0xff)) / 2];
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
	u8 *levels = scratch + (plan->sweep.words + RAWTFT_HCK_WORDS) * sizeof(u64);
	struct video video = { scratch };
	u32 phase;
	int index;

	for (index = FIRST_SWEEP; index < (int)plan->sweep.count; index++) {
		for (phase = 0; phase < plan->sweep.fields; phase++) {
			struct field_sweep at = field_sweep(plan, phase, index);

			if (!carries(&at, stale))
				continue;
			/* Without interlace every field has the same rows in a sweep. */
			if (!phase || is_interlaced(plan))
				fetch_levels(&at, rows, levels);
			rawtft_sweep_video(&at, levels, &video);
			write_sweep(&at, streams[phase], &video);
		}
	}
}

/* As rawtft_sweep_level(), for the scan's @row. */
u8 rawtft_analog_level(const struct rawtft_plan *plan, const struct rawtft_stream *stream, u32 row,
		       u32 turn)
{
	struct field_sweep at = field_sweep(plan, 0, row + plan->sweep.first);

	return rawtft_sweep_level(&at, stream->lines[at.line], turn);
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
