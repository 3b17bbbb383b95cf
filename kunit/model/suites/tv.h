/* SPDX-License-Identifier: GPL-2.0-only */
/* A television's timing controller, for testing the HD66300T's model without the driver. */
#ifndef TFTM_TV_H
#define TFTM_TV_H

#include "wave.h"

#define TV_TICK		(40 * NS)
#define TV_LINE		(36 * US)

#define TV_CLOCKS	(TFTM_PIN(HCK1) | TFTM_PIN(HCK2) | TFTM_PIN(HCK3) | \
			 TFTM_PIN(HCK1B) | TFTM_PIN(HCK2B) | TFTM_PIN(HCK3B))

/* The steady codes of the six DACs, which tell where a dot's charge came from. */
#define TV_VX1		0xf1
#define TV_VY1		0x21

struct tv {
	struct wave *w;		/* its board may be changed until tv_power_up() */

	/* To be changed at any time. */
	bool ramp;		/* every DAC counts the ticks since the start pulse was taken */
	int far_lag;		/* ticks */
	s64 clk_lead_ps;	/* from CLK rising to the next tick */

	u64 tick_ps;		/* when the next one is due */
	u32 tick;
	u32 start_tick;		/* at which the near side takes its start pulse */
};

/* One chip, stripes, per-line inversion. */
struct tv *tv_new(struct kunit *test, u32 rows);
/* Both leave the clocks running. tv_ready() adds a dark field. */
void tv_power_up(struct tv *tv);
void tv_ready(struct tv *tv);

/* Runs the clocks for a time, then toggles @pins. */
void tv_after(struct tv *tv, u64 ps, u32 pins);
/* Runs the clocks up to and including the tick of that phase; HCK1 rises at 0. */
void tv_to_phase(struct tv *tv, u32 phase);
/* Starts the clocks afresh after a pause, wherever they were. */
void tv_resume(struct tv *tv);
void tv_sweep(struct tv *tv);

enum tv_line_flags {
	TV_SWEEP = BIT(0),
	TV_LIT = BIT(1),
	TV_NEXT_FD = BIT(2),	/* levels for the next line's edges */
	TV_NEXT_STV = BIT(3),
};

/* One period of OE, from its rise. */
void tv_line(struct tv *tv, u32 flags);
void tv_dark_lines(struct tv *tv, u32 count);
/* Up to the OE edge, counted from FD's change, that is to put out the first row. */
void tv_lead_in(struct tv *tv, bool fd, u32 first_edge);
void tv_field(struct tv *tv, bool fd, u32 first_edge);

#endif
