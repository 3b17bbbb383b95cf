# SPDX-License-Identifier: GPL-2.0-only
#
# The stream, the chips, the model and their suites as one module, for a kernel without DRM.

driver := drivers/gpu/drm/rawtft

include $(src)/$(driver)/compat.mk

ccflags-y += -I$(src)/include -I$(src)/$(driver)

sources := $(driver)/chips/*.c $(driver)/stream/*.c \
	kunit/model/*.c kunit/model_*_test.c \
	kunit/boards.c kunit/player.c kunit/encode_test.c kunit/stream_test.c

rawtft-pure-test-y := $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(addprefix $(src)/,$(sources)))))
obj-m := rawtft-pure-test.o
