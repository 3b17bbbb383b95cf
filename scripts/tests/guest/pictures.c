// SPDX-License-Identifier: GPL-2.0-only
/* Every way of handing the driver a picture */

#include <linux/dma-buf.h>
#include <linux/fb.h>

#include "guest.h"

/* libdrm has no vgem_drm.h. */
struct vgem_attach {
	__u32 handle, flags, fence, pad;
};

struct vgem_signal {
	__u32 fence, flags;
};

#define VGEM_ATTACH	DRM_IOWR(DRM_COMMAND_BASE + 1, struct vgem_attach)
#define VGEM_SIGNAL	DRM_IOW(DRM_COMMAND_BASE + 2, struct vgem_signal)
#define VGEM_WRITE	1

/* Longer than fbdev's delay, and than a few frames */
#define SETTLE_MS	100

void step_orientation(void)
{
	__u64 value;

	property(display.connector, "panel orientation", &value);
	printf("panel orientation: %llu\n", value);
}

void step_fbdev(void)
{
	int fd = open("/dev/fb0", O_RDWR);
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo screen;
	void *pixels;

	/* fbdev leaves the display to a master. */
	check(!request(DRM_IOCTL_DROP_MASTER, NULL));
	check(!ioctl(fd, FBIOGET_FSCREENINFO, &fixed) && !ioctl(fd, FBIOGET_VSCREENINFO, &screen));
	check(screen.xres == display.width && screen.yres == display.height);
	check(screen.bits_per_pixel == 32 && screen.red.offset == 16);
	pixels = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	check(pixels != MAP_FAILED);

	/* The second time, the pages are mapped already. */
	for (__u32 picture = 1; picture <= 2; picture++) {
		paint(pixels, (struct layout){ .pitch = fixed.line_length }, picture);
		usleep(SETTLE_MS * 1000);
		expect_picture(picture);
	}

	check(!ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	expect_off();
	check(!ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK));
	paint(pixels, (struct layout){ .pitch = fixed.line_length }, 3);
	usleep(SETTLE_MS * 1000);
	expect_picture(3);
	munmap(pixels, fixed.smem_len);
	close(fd);
}

void step_layouts(void)
{
	const struct layout layouts[] = {
		{ .format = DRM_FORMAT_ARGB8888 },
		{ .format = DRM_FORMAT_XBGR8888 },
		{ .format = DRM_FORMAT_ABGR8888, .pitch = 4 * display.width + 2 },
		{ .format = DRM_FORMAT_RGB888 },
		{ .format = DRM_FORMAT_RGB888, .pitch = 3 * display.width + 1, .offset = 5 },
		{ .pitch = 4 * display.width + 13 },
		{ .offset = 4099 },
	};
	struct layout large = { .width = display.width + 37, .height = display.height + 11 };
	__u32 picture = 1, fb;

	for (size_t i = 0; i < sizeof(layouts) / sizeof(*layouts); i++, picture++) {
		check(!set_mode(&display.mode, framebuffer(layouts[i], picture), 0, 0));
		expect_picture(picture);
	}

	for (int i = 0; i < 2; i++, picture++, large.format = DRM_FORMAT_RGB888) {
		fb = framebuffer(large, picture);
		check(!set_mode(&display.mode, fb, 5, 3));
		expect_part(picture, 5, 3);
		check(!set_mode(&display.mode, fb, 37, 11));
		expect_part(picture, 37, 11);
		check(set_mode(&display.mode, fb, 38, 11) == ENOSPC);
	}
}

/* Damage is in the framebuffer's coordinates, and has to reach both of the driver's pages. */
void step_damage(void)
{
	struct layout tall = { .height = display.height + 7 };
	size_t size = 4 * display.width * tall.height;
	struct drm_clip_rect clip = { .x2 = display.width };
	struct drm_mode_fb_dirty_cmd dirty = {};
	__u32 handle;
	void *pixels = create_buffer(display.fd, size, &handle);

	paint(pixels, tall, 1);
	check(!add_framebuffer(handle, tall, &dirty.fb_id));
	check(!set_mode(&display.mode, dirty.fb_id, 0, 7));
	check(!request(DRM_IOCTL_MODE_DIRTYFB, &dirty));

	dirty.num_clips = 1;
	dirty.clips_ptr = (uintptr_t)&clip;
	for (; clip.y2 < tall.height; clip.y1 = clip.y2) {
		clip.y2 = clip.y1 + 20 < tall.height ? clip.y1 + 20 : tall.height;
		paint(pixels, (struct layout){ .height = clip.y2 }, 2);
		check(!request(DRM_IOCTL_MODE_DIRTYFB, &dirty));
	}
	expect_part(2, 0, 7);
	munmap(pixels, size);
}

