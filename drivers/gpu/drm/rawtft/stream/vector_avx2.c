// SPDX-License-Identifier: GPL-2.0-only
/* The steps of the vector loops in AVX2. Most instructions treat each half of a vector alone. */

#include <linux/compiler.h>

#include "vector.h"

/* sparse knows no vector types. */
#ifndef __CHECKER__

#define UNIT		rawtft_vector_avx2
#define UNIT_NAME	"AVX2"
#define SLOT_BITS	u32
#define SLOTS		32

#include "vector_x86.h"

#define low_halves(a, b)	OPERATE("vperm2i128 $0x20,", a, b)
#define high_halves(a, b)	OPERATE("vperm2i128 $0x31,", a, b)

/* Sixteen bytes, in both halves. */
static __always_inline BYTES table_of(const u8 *bytes)
{
	BYTES table;

	asm("vbroadcasti128 %1, %0" : "=x" (table) : "m" (*(const u8 (*)[16])bytes));

	return table;
}

/* By the top bit of each byte. */
static __always_inline BYTES choose(BYTES clear, BYTES set, BYTES by)
{
	BYTES chosen;

	asm("vpblendvb %3, %2, %1, %0" : "=x" (chosen) : "x" (clear), "x" (set), "x" (by));

	return chosen;
}

static __always_inline void load_pixels(BYTES *planes, const __le32 *pixels)
{
	static const u8 by_colour[16] = { 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15 };
	BYTES fours[4] = { }, low[2] = { }, high;

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++) {
		fours[i] = OPERATE("vinserti128 $1,", table_of((const u8 *)(pixels + 4 * i)),
				   load_window(pixels + 16 + 4 * i));
		fours[i] = pick(fours[i], table_of(by_colour));
	}
	low[0] = OPERATE("vpunpckldq", fours[0], fours[1]);
	low[1] = OPERATE("vpunpckldq", fours[2], fours[3]);
	planes[0] = OPERATE("vpunpcklqdq", low[0], low[1]);
	planes[1] = OPERATE("vpunpckhqdq", low[0], low[1]);
	high = OPERATE("vpunpckhdq", fours[0], fours[1]);
	fours[2] = OPERATE("vpunpckhdq", fours[2], fours[3]);
	planes[2] = OPERATE("vpunpcklqdq", high, fours[2]);
}

static __always_inline void store_slots(__le32 *out, const BYTES *planes)
{
	BYTES fours[4] = { };

	interleave(fours, planes);
	store(out, low_halves(fours[0], fours[1]));
	store(out + 8, low_halves(fours[2], fours[3]));
	store(out + 16, high_halves(fours[0], fours[1]));
	store(out + 24, high_halves(fours[2], fours[3]));
}

static __always_inline BYTES reversed(BYTES bytes, u32 group)
{
	static const u8 backwards[16] = { 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0 };

	bytes = pick(bytes, table_of(backwards) ^ (u8)(group - 1));

	return OPERATE("vperm2i128 $0x01,", bytes, bytes);
}

/* Bits 5 to 2 of a value choose within a quarter of the map, and bits 7 and 6 the quarter. */
static __always_inline void apply_map(const u8 *map, BYTES *values)
{
	BYTES quarters[] = { table_of(map), table_of(map + 16), table_of(map + 32),
			     table_of(map + 48) };

#pragma GCC unroll 3
	for (int i = 0; i < 3; i++) {
		BYTES index = shift_loosely(values[i], 2) & 0x0f, bit_6 = values[i] + values[i];
		BYTES low = choose(pick(quarters[0], index), pick(quarters[1], index), bit_6);
		BYTES high = choose(pick(quarters[2], index), pick(quarters[3], index), bit_6);

		values[i] = choose(low, high, values[i]);
	}
}

/* A pick goes by bits 3 to 0, and gives 0 if bit 7 is set. Bits 6 to 4 are left to choose by. */
static __always_inline BYTES apply_table(const u8 *table, BYTES values)
{
	BYTES upper = values ^ 0x80, bit_6 = values + values, bit_5 = bit_6 + bit_6;
	BYTES parts[8] = { };

#pragma GCC unroll 8
	for (int i = 0; i < 8; i++) {
		parts[i] = pick(table_of(table + 16 * i), values) |
			   pick(table_of(table + 128 + 16 * i), upper);
		if (i % 2 == 1)
			parts[i] = choose(parts[i - 1], parts[i], bit_5 + bit_5);
		if (i % 4 == 3)
			parts[i] = choose(parts[i - 2], parts[i], bit_5);
	}

	return choose(parts[3], parts[7], bit_6);
}

/* Gives @a the even bytes of both and @b the odd ones, or undoes that. */
static __always_inline void exchange(BYTES *a, BYTES *b)
{
	SHORTS first = (SHORTS)*a, second = (SHORTS)*b;

	*a = (BYTES)((first & 0x00ff) | second << 8);
	*b = (BYTES)(first >> 8 | (second & 0xff00));
}

static void translate(u8 *out, const u8 *in, u32 count, const u8 *even, const u8 *odd)
{
	for (unsigned long at = 0; at < count; at += 2 * SLOTS) {
		BYTES a = load(in + at), b = load(in + at + SLOTS);

		exchange(&a, &b);
		a = apply_table(even, a);
		b = apply_table(odd, b);
		exchange(&a, &b);
		store(out + at, a);
		store(out + at + SLOTS, b);
	}
}

/* Each slot's value from @by slots earlier, the first few from the end of @before. */
static __always_inline BYTES earlier(BYTES before, BYTES now, u32 by)
{
	BYTES between = OPERATE("vperm2i128 $0x21,", before, now);

	if (by == 1)
		return OPERATE("vpalignr $15,", now, between);

	return OPERATE("vpalignr $14,", now, between);
}

static __always_inline BYTES count_bits(BYTES bytes)
{
	static const u8 set_bits[16] = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 };
	BYTES table = table_of(set_bits), low = bytes & 0x0f, high = shift_loosely(bytes, 4) & 0x0f;

	return pick(table, low) + pick(table, high);
}

static __always_inline u32 top_bits(SIGNED bytes)
{
	u32 bits;

	asm("vpmovmskb %1, %0" : "=r" (bits) : "x" (bytes));

	return bits;
}

static __always_inline BYTES decide(struct decision *last, BYTES differing, BYTES half, u32 by)
{
	u32 over = top_bits((SIGNED)differing > (SIGNED)half), tied = top_bits(differing == half);
	LONGS own_byte = { 0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303 };
	LONGS own_bit = { };
	INTS bits = { };

	own_bit += 0x8040201008040201;
	bits += decide_by_bits(last, over, tied, by);

	return (BYTES)((BYTES)(pick((LONGS)bits, own_byte) & own_bit) == (BYTES)own_bit);
}

#include "vector_loops.h"

#endif
