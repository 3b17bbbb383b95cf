// SPDX-License-Identifier: GPL-2.0-only
/* Holds the vector loops to the portable ones, on kernels that have no KUnit */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/prandom.h>
#include <linux/printk.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_mode.h>

#include "boards.h"
#include "stream/stream.h"
#include "stream/vector.h"

#define TRIALS		600
#define ROWS		2
#define MAX_WIDTH	300
#define LINE_BYTES	(4 * 1400)

struct trial {
	struct rawtft_rows rows;
	struct rnd_state random;
	struct rawtft_chip chip;
	struct rawtft_glass glass;
	struct rawtft_plan plan;
	struct rawtft_tone tone;
	struct drm_color_lut lut[RAWTFT_GAMMA_SIZE];
	__le32 pixels[ROWS * MAX_WIDTH + 4];
	u32 offset;
	u64 words[2][RAWTFT_CYCLE][ROWS][LINE_BYTES / sizeof(u64)];
	u64 scratch[LINE_BYTES / 2];
};

static u32 below(struct trial *trial, u32 limit)
{
	return prandom_u32_state(&trial->random) % limit;
}

static const __le32 *get_row(struct rawtft_rows *rows, u32 y)
{
	struct trial *trial = container_of(rows, struct trial, rows);

	return trial->pixels + trial->offset + y * trial->glass.width;
}

/* A KS0658 board, with any lanes and bits, at any width, mounted in any way. */
static int draw_plan(struct trial *trial)
{
	struct rawtft_options options = {
		.dither = below(trial, RAWTFT_DITHER_AUTO + 1),
		.balance = below(trial, 2),
		.fewest_transitions = below(trial, 2),
	};
	struct rawtft_glass *glass = &trial->glass;
	struct rawtft_refusal refusal;

	*glass = bench_glass(bench_boards);
	trial->chip = *glass->chip;
	trial->chip.lanes = below(trial, 2) ? 6 : 3;
	if (below(trial, 2)) {
		trial->chip.bits = below(trial, 2) ? 8 : 5;
		options.balance = false;
	} else if (!below(trial, 4)) {
		glass->vcom_drive = RAWTFT_VCOM_STEADY;
		glass->vcom_uv[0] = 2500000;
		glass->vcom_uv[1] = 2500000;
	}
	glass->chip = &trial->chip;
	glass->width = 1 + below(trial, MAX_WIDTH);
	glass->height = ROWS;
	glass->outputs = 6 * (1 + below(trial, 20));
	glass->chips = DIV_ROUND_UP(3 * glass->width, glass->outputs);
	glass->timing = (struct rawtft_timing){ 10000000, 400 + 2 * below(trial, 100), ROWS + 2 };
	glass->shift_left = below(trial, 2);
	glass->spare_left = below(trial, 2);
	glass->y1_right = !below(trial, 4);
	glass->normally_black = below(trial, 2);

	return rawtft_plan_init(&trial->plan, glass, &options, rawtft_word_rate(glass), &refusal);
}

static void encode(struct trial *trial, unsigned int which, u32 offset)
{
	struct rawtft_stream streams[RAWTFT_CYCLE], *cycle[RAWTFT_CYCLE];
	void *lines[RAWTFT_CYCLE][ROWS];
	unsigned long stale = BIT(ROWS) - 1;

	memset(trial->words[which], 0, sizeof(trial->words[which]));
	for (int place = 0; place < RAWTFT_CYCLE; place++) {
		for (int row = 0; row < ROWS; row++)
			lines[place][row] = (u8 *)trial->words[which][place][row] + offset;
		streams[place].lines = lines[place];
		cycle[place] = &streams[trial->plan.first_place[place]];
	}
	rawtft_encode(&trial->plan, cycle, &stale, &trial->rows, trial->scratch);
}

int bench_compare(void)
{
	struct trial *trial = kvzalloc(sizeof(*trial), GFP_KERNEL);
	const struct rawtft_vector *vector = NULL;
	u32 seed, offset;

	if (!trial)
		return -ENOMEM;

	trial->rows = (struct rawtft_rows){ get_row, &trial->tone };
	for (seed = 0; seed < TRIALS; seed++) {
		prandom_seed_state(&trial->random, seed);
		if (draw_plan(trial) || !trial->plan.vector)
			break;
		prandom_bytes_state(&trial->random, trial->pixels, sizeof(trial->pixels));
		prandom_bytes_state(&trial->random, trial->lut, sizeof(trial->lut));
		rawtft_tone_init(&trial->tone, &trial->plan, below(trial, 5) ? NULL : trial->lut);
		trial->offset = below(trial, 4);
		offset = below(trial, 4) * trial->plan.waveform.word_bytes;

		encode(trial, 0, offset);
		vector = trial->plan.vector;
		trial->plan.vector = NULL;
		encode(trial, 1, offset);
		if (memcmp(trial->words[0], trial->words[1], sizeof(trial->words[0])))
			break;
	}
	pr_info("%s equals the portable loops in %u of %u trials\n",
		vector ? vector->name : "nothing", seed, TRIALS);
	kvfree(trial);

	return seed == TRIALS ? 0 : -EINVAL;
}
