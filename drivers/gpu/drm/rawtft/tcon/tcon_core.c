// SPDX-License-Identifier: GPL-2.0-only
/* The core's registers: loading it, starting and stopping it, and what it has measured */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/regmap.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>
#include <linux/units.h>

#include "tcon.h"

#define REG_ID			0x000
#define REG_VERSION		0x001
#define REG_CONTROL		0x002
#define REG_STATUS		0x003
#define REG_CHECK		0x004
#define REG_MEASURED		0x005
#define REG_MAX_MHZ		0x00d
#define REG_SETTINGS		0x020
#define REG_TONE		0x100
#define REG_CODES		0x200

#define TCON_ID			0x5443
#define TCON_VERSION		1

#define CONTROL_AWAKE		BIT(0)
#define CONTROL_RUN		BIT(1)
#define CONTROL_BLANK		BIT(2)

#define STATUS_AWAKE		BIT(0)
#define STATUS_BUSY		BIT(1)
#define STATUS_CLOCK		BIT(2)
#define STATUS_TIMING		BIT(3)
#define STATUS_SHOWING		BIT(4)
#define STATUS_BLANKED		BIT(5)
#define STATUS_LOADED		BIT(6)

/* A transfer may fail once and then work. */
#define ATTEMPTS		2
/* The longest way is to find a frame, check one, wait for its start, and play two. */
#define TIMEOUT_FRAMES		8
/* The pins follow AWAKE within five periods of the slowest clock that the scan can have. */
#define SLEEP_US		200
/* Values in a transfer, so that any adapter can take it and other devices get their turn */
#define BURST			64

/* The registers from REG_MEASURED on */
struct measured {
	u16 frames, clock_faults, timing_faults, span, width, htotal, height, vtotal;
};

static struct rawtft_tcon *to_tcon(struct rawtft_controller *controller)
{
	return container_of(controller, struct rawtft_tcon, controller);
}

static int complain(struct rawtft_tcon *tcon, const char *what, int error)
{
	if (error)
		dev_err(tcon->controller.dev, "cannot %s: %pe\n", what, ERR_PTR(error));

	return error;
}

static int read_registers(struct rawtft_tcon *tcon, unsigned int first, void *values, size_t count)
{
	int attempts = ATTEMPTS, ret;

	do {
		ret = regmap_bulk_read(tcon->regmap, first, values, count);
	} while (ret && --attempts);

	return ret;
}

static int set_control(struct rawtft_tcon *tcon, u16 control)
{
	int attempts = ATTEMPTS, ret;

	do {
		ret = regmap_write(tcon->regmap, REG_CONTROL, control);
	} while (ret && --attempts);

	return ret;
}

static int read_measured(struct rawtft_tcon *tcon, struct measured *measured)
{
	return read_registers(tcon, REG_MEASURED, measured, sizeof(*measured) / sizeof(u16));
}

static u32 measured_hz(const struct rawtft_tcon *tcon, const struct measured *measured)
{
	u64 pixels = RAWTFT_TCON_SPAN_WINDOWS * tcon->setup.settings[RAWTFT_TCON_WINDOW];

	return measured->span ? div_u64(pixels * tcon->input.oscillator_hz, measured->span) : 0;
}

/* Returns -ECONNRESET as soon as the core has lost its settings. */
static int wait_for(struct rawtft_tcon *tcon, u16 mask, u16 wanted)
{
	const struct rawtft_tcon_setup *setup = &tcon->setup;
	u32 poll_us = setup->frame_us / 2 + 1;
	u32 polls = TIMEOUT_FRAMES * max(setup->frame_us, setup->slow_frame_us) / poll_us;

	for (;;) {
		u16 status;
		int ret;

		WRITE_ONCE(tcon->alarm, false);
		ret = read_registers(tcon, REG_STATUS, &status, 1);
		if (ret)
			return ret;
		if (!(status & STATUS_LOADED))
			return -ECONNRESET;
		if ((status & mask) == wanted)
			return 0;
		if (!polls--)
			return -ETIMEDOUT;

		wait_event_hrtimeout(tcon->alarm_wait, READ_ONCE(tcon->alarm),
				     ns_to_ktime((u64)poll_us * NSEC_PER_USEC));
	}
}

