# SPDX-License-Identifier: GPL-2.0-only

rawtft-sim-y := board.o capture.o dc.o debugfs.o device.o gpio.o last_words.o picture.o rails.o \
		vcd.o
rawtft-sim-$(CONFIG_PWM) += pwm.o
rawtft-sim-$(CONFIG_INDIRECT_IOMEM) += fpga.o fpga_clock.o fpga_irq.o fpga_window.o record.o \
				       standin_memory.o standin_play.o standin_regs.o

obj-$(CONFIG_DRM_RAWTFT_MODEL) += rawtft-sim.o
