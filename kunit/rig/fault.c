// SPDX-License-Identifier: GPL-2.0-only
/* Makes a rig's board fail */

#include <linux/sched.h>

#include "rig.h"

static void rig_unhook(void *sim)
{
	rawtft_sim_set_hook(sim, NULL);
}

/* Zeroed memory for a hook. The sim forgets it before it is freed, even if the test aborts. */
void *rig_new_hook(struct rig *rig, size_t size)
{
	void *hook = kunit_kzalloc(rig->test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, hook);
	KUNIT_ASSERT_EQ(rig->test,
			kunit_add_action_or_reset(rig->test, rig_unhook, rig->devices[RIG_SIM]), 0);

	return hook;
}

static int rig_fail(struct rawtft_sim_hook *hook, const struct rawtft_sim_access *access)
{
	struct rig_fault *fault = container_of(hook, struct rig_fault, hook);

	/* That line belongs to another driver. */
	if (access->mask == BIT_ULL(RAWTFT_SIM_LINE_BACKLIGHT))
		return 0;

	if (!fault->countdown)
		return fault->for_good && access->kind == fault->failed.kind &&
		       (access->mask & fault->failed.mask || !access->mask) ? -EIO : 0;

	if (current != fault->task || --fault->countdown)
		return 0;
	fault->failed = *access;

	return -EIO;
}

/* Nothing fails until the caller sets the countdown. */
struct rig_fault *rig_new_fault(struct rig *rig)
{
	struct rig_fault *fault = rig_new_hook(rig, sizeof(*fault));

	fault->hook.call = rig_fail;
	fault->task = current;
	rawtft_sim_set_hook(rig->devices[RIG_SIM], &fault->hook);

	return fault;
}

/* The clock core does not set a rate that is there already. This makes the next probe set one. */
void rig_detune_clock(struct rig *rig)
{
	u32 hz = rawtft_sim_fpga_state(rig->devices[RIG_SIM]).clock_hz;
	struct rawtft_sim_fpga_quirks quirks = { .min_hz = hz ^ 1, .max_hz = hz ^ 1 };

	if (hz)
		rawtft_sim_fpga_set_quirks(rig->devices[RIG_SIM], &quirks);
}

/* Returns whether the fault had struck. */
bool rig_heal(struct rig_fault *fault)
{
	bool struck = !fault->countdown;

	fault->countdown = 0;
	fault->for_good = false;

	return struck;
}

u64 rig_rule_count(struct rig *rig, enum tftm_rule rule)
{
	u64 count = tftm_rule_count(rawtft_sim_lock(rig->devices[RIG_SIM]), rule);

	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return count;
}
