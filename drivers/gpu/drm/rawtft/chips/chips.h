/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_CHIPS_H__
#define __RAWTFT_CHIPS_H__

#include <linux/mod_devicetable.h>

#include <drm/rawtft/chip.h>

extern const struct rawtft_chip rawtft_generic_analog;
extern const struct rawtft_chip rawtft_generic_digital;
extern const struct rawtft_chip rawtft_hd66300t;
extern const struct rawtft_chip rawtft_ks0652;
extern const struct rawtft_chip rawtft_ks0658;
extern const struct rawtft_chip rawtft_ks0670;
extern const struct rawtft_chip rawtft_lh168a;

extern const struct of_device_id rawtft_chip_matches[];

#endif
