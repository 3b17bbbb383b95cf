# SPDX-License-Identifier: GPL-2.0-only
#
# The stream, the chips, the model and their suites as one module, for a kernel without DRM.

driver := drivers/gpu/drm/rawtft

include $(src)/$(driver)/compat.mk

rawtft-stream := $(driver)/stream
include $(src)/$(driver)/vector.mk

ccflags-y += -I$(src)/include -I$(src)/$(driver)

sources := $(driver)/chips/*.c $(driver)/stream/*.c \
	kunit/model/*.c kunit/model/suites/*.c \
	kunit/rig/boards.c kunit/rig/player.c kunit/suites/encode_test.c kunit/suites/stream_test.c

rawtft-pure-test-y := $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(addprefix $(src)/,$(sources)))))
rawtft-pure-test-y := $(filter-out $(rawtft-stream)/vector_%,$(rawtft-pure-test-y)) $(rawtft-vector-y)
obj-m := rawtft-pure-test.o
