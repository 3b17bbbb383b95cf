// SPDX-License-Identifier: GPL-2.0-only
/* The bench's memory, its model, and a trace of the pins. bench.py calls bench_*(). */

#include <err.h>
#include <sys/mman.h>

#include "../../../kunit/sim/wiring.h"
#include "bench.h"

#define MEMORY_BYTES	0x100000000ULL
#define PAGE_BYTES	4096
#define HALF_SECOND_PS	500000000000ULL

/* The pins from a tick on, until the next entry's. */
struct change {
	u64 word;
	u32 tick;
	u32 clk;
};

static struct {
	u8 *memory;
	bool stored[MEMORY_BYTES / PAGE_BYTES];
	struct tftm *model;
	struct tftm_pins pins;
	u32 gpio;
	u32 word_hz;
	struct change last;
	FILE *trace;
	FILE *log;
} bench;

u32 bench_crc32(u32 crc, const void *data, u32 bytes)
{
	static u32 table[256];

	for (u32 i = 0; !table[255]; i++) {
		table[i] = i;
		for (int bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
	}

	crc = ~crc;
	for (const u8 *byte = data; bytes--; byte++)
		crc = crc >> 8 ^ table[(u8)(crc ^ *byte)];

	return ~crc;
}

void bench_store(u32 address, const void *data, u32 bytes)
{
	memcpy(bench.memory + address, data, bytes);
	for (u64 page = address / PAGE_BYTES; page * PAGE_BYTES < (u64)address + bytes; page++)
		bench.stored[page] = true;
}

/* Only pages that something was stored in are there. */
const void *bench_memory(u32 address, u32 bytes)
{
	u64 last = (u64)address + bytes - 1;

	if (last >= MEMORY_BYTES || !bench.stored[address / PAGE_BYTES] ||
	    !bench.stored[last / PAGE_BYTES])
		return NULL;

	return bench.memory + address;
}

static u64 tick_ps(u64 tick, int half)
{
	u64 edges = 2 * tick + half, hz = bench.word_hz;

	return edges * (HALF_SECOND_PS / hz) + edges * (HALF_SECOND_PS % hz) / hz;
}

void bench_pins(u64 tick, u64 word, unsigned int clk)
{
	u64 lanes;

	if ((clk == 0 || clk == 3) && clk == bench.last.clk && word == bench.last.word)
		return;

	bench.last = (struct change) { word, tick, clk };
	fwrite_unlocked(&bench.last, sizeof(bench.last), 1, bench.trace);
	if (!bench.model)
		return;

	lanes = wiring_lanes(word, tftm_info(bench.model)->bits);
	memcpy(bench.pins.lane, &lanes, sizeof(bench.pins.lane));
	for (int half = 0; half < 2; half++) {
		bench.pins.ctl = wiring_control(word) | bench.gpio |
				 (clk >> half & 1 ? TFTM_PIN(CLK) : 0);
		tftm_set_pins(bench.model, tick_ps(tick, half), &bench.pins);
	}
}

void bench_skip(u64 from_tick, u64 to_tick)
{
	if (bench.model)
		tftm_skip(bench.model, tick_ps(to_tick, 0) - tick_ps(from_tick, 0));
	fputs("skip\n", bench.log);
}

void bench_complain(const char *text)
{
	fprintf(bench.log, "violation %s\n", text);
}

void bench_set_rail(u32 rail, s32 uv)
{
	tftm_set_rail(bench.model, tick_ps(core_tick(), 0), rail, uv);
}

void bench_set_gpio(u32 mask, u32 levels)
{
	bench.gpio = (bench.gpio & ~mask) | (levels & mask);
	bench.pins.ctl = (bench.pins.ctl & ~mask) | (levels & mask);
	tftm_set_pins(bench.model, tick_ps(core_tick(), 0), &bench.pins);
}

/* Logs the CRC of the dots' levels, and of how they look, row by row from the top left. */
static void log_picture(void *unused)
{
	const struct tftm_info *info = tftm_info(bench.model);
	u8 levels[3 * TFTM_MAX_PIXELS];
	u32 crc = 0, look = 0;

	for (u32 row = 0; row < info->height; row++) {
		for (u32 column = 0; column < info->columns; column++)
			levels[column] = tftm_dot(bench.model, column, row).level;
		crc = bench_crc32(crc, levels, info->columns);
		tftm_render_row(bench.model, row, false, levels);
		look = bench_crc32(look, levels, 3 * info->width);
	}
	fprintf(bench.log, "picture %u\nlook %u\n", crc, look);
}

void bench_add_glass(const void *data, u32 bytes, const char *compatible,
		     const char *stripes, u32 word_hz)
{
	char why[TFTM_TEXT_SIZE] = "the recording is of another model";
	struct tftm_board board;

	memcpy(&board, data, min(bytes, sizeof(board)));
	board.compatible = compatible;
	board.stripes = stripes;
	if (bytes != sizeof(board) || tftm_create(&board, &bench.model, why))
		errx(1, "no model: %s", why);

	tftm_on_frame(bench.model, log_picture, NULL);
	bench.word_hz = word_hz;
}

void bench_open(const char *trace, const char *log)
{
	memset(&bench, 0, sizeof(bench));
	bench.memory = mmap(NULL, MEMORY_BYTES, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	bench.trace = fopen(trace, "w");
	bench.log = fopen(log, "w");
	if (bench.memory == MAP_FAILED || !bench.trace || !bench.log)
		err(1, "cannot open the bench");
	core_reset();
}

void bench_close(void)
{
	if (bench.model) {
		const char *text;

		tftm_advance(bench.model, tick_ps(core_tick(), 0));
		for (u32 i = 0; (text = tftm_violation(bench.model, i)); i++)
			bench_complain(text);
		fprintf(bench.log, "dc_uv %u\n", tftm_worst_long_dc_uv(bench.model));
	}
	tftm_destroy(bench.model);
	munmap(bench.memory, MEMORY_BYTES);
	if (fclose(bench.trace) || fclose(bench.log))
		err(1, "cannot write the bench's results");
}
