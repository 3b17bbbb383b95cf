/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_CANVAS_H__
#define __RAWTFT_CANVAS_H__

#include <linux/bitmap.h>
#include <linux/iosys-map.h>

#include "../stream/stream.h"

struct drm_format_info;

/**
 * struct rawtft_source - pixels to show
 * @map: the top left pixel; null for a plain colour
 * @pitch: bytes from one row to the next
 * @format: one of rawtft_formats[]
 * @flip_x: show them mirrored left to right
 * @flip_y: show them mirrored top to bottom
 * @colour: the plain colour, as XRGB8888
 */
struct rawtft_source {
	struct iosys_map map;
	u32 pitch;
	const struct drm_format_info *format;
	bool flip_x;
	bool flip_y;
	u32 colour;
};

struct rawtft_page {
	struct rawtft_picture picture;
	/* Rows that have changed since this page was last drawn. */
	DECLARE_BITMAP(stale, RAWTFT_MAX_SIZE);
};

/* Two encoded pictures: the bus plays one while the other is drawn. */
struct rawtft_canvas {
	const struct rawtft_plan *plan;
	struct rawtft_bus *bus;
	struct rawtft_page pages[2];
	unsigned int front;
	void *fetched;
	__le32 *converted;
	void *scratch;
	struct rawtft_tone *tone;
};

int rawtft_canvas_init(struct rawtft_canvas *canvas, const struct rawtft_plan *plan,
		       struct rawtft_bus *bus);
void rawtft_canvas_fini(struct rawtft_canvas *canvas);
void rawtft_canvas_damage(struct rawtft_canvas *canvas, u32 y, u32 rows);
void rawtft_canvas_set_gamma(struct rawtft_canvas *canvas, const struct drm_color_lut *lut);
const struct rawtft_picture *rawtft_canvas_draw(struct rawtft_canvas *canvas,
						const struct rawtft_source *source);

#endif
