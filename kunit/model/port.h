/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the model takes from its host: the kernel, or libc beside a bench. */
#ifndef TFTM_PORT_H
#define TFTM_PORT_H

#ifdef __KERNEL__

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/types.h>

#define tftm_calloc(count, size)	kvcalloc(count, size, GFP_KERNEL)
#define tftm_free(block)		kvfree(block)

#else

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define u8				uint8_t
#define u16				uint16_t
#define u32				uint32_t
#define s32				int32_t
#define u64				unsigned long long
#define s64				long long

#ifndef __cplusplus
#define BIT(n)				(1UL << (n))
#define ARRAY_SIZE(array)		(sizeof(array) / sizeof(*(array)))
#define min(a, b)	({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ < b_ ? a_ : b_; })
#define max(a, b)	({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ > b_ ? a_ : b_; })
#define div_u64(a, b)			((u64)(a) / (u32)(b))
#define div_s64(a, b)			((s64)(a) / (s32)(b))
#define div64_s64(a, b)			((s64)(a) / (s64)(b))
#define hweight64(bits)			__builtin_popcountll(bits)
#define unlikely(test)			__builtin_expect(!!(test), 0)
#define __printf(...)
#define EXPORT_SYMBOL_GPL(...)
#define tftm_calloc(count, size)	calloc(count, size)
#define tftm_free(block)		free(block)
#endif

#endif
#endif
