// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows a file of XRGB8888 pixels on /dev/dri/card0. It exits once the mode is
 * set, and leaves a child behind that holds the picture on the screen.
 */

#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define CARD	"/dev/dri/card0"

static uint32_t load_framebuffer(int card, const char *path, uint32_t width, uint32_t height)
{
	__u32 handles[4] = {}, pitches[4] = {}, offsets[4] = {}, id;
	FILE *file = fopen(path, "rb");
	uint64_t size, offset;
	char *pixels;

	if (!file)
		err(1, "%s", path);
	if (drmModeCreateDumbBuffer(card, width, height, 32, 0, handles, pitches, &size) ||
	    drmModeMapDumbBuffer(card, handles[0], &offset))
		err(1, "cannot allocate %ux%u pixels", width, height);

	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	if (pixels == MAP_FAILED)
		err(1, "cannot map the buffer");

	for (size_t row = 0; row < height; row++)
		if (fread(pixels + row * pitches[0], 4, width, file) != width)
			errx(1, "the picture is smaller than the mode, %ux%u", width, height);
	if (fgetc(file) != EOF)
		errx(1, "the picture is larger than the mode, %ux%u", width, height);
	fclose(file);

	if (drmModeAddFB2(card, width, height, DRM_FORMAT_XRGB8888, handles, pitches, offsets,
			  &id, 0))
		err(1, "cannot add the framebuffer");

	return id;
}

int main(int argc, char **argv)
{
	drmModeConnector *connector;
	drmModeRes *resources;
	drmModeModeInfo *mode;
	uint32_t framebuffer;
	int card;

	if (argc != 2)
		errx(2, "usage: show FILE");

	card = open(CARD, O_RDWR);
	if (card < 0)
		err(1, CARD);

	resources = drmModeGetResources(card);
	if (!resources || !resources->count_connectors || !resources->count_crtcs)
		errx(1, CARD " has no display");

	connector = drmModeGetConnector(card, resources->connectors[0]);
	if (!connector || !connector->count_modes)
		errx(1, CARD " has no mode");

	mode = &connector->modes[0];
	framebuffer = load_framebuffer(card, argv[1], mode->hdisplay, mode->vdisplay);
	if (drmModeSetCrtc(card, resources->crtcs[0], framebuffer, 0, 0,
			   &connector->connector_id, 1, mode))
		err(1, "cannot set the mode");

	/* A command that runs next may want to be the master. */
	if (drmDropMaster(card) || daemon(1, 0))
		err(1, "cannot go into the background");

	for (;;)
		pause();
}
