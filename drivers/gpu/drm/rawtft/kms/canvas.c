// SPDX-License-Identifier: GPL-2.0-only
/* Double buffering of streams, with damage tracking */

#include <linux/slab.h>

#include <drm/drm_fourcc.h>

#include "../stream/format.h"
#include "canvas.h"

static int page_init(struct rawtft_canvas *canvas, struct rawtft_page *page)
{
	struct rawtft_stream **frames = page->picture.frames;
	unsigned int i;

	for (i = 0; i < RAWTFT_CYCLE; i++) {
		u32 first = canvas->plan->first_place[i];

		frames[i] = first < i ? frames[first] : canvas->bus->ops->alloc_stream(canvas->bus);
		if (!frames[i])
			return -ENOMEM;
	}
	rawtft_encode_blanking(canvas->plan, frames);

	return 0;
}

static void page_fini(struct rawtft_canvas *canvas, struct rawtft_page *page)
{
	unsigned int i;

	for (i = 0; i < RAWTFT_CYCLE && page->picture.frames[i]; i++)
		if (canvas->plan->first_place[i] == i)
			canvas->bus->ops->free_stream(canvas->bus, page->picture.frames[i]);
}

/* Takes all the memory that drawing will ever need. */
int rawtft_canvas_init(struct rawtft_canvas *canvas, const struct rawtft_plan *plan,
		       struct rawtft_bus *bus)
{
	*canvas = (struct rawtft_canvas){ .plan = plan, .bus = bus };

	canvas->fetched = kmalloc_array(plan->glass->width, sizeof(u32), GFP_KERNEL);
	canvas->converted = kmalloc_array(plan->glass->width, sizeof(u32), GFP_KERNEL);
	canvas->scratch = kvmalloc(plan->scratch_bytes, GFP_KERNEL);
	canvas->tone = kvmalloc(sizeof(*canvas->tone), GFP_KERNEL);
	if (!canvas->fetched || !canvas->converted || !canvas->scratch || !canvas->tone ||
	    page_init(canvas, &canvas->pages[0]) || page_init(canvas, &canvas->pages[1])) {
		rawtft_canvas_fini(canvas);
		return -ENOMEM;
	}
	rawtft_canvas_set_gamma(canvas, NULL);

	return 0;
}

void rawtft_canvas_fini(struct rawtft_canvas *canvas)
{
	page_fini(canvas, &canvas->pages[0]);
	page_fini(canvas, &canvas->pages[1]);
	kvfree(canvas->tone);
	kvfree(canvas->scratch);
	kfree(canvas->converted);
	kfree(canvas->fetched);
}

void rawtft_canvas_damage(struct rawtft_canvas *canvas, u32 y, u32 rows)
{
	bitmap_set(canvas->pages[0].stale, y, rows);
	bitmap_set(canvas->pages[1].stale, y, rows);
}

static const __le32 *fetch_row(struct rawtft_canvas *canvas, const struct rawtft_source *source,
			       u32 y)
{
	u32 width = canvas->plan->glass->width;
	size_t offset = (size_t)y * source->pitch;
	const void *pixels = canvas->fetched;

	if (iosys_map_is_null(&source->map)) {
		memset32((__force u32 *)canvas->converted,
			 (__force u32)cpu_to_le32(source->colour), width);
		return canvas->converted;
	}

	if (source->map.is_iomem)
		iosys_map_memcpy_from(canvas->fetched, &source->map, offset,
				      width * source->format->cpp[0]);
	else
		pixels = source->map.vaddr + offset;

	return rawtft_format_to_xrgb8888(source->format->format, pixels, width, canvas->converted);
}

struct source_rows {
	struct rawtft_rows base;
	struct rawtft_canvas *canvas;
	const struct rawtft_source *source;
};

static const __le32 *source_row(struct rawtft_rows *base, u32 y)
{
	struct source_rows *rows = container_of(base, struct source_rows, base);
	const struct rawtft_glass *glass = rows->canvas->plan->glass;
	__le32 *mirrored = rows->canvas->converted;
	const __le32 *pixels;
	int left, right;

	pixels = fetch_row(rows->canvas, rows->source,
			   rows->source->flip_y ? glass->height - 1 - y : y);
	if (!rows->source->flip_x)
		return pixels;

	/* From both ends at once, as the two may be the same buffer. */
	for (left = 0, right = glass->width - 1; left <= right; left++, right--) {
		__le32 first = pixels[left];

		mirrored[left] = pixels[right];
		mirrored[right] = first;
	}

	return mirrored;
}

/* Later draws go through @lut, or through none. It changes every row. */
void rawtft_canvas_set_gamma(struct rawtft_canvas *canvas, const struct drm_color_lut *lut)
{
	rawtft_tone_init(canvas->tone, canvas->plan, lut);
	rawtft_canvas_damage(canvas, 0, canvas->plan->glass->height);
}

/*
 * Brings the back page up to date and makes it the front one. The bus must be
 * done with the picture that the call before last returned.
 */
const struct rawtft_picture *rawtft_canvas_draw(struct rawtft_canvas *canvas,
						const struct rawtft_source *source)
{
	struct rawtft_page *page = &canvas->pages[!canvas->front];
	/* Spare outputs get the background too, as a wrong node may have them drive columns. */
	struct source_rows rows = {
		{ source_row, canvas->tone, cpu_to_le32(source->colour) }, canvas, source
	};

	rawtft_encode(canvas->plan, page->picture.frames, page->stale, &rows.base, canvas->scratch);
	bitmap_zero(page->stale, RAWTFT_MAX_SIZE);
	canvas->front = !canvas->front;

	return &page->picture;
}