void step_no_plane(void)
{
	struct drm_mode_set_plane plane = { .plane_id = display.plane };

	show(1);
	check(!request(DRM_IOCTL_MODE_SETPLANE, &plane));
	expect_picture(BLACK);
	check(!set_dpms(DPMS_OFF) && !set_dpms(DPMS_ON));
	expect_picture(BLACK);
	show(2);

	/* The plane may be smaller than the glass, but not scaled. */
	plane.crtc_id = display.crtc;
	plane.fb_id = plain_framebuffer(3);
	plane.crtc_w = display.width;
	plane.crtc_h = display.height;
	plane.src_w = display.width << 16;
	plane.src_h = display.height << 15;
	check(request(DRM_IOCTL_MODE_SETPLANE, &plane) == ERANGE);
	expect_picture(2);
	plane.crtc_h /= 2;
	plane.crtc_y = display.height;
	check(!request(DRM_IOCTL_MODE_SETPLANE, &plane));
	expect_picture(BLACK);
	show(2);
}

void step_bad_modes(void)
{
	__u32 fb = framebuffer((struct layout){ .width = display.width + 1 }, 2);
	struct drm_mode_modeinfo bad[12];
	size_t count = 0;

	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++)
		bad[i] = display.mode;
	bad[count++].clock = 0;
	bad[count++].clock *= 2;
	bad[count++].clock = INT32_MAX;
	bad[count++].hdisplay = 0;
	bad[count++].hdisplay++;
	bad[count++].vdisplay--;
	bad[count++].htotal++;
	bad[count++].vtotal = 1;
	bad[count++].vtotal = UINT16_MAX;
	bad[count++].vscan = 2;
	bad[count++].flags |= DRM_MODE_FLAG_INTERLACE;
	bad[count++].flags |= DRM_MODE_FLAG_DBLSCAN;

	show(1);
	while (count--)
		if (set_mode(&bad[count], fb, 0, 0) != EINVAL)
			errx(1, "bad mode %zu was not refused", count);
	expect_picture(1);
}

void step_dma_buf(void)
{
	size_t size = 4 * display.width * display.height;
	struct drm_prime_handle prime = { .flags = DRM_RDWR };
	struct vgem_attach attach = { .flags = VGEM_WRITE };
	struct dma_buf_sync sync = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_WRITE };
	struct drm_mode_fb_dirty_cmd dirty = {};
	int vgem = open_driver("vgem");
	void *pixels = create_buffer(vgem, size, &attach.handle);

	prime.handle = attach.handle;
	check(!ioctl(vgem, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));
	check(!request(DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime));
	check(!add_framebuffer(prime.handle, (struct layout){}, &dirty.fb_id));
	show(1);

	/* The picture is painted after the flip, so an early read would show black. */
	check(!ioctl(vgem, VGEM_ATTACH, &attach));
	check(!flip(dirty.fb_id));
	check(!readable(display.fd, SETTLE_MS));
	expect_picture(1);
	paint(pixels, (struct layout){}, 2);
	check(!ioctl(vgem, VGEM_SIGNAL, &(struct vgem_signal){ attach.fence }));
	check(next_event().user_data == dirty.fb_id);
	expect_picture(2);

	/* The buffer outlives its exporter's file, and the CPU may write it while it shows. */
	munmap(pixels, size);
	close(vgem);
	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, prime.fd, 0);
	check(pixels != MAP_FAILED && !ioctl(prime.fd, DMA_BUF_IOCTL_SYNC, &sync));
	paint(pixels, (struct layout){}, 3);
	sync.flags = DMA_BUF_SYNC_END | DMA_BUF_SYNC_WRITE;
	check(!ioctl(prime.fd, DMA_BUF_IOCTL_SYNC, &sync));
	munmap(pixels, size);
	close(prime.fd);
	check(!request(DRM_IOCTL_MODE_DIRTYFB, &dirty));
	expect_picture(3);
}
