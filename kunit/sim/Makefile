# SPDX-License-Identifier: GPL-2.0-only

rawtft-sim-y := board.o capture.o debugfs.o device.o gpio.o picture.o rails.o vcd.o

obj-$(CONFIG_DRM_RAWTFT_MODEL) += rawtft-sim.o
