// SPDX-License-Identifier: GPL-2.0-only
/* The one file that a build outside the kernel leaves out. */
#include <linux/module.h>

MODULE_DESCRIPTION("Model of TFT source drivers, gate driver and glass");
MODULE_LICENSE("GPL");