static int write_settings(struct rawtft_tcon *tcon, unsigned int first, const u16 *values,
			  size_t count, u16 *sum)
{
	size_t i;
	int ret = 0;

	for (i = 0; i < count; i++)
		*sum = rol16(*sum, 1) + (values[i] ^ (first + i));
	for (i = 0; i < count && !ret; i += BURST)
		ret = regmap_bulk_write(tcon->regmap, first + i, values + i,
					min_t(size_t, count - i, BURST));

	return ret;
}

/* The rows go off first. I2C has no check of its own, so the core holds us to a sum. */
static int try_to_load(struct rawtft_tcon *tcon)
{
	const struct rawtft_tcon_setup *setup = &tcon->setup;
	u16 sum = 0;
	int ret;

	ret = write_settings(tcon, REG_SETTINGS, setup->settings, 1, &sum) ?:
	      set_control(tcon, CONTROL_AWAKE) ?:
	      write_settings(tcon, REG_SETTINGS + 1, setup->settings + 1,
			     RAWTFT_TCON_SETTINGS - 1, &sum) ?:
	      write_settings(tcon, REG_TONE, setup->tone, ARRAY_SIZE(setup->tone), &sum) ?:
	      write_settings(tcon, REG_CODES, setup->codes, setup->plan.levels.count, &sum);

	return ret ?: regmap_write(tcon->regmap, REG_CHECK, (u16)~sum) ?:
	       wait_for(tcon, STATUS_AWAKE, STATUS_AWAKE);
}

static int load(struct rawtft_tcon *tcon)
{
	int attempts = ATTEMPTS, ret;

	do {
		ret = try_to_load(tcon);
	} while (ret && --attempts);

	return ret;
}

/* Sets CONTROL and waits for a status. A core that turns out to have been reset is loaded again. */
static int command(struct rawtft_tcon *tcon, u16 control, u16 mask, u16 wanted)
{
	int attempts = ATTEMPTS, ret;

	do {
		ret = wait_for(tcon, 0, 0);
		if (ret == -ECONNRESET) {
			ret = load(tcon);
			tcon->reloads++;
			dev_warn_ratelimited(tcon->controller.dev,
					     "the core had lost its settings\n");
		}
		ret = ret ?: set_control(tcon, control) ?: wait_for(tcon, mask, wanted);
	} while (ret && ret != -ETIMEDOUT && --attempts);

	return ret;
}

/* The weakest field, once in each polarity. It needs no input, and the core then stops. */
static int play_blank(struct rawtft_tcon *tcon)
{
	return complain(tcon, "blank the glass",
			command(tcon, CONTROL_AWAKE | CONTROL_RUN | CONTROL_BLANK, STATUS_BLANKED,
				STATUS_BLANKED));
}

static int show_picture(struct rawtft_tcon *tcon)
{
	int ret = command(tcon, CONTROL_AWAKE | CONTROL_RUN, STATUS_SHOWING, STATUS_SHOWING);
	const struct rawtft_tcon_setup *setup = &tcon->setup;
	struct measured in;

	if (ret != -ETIMEDOUT || read_measured(tcon, &in))
		return complain(tcon, "start the core", ret);

	dev_err(tcon->controller.dev,
		"the input is %ux%u in %ux%u at %u Hz, but must be %ux%u in %ux%u at %u to %u Hz, with the mode's senses\n",
		in.width, in.height, in.htotal, in.vtotal, measured_hz(tcon, &in),
		setup->glass.width, setup->glass.height, setup->glass.timing.htotal,
		setup->glass.timing.vtotal, setup->slowest_hz, setup->fastest_hz);

	return ret;
}

static int rawtft_tcon_wake(struct rawtft_controller *controller)
{
	struct rawtft_tcon *tcon = to_tcon(controller);

	tcon->started = false;

	return complain(tcon, "load the core", tcon->mode_is_set ? load(tcon) : -EINVAL);
}

static int rawtft_tcon_sleep(struct rawtft_controller *controller)
{
	struct rawtft_tcon *tcon = to_tcon(controller);
	u16 status;
	int ret;

	ret = set_control(tcon, 0);
	if (!ret) {
		fsleep(SLEEP_US);
		ret = read_registers(tcon, REG_STATUS, &status, 1);
	}
	if (!ret && status & STATUS_AWAKE)
		ret = -EBUSY;

	return complain(tcon, "take the pins low", ret);
}

