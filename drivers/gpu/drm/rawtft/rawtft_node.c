// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the properties of a glass node */

#include <linux/of.h>
#include <linux/string.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include "rawtft_panel.h"

#define RAWTFT_MAX_TOTAL	16384
#define RAWTFT_MIN_CLOCK_HZ	1000
#define RAWTFT_MAX_CLOCK_HZ	1000000000
#define RAWTFT_MAX_PULSE_NS	100000

/* Slower than this, a dot's field is as good as DC, and DRM's waits time out. */
#define RAWTFT_MIN_REFRESH_HZ	1

/* Keeps the first error, so that a run of reads needs one check at its end. */
struct reader {
	const struct device_node *node;
	struct rawtft_refusal *refusal;
	int error;
};

static __printf(2, 3) void reject(struct reader *reader, const char *format, ...)
{
	struct va_format why = { .fmt = format };
	va_list args;

	if (reader->error)
		return;

	va_start(args, format);
	why.va = &args;
	reader->error = rawtft_refuse(reader->refusal, "%pV", &why);
	va_end(args);
}

static bool present(struct reader *reader, const char *name)
{
	return of_property_present(reader->node, name);
}

static bool check_range(struct reader *reader, const char *name, u64 value, u32 min, u32 max)
{
	if (value >= min && value <= max)
		return true;

	reject(reader, "%s: %llu is outside %u to %u", name, value, min, max);
	return false;
}

/* Returns whether the property is there with exactly @count cells. */
static bool read_cells(struct reader *reader, const char *name, u32 *cells, u32 count)
{
	int bytes;

	if (!of_find_property(reader->node, name, &bytes))
		return false;

	if (bytes != count * sizeof(u32)) {
		reject(reader, "%s: has %d bytes, not the %u cell(s) expected", name, bytes, count);
		return false;
	}

	return !of_property_read_u32_array(reader->node, name, cells, count);
}

static u32 read_u32(struct reader *reader, const char *name, u32 min, u32 max, u32 fallback)
{
	u32 value;

	if (read_cells(reader, name, &value, 1) && check_range(reader, name, value, min, max))
		return value;

	return fallback;
}

/* A flag written as <0> would read as set, which is not what its author meant. */
static bool read_flag(struct reader *reader, const char *name)
{
	int bytes;

	if (!of_find_property(reader->node, name, &bytes))
		return false;
	if (bytes)
		reject(reader, "%s: is a flag, but has a value of %d bytes", name, bytes);

	return true;
}

/* Returns the index of the property's value in @choices, or @fallback. */
static int read_choice(struct reader *reader, const char *name, const char *const *choices,
		       size_t count, int fallback)
{
	char list[96] = "";
	const char *value = "";
	int index;

	if (!present(reader, name))
		return fallback;

	of_property_read_string(reader->node, name, &value);
	index = match_string(choices, count, value);
	if (index >= 0)
		return index;

	for (index = 0; index < count; index++) {
		strlcat(list, " ", sizeof(list));
		strlcat(list, choices[index], sizeof(list));
	}
	reject(reader, "%s: \"%.24s\" is not one of%s", name, value, list);

	return fallback;
}

