// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks what every glass node has */

#include <linux/of.h>
#include <linux/string.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "../compat.h"
#include "panel.h"
#include "reader.h"

#define RAWTFT_MAX_PULSE_NS	100000
#define RAWTFT_MAX_KICKBACK_UV	2000000

/* Slower than this, a dot's field is as good as DC, and DRM's waits time out. */
#define RAWTFT_MIN_REFRESH_HZ	1
#define RAWTFT_MAX_REFRESH_HZ	240

/* Glass has no sync or enable inputs, so their senses only pass through to DRM. */
static void read_senses(struct rawtft_reader *reader, struct rawtft_panel *panel,
			const struct display_timing *timing)
{
	struct drm_display_mode mode = { };
	struct videomode video;

	if (timing->flags & DISPLAY_FLAGS_PIXDATA_POSEDGE)
		rawtft_reject(reader, "pixelclk-active: 1, but the %s takes data as CLK rises",
			      panel->glass.chip->name);

	videomode_from_timing(timing, &video);
	drm_display_mode_from_videomode(&video, &mode);
	panel->mode.flags = mode.flags;
	drm_bus_flags_from_videomode(&video, &panel->bus_flags);
}

static void read_timing(struct rawtft_reader *reader, struct rawtft_panel *panel)
{
	struct drm_display_mode *mode = &panel->mode;
	struct rawtft_glass *glass = &panel->glass;
	struct display_timing timing;
	u64 htotal, vtotal;

	if (of_get_display_timing(reader->node, "panel-timing", &timing)) {
		rawtft_reject(reader, "panel-timing: is missing or incomplete");
		return;
	}
	if (timing.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			    DISPLAY_FLAGS_DOUBLECLK))
		rawtft_reject(reader,
			      "panel-timing: the %s has no interlaced, doublescan or doubleclk mode",
			      glass->chip->name);
	read_senses(reader, panel, &timing);

	glass->width = timing.hactive.typ;
	glass->height = timing.vactive.typ;
	htotal = (u64)glass->width + timing.hfront_porch.typ + timing.hsync_len.typ +
		 timing.hback_porch.typ;
	vtotal = (u64)glass->height + timing.vfront_porch.typ + timing.vsync_len.typ +
		 timing.vback_porch.typ;

	rawtft_in_range(reader, "hactive", glass->width, 1, RAWTFT_MAX_SIZE);
	rawtft_in_range(reader, "vactive", glass->height, 1, RAWTFT_MAX_SIZE);
	rawtft_in_range(reader, "panel-timing: pixels in a line", htotal, 1, RAWTFT_MAX_TOTAL);
	rawtft_in_range(reader, "panel-timing: lines in a frame", vtotal, 1, RAWTFT_MAX_TOTAL);
	if (reader->error)
		return;
	rawtft_in_range(reader, "clock-frequency", timing.pixelclock.typ,
			max_t(u32, htotal * vtotal * RAWTFT_MIN_REFRESH_HZ, RAWTFT_MIN_CLOCK_HZ),
			RAWTFT_MAX_CLOCK_HZ);

	glass->timing = (struct rawtft_timing){ timing.pixelclock.typ, htotal, vtotal };
	mode->hsync_start = glass->width + timing.hfront_porch.typ;
	mode->hsync_end = mode->hsync_start + timing.hsync_len.typ;
	mode->vsync_start = glass->height + timing.vfront_porch.typ;
	mode->vsync_end = mode->vsync_start + timing.vsync_len.typ;
}

/* A node has either a timing, or a resolution from which the panel derives one. */
static void read_size(struct rawtft_reader *reader, struct rawtft_panel *panel)
{
	static const char name[] = "rawtft,resolution";
	struct device_node *timing = of_get_child_by_name(reader->node, "panel-timing");
	struct drm_display_mode *mode = &panel->mode;
	u32 size[2];

	of_node_put(timing);
	if (timing) {
		if (rawtft_has(reader, name) || rawtft_has(reader, "rawtft,refresh-hz"))
			rawtft_reject(reader,
				      "panel-timing: excludes %s and rawtft,refresh-hz", name);
		read_timing(reader, panel);
		return;
	}

	if (!rawtft_cells(reader, name, size, 2)) {
		rawtft_reject(reader, "%s: is missing, and so is panel-timing", name);
		return;
	}
	rawtft_in_range(reader, name, size[0], 1, RAWTFT_MAX_SIZE);
	rawtft_in_range(reader, name, size[1], 1, RAWTFT_MAX_SIZE);
	panel->glass.width = size[0];
	panel->glass.height = size[1];
	panel->refresh_hz = rawtft_u32(reader, "rawtft,refresh-hz", RAWTFT_MIN_REFRESH_HZ,
				       RAWTFT_MAX_REFRESH_HZ, 60);

	/* Glass has no sync pulses, but a DRM mode does. */
	mode->hsync_start = size[0];
	mode->hsync_end = size[0] + 1;
	mode->vsync_start = size[1];
	mode->vsync_end = size[1] + 1;
}

