/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Source drivers, gate driver and glass in software, from the datasheets.
 *
 * The model sees only pins, supplies and time. Time is in picoseconds from any
 * origin below 2^62 and never goes back. It starts with every pin low and every
 * rail at 0 V. It takes no locks; only tftm_create() and tftm_destroy() sleep.
 * "Left" and "top" are as seen from the front.
 */
#ifndef TFTM_MODEL_H
#define TFTM_MODEL_H

#include "board.h"

#define TFTM_TEXT_SIZE		128
#define TFTM_TEXTS_KEPT		32
#define TFTM_MAX_KICKBACK_UV	2000000

/* The project's own figure; model.rst says why. */
#define TFTM_MAX_DC_UV		400000

struct tftm;

/**
 * struct tftm_info - what follows from a board
 * @chip: the source driver's name, such as "KS0652"
 * @width: pixels
 * @height: rows
 * @columns: dots in a row
 * @drawing_width: pixels in a row of tftm_draw_row()
 * @drawing_height: its rows
 * @lanes: dots in a word, or DACs
 * @bits: bits in a code
 * @chip_count: cascaded chips
 * @outputs_per_chip: outputs of each that take data
 * @pins: mask of the control pins that the caller drives
 * @straps: mask of the straps that the board needs high in their usual sense, tied or driven
 * @active_low: mask of the pins that have the opposite of their usual sense
 * @kickback_uv: as given, or as a trim implies; known once the analog supply has been up
 * @swing_uv: the strongest field that the drive gives; known from then too
 */
struct tftm_info {
	const char *chip;
	u32 width;
	u32 height;
	u32 columns;
	u32 drawing_width;
	u32 drawing_height;
	u32 lanes;
	u32 bits;
	u32 chip_count;
	u32 outputs_per_chip;
	u32 pins;
	u32 straps;
	u32 active_low;
	u32 kickback_uv;
	u32 swing_uv;
};

/* Documentation/gpu/rawtft/model.rst says what each rule asks. */
enum tftm_rule {
	TFTM_RULE_TIME_ORDER,
	TFTM_RULE_CLK_PERIOD,
	TFTM_RULE_CLK_HIGH,
	TFTM_RULE_CLK_LOW,
	TFTM_RULE_DATA_SETUP,
	TFTM_RULE_DATA_HOLD,
	TFTM_RULE_INV_SETUP,
	TFTM_RULE_INV_HOLD,
	TFTM_RULE_START_SETUP,
	TFTM_RULE_START_HOLD,
	TFTM_RULE_START_WIDTH,
	TFTM_RULE_LAST_DATA,
	TFTM_RULE_LOAD_TO_START,
	TFTM_RULE_LOAD_TO_CLK,
	TFTM_RULE_LOAD_HOLD,
	TFTM_RULE_LOAD_MIN,
	TFTM_RULE_LOAD_MAX,
	TFTM_RULE_POL_SETUP,
	TFTM_RULE_POL_HOLD,
	TFTM_RULE_FIRST_LATCH,
	TFTM_RULE_STRAP_LEVEL,
	TFTM_RULE_STRAP_CHANGE,
	TFTM_RULE_SUPPLY_RANGE,
	TFTM_RULE_REF_RANGE,
	TFTM_RULE_REF_ORDER,
	TFTM_RULE_POWER_UP,
	TFTM_RULE_POWER_DOWN,
	TFTM_RULE_PIN_UNPOWERED,
	TFTM_RULE_GATE_RAILS,
	TFTM_RULE_GATE_LEVELS,
	TFTM_RULE_CPV_PERIOD,
	TFTM_RULE_CPV_WIDTH,
	TFTM_RULE_STV_SETUP,
	TFTM_RULE_STV_HOLD,
	TFTM_RULE_GOE_WIDTH,
	TFTM_RULE_MANY_ROWS,
	TFTM_RULE_JUNK_ROW,
	TFTM_RULE_SETTLE,
	TFTM_RULE_OUTPUT_CHANGE,
	TFTM_RULE_VCOM_CHANGE,
	TFTM_RULE_BAD_LINE,
	TFTM_RULE_ROW_STUCK,
	TFTM_RULE_OFF_DELAY,
	TFTM_RULE_POLARITY,
	TFTM_RULE_NOT_DRAINED,
	TFTM_RULE_DC,
	/* The HD66300T's own. */
	TFTM_RULE_CLK_MAX,
	TFTM_RULE_PHASE_ORDER,
	TFTM_RULE_FALL_TO_RISE,
	TFTM_RULE_RISE_TO_FALL,
	TFTM_RULE_OE_PERIOD_MIN,
	TFTM_RULE_OE_PERIOD_MAX,
	TFTM_RULE_DAC_SETTLE,
	TFTM_RULE_OUT_OF_STEP,
	TFTM_RULE_VIDEO_RANGE,
	TFTM_RULE_COUNT
};

