// SPDX-License-Identifier: GPL-2.0-only
/* The vector loops for arm64 and 32-bit ARM: sixteen slots at a time */

#include <linux/compiler.h>

#ifdef CONFIG_ARM64
#include <asm/neon-intrinsics.h>
#else
/* It brings the compiler's intptr_t, which is not the kernel's. */
#define intptr_t compiler_intptr_t
#include <arm_neon.h>
#undef intptr_t
#endif

#include "vector.h"

#define SLOTS	16
#define LANES	3

#define BLOCK_BYTES	(4 * SLOTS)

#ifdef CONFIG_ARM64
struct map {
	uint8x16x4_t all;
};

static __always_inline struct map load_map(const u8 *map)
{
	return (struct map){ { { vld1q_u8(map), vld1q_u8(map + 16), vld1q_u8(map + 32),
				 vld1q_u8(map + 48) } } };
}

static __always_inline uint8x16_t look_up(const struct map *map, uint8x16_t index)
{
	return vqtbl4q_u8(map->all, index);
}
#else
/* A look-up here reaches 32 entries. One that is out of range leaves its byte alone. */
struct map {
	uint8x8x4_t low, high;
};

static __always_inline uint8x8x4_t load_half(const u8 *map)
{
	return (uint8x8x4_t){ { vld1_u8(map), vld1_u8(map + 8), vld1_u8(map + 16),
				vld1_u8(map + 24) } };
}

static __always_inline struct map load_map(const u8 *map)
{
	return (struct map){ load_half(map), load_half(map + 32) };
}

static __always_inline uint8x16_t look_up(const struct map *map, uint8x16_t index)
{
	uint8x16_t other = veorq_u8(index, vdupq_n_u8(32));

	return vcombine_u8(vtbx4_u8(vtbl4_u8(map->low, vget_low_u8(index)), map->high,
				    vget_low_u8(other)),
			   vtbx4_u8(vtbl4_u8(map->low, vget_high_u8(index)), map->high,
				    vget_high_u8(other)));
}
#endif

static __always_inline uint8x16_t pairs_of(u64 pair)
{
	return vreinterpretq_u8_u64(vdupq_n_u64(pair));
}

/* Every lane gets the same treatment, so the bytes may stay as they lie. */
static __always_inline void code_run(__le32 *slots, const __le32 *pixels, u32 count,
				     const struct rawtft_vector_coding *coding, bool dither,
				     bool mapped)
{
	uint8x16_t thresholds = pairs_of(coding->thresholds), mask = pairs_of(coding->mask);
	uint8x16_t flip = pairs_of(coding->flip);
	const u8 *in = (const u8 *)pixels, *last = in + 4 * count - BLOCK_BYTES;
	u8 *out = (u8 *)slots;
	struct map map;

	if (mapped)
		map = load_map(coding->map);

	/* The last block overlaps the one before, so as not to read past the row. */
	for (;; in = last, out = (u8 *)(slots + count - SLOTS)) {
		for (; in <= last; in += BLOCK_BYTES, out += BLOCK_BYTES) {
#pragma GCC unroll 4
			for (int i = 0; i < BLOCK_BYTES; i += sizeof(uint8x16_t)) {
				uint8x16_t values = vld1q_u8(in + i);

				if (dither)
					values = vsubq_u8(vaddq_u8(values, thresholds),
							  vshrq_n_u8(values, 6));
				if (mapped)
					values = look_up(&map, vshrq_n_u8(values, 2));
				vst1q_u8(out + i, veorq_u8(vandq_u8(values, mask), flip));
			}
		}
		if (in == last + BLOCK_BYTES)
			return;
	}
}

static void code(__le32 *slots, const __le32 *pixels, u32 count,
		 const struct rawtft_vector_coding *coding)
{
	if (coding->map && coding->dither)
		code_run(slots, pixels, count, coding, true, true);
	else if (coding->map)
		code_run(slots, pixels, count, coding, false, true);
	else if (coding->dither)
		code_run(slots, pixels, count, coding, true, false);
	else
		code_run(slots, pixels, count, coding, false, false);
}

