// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays a VCD on stdin into a cascade of source drivers and a gate driver, as the
 * datasheets describe them. It shares nothing with the driver or the model.
 *
 * usage: decode_vcd LANES WORDS EDGES
 *
 * Whenever a row turns off, it writes a struct charge to stdout, then the WORDS
 * words that were on the outputs, in the order in which they were shifted in.
 */

#include <err.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CLK, STH, LOAD, POL, INV1, INV2, VCOM, STV, CPV, GOE, POLB, D0, SIGNALS = D0 + 6 };

static const char *const names[SIGNALS] = {
	"CLK", "STH", "LOAD", "POL", "INV1", "INV2", "VCOM", "STV", "CPV", "GOE", "POLB",
	"D0", "D1", "D2", "D3", "D4", "D5",
};

struct charge {
	__s64 time;
	__s32 frame;
	__s32 row;
	__s32 words_taken;
	__s16 pol;
	__s16 vcom;
};

static int lanes, words, edges, bits;
static int signal_of[256];
static __u8 was[SIGNALS], now[SIGNALS];
static __u8 *shifted, *latched;
static int taken = -1;
static struct charge charge = { .frame = -1 };

static bool rose(int signal)
{
	return now[signal] && !was[signal];
}

/* The edge that samples STH carries no data. A full cascade takes no more. */
static void clock_edge(void)
{
	if (was[STH]) {
		taken = 0;
	} else if (taken >= 0 && taken < words) {
		for (int lane = 0; lane < lanes; lane++) {
			int invert = was[lane < 3 ? INV1 : INV2] ? (1 << bits) - 1 : 0;

			shifted[taken * lanes + lane] = was[D0 + lane] ^ invert;
		}
		taken++;
	}
}

/* Edges sample the levels from before the instant, which are in was[]. */
static void end_instant(void)
{
	if (charge.frame >= 0 && !was[GOE] && (now[GOE] || rose(CPV))) {
		charge.vcom = was[VCOM];
		fwrite(&charge, sizeof(charge), 1, stdout);
		fwrite(latched, lanes, words, stdout);
	}
	if (rose(CPV)) {
		charge.frame += was[STV];
		charge.row = was[STV] ? 0 : charge.row + 1;
	}
	if (edges == 2 ? now[CLK] != was[CLK] : rose(CLK))
		clock_edge();
	if (rose(LOAD)) {
		memcpy(latched, shifted, lanes * words);
		charge.words_taken = taken;
		charge.pol = was[POL];
		taken = -1;
	}
}

static void declare(const char *line)
{
	unsigned char id;
	char name[16];
	int width;

	if (sscanf(line, "$var wire %d %c %15s", &width, &id, name) != 3)
		return;

	for (int signal = 0; signal < SIGNALS; signal++) {
		if (strcmp(name, names[signal]))
			continue;
		signal_of[id] = signal;
		if (signal == D0)
			bits = width;
		return;
	}
	errx(1, "unknown signal %s", name);
}

int main(int argc, char **argv)
{
	int instants = 0;
	char line[128];
	char *end;

	if (argc != 4)
		errx(2, "usage: decode_vcd LANES WORDS EDGES");
	lanes = atoi(argv[1]);
	words = atoi(argv[2]);
	edges = atoi(argv[3]);
	shifted = calloc(words, lanes);
	latched = calloc(words, lanes);
	if (!shifted || !latched)
		err(1, "calloc");

	while (fgets(line, sizeof(line), stdin)) {
		if (line[0] == '$') {
			declare(line);
		} else if (line[0] == '#') {
			__s64 time = strtoll(line + 1, NULL, 10);

			if (instants && time <= charge.time)
				errx(1, "time does not advance at %s", line);
			/* The first instant gives levels, not edges. */
			if (instants++ > 1)
				end_instant();
			memcpy(was, now, sizeof(was));
			charge.time = time;
		} else if (line[0] == 'b') {
			int value = strtol(line + 1, &end, 2);

			now[signal_of[(unsigned char)end[1]]] = value;
		} else if (line[0] == '0' || line[0] == '1') {
			now[signal_of[(unsigned char)line[1]]] = line[0] - '0';
		} else {
			errx(1, "cannot read %s", line);
		}
	}
	end_instant();

	return 0;
}
