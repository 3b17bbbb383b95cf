/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What passes between the sim device and the host's program that runs the timing
 * controller's RTL (gateware/tcon/sim). Both are on one machine, so the byte order is its own.
 */
#ifndef RAWTFT_SIM_DPI_LINK_H
#define RAWTFT_SIM_DPI_LINK_H

#include <linux/types.h>

#define DPI_I2C_BIT_PS		2500000		/* 400 kHz */
/* For a message of so many bytes, its address included */
#define DPI_I2C_BITS(bytes)	(9 * (bytes) + 2)

/* All but DPI_RUN act at the time that the last DPI_RUN reached. */
enum dpi_op {
	DPI_OSCILLATOR,	/* value: Hz */
	DPI_RUN,	/* value: until when, in ps. The answer is events, up to one at DPI_END. */
	DPI_RASTER,	/* a struct dpi_raster, which begins with its vertical blanking */
	DPI_PIXELS,	/* the frame buffer */
	DPI_I2C,	/* a message's bytes on the wire; value: whether STOP follows */
	DPI_I2C_RESULT,	/* The answer is the same bytes; the first is 0 if all were acknowledged. */
	DPI_FAULT,	/* a struct dpi_fault */
};

struct dpi_request {
	__u32 op;
	__u32 bytes;	/* that follow */
	__u64 value;
};

#define DPI_END		(~0ULL)
#define DPI_CLK		0x0100000000000000ULL	/* bit 56 */

/* A word with DPI_CLK added. At DPI_END: how often READY has fallen. */
struct dpi_event {
	__u64 t_ps;
	__u64 pins;
};

/* Places count from the first active pixel and line. */
struct dpi_raster {
	__u32 hz;	/* 0 stops the clock */
	__u32 width, hsync_start, hsync_end, htotal;
	__u32 height, vsync_start, vsync_end, vtotal;
	__u32 pixel_bytes;	/* 2 for RGB565, 4 for XRGB8888 */
	__u32 wired;		/* the bits of RGB888 that reach the core */
	__u8 de_low, hsync_low, vsync_low, falling_edge;
};

enum dpi_fault_kind {
	DPI_FAULT_CLOCK,	/* value: the clock's rate in thousandths; 0 stops it */
	DPI_FAULT_LOSE,		/* value: signals that stay inactive; 1 DE, 2 HSYNC, 4 VSYNC */
	DPI_FAULT_INVERT,	/* value: likewise */
	DPI_FAULT_HTOTAL,	/* value: in its place */
	DPI_FAULT_HEIGHT,	/* likewise */
	DPI_FAULT_RESET,	/* of the core */
};

/* Afterwards the raster is where it would have been. */
struct dpi_fault {
	__u32 kind;
	__u32 value;
	__u64 from_ps;
	__u64 to_ps;
};

#endif
