# SPDX-License-Identifier: GPL-2.0-only

rawtft-tcon-y := tcon_bridge.o tcon_connector.o tcon_core.o tcon_driver.o

obj-$(CONFIG_DRM_RAWTFT_TCON) += rawtft-tcon.o
