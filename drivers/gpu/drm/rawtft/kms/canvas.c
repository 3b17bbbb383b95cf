// SPDX-License-Identifier: GPL-2.0-only
/* Double buffering of streams, with damage tracking */

#include <linux/slab.h>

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

struct source_rows {
	struct rawtft_rows base;
	struct rawtft_canvas *canvas;
	const struct rawtft_source *source;
};

static void fill(__le32 *pixels, u32 colour, u32 count)
{
	memset32((__force u32 *)pixels, (__force u32)cpu_to_le32(colour), count);
}

static const __le32 *source_row(struct rawtft_rows *base, u32 y)
{
	struct source_rows *rows = container_of(base, struct source_rows, base);
	const struct rawtft_source *source = rows->source;
	const struct drm_rect *area = &source->area;
	u32 width = rows->canvas->plan->glass->width;
	__le32 *row = rows->canvas->converted;
	struct rawtft_run run = source->top;
	int down = y - area->y1;
	const __le32 *pixels;

	if (down < 0 || down >= drm_rect_height(area)) {
		fill(row, source->colour, width);
		return row;
	}

	run.x += down * source->down_x;
	run.y += down * source->down_y;
	pixels = rawtft_image_read(&source->image, run, row + area->x1, rows->canvas->fetched);
	if (run.count == width)
		return pixels;

	if (pixels != row + area->x1)
		memcpy(row + area->x1, pixels, run.count * sizeof(*row));
	fill(row, source->colour, area->x1);
	fill(row + area->x2, source->colour, width - area->x2);

	return row;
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
