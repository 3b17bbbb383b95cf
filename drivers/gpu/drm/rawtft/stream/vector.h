/* SPDX-License-Identifier: GPL-2.0-only */
/* The digital encoder's inner loops for a CPU's vector unit. pack.c is their reference. */
#ifndef __RAWTFT_VECTOR_H__
#define __RAWTFT_VECTOR_H__

#include <linux/types.h>

/* Slots before and after a row that the loops may use. Those before are zero. */
#define RAWTFT_VECTOR_MARGIN	64
/* &rawtft_vector.code takes an even number of pixels, and at least this. */
#define RAWTFT_VECTOR_LEAST	16

/**
 * struct rawtft_vector_coding - from pixels to codes; 64-bit members are as in &rawtft_pack
 * @dither: take value - value / 64 + threshold for the value
 * @thresholds: one in the byte of each lane
 * @map: the code for the top six bits of that, or NULL for those bits themselves
 * @mask: the bits that reach the lanes
 * @flip: complemented at the end
 * @stream: as many slots that will be written soon, for the cache to fetch meanwhile
 */
struct rawtft_vector_coding {
	bool dither;
	u64 thresholds;
	const u8 *map;
	u64 mask;
	u64 flip;
	const __le32 *stream;
};

/**
 * struct rawtft_vector - passes over a row of @count slots, for rawtft_vector_run() to call
 * @name: of the instruction set
 * @code: from pixels to slots
 * @reverse: the words, of @per_word slots each, in the opposite order
 * @fewest: as %RAWTFT_FINISH_FEWEST, in place. @flip is a slot's lanes and inversion pin.
 * @write: to a stream, in order, with @pins XORed into each pair. Takes any count, and
 *	returns how many it wrote, which is even.
 */
struct rawtft_vector {
	const char *name;
	void (*code)(__le32 *slots, const __le32 *pixels, u32 count,
		     const struct rawtft_vector_coding *coding);
	void (*reverse)(__le32 *out, const __le32 *slots, u32 count, u32 per_word);
	void (*fewest)(__le32 *slots, u32 count, u32 per_word, u32 flip, u32 half_lines);
	u32 (*write)(__le32 *out, const __le32 *slots, u32 count, u64 pins);
};

extern const struct rawtft_vector rawtft_vector_avx2;
extern const struct rawtft_vector rawtft_vector_neon;

const struct rawtft_vector *rawtft_vector_find(void);
bool rawtft_vector_run(void (*work)(void *data), void *data);

#endif
