/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_WORD_H__
#define __RAWTFT_WORD_H__

#include <linux/bits.h>

/**
 * DOC: word format
 *
 * A word is one tick of every pin but CLK, which the bus makes. It is 32 bits
 * for three lanes and 64 bits for six, little-endian in memory. Each half has
 * the layout of an XRGB8888 pixel with control pins in place of the X, so the
 * usual board needs no shuffling. A narrower lane is the top bits of its byte.
 * A set bit is an active signal, whichever level that is on the glass.
 *
 * FPGA bitstreams and their pin constraints depend on these positions.
 */

#define RAWTFT_MAX_LANES	6

static inline unsigned int rawtft_lane_shift(unsigned int lane)
{
	return lane / 3 * 32 + 16 - lane % 3 * 8;
}

#define RAWTFT_PIN_STH		BIT_ULL(24)
#define RAWTFT_PIN_LOAD		BIT_ULL(25)
#define RAWTFT_PIN_POL		BIT_ULL(26)
#define RAWTFT_PIN_INV1		BIT_ULL(27)
#define RAWTFT_PIN_STV		BIT_ULL(28)
#define RAWTFT_PIN_CPV		BIT_ULL(29)
#define RAWTFT_PIN_GOE		BIT_ULL(30)
#define RAWTFT_PIN_VCOM		BIT_ULL(31)
/* Chips with POL have a steady VCOM, so its bit is free for the complement of POL. */
#define RAWTFT_PIN_POLB		RAWTFT_PIN_VCOM
#define RAWTFT_PIN_INV2		BIT_ULL(59)

/* Analog chips. Their lanes feed DACs: Vx1 to Vx3, then Vy1 to Vy3. */
#define RAWTFT_PIN_OE		RAWTFT_PIN_LOAD
#define RAWTFT_PIN_FD		RAWTFT_PIN_POL
#define RAWTFT_PINS_HCK		GENMASK_ULL(58, 56)
#define RAWTFT_PINS_HCKB	GENMASK_ULL(62, 60)
#define RAWTFT_PIN_STHB		BIT_ULL(63)

#endif
