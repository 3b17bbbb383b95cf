// SPDX-License-Identifier: GPL-2.0-only
/* The colour filter: which colour a dot has, where it lies, and a drawing of both. */
#include "internal.h"

static const struct pattern {
	u8 per_row;		/* added to the colour's index for each row down */
	u8 odd_rows;		/* and in odd rows */
	u8 odd_half_dots;	/* by which odd rows lie to the right */
} patterns[TFTM_PATTERN_COUNT] = {
	[TFTM_PATTERN_MOSAIC_DOWN_RIGHT] = { .per_row = 2 },
	[TFTM_PATTERN_MOSAIC_DOWN_LEFT] = { .per_row = 1 },
	[TFTM_PATTERN_UNICOLOR_TRIANGULAR] = { .odd_half_dots = 3 },
	[TFTM_PATTERN_BICOLOR_TRIANGULAR] = { .odd_rows = 2, .odd_half_dots = 1 },
};

u8 tftm_filter_colour(const struct tftm *m, u32 column, u32 row)
{
	const struct pattern *pattern = &patterns[m->board.analog.pattern];
	u32 index = column + row * pattern->per_row + row % 2 * pattern->odd_rows;

	return m->glass.colours[row % 2][index % 3];
}

/* In pixels: the least that makes a drawing of 4:3 with two pixels or more to a row. */
static u32 half_dot_width(const struct tftm *m)
{
	return (4 * m->board.height + 3 * m->glass.columns - 1) / (3 * m->glass.columns);
}

void tftm_filter_init(struct tftm *m)
{
	u32 half_dots = 2 * m->glass.columns;

	m->info.drawing_width = m->board.width;
	m->info.drawing_height = m->board.height;
	if (m->glass.columns != m->board.width)
		return;

	m->info.drawing_height = half_dots * half_dot_width(m) * 3 / 4;
	half_dots += patterns[m->board.analog.pattern].odd_half_dots;
	m->info.drawing_width = half_dots * half_dot_width(m);
}

void tftm_draw_row(const struct tftm *m, const u8 *picture, u32 y, u8 *rgb)
{
	u32 row = y * m->board.height / m->info.drawing_height;
	u32 half = half_dot_width(m);

	if (y >= m->info.drawing_height)
		return;
	picture += 3 * row * m->board.width;
	if (m->glass.columns != m->board.width) {
		memcpy(rgb, picture, 3 * m->board.width);
		return;
	}

	memset(rgb, 0, 3 * m->info.drawing_width);
	rgb += 3 * half * (row % 2) * patterns[m->board.analog.pattern].odd_half_dots;
	for (u32 column = 0; column < m->glass.columns; column++) {
		u8 colour = tftm_filter_colour(m, column, row);

		for (u32 i = 0; i < 2 * half; i++, rgb += 3)
			rgb[colour] = picture[3 * column + colour];
	}
}
EXPORT_SYMBOL_GPL(tftm_draw_row);
