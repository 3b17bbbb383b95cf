// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pins.vcd file: the first read makes a capture, and the text follows piece
 * by piece. A trace has millions of events, so they are written without printf.
 */

#include <linux/fs.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

#define TEXT_SIZE	SZ_256K
/* More than the time, every pin and every lane take. */
#define EVENT_TEXT_MAX	256

#define PIN_ID(pin)	('a' + (pin))
#define LANE_ID(lane)	('A' + (lane))

#define TRACED_PINS	(GENMASK(TFTM_PIN_GOE, 0) | TFTM_PIN(POLB) | \
			 GENMASK(TFTM_PIN_STHB, TFTM_PIN_HCK1))

static const char *const digital_names[TFTM_PIN_COUNT] = {
	[TFTM_PIN_CLK] = "CLK",
	[TFTM_PIN_STH] = "STH",
	[TFTM_PIN_LOAD] = "LOAD",
	[TFTM_PIN_POL] = "POL",
	[TFTM_PIN_INV1] = "INV1",
	[TFTM_PIN_INV2] = "INV2",
	[TFTM_PIN_VCOM] = "VCOM",
	[TFTM_PIN_STV] = "STV",
	[TFTM_PIN_CPV] = "CPV",
	[TFTM_PIN_GOE] = "GOE",
	[TFTM_PIN_POLB] = "POLB",
};

static const char *const analog_names[TFTM_PIN_COUNT] = {
	[TFTM_PIN_CLK] = "CLK",
	[TFTM_PIN_STH] = "STH",
	[TFTM_PIN_OE] = "OE",
	[TFTM_PIN_FD] = "FD",
	[TFTM_PIN_VCOM] = "VCOM",
	[TFTM_PIN_STV] = "STV",
	[TFTM_PIN_CPV] = "CPV",
	[TFTM_PIN_GOE] = "GOE",
	[TFTM_PIN_HCK1] = "HCK1",
	[TFTM_PIN_HCK2] = "HCK2",
	[TFTM_PIN_HCK3] = "HCK3",
	[TFTM_PIN_HCK1B] = "HCK1B",
	[TFTM_PIN_HCK2B] = "HCK2B",
	[TFTM_PIN_HCK3B] = "HCK3B",
	[TFTM_PIN_STHB] = "STHB",
};

static const char *const digital_lanes[] = { "D0", "D1", "D2", "D3", "D4", "D5" };
static const char *const analog_lanes[] = { "VX1", "VX2", "VX3", "VY1", "VY2", "VY3" };

struct vcd {
	struct sim *sim;
	struct mutex lock; /* all below, between readers of one open file */
	struct sim_trace trace;
	unsigned long pins;
	u32 lanes;
	u32 bits;
	u32 unit_ps;
	u64 origin_ps;
	struct sim_event last;
	size_t length;
	size_t consumed;
	char text[TEXT_SIZE];
};

static char *put_time(char *out, u64 time)
{
	char digits[20];
	int count = 0;

	do {
		digits[count++] = '0' + do_div(time, 10);
	} while (time);

	*out++ = '#';
	while (count)
		*out++ = digits[--count];
	*out++ = '\n';

	return out;
}

static u32 control_pins(const struct sim_event *event)
{
	return (event->lines & SIM_LOWER_PINS) | (u32)event->clocks << TFTM_PIN_HCK1;
}

/* Those that differ from the last event's. */
static char *put_values(struct vcd *vcd, char *out, const struct sim_event *event)
{
	u64 lines = event->lines, changed = lines ^ vcd->last.lines;
	u32 control = control_pins(event);
	unsigned long pins = (control ^ control_pins(&vcd->last)) & vcd->pins;
	unsigned int pin;

	for_each_set_bit(pin, &pins, TFTM_PIN_COUNT) {
		*out++ = '0' + (control >> pin & 1);
		*out++ = PIN_ID(pin);
		*out++ = '\n';
	}

	for (u32 lane = 0; lane < vcd->lanes; lane++) {
		u8 code = lines >> RAWTFT_SIM_LINE_DATA(lane, 0);

		if (!(changed >> RAWTFT_SIM_LINE_DATA(lane, 0) & GENMASK(vcd->bits - 1, 0)))
			continue;

		*out++ = 'b';
		for (int bit = vcd->bits - 1; bit >= 0; bit--)
			*out++ = '0' + (code >> bit & 1);
		*out++ = ' ';
		*out++ = LANE_ID(lane);
		*out++ = '\n';
	}
	vcd->last = *event;

	return out;
}

