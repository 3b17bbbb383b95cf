/* SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause */
#ifndef __DT_BINDINGS_DISPLAY_RAWTFT_H__
#define __DT_BINDINGS_DISPLAY_RAWTFT_H__

/* The size in "reg" of a rawtft,fpga node, in bytes */
#define RAWTFT_FPGA_WINDOW_SIZE	0x100

#endif
