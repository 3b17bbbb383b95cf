# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))compat.mk

rawtft-y := \
	chips/hd66300t.o \
	chips/ks0652.o \
	chips/ks0658.o \
	chips/ks0670.o \
	chips/lh168a.o \
	chips/match.o \
	node/analog.o \
	node/common.o \
	node/digital.o \
	node/reader.o \
	rawtft_bridge.o \
	rawtft_bringup.o \
	rawtft_canvas.o \
	rawtft_connector.o \
	rawtft_crtc.o \
	rawtft_debugfs.o \
	rawtft_gem.o \
	rawtft_glass.o \
	rawtft_kms.o \
	rawtft_options.o \
	rawtft_panel.o \
	rawtft_pattern.o \
	rawtft_plane.o \
	rawtft_power.o \
	stream/analog_encode.o \
	stream/analog_plan.o \
	stream/digital_encode.o \
	stream/digital_plan.o \
	stream/format.o \
	stream/levels.o \
	stream/pack.o \
	stream/plan.o \
	stream/polarity.o \
	stream/timing.o \
	stream/tone.o

obj-$(CONFIG_DRM_RAWTFT) += rawtft.o bus/
