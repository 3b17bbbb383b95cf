// SPDX-License-Identifier: GPL-2.0-only
/* Files, time and modules */

#include <poll.h>
#include <sys/syscall.h>
#include <time.h>

#include "guest.h"

/* The guest's init works in the folder that holds the modules. */
#define MODULES	"/proc/1/cwd/"

void check_at(bool holds, const char *text, const char *function, int line)
{
	if (!holds)
		err(1, "%s, line %d: not true: %s; last error", function, line, text);
}

void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "cannot write %s to %s", text, path);
	close(fd);
}

/* Adds a NUL. */
size_t read_file(const char *path, void *buffer, size_t size)
{
	int fd = open(path, O_RDONLY);
	ssize_t length = read(fd, buffer, size - 1);

	if (length < 0)
		err(1, "cannot read %s", path);
	close(fd);
	((char *)buffer)[length] = 0;

	return length;
}

__s64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

bool readable(int fd, int timeout_ms)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN };

	return poll(&entry, 1, timeout_ms) == 1;
}

bool on_fpga(void)
{
	return !access("/sys/kernel/debug/rawtft-sim/sim/record", F_OK);
}

static void load(const char *path, const char *parameters)
{
	int fd = open(path, O_RDONLY);

	if (syscall(SYS_finit_module, fd, parameters, 0))
		err(1, "cannot insert %s", path);
	close(fd);
}

void load_driver(void)
{
	load(MODULES "rawtft.ko", "dither=off gamma=0 balance=0 slip_frames=0");
	load(MODULES "rawtft-fpga.ko", "");
	load(MODULES "rawtft-gpio.ko", "");
}

void unload_driver(void)
{
	check(!syscall(SYS_delete_module, "rawtft_gpio", O_NONBLOCK));
	check(!syscall(SYS_delete_module, "rawtft_fpga", O_NONBLOCK));
	check(!syscall(SYS_delete_module, "rawtft", O_NONBLOCK));
}

/* The module of the bus that the board does not use */
void reload_idle_bus(void)
{
	check(!syscall(SYS_delete_module, on_fpga() ? "rawtft_gpio" : "rawtft_fpga", O_NONBLOCK));
	load(on_fpga() ? MODULES "rawtft-gpio.ko" : MODULES "rawtft-fpga.ko", "");
}
