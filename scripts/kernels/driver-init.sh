#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The init of a guest that runs the whole driver. It prints what it finds as "@KEY VALUE", and the host judges.

export PATH=/bin
sim=/sys/kernel/debug/rawtft-sim/sim
devices=/sys/bus/platform/devices

tell() {
	sed "s/^/@$1 /"
}

# As udev does it: no module is named.
load_for() {
	modprobe "$(cat "$devices/$1/modalias")"
	cut -d' ' -f1 /proc/modules | tell "after-$1"
}

wait_for_card() {
	for _ in $(seq 100); do
		[ -e /dev/dri/card0 ] && return
		sleep 0.1
	done
}

# The client is on CPU $1, and the thread that plays the frames on the other, if there are two.
show_from() {
	taskset -pc $(((1 - $1) % cpus)) "$(pidof rawtft-gpio)" >/dev/null &&
		taskset -c $(($1 % cpus)) /show "/picture-$1.xrgb" &&
		echo 3 >$sim/wait-frames &&
		base64 $sim/glass.ppm | tell "glass-$1"
}

/bin/busybox --install -s /bin
mkdir -p /dev /proc /sys
mount -t devtmpfs devtmpfs /dev
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug

cpus=$(nproc)
echo "$cpus" | tell cpus
# A single CPU is kept busy too.
[ "$cpus" -gt 1 ] || sh -c 'while :; do :; done' &
load_for sim
load_for glass
load_for controller
wait_for_card
# Lights the glass, if the console has not.
/show /picture-1.xrgb
show_from 0
show_from 1

killall show
rmmod rawtft_gpio rawtft
cut -d' ' -f1 /proc/modules | tell at-end
tell report <$sim/report
poweroff -f
