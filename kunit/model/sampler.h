/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a board whose source drivers sample video. */
#ifndef TFTM_SAMPLER_H
#define TFTM_SAMPLER_H

#include "chip.h"

#define TFTM_PHASES		3
#define TFTM_DAC_BITS		8
#define TFTM_DAC_TOP		255

/* In a sample, beside the DAC's code: it came through an inverting amplifier. */
#define TFTM_SAMPLE_MIRRORED	0x100

/* The chips along one edge of the glass, which share clocks and a start pulse. */
struct tftm_side {
	bool running;			/* a clock is high */
	u32 last_phase;			/* to rise in this run, or TFTM_PHASES */
	u64 edge_ps[TFTM_PHASES][2];	/* by the level that it went to; 0 if not in this run */
	u64 any_edge_ps[2];
	u64 woke_ps;
	u64 start_ps;
	u32 start_samples;

	bool sweeping;
	bool sweep_unbroken;		/* all of it has gone into one pair of circuits */
	u32 rises;			/* since the one that took the start pulse */
	bool swept;			/* the sampling pair has had a whole sweep */
};

/* What a sample-and-hold circuit has, and so whether a row may be charged from it. */
enum tftm_held {
	TFTM_HELD_USED,
	TFTM_HELD_STALE,
	TFTM_HELD_AFTER_REST,
	TFTM_HELD_OUT_OF_STEP,
	TFTM_HELD_GOOD,
};

struct tftm_sequencer {
	bool fd_known;
	bool fd;			/* at the last OE edge */
	u32 edge;			/* of OE, from 1 at FD's change; 0 until there is one */
	u32 pair;			/* that samples: 0 is A and B, 1 is C and D */
	u32 circuit;			/* that is put out: 0 to 3 */
	enum tftm_held other_pair, output;
	u32 edges_since_rest;
	u64 output_ps;
};

struct tftm_dacs {
	u8 code[TFTM_MAX_LANES];
	u64 changed_ps[TFTM_MAX_LANES];
	u64 clk_ps, data_ps;
};

struct tftm_sampler {
	u16 (*held)[4];			/* circuits A to D of each column, from the D1 end */
	struct tftm_side sides[2];	/* near, far */
	struct tftm_sequencer sequencer;
	struct tftm_dacs dacs;

	u64 oe_rise_ps, fd_ps;
	bool oe_in_run;			/* the clocks have run since OE last rose */
	bool long_oe_reported;
};

/* sampler.c */
void tftm_sampler_rise(struct tftm *m, u32 side, bool start);
void tftm_sampler_oe(struct tftm *m, bool clocked);
void tftm_sampler_rest(struct tftm *m);

/* sampler_timing.c */
void tftm_sampler_pins(struct tftm *m, u32 changed, bool data_changed);
void tftm_sampler_idle(struct tftm *m);

/* sampler_board.c */
int tftm_sampler_read_board(struct tftm *m, char *why);

/* video.c */
void tftm_video_pins(struct tftm *m, u32 changed, bool data_changed);
u16 tftm_video_sample(struct tftm *m, u32 side, bool vy, u32 input);
void tftm_video_drive_column(struct tftm *m, u32 column, u16 sample);
void tftm_video_rail(struct tftm *m, enum tftm_rail rail, bool switched);

#endif
