/* SPDX-License-Identifier: GPL-2.0-only */
/* A small, slow timing controller for testing the model without the driver. */
#ifndef TFTM_WAVE_H
#define TFTM_WAVE_H

#include <kunit/test.h>

#include "../model.h"

#define NS		1000LL
#define US		(1000 * NS)
#define MS		(1000 * US)

/* For wave_toggle(): the lowest bit of D0. */
#define WAVE_DATA	BIT(31)

/* A value of &wave.level: each dot has its own. */
#define WAVE_NOISE	(-1)

enum wave_chip {
	KS0652,
	KS0658,
	KS0670,		/* VDD1 3.0 V, the least for the fast AC column */
	KS0670_LOW,	/* VDD1 just under it */
	KS0670_DEC,
	KS0670_DEC_LOW,
	LH168A,
	WAVE_CHIP_COUNT
};

enum wave_fault {
	WAVE_CLEAN,
	WAVE_TWO_CLOCK_START,
	WAVE_STV_EARLY,
	WAVE_LAST_ROW_LOST,
	WAVE_GOE_INVERTED,
	WAVE_POL_REPEATS,
	WAVE_PAIRS_SWAPPED,
};

struct wave {
	struct kunit *test;
	struct tftm *m;
	const struct tftm_info *info;

	/* To be changed before wave_build(). */
	struct tftm_board board;
	s32 vgl_uv, vgh_uv;
	s32 logic_uv, analog_uv;
	u32 strap_levels;

	/* To be changed at any time. */
	enum wave_fault fault;
	int level;
	u32 seed;

	struct tftm_pins pins;
	u64 t_ps;
	u64 load_ps[2];		/* when LOAD last went to each level */
	u32 frame;
};

/* A board of one chip and a few dots, not yet built. */
struct wave *wave_new(struct kunit *test, enum wave_chip chip);
void wave_build(struct wave *w);
/* Builds the model if need be. wave_ready() adds the dark frame that flushes the gate driver. */
void wave_power_up(struct wave *w);
void wave_ready(struct wave *w);
void wave_analog_off(struct wave *w);
void wave_logic_off(struct wave *w);

void wave_wait(struct wave *w, u64 ps);
void wave_rail(struct wave *w, enum tftm_rail rail, s32 uv);
void wave_toggle(struct wave *w, u64 after_ps, u32 pins);
/* One sampling edge. */
void wave_tick(struct wave *w);
void wave_start(struct wave *w);
u32 wave_words(const struct wave *w);
void wave_shift(struct wave *w, u32 scan);
/* Returns at the instant that LOAD falls. */
void wave_latch(struct wave *w);
void wave_gate_clock(struct wave *w, bool stv);
/* The first @lines of a frame, which has the height and two more. */
void wave_lines(struct wave *w, u32 lines, bool lit);
void wave_frames(struct wave *w, u32 count);

u8 wave_level(const struct wave *w, u32 column, u32 row);
/* Dots whose level or rendered colour is not the picture's. */
u32 wave_wrong_dots(const struct wave *w);
void wave_expect_clean(const struct wave *w);

#endif
