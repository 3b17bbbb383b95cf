# SPDX-License-Identifier: GPL-2.0-only
#
# The stream and the chips, with the files in SOURCES, as the one module NAME. It suits a kernel
# that has KUnit but no DRM, or DRM but no KUnit.

driver := drivers/gpu/drm/rawtft

include $(src)/$(driver)/compat.mk

rawtft-stream := $(driver)/stream
include $(src)/$(driver)/vector.mk

ccflags-y += -I$(src)/include -I$(src)/$(driver)

sources := $(wildcard $(addprefix $(src)/,$(driver)/chips/*.c $(rawtft-stream)/*.c $(SOURCES)))
objects := $(patsubst $(src)/%.c,%.o,$(sort $(sources)))
unwanted := %.mod.o $(addprefix $(rawtft-stream)/,vector_% format.o digest.o)

$(NAME)-y := $(filter-out $(unwanted),$(objects)) $(rawtft-vector-y)
obj-m := $(NAME).o