/**
 * struct tftm_dot - one dot of the glass
 * @uv: output minus VCOM and kickback at its last charge, then at the one before
 * @dc_uv: the mean of the two
 * @code: what the chip converted at the last charge, after INV1 and INV2; on
 *	an HD66300T the code that was sampled, complemented by an inverting amplifier
 * @level: @code, complemented back if a %TFTM_VCOM_COMPLEMENT board had VCOM high;
 *	on an HD66300T 7 bits: @code, complemented back if it is a positive one
 * @polarity: sign of the last charge: 1, -1, or 0 for an empty dot
 * @colour: its filter: 0 red, 1 green, 2 blue
 */
struct tftm_dot {
	s32 uv[2];
	s32 dc_uv;
	u8 code;
	u8 level;
	int polarity;
	u8 colour;
};

/**
 * struct tftm_stats - counters since tftm_create()
 * @frames: whole frames, in which one STV pulse charged every row once, driven
 * @frame_period_ps: from the STV before the last whole frame's to its own
 * @lines: latch pulses, or pulses of OE
 * @data_transitions: level changes, summed over the data pins
 * @most_switched: where INV1 and INV2 are wired, the most pins under either that have
 *	changed between two words of a line
 * @violations: broken rules, each time counted
 */
struct tftm_stats {
	u64 frames;
	u64 frame_period_ps;
	u64 lines;
	u64 data_transitions;
	u32 most_switched;
	u64 violations;
};

/**
 * tftm_create() - build an unpowered board
 * @board: its description, not needed after the call
 * @model: receives the model
 * @why: receives the reason for a refusal; %TFTM_TEXT_SIZE bytes
 *
 * Return: 0, -EINVAL for a board that cannot be built, or -ENOMEM.
 */
int tftm_create(const struct tftm_board *board, struct tftm **model, char *why);

/**
 * tftm_destroy() - free a model
 * @m: the model, or NULL
 */
void tftm_destroy(struct tftm *m);

/**
 * tftm_info() - tell what follows from the board
 * @m: the model
 *
 * Return: facts that stay valid until tftm_destroy().
 */
const struct tftm_info *tftm_info(const struct tftm *m);

/**
 * tftm_set_pins() - change pins, all at the same instant
 * @m: the model
 * @t_ps: when
 * @pins: every pin's level from then on
 *
 * A pin that changes along with the clock edge that samples it has a set-up time of 0.
 */
void tftm_set_pins(struct tftm *m, u64 t_ps, const struct tftm_pins *pins);

/**
 * tftm_set_rail() - change a supply
 * @m: the model
 * @t_ps: when
 * @rail: which; ignored unless the caller switches it
 * @uv: its voltage from then on, 0 for off
 */
void tftm_set_rail(struct tftm *m, u64 t_ps, enum tftm_rail rail, s32 uv);

/**
 * tftm_ramp_rail() - change a supply that takes time
 * @m: the model
 * @t_ps: when it begins to move, in a straight line from wherever it is
 * @rail: as for tftm_set_rail()
 * @uv: where it ends
 * @span_ps: how long that takes
 */
void tftm_ramp_rail(struct tftm *m, u64 t_ps, enum tftm_rail rail, s32 uv, u64 span_ps);

/**
 * tftm_advance() - let time pass with pins and rails as they are
 * @m: the model
 * @t_ps: until when
 *
 * Call it before looking at results: it lets the last row finish turning off,
 * and notices a row or a latch pulse that has been left on.
 */
void tftm_advance(struct tftm *m, u64 t_ps);

/**
 * tftm_skip() - leave out an even number of repeats of an unchanged frame
 * @m: the model
 * @span_ps: how long they would have taken; later times include it
 *
 * No rule sees the span, wherever in a frame it falls, and no counter moves. In
 * the long-run DC each dot spends half of it at each of its last two voltages.
 */
