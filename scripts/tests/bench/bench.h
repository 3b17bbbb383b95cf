/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A board in userspace: memory, a core, and the model on the core's pins. It is
 * built into one library around the RTL and one around the stand-in.
 */
#ifndef RAWTFT_BENCH_H
#define RAWTFT_BENCH_H

#include <stdbool.h>
#include <stdint.h>

/* board.c, for the core. Bits 0 and 1 of @clk are CLK in the halves of the tick. */
const void *bench_memory(uint32_t address, uint32_t bytes);
void bench_pins(uint64_t tick, uint64_t word, unsigned int clk);
void bench_skip(uint64_t from_tick, uint64_t to_tick);
void bench_complain(const char *text);
uint32_t bench_crc32(uint32_t crc, const void *data, uint32_t bytes);

/* Each core's own file. An access may take some ticks. */
void core_reset(void);
uint32_t core_read(uint32_t offset);
void core_write(uint32_t offset, uint32_t value);
void core_run(uint64_t ticks);
uint64_t core_tick(void);
/* The next frame runs dry at this word, which is at this address, until it is fed again. */
void core_starve(uint32_t word, uint32_t address);
void core_feed(void);

#endif