static __always_inline void reverse_run(u32 *out, const u32 *slots, u32 count, bool singly)
{
	for (const u32 *in = slots + count; in > slots; in -= SLOTS, out += SLOTS) {
#pragma GCC unroll 4
		for (int i = 0; i < SLOTS; i += 4) {
			uint32x4_t four = vld1q_u32(in - 4 - i);

			four = singly ? vrev64q_u32(four) : four;
			vst1q_u32(out + i, vextq_u32(four, four, 2));
		}
	}
}

static void reverse(__le32 *out, const __le32 *slots, u32 count, u32 per_word)
{
	if (per_word == 1)
		reverse_run((u32 *)out, (const u32 *)slots, count, true);
	else
		reverse_run((u32 *)out, (const u32 *)slots, count, false);
}

/* Each slot's value from @by slots earlier, the first few from the end of @before. */
static __always_inline uint8x16_t earlier(uint8x16_t before, uint8x16_t now, u32 by)
{
	switch (by) {
	case 1:
		return vextq_u8(before, now, SLOTS - 1);
	case 2:
		return vextq_u8(before, now, SLOTS - 2);
	case 4:
		return vextq_u8(before, now, SLOTS - 4);
	default:
		return vextq_u8(before, now, SLOTS - 8);
	}
}

/*
 * A slot is complemented like the one a word before, but the other way if more than half
 * of their lines differ, and never if just half do. That is a running XOR that restarts at
 * each tie, which takes a few doubling steps.
 */
static __always_inline void fewest_run(u8 *slots, u32 count, u32 per_word, u32 flip,
				       u32 half_lines)
{
	uint8x16_t zero = vdupq_n_u8(0), half = vdupq_n_u8(half_lines), inverted = zero;
	uint8x16_t lines = vdupq_n_u8(flip), pin = vdupq_n_u8(flip >> 24);
	uint8x16_t before[LANES] = { zero, zero, zero };

	for (const u8 *end = slots + 4 * count; slots < end; slots += BLOCK_BYTES) {
		uint8x16x4_t block = vld4q_u8(slots);
		uint8x16_t differing = zero, follows;

#pragma GCC unroll 3
		for (int lane = 0; lane < LANES; lane++) {
			uint8x16_t now = block.val[lane];
			uint8x16_t last = earlier(before[lane], now, per_word);

			differing = vaddq_u8(differing, vcntq_u8(veorq_u8(now, last)));
			before[lane] = now;
		}

		follows = vmvnq_u8(vceqq_u8(differing, half));
		inverted = veorq_u8(vcgtq_u8(differing, half),
				    vandq_u8(earlier(inverted, zero, per_word), follows));
#pragma GCC unroll 4
		for (u32 step = per_word; step < SLOTS; step *= 2) {
			inverted = veorq_u8(inverted,
					    vandq_u8(earlier(zero, inverted, step), follows));
			follows = vandq_u8(follows, earlier(zero, follows, step));
		}

#pragma GCC unroll 3
		for (int lane = 0; lane < LANES; lane++)
			block.val[lane] = veorq_u8(before[lane], vandq_u8(inverted, lines));
		block.val[LANES] = vandq_u8(inverted, pin);
		vst4q_u8(slots, block);
	}
}

static void fewest(__le32 *slots, u32 count, u32 per_word, u32 flip, u32 half_lines)
{
	if (per_word == 1)
		fewest_run((u8 *)slots, count, 1, flip, half_lines);
	else
		fewest_run((u8 *)slots, count, 2, flip, half_lines);
}

static u32 write(__le32 *out, const __le32 *slots, u32 count, u64 pins)
{
	const u8 *in = (const u8 *)slots, *end = in + 4 * (count & -SLOTS);
	u8 *to = (u8 *)out;

	for (; in != end; in += BLOCK_BYTES, to += BLOCK_BYTES) {
#pragma GCC unroll 4
		for (int i = 0; i < BLOCK_BYTES; i += sizeof(uint8x16_t))
			vst1q_u8(to + i, veorq_u8(vld1q_u8(in + i), pairs_of(pins)));
	}

	return count & -SLOTS;
}

const struct rawtft_vector rawtft_vector_neon = { "NEON", code, reverse, fewest, write };
