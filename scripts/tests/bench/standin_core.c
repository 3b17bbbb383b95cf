// SPDX-License-Identifier: GPL-2.0-only
/* The simulator's stand-in as the bench's core. */

#include "../../../kunit/sim/standin.h"
#include "bench.h"

static struct standin standin;
static bool skipping;

static const void *map(struct standin *core, u32 address, u32 bytes)
{
	return bench_memory(address, bytes);
}

static void pins(struct standin *core, u64 tick, const u64 *words, u32 count, enum standin_clk clk)
{
	for (u32 i = 0; i < count; i++)
		bench_pins(tick + i, words[i], clk >> i % 2 * 2 & 3);
}

static void complain(struct standin *core, const char *text)
{
	bench_complain(text);
}

static bool may_skip(struct standin *core)
{
	return skipping;
}

static void skip(struct standin *core, u64 from, u64 to)
{
	bench_skip(from, to);
}

void core_reset(void)
{
	static const struct standin_host host = {
		map, pins, bench_crc32, complain, may_skip, skip,
	};

	standin_reset(&standin, &host);
	skipping = false;
}

/* Only this core has it. */
void core_allow_skips(bool allow)
{
	standin_catch_up(&standin);
	skipping = allow;
}

u32 core_read(u32 offset)
{
	return standin_read(&standin, offset);
}

void core_write(u32 offset, u32 value)
{
	standin_write(&standin, offset, value);
}

void core_run(u64 ticks)
{
	standin_run(&standin, standin.tick + ticks);
}

u64 core_tick(void)
{
	return standin.tick;
}

void core_starve(u32 word, u32 address)
{
	standin.injected = STANDIN_UNDERRUN;
	standin.injected_word = word;
}

void core_feed(void)
{
}