static int rawtft_tcon_start(struct rawtft_controller *controller)
{
	struct rawtft_tcon *tcon = to_tcon(controller);

	/* A second start drains the glass on the way down, when the SoC has stopped its clock. */
	if (tcon->started)
		return play_blank(tcon);

	tcon->started = true;

	return show_picture(tcon);
}

static void rawtft_tcon_stop(struct rawtft_controller *controller, bool fade)
{
	struct rawtft_tcon *tcon = to_tcon(controller);

	if (fade)
		play_blank(tcon);
	complain(tcon, "stop the core", command(tcon, CONTROL_AWAKE, STATUS_BUSY, 0));
}

static void rawtft_tcon_halted(struct rawtft_controller *controller)
{
	struct rawtft_tcon *tcon = to_tcon(controller);

	if (tcon->has_connector)
		schedule_work(&tcon->halt_work);
}

const struct rawtft_controller_ops rawtft_tcon_ops = {
	.wake = rawtft_tcon_wake,
	.sleep = rawtft_tcon_sleep,
	.start = rawtft_tcon_start,
	.stop = rawtft_tcon_stop,
	.halted = rawtft_tcon_halted,
};

/* READY has fallen: in a reset, which leaves a row on, or because we are loading the core. */
irqreturn_t rawtft_tcon_irq(int irq, void *data)
{
	struct rawtft_tcon *tcon = data;
	struct rawtft_sequencer *sequencer = &tcon->bridge.sequencer;

	WRITE_ONCE(tcon->alarm, true);
	wake_up(&tcon->alarm_wait);

	guard(mutex)(&sequencer->lock);

	if (sequencer->stage == RAWTFT_STAGE_PLAYING &&
	    complain(tcon, "restart the core", command(tcon, CONTROL_AWAKE | CONTROL_RUN, 0, 0)))
		rawtft_sequencer_fail(sequencer);

	return IRQ_HANDLED;
}

/* Leaves every pin low. */
int rawtft_tcon_identify(struct rawtft_tcon *tcon)
{
	struct device *dev = tcon->controller.dev;
	u16 id[2], mhz;
	int ret;

	ret = read_registers(tcon, REG_ID, id, ARRAY_SIZE(id)) ?:
	      read_registers(tcon, REG_MAX_MHZ, &mhz, 1);
	if (ret)
		return dev_err_probe(dev, ret, "reg: no answer; has the FPGA got its bitstream?\n");
	if (id[REG_ID] != TCON_ID)
		return dev_err_probe(dev, -ENODEV, "reg: the device there has ID %#x, not %#x\n",
				     id[REG_ID], TCON_ID);
	if (id[REG_VERSION] != TCON_VERSION)
		return dev_err_probe(dev, -ENODEV, "the core is version %u, but we know only %u\n",
				     id[REG_VERSION], TCON_VERSION);

	tcon->input.max_clock_hz = min_t(u64, (u64)mhz * HZ_PER_MHZ, RAWTFT_MAX_CLOCK_HZ);

	return rawtft_tcon_sleep(&tcon->controller);
}

int rawtft_tcon_show_status(struct rawtft_tcon *tcon, struct seq_file *s)
{
	struct measured in;
	u16 status;
	int ret;

	guard(mutex)(&tcon->bridge.sequencer.lock);

	ret = read_registers(tcon, REG_STATUS, &status, 1) ?: read_measured(tcon, &in);
	if (ret)
		return ret;

	seq_printf(s, "loaded: %s\n", str_yes_no(status & STATUS_LOADED));
	seq_printf(s, "showing: %s\n", str_yes_no(status & STATUS_SHOWING));
	seq_printf(s, "clock good: %s\n", str_yes_no(status & STATUS_CLOCK));
	seq_printf(s, "timing good: %s\n", str_yes_no(status & STATUS_TIMING));
	seq_printf(s, "input: %ux%u in %ux%u\n", in.width, in.height, in.htotal, in.vtotal);
	seq_printf(s, "pixel clock: %u Hz\n", status & STATUS_LOADED ? measured_hz(tcon, &in) : 0);
	seq_printf(s, "accepted: %u to %u Hz\n", tcon->setup.slowest_hz, tcon->setup.fastest_hz);
	seq_printf(s, "frames: %u\n", in.frames);
	seq_printf(s, "clock faults: %u\n", in.clock_faults);
	seq_printf(s, "timing faults: %u\n", in.timing_faults);
	seq_printf(s, "reloads: %u\n", tcon->reloads);

	return 0;
}