static void read_mounting(struct rawtft_reader *reader, struct rawtft_panel *panel)
{
	u32 rotation = rawtft_u32(reader, "rotation", 0, U32_MAX, 0);

	panel->glass.normally_black = rawtft_flag(reader, "rawtft,normally-black");
	panel->mode.width_mm = rawtft_u32(reader, "width-mm", 0, U16_MAX, 0);
	panel->mode.height_mm = rawtft_u32(reader, "height-mm", 0, U16_MAX, 0);
	if (of_drm_get_panel_orientation(reader->node, &panel->orientation))
		rawtft_reject(reader, "rotation: %u is not one of 0 90 180 270", rotation);
}

static void read_order(struct rawtft_reader *reader, struct rawtft_glass *glass)
{
	static const char *const orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	const char *order;
	u32 i;

	glass->shift_left = rawtft_flag(reader, "rawtft,shift-left");
	glass->y1_right = rawtft_flag(reader, "rawtft,y1-right");
	glass->bottom_up = rawtft_flag(reader, "rawtft,gate-bottom-up");

	order = orders[rawtft_choice(reader, "rawtft,stripe-order", orders, ARRAY_SIZE(orders), 0)];
	for (i = 0; i < 3; i++)
		glass->stripes[i] = strchr(orders[0], order[i]) - orders[0];
}

/* The defaults are those of a typical part, the Himax HX8696-A. */
static void read_gate(struct rawtft_reader *reader, struct rawtft_gate *gate)
{
	const u32 max = RAWTFT_MAX_PULSE_NS;

	gate->clock_period_ns = rawtft_u32(reader, "rawtft,gate-clock-period-ns", 1, max, 5000);
	gate->clock_width_ns = rawtft_u32(reader, "rawtft,gate-clock-width-ns", 1, max, 2500);
	gate->setup_ns = rawtft_u32(reader, "rawtft,gate-setup-ns", 1, max, 1000);
	gate->oe_width_ns = rawtft_u32(reader, "rawtft,gate-oe-width-ns", 1, max, 1000);
	gate->off_delay_ns = rawtft_u32(reader, "rawtft,gate-off-delay-ns", 1, max, 1200);
}

/* Boards trim VCOM down by the kickback, so @trim_uv tells it if the node does not. */
void rawtft_node_read_kickback(struct rawtft_reader *reader, struct rawtft_glass *glass,
			       s32 trim_uv)
{
	glass->kickback_uv = rawtft_u32(reader, "rawtft,kickback-microvolt", 0,
					RAWTFT_MAX_KICKBACK_UV,
					clamp(trim_uv, 0, RAWTFT_MAX_KICKBACK_UV));
}

/* A property of the other kind of chip, or a misspelt one, would be ignored in silence. */
static void refuse_unread(struct rawtft_reader *reader, const struct rawtft_chip *chip)
{
	/* Standard ones, for panels that have a timing controller */
	static const char *const foreign[] = {
		"ddc-i2c-bus", "no-hpd", "data-mapping", "data-mirror",
	};
	struct device_node *timings = of_get_child_by_name(reader->node, "display-timings");
	const struct property *property;

	of_node_put(timings);
	if (timings)
		rawtft_reject(reader, "display-timings: glass has one timing; use panel-timing");

	for_each_property_of_node(reader->node, property)
		if (str_has_prefix(property->name, "rawtft,") ?
		    match_string(reader->asked, reader->asked_count, property->name) < 0 :
		    match_string(foreign, ARRAY_SIZE(foreign), property->name) >= 0)
			rawtft_reject(reader, "%s: means nothing for the %s", property->name,
				      chip->name);
}

/* The chip and its supply voltages are in panel->glass already. */
int rawtft_node_read(struct rawtft_panel *panel, const struct device_node *node,
		     struct rawtft_refusal *refusal)
{
	struct rawtft_reader reader = { .node = node, .refusal = refusal };
	struct rawtft_glass *glass = &panel->glass;
	const struct rawtft_chip *chip = glass->chip;

	read_size(&reader, panel);
	read_mounting(&reader, panel);
	read_order(&reader, glass);
	read_gate(&reader, &glass->gate);
	glass->latch_ns = rawtft_u32(&reader, "rawtft,latch-width-ns", chip->latch_min_ns,
				     chip->latch_max_ns ?: RAWTFT_MAX_PULSE_NS,
				     chip->latch_typical_ns ?: chip->latch_min_ns);
	panel->power.discharge_ms = rawtft_u32(&reader, "rawtft,discharge-time-ms", 0, 1000,
					       RAWTFT_DISCHARGE_MS);

	/* The rest depends on the size. */
	if (reader.error)
		return reader.error;
	if (chip->sampler)
		rawtft_node_read_analog(&reader, glass);
	else
		rawtft_node_read_digital(&reader, glass);
	refuse_unread(&reader, chip);

	return reader.error;
}
