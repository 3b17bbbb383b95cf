# SPDX-License-Identifier: GPL-2.0-only
#
# Stands in for Kconfig when the driver is built outside a kernel tree.

export CONFIG_DRM_RAWTFT := m
export CONFIG_DRM_RAWTFT_FPGA := m
export CONFIG_DRM_RAWTFT_GPIO := m

ifeq ($(RAWTFT_TESTS),1)
export CONFIG_DRM_RAWTFT_MODEL := m
export CONFIG_DRM_RAWTFT_KUNIT_TEST := m
endif

subdir-ccflags-y += -I$(src)/include

obj-$(CONFIG_DRM_RAWTFT) += drivers/gpu/drm/rawtft/
obj-$(CONFIG_DRM_RAWTFT_MODEL) += kunit/
