// SPDX-License-Identifier: GPL-2.0-only
/* Double buffering of streams, with damage tracking */

#include <linux/slab.h>

#include <drm/drm_fourcc.h>

#include "rawtft_canvas.h"
#include "stream/format.h"

static int page_init(struct rawtft_canvas *canvas, struct rawtft_page *page)
{
	struct rawtft_stream *stream = canvas->bus->ops->alloc_stream(canvas->bus);
	unsigned int i;

	if (!stream)
		return -ENOMEM;

	rawtft_encode_blanking(canvas->plan, stream);
	for (i = 0; i < RAWTFT_CYCLE; i++)
		page->picture.frames[i] = stream;

	return 0;
}

/* Takes all the memory that drawing will ever need. */
int rawtft_canvas_init(struct rawtft_canvas *canvas, const struct rawtft_plan *plan,
		       struct rawtft_bus *bus)
{
	*canvas = (struct rawtft_canvas){ .plan = plan, .bus = bus };

	canvas->fetched = kmalloc_array(plan->glass->width, sizeof(u32), GFP_KERNEL);
	canvas->converted = kmalloc_array(plan->glass->width, sizeof(u32), GFP_KERNEL);
	canvas->scratch = kvmalloc(rawtft_encode_scratch_bytes(plan), GFP_KERNEL);
	if (!canvas->fetched || !canvas->converted || !canvas->scratch ||
	    page_init(canvas, &canvas->pages[0]) || page_init(canvas, &canvas->pages[1])) {
		rawtft_canvas_fini(canvas);
		return -ENOMEM;
	}
	rawtft_canvas_damage(canvas, 0, plan->glass->height);

	return 0;
}

void rawtft_canvas_fini(struct rawtft_canvas *canvas)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(canvas->pages); i++)
		if (canvas->pages[i].picture.frames[0])
			canvas->bus->ops->free_stream(canvas->bus,
						      canvas->pages[i].picture.frames[0]);
	kvfree(canvas->scratch);
	kfree(canvas->converted);
	kfree(canvas->fetched);
}

void rawtft_canvas_damage(struct rawtft_canvas *canvas, u32 y, u32 rows)
{
	bitmap_set(canvas->pages[0].stale, y, rows);
	bitmap_set(canvas->pages[1].stale, y, rows);
}

static const __le32 *source_row(struct rawtft_canvas *canvas, const struct rawtft_source *source,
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

/*
 * Brings the back page up to date and makes it the front one. The bus must be
 * done with the picture that the call before last returned.
 */
const struct rawtft_picture *rawtft_canvas_draw(struct rawtft_canvas *canvas,
						const struct rawtft_source *source)
{
	struct rawtft_page *page = &canvas->pages[!canvas->front];
	u32 height = canvas->plan->glass->height;
	unsigned int y;

	for_each_set_bit(y, page->stale, height)
		rawtft_encode_row(canvas->plan, page->picture.frames[0], y,
				  source_row(canvas, source, y), canvas->scratch);
	bitmap_zero(page->stale, height);
	canvas->front = !canvas->front;

	return &page->picture;
}
