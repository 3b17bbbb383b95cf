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

#include "port.h"

#define TFTM_MAX_LANES		6
#define TFTM_MAX_REFS		18
#define TFTM_MAX_CHIPS		128
#define TFTM_MAX_PIXELS		4096
#define TFTM_TEXT_SIZE		128
#define TFTM_TEXTS_KEPT		32
#define TFTM_MAX_KICKBACK_UV	2000000

/* The project's own figure; model.rst says why. */
#define TFTM_MAX_DC_UV		400000

struct tftm;

/* Control pins, as bit numbers in &tftm_pins.ctl. All are levels at the chip. */
enum tftm_pin {
	TFTM_PIN_CLK,
	TFTM_PIN_STH,
	TFTM_PIN_LOAD,
	TFTM_PIN_POL,
	TFTM_PIN_INV1,
	TFTM_PIN_INV2,
	TFTM_PIN_VCOM,
	TFTM_PIN_STV,
	TFTM_PIN_CPV,
	TFTM_PIN_GOE,	/* high: every row off */
	TFTM_PIN_XAO,	/* low: every row on */
	TFTM_PIN_SHL,	/* LBR on the LH168A */
	TFTM_PIN_SELT,
	TFTM_PIN_DEC,
	TFTM_PIN_POLB,	/* the POL pin of every second chip */
	/* The HD66300T's own. */
	TFTM_PIN_HCK1 = 16,
	TFTM_PIN_HCK2,
	TFTM_PIN_HCK3,
	TFTM_PIN_HCK1B,
	TFTM_PIN_HCK2B,
	TFTM_PIN_HCK3B,
	TFTM_PIN_STHB,
	TFTM_PIN_DS,
	TFTM_PIN_LF,
	TFTM_PIN_MSF1,
	TFTM_PIN_MSF2,
	TFTM_PIN_COUNT,
	TFTM_PIN_OE = TFTM_PIN_LOAD,
	TFTM_PIN_FD = TFTM_PIN_POL,
};

/* The mask of one control pin: TFTM_PIN(CLK). */
#define TFTM_PIN(name)		(1U << TFTM_PIN_##name)

/**
 * struct tftm_pins - the level of every pin
 * @lane: D0 to D5, one dot each, or the DACs' codes VX1 to VX3 and VY1 to VY3; lanes
 *	and bits that the board lacks are ignored
 * @ctl: control pins, by &enum tftm_pin; pins that the board lacks are ignored
 */
struct tftm_pins {
	u8 lane[TFTM_MAX_LANES];
	u32 ctl;
};

enum tftm_rail {
	TFTM_RAIL_LOGIC,	/* VDD1, VCC */
	TFTM_RAIL_ANALOG,	/* VDD2, VLS, or the magnitude of VBB */
	TFTM_RAIL_LADDER,	/* switches the references or the video: all but 0 V is on */
	TFTM_RAIL_VCOM,		/* switches the common electrode's driver, likewise */
	TFTM_RAIL_VGL,		/* magnitude */
	TFTM_RAIL_VGH,
	TFTM_RAIL_VLC,		/* this and the three biases are the HD66300T's */
	TFTM_RAIL_VBO,
	TFTM_RAIL_VBSB,
	TFTM_RAIL_VBSH,
	TFTM_RAIL_COUNT
};

/* For a rail that is on at a voltage which nobody has told. */
#define TFTM_SOME_UV		1

/* The mask of one rail: TFTM_RAIL(VGH). */
#define TFTM_RAIL(name)		(1U << TFTM_RAIL_##name)

enum tftm_vcom {
	TFTM_VCOM_STEADY,	/* between two ladders, or within a single one */
	TFTM_VCOM_COMPLEMENT,	/* follows its pin; the ladder is fixed */
	TFTM_VCOM_LADDER_SWAP,	/* follows its pin; the ladder's ends swap while it is high */
};

/* Documentation/gpu/rawtft/hd66300t.rst gives each one's colours. */
enum tftm_pattern {
	TFTM_PATTERN_STRIPE,
	TFTM_PATTERN_MOSAIC_DOWN_RIGHT,
	TFTM_PATTERN_MOSAIC_DOWN_LEFT,
	TFTM_PATTERN_UNICOLOR_TRIANGULAR,
	TFTM_PATTERN_BICOLOR_TRIANGULAR,
	TFTM_PATTERN_COUNT
};

