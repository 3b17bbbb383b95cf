# SPDX-License-Identifier: GPL-2.0-only
"""The rules of KMS and fbdev. The checks themselves are in guest/."""

from guest import BUSES

# The guest's init works among the modules.
LOAD_VGEM = "insmod /proc/1/cwd/vgem.ko"
# The GPIO thread may keep the one CPU from a flip for a tick or two of 10 ms.
LONG_FRAME = "&timing { vactive = <480>; };"


@BUSES
def test_pictures(guest, bus):
    guest.run("fbdev layouts damage no_plane bad_modes dma_buf", bus,
              before=LOAD_VGEM)


@BUSES
def test_timing(guest, bus):
    guest.run("events out_fence crc", bus, more=LONG_FRAME)
