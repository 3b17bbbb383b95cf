// SPDX-License-Identifier: GPL-2.0-only
/* Collects the kernel's log, so that a test can read what a user would */

#include <linux/console.h>
#include <linux/string.h>

#include "rig.h"

static char rig_log[4096];
static size_t rig_log_used;

static void rig_log_write(struct console *console, const char *text, unsigned int length)
{
	rig_log_used += scnprintf(rig_log + rig_log_used, sizeof(rig_log) - rig_log_used,
				  "%.*s", length, text);
}

static struct console rig_console = {
	.name = "rig",
	.write = rig_log_write,
	.index = -1,
};

static void rig_log_stop(void *unused)
{
	unregister_console(&rig_console);
}

/* Forgets all before this call. */
void rig_log_start(struct kunit *test)
{
	if (!console_is_registered(&rig_console)) {
		rig_console.flags = CON_ENABLED;
		register_console(&rig_console);
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_log_stop, NULL), 0);
	}

	console_lock();
	rig_log_used = 0;
	rig_log[0] = '\0';
	console_unlock();
}

const char *rig_log_text(void)
{
	/* Unlocking flushes what is pending. */
	console_lock();
	console_unlock();

	return rig_log;
}

unsigned int rig_log_count(const char *text)
{
	const char *at = rig_log_text();
	unsigned int count = 0;

	for (; (at = strstr(at, text)); at++)
		count++;

	return count;
}