static const struct sim_event *take_event(struct sim_trace *trace)
{
	const struct sim_event *event = &trace->ring[trace->first];

	if (++trace->first == trace->size)
		trace->first = 0;
	trace->count--;

	return event;
}

static void format_header(struct vcd *vcd)
{
	const struct tftm_info *info = tftm_info(vcd->sim->model);
	const struct sim_event *event = take_event(&vcd->trace);
	bool analog = info->pins & TFTM_PIN(HCK1);
	const char *const *pin_names = analog ? analog_names : digital_names;
	const char *const *lane_names = analog ? analog_lanes : digital_lanes;
	char *out = vcd->text;
	unsigned int pin;

	vcd->pins = info->pins & TRACED_PINS;
	vcd->lanes = info->lanes;
	vcd->bits = info->bits;
	vcd->unit_ps = vcd->sim->fpga || vcd->sim->dpi ? 1 : PSEC_PER_NSEC;
	vcd->origin_ps = event->t_ps;
	/* So that every value is written. */
	vcd->last = (struct sim_event) { .clocks = ~event->clocks, .lines = ~event->lines };

	out += sprintf(out, "$version rawtft-sim $end\n$timescale 1%s $end\n",
		       vcd->unit_ps == 1 ? "ps" : "ns");
	out += sprintf(out, "$scope module rawtft $end\n");
	for_each_set_bit(pin, &vcd->pins, TFTM_PIN_COUNT)
		out += sprintf(out, "$var wire 1 %c %s $end\n", PIN_ID(pin), pin_names[pin]);
	for (u32 lane = 0; lane < vcd->lanes; lane++)
		out += sprintf(out, "$var wire %u %c %s $end\n", vcd->bits, LANE_ID(lane),
			       lane_names[lane]);
	out += sprintf(out, "$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n");
	out = put_values(vcd, out, event);
	out += sprintf(out, "$end\n");

	vcd->length = out - vcd->text;
}

static void format_events(struct vcd *vcd)
{
	char *out = vcd->text;

	while (vcd->trace.count && out < vcd->text + TEXT_SIZE - EVENT_TEXT_MAX) {
		const struct sim_event *event = take_event(&vcd->trace);
		u64 t_ps = (event->t_ps - vcd->origin_ps) & GENMASK_ULL(SIM_EVENT_TIME_BITS - 1, 0);

		out = put_time(out, div_u64(t_ps, vcd->unit_ps));
		out = put_values(vcd, out, event);
	}

	vcd->length = out - vcd->text;
	vcd->consumed = 0;
}

static ssize_t vcd_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	struct vcd *vcd = file->private_data;

	guard(mutex)(&vcd->lock);

	if (!vcd->trace.ring) {
		int ret = sim_capture_run(vcd->sim, &vcd->trace);

		if (ret)
			return ret;
		format_header(vcd);
	} else if (vcd->consumed == vcd->length) {
		format_events(vcd);
	}

	count = min(count, vcd->length - vcd->consumed);
	if (copy_to_user(buffer, vcd->text + vcd->consumed, count))
		return -EFAULT;
	vcd->consumed += count;

	return count;
}

static int vcd_open(struct inode *inode, struct file *file)
{
	struct vcd *vcd = vzalloc(sizeof(*vcd));

	if (!vcd)
		return -ENOMEM;

	vcd->sim = inode->i_private;
	mutex_init(&vcd->lock);
	file->private_data = vcd;

	return stream_open(inode, file);
}

static int vcd_release(struct inode *inode, struct file *file)
{
	struct vcd *vcd = file->private_data;

	vfree(vcd->trace.ring);
	vfree(vcd);

	return 0;
}

const struct file_operations sim_vcd_fops = {
	.owner = THIS_MODULE,
	.open = vcd_open,
	.read = vcd_read,
	.release = vcd_release,
};
