// SPDX-License-Identifier: GPL-2.0-only
/* From a row of any supported format to XRGB8888 */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/swab.h>

#include <drm/drm_fourcc.h>

#include "../compat.h"
#include "format.h"

/* Alpha is premultiplied and there is only black behind the plane, so it drops out. */
const u32 rawtft_formats[RAWTFT_FORMAT_COUNT] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_XBGR8888,
	DRM_FORMAT_ABGR8888,
	DRM_FORMAT_RGB888,
	DRM_FORMAT_RGB565,
};

/* Repeating the top bits in the low ones keeps white at full scale. */
static u32 widen_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x000300);
}

/**
 * rawtft_format_to_xrgb8888() - get a row as aligned XRGB8888
 * @format: one of rawtft_formats[]
 * @pixels: the row, at any alignment
 * @width: its length in pixels
 * @buffer: room for @width pixels
 *
 * Return: @pixels if they will do as they are, else @buffer.
 */
const __le32 *rawtft_format_to_xrgb8888(u32 format, const void *pixels, u32 width, __le32 *buffer)
{
	u32 x;

	switch (format) {
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
		for (x = 0; x < width; x++)
			buffer[x] = cpu_to_le32(get_unaligned_be32(pixels + 4 * x) >> 8);
		return buffer;
	case DRM_FORMAT_RGB888:
		for (x = 0; x < width; x++)
			buffer[x] = cpu_to_le32(get_unaligned_le24(pixels + 3 * x));
		return buffer;
	case DRM_FORMAT_RGB565:
		for (x = 0; x < width; x++)
			buffer[x] = cpu_to_le32(widen_rgb565(get_unaligned_le16(pixels + 2 * x)));
		return buffer;
	default:
		if (IS_ALIGNED((unsigned long)pixels, sizeof(*buffer)))
			return pixels;
		return memcpy(buffer, pixels, width * sizeof(*buffer));
	}
}
