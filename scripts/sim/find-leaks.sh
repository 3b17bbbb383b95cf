#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs in the guest. Prints kmemleak's report, if the kernel has kmemleak.

report=/sys/kernel/debug/kmemleak

[ -e $report ] || exit 0

# An object is reported once it is 5 s old, and unchanged over two scans.
sleep 6
# kmemleak cannot follow all of RCU's queue, so what that process left must pass through it.
sleep 0.5
if ! { echo scan >$report && echo scan >$report; }; then
	echo "kmemleak: is disabled"
fi
cat $report
