# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))compat.mk

rawtft-stream := stream
include $(dir $(lastword $(MAKEFILE_LIST)))vector.mk

rawtft-y := \
	bridge/bridge.o \
	bridge/parameters.o \
	bridge/properties.o \
	bridge/sequencer.o \
	chips/generic.o \
	chips/hd66300t.o \
	chips/ks0652.o \
	chips/ks0658.o \
	chips/ks0670.o \
	chips/lh168a.o \
	chips/match.o \
	compat.o \
	kms/bringup.o \
	kms/canvas.o \
	kms/connector.o \
	kms/crc.o \
	kms/crtc.o \
	kms/debugfs.o \
	kms/device.o \
	kms/options.o \
	kms/pattern.o \
	kms/plane.o \
	kms/scanout.o \
	panel/node.o \
	panel/node_analog.o \
	panel/node_chip.o \
	panel/node_digital.o \
	panel/node_line.o \
	panel/panel.o \
	panel/power.o \
	panel/reader.o \
	panel/supplies.o \
	panel/switches.o \
	stream/analog_encode.o \
	stream/analog_filter.o \
	stream/analog_plan.o \
	stream/analog_video.o \
	stream/digest.o \
	stream/digital_encode.o \
	stream/digital_plan.o \
	stream/digital_planes.o \
	stream/format.o \
	stream/given_line.o \
	stream/glass.o \
	stream/levels.o \
	stream/line.o \
	stream/pack.o \
	stream/plan.o \
	stream/polarity.o \
	stream/tcon_setup.o \
	stream/timing.o \
	stream/tone.o \
	stream/vector.o \
	$(rawtft-vector-y)

obj-$(CONFIG_DRM_RAWTFT) += rawtft.o bus/
obj-$(CONFIG_DRM_RAWTFT_TCON) += tcon/
