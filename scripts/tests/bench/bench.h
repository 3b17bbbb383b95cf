/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A board in userspace: memory, a core, and the model on the core's pins. It is
 * built into one library around the RTL and one around the stand-in.
 */
#ifndef RAWTFT_BENCH_H
#define RAWTFT_BENCH_H

#include "../../../kunit/model/port.h"

/* board.c, for the core. Bits 0 and 1 of @clk are CLK in the halves of the tick. */
const void *bench_memory(u32 address, u32 bytes);
void bench_pins(u64 tick, u64 word, unsigned int clk);
void bench_skip(u64 from_tick, u64 to_tick);
void bench_complain(const char *text);
u32 bench_crc32(u32 crc, const void *data, u32 bytes);

/* Each core's own file. An access may take some ticks. */
void core_reset(void);
u32 core_read(u32 offset);
void core_write(u32 offset, u32 value);
void core_run(u64 ticks);
u64 core_tick(void);
/* The next frame runs dry at this word, which is at this address, until it is fed again. */
void core_starve(u32 word, u32 address);
void core_feed(void);

#endif
