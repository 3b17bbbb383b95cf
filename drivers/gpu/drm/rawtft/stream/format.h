/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_FORMAT_H__
#define __RAWTFT_FORMAT_H__

#include <linux/types.h>

#define RAWTFT_FORMAT_COUNT	6

extern const u32 rawtft_formats[RAWTFT_FORMAT_COUNT];

const __le32 *rawtft_format_to_xrgb8888(u32 format, const void *pixels, u32 width, __le32 *buffer);

#endif
