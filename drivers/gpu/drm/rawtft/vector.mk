# SPDX-License-Identifier: GPL-2.0-only
#
# Chooses the vector loops for this kernel. The includer sets rawtft-stream to the path of
# stream/, and adds rawtft-vector-y to its objects. Only those get the vector unit's flags.

ifeq ($(CONFIG_X86_64),y)
rawtft-vector-y := $(rawtft-stream)/vector_avx2.o
CFLAGS_$(rawtft-stream)/vector.o := -DRAWTFT_VECTOR_AVX2
CFLAGS_$(rawtft-vector-y) := -msse2 -mavx -mavx2
else ifeq ($(CONFIG_KERNEL_MODE_NEON)-$(CONFIG_CPU_BIG_ENDIAN),y-)
rawtft-vector-y := $(rawtft-stream)/vector_neon.o
CFLAGS_$(rawtft-stream)/vector.o := -DRAWTFT_VECTOR_NEON
CFLAGS_REMOVE_$(rawtft-vector-y) := -mgeneral-regs-only
CFLAGS_$(rawtft-vector-y) := -ffreestanding -isystem $(shell $(CC) -print-file-name=include) \
	$(if $(CONFIG_ARM),-march=armv7-a -mfloat-abi=softfp -mfpu=neon)
endif
