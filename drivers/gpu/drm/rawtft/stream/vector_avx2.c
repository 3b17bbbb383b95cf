// SPDX-License-Identifier: GPL-2.0-only
/* The vector loops for x86: eight slots at a time */

#include <linux/compiler.h>

#include "vector.h"

/* sparse knows no vector types. */
#ifndef __CHECKER__

#define SLOTS	8

#define __vector	__attribute__((__vector_size__(32)))
#define BYTES		__vector char
#define COUNTS		__vector s8
#define SHORTS		__vector s16
#define INTS		__vector s32
#define LONGS		__vector s64

static __always_inline INTS load(const void *from)
{
	INTS value;

	__builtin_memcpy(&value, from, sizeof(value));

	return value;
}

static __always_inline void store(void *to, INTS value)
{
	__builtin_memcpy(to, &value, sizeof(value));
}

static __always_inline INTS pairs_of(u64 pair)
{
	LONGS pairs = { pair, pair, pair, pair };

	return (INTS)pairs;
}

/* Sixteen bytes, in both halves. */
static __always_inline BYTES table_of(const void *bytes)
{
	const s64 *half = bytes;
	LONGS table = { half[0], half[1], half[0], half[1] };

	return (BYTES)table;
}

static __always_inline BYTES look_up(BYTES table, INTS index)
{
	return __builtin_ia32_pshufb256(table, (BYTES)index);
}

/* By the top bit of each byte. GCC's builtin for this misses it where char is unsigned. */
static __always_inline BYTES choose(BYTES clear, BYTES set, INTS by)
{
	asm("vpblendvb %2, %1, %0, %0" : "+x" (clear) : "x" (set), "x" (by));

	return clear;
}

/* Bits 5 to 2 of a value choose within a quarter of the map, and bits 7 and 6 the quarter. */
static __always_inline INTS apply_map(const BYTES *map, INTS values)
{
	INTS index = values >> 2 & 0x0f0f0f0f;
	BYTES low = choose(look_up(map[0], index), look_up(map[1], index), values + values);
	BYTES high = choose(look_up(map[2], index), look_up(map[3], index), values + values);

	return (INTS)choose(low, high, values);
}