static void read_timing(struct reader *reader, struct rawtft_panel *panel)
{
	struct drm_display_mode *mode = &panel->mode;
	struct rawtft_glass *glass = &panel->glass;
	struct display_timing timing;
	u64 htotal, vtotal;

	if (of_get_display_timing(reader->node, "panel-timing", &timing)) {
		reject(reader, "panel-timing: is missing or incomplete");
		return;
	}
	if (timing.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			    DISPLAY_FLAGS_DOUBLECLK))
		reject(reader,
		       "panel-timing: the %s has no interlaced, doublescan or doubleclk mode",
		       glass->chip->name);

	glass->width = timing.hactive.typ;
	glass->height = timing.vactive.typ;
	htotal = (u64)glass->width + timing.hfront_porch.typ + timing.hsync_len.typ +
		 timing.hback_porch.typ;
	vtotal = (u64)glass->height + timing.vfront_porch.typ + timing.vsync_len.typ +
		 timing.vback_porch.typ;

	check_range(reader, "hactive", glass->width, 1, RAWTFT_MAX_SIZE);
	check_range(reader, "vactive", glass->height, 1, RAWTFT_MAX_SIZE);
	check_range(reader, "panel-timing: pixels in a line", htotal, 1, RAWTFT_MAX_TOTAL);
	check_range(reader, "panel-timing: lines in a frame", vtotal, 1, RAWTFT_MAX_TOTAL);
	if (reader->error)
		return;
	check_range(reader, "clock-frequency", timing.pixelclock.typ,
		    max_t(u32, htotal * vtotal * RAWTFT_MIN_REFRESH_HZ, RAWTFT_MIN_CLOCK_HZ),
		    RAWTFT_MAX_CLOCK_HZ);

	glass->timing = (struct rawtft_timing){ timing.pixelclock.typ, htotal, vtotal };

	mode->clock = DIV_ROUND_CLOSEST(timing.pixelclock.typ, 1000);
	mode->hdisplay = glass->width;
	mode->hsync_start = mode->hdisplay + timing.hfront_porch.typ;
	mode->hsync_end = mode->hsync_start + timing.hsync_len.typ;
	mode->htotal = htotal;
	mode->vdisplay = glass->height;
	mode->vsync_start = mode->vdisplay + timing.vfront_porch.typ;
	mode->vsync_end = mode->vsync_start + timing.vsync_len.typ;
	mode->vtotal = vtotal;
}

static void read_mounting(struct reader *reader, struct rawtft_panel *panel)
{
	u32 rotation = read_u32(reader, "rotation", 0, U32_MAX, 0);

	panel->mode.width_mm = read_u32(reader, "width-mm", 0, U16_MAX, 0);
	panel->mode.height_mm = read_u32(reader, "height-mm", 0, U16_MAX, 0);
	if (of_drm_get_panel_orientation(reader->node, &panel->orientation))
		reject(reader, "rotation: %u is not one of 0 90 180 270", rotation);
}

static void read_cascade(struct reader *reader, struct rawtft_glass *glass)
{
	static const char *const orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	const struct rawtft_chip *chip = glass->chip;
	const char *order;
	u32 needed, i;

	glass->outputs = read_u32(reader, "rawtft,outputs-per-chip", 0, U32_MAX, chip->outputs);
	if (glass->outputs != chip->outputs &&
	    (!chip->fewer_outputs || glass->outputs != chip->fewer_outputs)) {
		if (chip->fewer_outputs)
			reject(reader, "rawtft,outputs-per-chip: %u, but the %s has %u or %u",
			       glass->outputs, chip->name, chip->fewer_outputs, chip->outputs);
		else
			reject(reader, "rawtft,outputs-per-chip: %u, but the %s has %u",
			       glass->outputs, chip->name, chip->outputs);
		return;
	}

	needed = DIV_ROUND_UP(glass->width * 3, glass->outputs);
	glass->chips = read_u32(reader, "rawtft,chip-count", 1, RAWTFT_MAX_CHIPS, needed);
	if (glass->chips < needed)
		reject(reader, "rawtft,chip-count: %u, but %u pixels need %u chips of %u outputs",
		       glass->chips, glass->width, needed, glass->outputs);

	glass->shift_left = read_flag(reader, "rawtft,shift-left");
	glass->y1_right = read_flag(reader, "rawtft,y1-right");
	glass->spare_left = read_flag(reader, "rawtft,spare-outputs-left");
	glass->bottom_up = read_flag(reader, "rawtft,gate-bottom-up");

	order = orders[read_choice(reader, "rawtft,stripe-order", orders, ARRAY_SIZE(orders), 0)];
	for (i = 0; i < 3; i++)
		glass->stripes[i] = strchr(orders[0], order[i]) - orders[0];
}

static void read_bus(struct reader *reader, struct rawtft_glass *glass)
{
	const struct rawtft_chip *chip = glass->chip;

	glass->double_edge = read_flag(reader, "rawtft,double-edge");
	if (!rawtft_glass_speed(glass))
		reject(reader, "rawtft,double-edge: the %s takes data on rising edges only",
		       chip->name);

	glass->data_inversion = read_flag(reader, "rawtft,data-inversion");
	if (glass->data_inversion && !chip->data_inversion)
		reject(reader, "rawtft,data-inversion: the %s has no such pins", chip->name);

	glass->latch_ns = read_u32(reader, "rawtft,latch-width-ns", chip->latch_min_ns,
				   chip->latch_max_ns ?: RAWTFT_MAX_PULSE_NS, chip->latch_min_ns);
}