void tftm_skip(struct tftm *m, u64 span_ps);

/**
 * tftm_on_frame() - ask for a call at the end of each whole frame
 * @m: the model
 * @fn: called once the last row is off, from inside whichever call moved time
 *	there; it may query the model but not drive it. NULL for none.
 * @context: passed to @fn
 */
void tftm_on_frame(struct tftm *m, void (*fn)(void *context), void *context);

/**
 * tftm_stats() - read the counters
 * @m: the model
 *
 * Return: live counters, valid until tftm_destroy().
 */
const struct tftm_stats *tftm_stats(const struct tftm *m);

/**
 * tftm_dot() - look at one dot
 * @m: the model
 * @column: from the left, below &tftm_info.columns
 * @row: from the top, below the height
 *
 * Return: the dot; all zero if it is outside the glass.
 */
struct tftm_dot tftm_dot(const struct tftm *m, u32 column, u32 row);

/**
 * tftm_worst_dc_uv() - find the largest DC over the last two charges
 * @m: the model
 *
 * Return: the largest magnitude of any dot's &tftm_dot.dc_uv.
 */
u32 tftm_worst_dc_uv(const struct tftm *m);

/**
 * tftm_reset_long_dc() - start the long-run means afresh, from the latest time
 * @m: the model
 */
void tftm_reset_long_dc(struct tftm *m);

/**
 * tftm_long_dc_uv() - tell one dot's long-run DC
 * @m: the model
 * @column: as for tftm_dot()
 * @row: likewise
 *
 * Return: its time-weighted mean voltage since creation or the last reset.
 */
s32 tftm_long_dc_uv(const struct tftm *m, u32 column, u32 row);

/**
 * tftm_worst_long_dc_uv() - find the largest long-run DC
 * @m: the model
 *
 * Return: the largest magnitude of any dot's tftm_long_dc_uv().
 */
u32 tftm_worst_long_dc_uv(const struct tftm *m);

/**
 * tftm_judge_long_dc() - hold the long-run DC to its rule
 * @m: the model, which has had whole cycles of a still picture since the reset
 *
 * On the pins a flashing picture looks like a wrong inversion, so only the
 * caller can tell when the rule applies.
 */
void tftm_judge_long_dc(struct tftm *m);

/**
 * tftm_render_row() - tell what one row looks like, from its voltages alone
 * @m: the model
 * @row: from the top, below the height
 * @last_only: use the last charge, not the mean magnitude of the last two
 * @rgb: receives red, green and blue bytes for each pixel, from the left
 *
 * A correctly driven code gives its level, its top bits repeated to fill 8.
 * Empty dots are white. Normally black glass gives the negative of all that. With
 * @last_only each polarity has its own curve, so the level is exact even on a board
 * that leaves DC. A pixel of one dot is grey: this is the light before the filter.
 */
void tftm_render_row(const struct tftm *m, u32 row, bool last_only, u8 *rgb);

/**
 * tftm_draw_row() - draw a rendered picture as the eye sees it
 * @m: the model
 * @picture: every row of tftm_render_row(), from the top
 * @y: below &tftm_info.drawing_height
 * @rgb: receives &tftm_info.drawing_width pixels
 *
 * Pixels of three dots are copied. Pixels of one dot become cells of their filter's
 * colour, shifted as the pattern has them, in a drawing of 4:3.
 */
void tftm_draw_row(const struct tftm *m, const u8 *picture, u32 y, u8 *rgb);

/**
 * tftm_rule_count() - tell how often a rule was broken
 * @m: the model
 * @rule: which
 *
 * Return: the count.
 */
u64 tftm_rule_count(const struct tftm *m, enum tftm_rule rule);

/**
 * tftm_rule_name() - name a rule
 * @rule: which
 *
 * Return: a name such as "load-max".
 */
const char *tftm_rule_name(enum tftm_rule rule);

/**
 * tftm_violation() - read a violation's text
 * @m: the model
 * @index: from 0, oldest first
 *
 * The first few of each rule are kept, %TFTM_TEXTS_KEPT in all.
 *
 * Return: text like "KS0670 PWCLK1 2300 ns > 2000 ns, line 17", or NULL past the last.
 */
const char *tftm_violation(const struct tftm *m, u32 index);

#endif
