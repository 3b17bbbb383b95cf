# SPDX-License-Identifier: GPL-2.0-only

# The suites test the driver's internals, from here or from inside a kernel tree.
ccflags-y += $(addprefix -I,$(wildcard $(src)/.. $(src)/../drivers/gpu/drm/rawtft))

obj-$(CONFIG_DRM_RAWTFT_MODEL) += model/ sim/

rawtft-objects = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/$(1)/*.c)))

rawtft-model-test-y := $(call rawtft-objects,model/suites)
obj-$(CONFIG_DRM_RAWTFT_KUNIT_TEST) += rawtft-model-test.o

rawtft-driver-test-y := $(call rawtft-objects,rig) $(call rawtft-objects,suites) \
	suites/lifetime_overlay.dtbo.o
ifneq ($(CONFIG_FAILSLAB)$(CONFIG_FAIL_PAGE_ALLOC)$(CONFIG_FAULT_INJECTION_DEBUG_FS),yyy)
rawtft-driver-test-y := $(filter-out suites/memory_test.o,$(rawtft-driver-test-y))
endif
obj-$(CONFIG_DRM_RAWTFT_KUNIT_TEST) += rawtft-driver-test.o

# Its phandles are placeholders until the test applies it.
DTC_FLAGS_suites/lifetime_overlay := -Wno-gpios_property

# It runs as it loads, so only scripts/bench/run wants it, and never a kernel tree.
ifeq ($(RAWTFT_TESTS),1)
obj-$(CONFIG_DRM_RAWTFT_KUNIT_TEST) += bench/
endif
