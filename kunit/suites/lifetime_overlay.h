/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RAWTFT_TEST_LIFETIME_OVERLAY_H
#define RAWTFT_TEST_LIFETIME_OVERLAY_H

#include <linux/types.h>

/* kbuild makes these of lifetime_overlay.dtso. */
extern u8 __dtbo_lifetime_overlay_begin[], __dtbo_lifetime_overlay_end[];

#endif
