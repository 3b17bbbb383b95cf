// SPDX-License-Identifier: GPL-2.0-only
/*
 * The liquid crystal: normally white, with the transfer curve that the board's
 * ladder was made for.
 */
#include "internal.h"

enum { CURVE_POSITIVE, CURVE_NEGATIVE, CURVE_SUM };

static u32 top_level(const struct tftm *m)
{
	return BIT(m->chip->bits) - 1;
}

/* The field that a correctly driven @level gives in one of the two drive phases. */
static s32 field_uv(const struct tftm *m, u32 phase, u32 level)
{
	bool complemented = phase && m->board.vcom == TFTM_VCOM_COMPLEMENT;
	u32 code = complemented ? top_level(m) - level : level;

	return m->ladder.code_uv[phase][code] - m->ladder.vcom_level_uv[phase];
}

void tftm_render_calibrate(struct tftm *m)
{
	s32 (*curve_uv)[TFTM_MAX_CODES] = m->glass.curve_uv;
	u32 top = top_level(m);
	u32 positive = field_uv(m, 1, 0) > field_uv(m, 0, 0);
	/* The largest field is black whatever its code: a reversed ladder shows a negative. */
	bool reversed = tftm_magnitude(field_uv(m, 0, 0)) < tftm_magnitude(field_uv(m, 0, top));

	for (u32 i = 0; i <= top; i++) {
		u32 level = reversed ? top - i : i;

		curve_uv[CURVE_POSITIVE][i] = tftm_magnitude(field_uv(m, positive, level));
		curve_uv[CURVE_NEGATIVE][i] = tftm_magnitude(field_uv(m, !positive, level));
		curve_uv[CURVE_SUM][i] = curve_uv[CURVE_POSITIVE][i] + curve_uv[CURVE_NEGATIVE][i];
	}
}

s32 tftm_render_white_uv(const struct tftm *m)
{
	return max(m->glass.curve_uv[CURVE_POSITIVE][top_level(m)],
		   m->glass.curve_uv[CURVE_NEGATIVE][top_level(m)]);
}

static u32 level_to_byte(const struct tftm *m, u32 level)
{
	return level << (8 - m->chip->bits) | level >> (2 * m->chip->bits - 8);
}

static u8 transmit(const struct tftm *m, const s32 *curve_uv, s32 uv)
{
	u32 dark = 0, light = top_level(m);
	u32 step_uv, steps;

	if (uv >= curve_uv[dark])
		return 0;
	if (uv <= curve_uv[light])
		return 255;

	while (light - dark > 1) {
		u32 middle = (dark + light) / 2;

		if (curve_uv[middle] >= uv)
			dark = middle;
		else
			light = middle;
	}
	step_uv = curve_uv[dark] - curve_uv[light];
	steps = level_to_byte(m, light) - level_to_byte(m, dark);
	return level_to_byte(m, dark) + ((curve_uv[dark] - uv) * steps + step_uv / 2) / step_uv;
}

static u8 render_dot(const struct tftm *m, const s32 *uv, bool last_only)
{
	const s32 (*curve_uv)[TFTM_MAX_CODES] = m->glass.curve_uv;

	if (!uv[0])
		return 255;
	if (last_only || !uv[1])
		return transmit(m, curve_uv[uv[0] > 0 ? CURVE_POSITIVE : CURVE_NEGATIVE],
				tftm_magnitude(uv[0]));
	return transmit(m, curve_uv[CURVE_SUM], tftm_magnitude(uv[0]) + tftm_magnitude(uv[1]));
}

void tftm_render_row(const struct tftm *m, u32 row, bool last_only, u8 *rgb)
{
	const struct tftm_glass *g = &m->glass;
	size_t dot = (size_t)row * g->columns;

	if (row >= m->board.height)
		return;
	if (g->columns == m->board.width) {
		for (u32 x = 0; x < m->board.width; x++, rgb += 3)
			memset(rgb, render_dot(m, g->uv[dot++], last_only), 3);
		return;
	}
	for (u32 x = 0; x < m->board.width; x++, rgb += 3)
		for (u32 stripe = 0; stripe < 3; stripe++)
			rgb[g->colours[stripe]] = render_dot(m, g->uv[dot++], last_only);
}
EXPORT_SYMBOL_GPL(tftm_render_row);