static void read_references(struct reader *reader, struct rawtft_glass *glass)
{
	static const char name[] = "rawtft,gamma-microvolt";
	const struct rawtft_ladder *ladder = &glass->chip->ladder;
	u32 *uv = glass->references_uv;
	bool rising;
	u32 i;

	if (!read_cells(reader, name, uv, ladder->references))
		return;

	rising = ladder->may_rise && uv[0] < uv[ladder->references - 1];
	for (i = 0; i < ladder->references; i++) {
		u32 min = ladder->rail_margin_uv;
		u32 max = glass->analog_uv - ladder->rail_margin_uv;

		if (ladder->split && i < ladder->references / 2)
			min = glass->analog_uv / 2 + ladder->middle_margin_uv;
		else if (ladder->split)
			max = glass->analog_uv / 2 - ladder->middle_margin_uv;

		if (uv[i] < min || uv[i] > max)
			reject(reader, "%s: reference %u is %u, outside %u to %u",
			       name, i + 1, uv[i], min, max);
		else if (i && (rising ? uv[i] <= uv[i - 1] : uv[i] >= uv[i - 1]))
			reject(reader, "%s: reference %u is %u, not %s the %u before it",
			       name, i + 1, uv[i], rising ? "above" : "below", uv[i - 1]);
	}
}

static void read_vcom(struct reader *reader, struct rawtft_glass *glass)
{
	static const char *const drives[] = { "complement", "ladder-swap" };
	static const char name[] = "rawtft,vcom-drive";
	const struct rawtft_chip *chip = glass->chip;
	u32 uv[2];

	if (chip->ladder.split) {
		glass->vcom_drive = RAWTFT_VCOM_STEADY;
		if (present(reader, name))
			reject(reader, "%s: the %s inverts by POL, on a steady VCOM",
			       name, chip->name);
	} else {
		/* There is no safe guess: the wrong one puts DC on every dot. */
		if (!present(reader, name))
			reject(reader, "%s: is missing; the %s has no polarity pin and needs it",
			       name, chip->name);
		glass->vcom_drive = RAWTFT_VCOM_COMPLEMENT +
				    read_choice(reader, name, drives, ARRAY_SIZE(drives), 0);
	}

	if (glass->vcom_drive == RAWTFT_VCOM_STEADY)
		read_u32(reader, "rawtft,vcom-microvolt", 0, glass->analog_uv, 0);
	else if (read_cells(reader, "rawtft,vcom-microvolt", uv, 2) && (s32)uv[0] >= (s32)uv[1])
		reject(reader,
		       "rawtft,vcom-microvolt: the low level, %d, is not below the high, %d",
		       uv[0], uv[1]);
}

/* The defaults are those of a typical part, the Himax HX8696-A. */
static void read_gate(struct reader *reader, struct rawtft_gate *gate)
{
	const u32 max = RAWTFT_MAX_PULSE_NS;

	gate->clock_period_ns = read_u32(reader, "rawtft,gate-clock-period-ns", 1, max, 5000);
	gate->clock_width_ns = read_u32(reader, "rawtft,gate-clock-width-ns", 1, max, 2500);
	gate->setup_ns = read_u32(reader, "rawtft,gate-setup-ns", 1, max, 1000);
	gate->oe_width_ns = read_u32(reader, "rawtft,gate-oe-width-ns", 1, max, 1000);
	gate->off_delay_ns = read_u32(reader, "rawtft,gate-off-delay-ns", 1, max, 1200);
}

/* The chip and its supply voltages are in panel->glass already. */
int rawtft_node_read(struct rawtft_panel *panel, const struct device_node *node,
		     struct rawtft_refusal *refusal)
{
	struct reader reader = { .node = node, .refusal = refusal };
	struct rawtft_glass *glass = &panel->glass;

	read_timing(&reader, panel);
	read_mounting(&reader, panel);
	read_cascade(&reader, glass);
	read_bus(&reader, glass);
	read_references(&reader, glass);
	read_vcom(&reader, glass);
	read_gate(&reader, &glass->gate);
	panel->discharge_ms = read_u32(&reader, "rawtft,discharge-time-ms", 0, 1000, 20);

	return reader.error;
}
