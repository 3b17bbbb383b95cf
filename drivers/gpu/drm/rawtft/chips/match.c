// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/visibility.h>
#include <linux/module.h>

#include "chips.h"

const struct of_device_id rawtft_chip_matches[] = {
	{ .compatible = "hit,hd66300t", .data = &rawtft_hd66300t },
	{ .compatible = "rawtft,analog-glass", .data = &rawtft_generic_analog },
	{ .compatible = "rawtft,digital-glass", .data = &rawtft_generic_digital },
	{ .compatible = "samsung,ks0652", .data = &rawtft_ks0652 },
	{ .compatible = "samsung,ks0658", .data = &rawtft_ks0658 },
	{ .compatible = "samsung,ks0670", .data = &rawtft_ks0670 },
	{ .compatible = "sharp,lh168a", .data = &rawtft_lh168a },
	{ }
};
EXPORT_SYMBOL_IF_KUNIT(rawtft_chip_matches);
MODULE_DEVICE_TABLE(of, rawtft_chip_matches);
