#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The 32-bit guest's init. The suites run as the module loads.

/bin/busybox insmod /rawtft-pure-test.ko
/bin/busybox poweroff -f