/**
 * struct tftm_analog_board - what only an HD66300T board has; zero is each default
 * @pattern: the colour filter
 * @interleaved: chips on both sides drive alternate columns
 * @field_inversion: L/F is low
 * @dac_count: 6, or 3 with inverting amplifiers (6)
 * @sequence_offset: sweeps by which the chips begin their sequence earlier: 0 or 1
 * @video_count: entries in @video_uv: 2, or 0 for the whole dynamic range
 * @video_uv: the voltages of codes 0 and 255
 *
 * Nothing says whether the fields are interlaced: no chip can tell.
 */
struct tftm_analog_board {
	enum tftm_pattern pattern;
	bool interleaved;
	bool field_inversion;
	u32 dac_count;
	u32 sequence_offset;
	u32 video_count;
	s32 video_uv[2];
};

/**
 * struct tftm_gate_limits - the gate driver's timing; 0 takes the default
 * @period_ns: least CPV period (5000)
 * @width_ns: least CPV high and low time (2500)
 * @setup_ns: least STV set-up and hold time (1000)
 * @oe_width_ns: least GOE pulse, high or low (1000)
 * @off_delay_ns: time that a row takes to turn off (1200)
 */
struct tftm_gate_limits {
	u32 period_ns;
	u32 width_ns;
	u32 setup_ns;
	u32 oe_width_ns;
	u32 off_delay_ns;
};

/**
 * struct tftm_board - how chips and glass are wired; zero is each field's default
 * @compatible: the source driver, such as "samsung,ks0652"; required
 * @width: pixels, of three dots each, or of one on an HD66300T; required
 * @height: rows; required. An HD66300T has 240, or 480 at double rate.
 * @chip_count: cascaded chips (the fewest that cover the width)
 * @outputs_per_chip: outputs bonded to the glass (the chip's most)
 * @shift_left: STH enters at the last chip, and SHL is low (high on an HD66300T)
 * @double_edge: DEC is high
 * @y1_right: Y1 of the first chip is at the right end
 * @spare_left: the outputs that drive no column are at the left end
 * @gate_bottom_up: the gate driver's first row is the bottom one
 * @stripes: the colours from left to right, such as "bgr" ("rgb")
 * @vcom: how the common electrode is driven
 * @inverted_pol: the second, fourth and further chips from Y1 have POLB for their POL
 * @normally_black: a dot with no field is black
 * @balanced: the glass of a %TFTM_VCOM_COMPLEMENT board is matched to each code's
 *	nearest mirror while VCOM is high, not to its complement
 * @wired_pins: which of INV1, INV2, XAO and the straps (SHL, SELT, DEC, DS, LF,
 *	MSF1, MSF2) the caller drives. The others are tied: INV low, XAO high, and
 *	straps as the rest of the board asks. A driven strap has to reach that
 *	same level. The remaining pins are wired wherever the board needs them.
 * @wired_rails: which rails the caller switches besides LOGIC and ANALOG. Of the
 *	others, VLC and the biases are made from LOGIC, and the rest follow ANALOG.
 * @ref_count: entries in @ref_uv: all the chip has, or 0 for a typical ladder,
 *	scaled to the analog rail
 * @ref_uv: references in the datasheet's order, while VCOM is low
 * @vcom_count: entries in @vcom_uv: 1 if steady, else 2; or 0 to suit the ladder
 * @vcom_uv: the steady level, or the low and the high one
 * @kickback_uv: how far a dot drops as its row turns off
 * @trimmed: in place of @kickback_uv: it is as much as @vcom_uv lies below the centre
 * @twisted_nematic: the picture has the curve of typical glass, not one fitted to the drive
 * @gate: the gate driver's limits
 * @analog: the rest of an HD66300T board
 */
struct tftm_board {
	const char *compatible;
	u32 width;
	u32 height;
	u32 chip_count;
	u32 outputs_per_chip;
	bool shift_left;
	bool double_edge;
	bool y1_right;
	bool spare_left;
	bool gate_bottom_up;
	const char *stripes;
	enum tftm_vcom vcom;
	bool inverted_pol;
	bool normally_black;
	bool balanced;
	u32 wired_pins;
	u32 wired_rails;
	u32 ref_count;
	s32 ref_uv[TFTM_MAX_REFS];
	u32 vcom_count;
	s32 vcom_uv[2];
	u32 kickback_uv;
	bool trimmed;
	bool twisted_nematic;
	struct tftm_gate_limits gate;
	struct tftm_analog_board analog;
};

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
 * @straps: mask of the straps that the board needs high, tied or driven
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