static __always_inline void code_run(__le32 *slots, const __le32 *pixels, u32 count,
				     const struct rawtft_vector_coding *coding, bool dither,
				     bool mapped)
{
	INTS thresholds = pairs_of(coding->thresholds), mask = pairs_of(coding->mask);
	INTS flip = pairs_of(coding->flip);
	const __le32 *stream = coding->stream;
	unsigned long at = 0, last = count - 2 * SLOTS;
	BYTES map[4];

	for (int i = 0; mapped && i < 4; i++)
		map[i] = table_of(coding->map + 16 * i);

	/* The last block overlaps the one before, so as not to read past the row. */
	for (;; at = last) {
		for (; at <= last; at += 2 * SLOTS) {
			__builtin_prefetch(stream + at, 1);
#pragma GCC unroll 2
			for (int i = 0; i < 2 * SLOTS; i += SLOTS) {
				INTS values = load(pixels + at + i);

				if (dither)
					values += thresholds - (values >> 6 & 0x00030303);
				if (mapped)
					values = apply_map(map, values);
				store(slots + at + i, (values & mask) ^ flip);
			}
		}
		if (at == count)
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

static void reverse(__le32 *out, const __le32 *slots, u32 count, u32 per_word)
{
	INTS order = (INTS){ 7, 6, 5, 4, 3, 2, 1, 0 } ^ (int)(per_word - 1);

#pragma GCC unroll 4
	for (long at = 0; at < count; at += SLOTS)
		store(out + at,
		      __builtin_ia32_permvarsi256(load(slots + count - SLOTS - at), order));
}

static __always_inline SHORTS add_pairs(BYTES bytes)
{
	return __builtin_ia32_pmaddubsw256(bytes, (BYTES){ } + 1);
}

/* For each half of each slot, how many of its lines differ from those of the word before. */
static __always_inline SHORTS count_lines(const __le32 *slots, u32 per_word)
{
	static const u8 set_bits[16] = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 };
	INTS lines = load(slots) ^ load(slots - per_word);
	BYTES table = table_of(set_bits);

	return add_pairs(look_up(table, lines & 0x0f0f0f0f) +
			 look_up(table, lines >> 4 & 0x0f0f0f0f));
}

static __always_inline SHORTS count_two(const __le32 *slots, u32 per_word)
{
	return add_pairs(__builtin_ia32_packsswb256(count_lines(slots, per_word),
						    count_lines(slots + SLOTS, per_word)));
}

/* Of four vectors, as a byte for each slot. */
static __always_inline COUNTS count_block(const __le32 *slots, u32 per_word)
{
	SHORTS first = count_two(slots, per_word), second = count_two(slots + 2 * SLOTS, per_word);

	/* Packing works within each half of a vector. */
	return (COUNTS)__builtin_ia32_permvarsi256((INTS)__builtin_ia32_packsswb256(first, second),
						   (INTS){ 0, 4, 1, 5, 2, 6, 3, 7 });
}

static __always_inline u64 bits_of(COUNTS low, COUNTS high)
{
	return (u32)__builtin_ia32_pmovmskb256((BYTES)low) |
	       (u64)__builtin_ia32_pmovmskb256((BYTES)high) << 32;
}

/*
 * A slot is complemented like the one a word before, but the other way if more than half
 * of their lines differ, and never if just half do. With a bit for each of 64 slots, that is
 * a running XOR that restarts at each tie, which takes a few doubling steps.
 */
static __always_inline u64 decide(const __le32 *slots, u32 per_word, COUNTS half, u64 before)
{
	COUNTS low = count_block(slots, per_word), high = count_block(slots + 4 * SLOTS, per_word);
	u64 inverted = bits_of(low > half, high > half);
	u64 follows = ~bits_of(low == half, high == half);

	inverted ^= before >> (64 - per_word) & follows;
#pragma GCC unroll 6
	for (u32 step = per_word; step < 64; step *= 2) {
		inverted ^= inverted << step & follows;
		follows &= follows << step;
	}

	return inverted;
}

static __always_inline void invert_block(__le32 *slots, u64 inverted, INTS flip)
{
#pragma GCC unroll 8
	for (int i = 0; i < 8; i++) {
		INTS bits = (INTS){ } + (int)(inverted >> i / 4 * 32);
		INTS own = (INTS){ 1, 2, 4, 8, 16, 32, 64, 128 } << i % 4 * SLOTS;

		store(slots + i * SLOTS, load(slots + i * SLOTS) ^ (((bits & own) == own) & flip));
	}
}

/* A block is changed only once the next has been compared with its last word. */
static __always_inline void fewest_run(__le32 *slots, u32 count, u32 per_word, u32 flip,
				       u32 half_lines)
{
	COUNTS half = (COUNTS){ } + (s8)half_lines;
	u64 inverted = decide(slots, per_word, half, 0);

	for (const __le32 *end = slots + count; slots < end; slots += 64) {
		u64 next = slots + 64 < end ? decide(slots + 64, per_word, half, inverted) : 0;

		invert_block(slots, inverted, (INTS){ } + (int)flip);
		inverted = next;
	}
}

static void fewest(__le32 *slots, u32 count, u32 per_word, u32 flip, u32 half_lines)
{
	if (per_word == 1)
		fewest_run(slots, count, 1, flip, half_lines);
	else
		fewest_run(slots, count, 2, flip, half_lines);
}

static u32 write(__le32 *out, const __le32 *slots, u32 count, u64 pins)
{
	INTS all = pairs_of(pins);

	count &= -SLOTS;
#pragma GCC unroll 4
	for (unsigned long at = 0; at != count; at += SLOTS)
		store(out + at, load(slots + at) ^ all);

	return count;
}

const struct rawtft_vector rawtft_vector_avx2 = { "AVX2", code, reverse, fewest, write };

#endif
