// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows a file of XRGB8888 pixels on /dev/dri/card0. It exits once the mode is
 * set, and leaves a child behind that holds the picture on the screen.
 */

#include <drm.h>
#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define CARD	"/dev/dri/card0"

static int card;

static void request(unsigned long number, void *argument, const char *what)
{
	if (ioctl(card, number, argument))
		err(1, "cannot %s", what);
}

/* A rawtft device has one CRTC, one connector and one mode. */
static void find_display(struct drm_mode_crtc *crtc, __u32 *connector_id)
{
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc->crtc_id,
		.connector_id_ptr = (uintptr_t)connector_id,
		.count_crtcs = 1,
		.count_connectors = 1,
	};
	struct drm_mode_get_connector connector = {};

	request(DRM_IOCTL_MODE_GETRESOURCES, &resources, "list the displays");

	/* Asking for no modes makes the kernel probe for them. */
	connector.connector_id = *connector_id;
	request(DRM_IOCTL_MODE_GETCONNECTOR, &connector, "probe the connector");
	if (connector.count_modes != 1)
		errx(1, CARD " has %u modes, not one", connector.count_modes);

	connector.modes_ptr = (uintptr_t)&crtc->mode;
	connector.count_props = 0;
	connector.count_encoders = 0;
	request(DRM_IOCTL_MODE_GETCONNECTOR, &connector, "read the mode");
}

static __u32 load_framebuffer(const char *path, __u32 width, __u32 height)
{
	struct drm_mode_create_dumb buffer = { .width = width, .height = height, .bpp = 32 };
	struct drm_mode_fb_cmd2 framebuffer = {
		.width = width,
		.height = height,
		.pixel_format = DRM_FORMAT_XRGB8888,
	};
	struct drm_mode_map_dumb map = {};
	FILE *file = fopen(path, "rb");
	char *pixels;

	if (!file)
		err(1, "%s", path);

	request(DRM_IOCTL_MODE_CREATE_DUMB, &buffer, "allocate a buffer");
	map.handle = buffer.handle;
	request(DRM_IOCTL_MODE_MAP_DUMB, &map, "find the buffer");
	pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "cannot map the buffer");

	for (size_t row = 0; row < height; row++)
		if (fread(pixels + row * buffer.pitch, 4, width, file) != width)
			errx(1, "the picture is smaller than the mode, %ux%u", width, height);
	if (fgetc(file) != EOF)
		errx(1, "the picture is larger than the mode, %ux%u", width, height);
	fclose(file);

	framebuffer.handles[0] = buffer.handle;
	framebuffer.pitches[0] = buffer.pitch;
	request(DRM_IOCTL_MODE_ADDFB2, &framebuffer, "add the framebuffer");

	return framebuffer.fb_id;
}

int main(int argc, char **argv)
{
	__u32 connector_id = 0;
	struct drm_mode_crtc crtc = {
		.set_connectors_ptr = (uintptr_t)&connector_id,
		.count_connectors = 1,
		.mode_valid = 1,
	};

	if (argc != 2)
		errx(2, "usage: show FILE");

	card = open(CARD, O_RDWR);
	if (card < 0)
		err(1, CARD);

	find_display(&crtc, &connector_id);
	crtc.fb_id = load_framebuffer(argv[1], crtc.mode.hdisplay, crtc.mode.vdisplay);
	request(DRM_IOCTL_MODE_SETCRTC, &crtc, "set the mode");

	/* A command that runs next may want to be the master. */
	request(DRM_IOCTL_DROP_MASTER, NULL, "give up being the master");
	if (daemon(1, 0))
		err(1, "cannot go into the background");

	for (;;)
		pause();
}
