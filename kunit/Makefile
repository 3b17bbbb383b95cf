# SPDX-License-Identifier: GPL-2.0-only

# The suites test the driver's internals, from here or from inside a kernel tree.
ccflags-y += $(addprefix -I,$(wildcard $(src)/.. $(src)/../drivers/gpu/drm/rawtft))

obj-$(CONFIG_DRM_RAWTFT_MODEL) += model/ sim/

rawtft-model-test-y := $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/model_*_test.c)))
obj-$(CONFIG_DRM_RAWTFT_KUNIT_TEST) += rawtft-model-test.o

rawtft-driver-test-y := \
	analog_test.o \
	boards.o \
	dc_test.o \
	encode_test.o \
	fault_test.o \
	fpga_test.o \
	gpio_fault_test.o \
	gpio_test.o \
	inversion_test.o \
	levels_test.o \
	lifetime_test.o \
	lifetime_overlay.dtbo.o \
	limits_test.o \
	panic_test.o \
	parameter_test.o \
	pattern_test.o \
	picture_test.o \
	player.o \
	power_test.o \
	refusal_test.o \
	rig.o \
	rig_client.o \
	rig_debugfs.o \
	rig_fault.o \
	rig_log.o \
	rig_tree.o \
	rotation_test.o \
	stream_test.o \
	timing_test.o
ifeq ($(CONFIG_FAILSLAB)$(CONFIG_FAIL_PAGE_ALLOC)$(CONFIG_FAULT_INJECTION_DEBUG_FS),yyy)
rawtft-driver-test-y += memory_test.o
endif
obj-$(CONFIG_DRM_RAWTFT_KUNIT_TEST) += rawtft-driver-test.o

# Its phandles are placeholders until the test applies it.
DTC_FLAGS_lifetime_overlay := -Wno-gpios_property

# It runs as it loads, so only scripts/bench wants it, and never a kernel tree.
ifeq ($(RAWTFT_TESTS),1)
obj-m += bench/
endif
