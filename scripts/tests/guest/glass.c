// SPDX-License-Identifier: GPL-2.0-only
/* Asks the model what 6-bit glass shows */

#include "guest.h"

#define DOT_BYTES	4
#define DOT_LEVEL	1

static __u8 content[1 << 18];

__u32 colour(__u32 picture, __u32 x, __u32 y)
{
	__u32 hash = (picture << 24 ^ y << 12 ^ x) * 0x9e3779b1;

	return picture == BLACK ? 0 : (hash ^ hash >> 15) * 0x85ebca6b >> 8;
}

__s64 report(const char *key)
{
	char text[4096] = "\n", label[32];
	const char *line;

	read_file(SIM "report", text + 1, sizeof(text) - 1);
	snprintf(label, sizeof(label), "\n%s: ", key);
	line = strstr(text, label);
	check(line);

	return strtoull(line + strlen(label), NULL, 0);
}

static void compare(const __u8 *dot, int step, int shift, __u32 picture, __u32 left, __u32 top)
{
	for (__u32 y = 0; y < display.height; y++) {
		for (__u32 x = 0; x < display.width; x++, dot += 3 * step) {
			__u32 shown = (dot[0] << 16 | dot[step] << 8 | dot[2 * step]) << shift;
			__u32 wanted = colour(picture, left + x, top + y);

			if ((shown ^ wanted) & 0xfcfcfc)
				errx(1, "picture %u: pixel %u, %u is %06x, not %06x",
				     picture, x, y, shown, wanted);
		}
	}
}

/* The glass shows @picture from @left, @top on, with no DC. */
void expect_part(__u32 picture, __u32 left, __u32 top)
{
	size_t pixel_bytes = 3 * display.width * display.height;
	size_t size;

	write_file(SIM "wait-frames", "3");
	size = read_file(SIM "glass.ppm", content, sizeof(content));
	check(size > pixel_bytes);
	compare(content + size - pixel_bytes, 1, 0, picture, left, top);
	check(!report("worst-dc-uv"));
}

void expect_picture(__u32 picture)
{
	expect_part(picture, 0, 0);
}

/* Without waiting: every dot's latest charge is from @picture. */
void expect_last_frame(__u32 picture)
{
	check(read_file(SIM "dots", content, sizeof(content)) ==
	      3 * DOT_BYTES * display.width * display.height);
	compare(content + DOT_LEVEL, DOT_BYTES, 2, picture, 0, 0);
}

/* Rails that drop under charged glass are a violation. */
void expect_off(void)
{
	check(!report("rails-on"));
	check(!report("lines-high"));
	check(!report("violations"));
}
