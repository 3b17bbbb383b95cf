// SPDX-License-Identifier: GPL-2.0-only
/* The module parameters, written through sysfs as a user would */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>

#include "../rig/rig.h"

static const struct parameter_case {
	const char *name;
	const char *good[9];
	const char *bad[9];
	const char *advice;
} parameter_cases[] = {
	{ "inversion",
	  { "auto", "dot", "1+2", "2-line", "column", "line", "frame", "64-line" },
	  { "dots", "N-line", "0-line", "1-line", "65-line", "-line", "2-lines", "3" },
	  "inversion: takes auto, dot, 1+2, 2-line to 64-line, column, line or frame" },
	{ "dither", { "auto", "off", "ordered", "frc" }, { "on", "1", "" },
	  "dither: takes auto, off, ordered or frc" },
	{ "slip_frames", { "0", "8", "65528" }, { "1", "12", "-8", "65536", "many" },
	  "slip_frames: takes a multiple of 8 below 65536" },
	{ "gamma", { "Y", "N" }, { "2.2" } },
	{ "upright", { "Y", "N" }, { "90" } },
	{ "balance", { "Y", "N" }, { "auto" } },
	{ "fewest_transitions", { "Y", "N" }, { "2" } },
};

KUNIT_ARRAY_PARAM_DESC(parameter, parameter_cases, name);
KUNIT_DEFINE_ACTION_WRAPPER(close_file, __fput_sync, struct file *);

static void restore_parameters(void *saved)
{
	rawtft_parameters = *(struct rawtft_options *)saved;
}

static struct file *open_parameter(struct kunit *test, const char *name)
{
	struct rawtft_options *saved = kunit_kmalloc(test, sizeof(*saved), GFP_KERNEL);
	struct file *file;
	char path[64];

	KUNIT_ASSERT_NOT_NULL(test, saved);
	*saved = rawtft_parameters;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, restore_parameters, saved), 0);

	snprintf(path, sizeof(path), "module/rawtft/parameters/%s", name);
	file = rig_open_in(test, "sysfs", path, O_RDWR);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, close_file, file), 0);

	return file;
}

static int write_line(struct file *file, const char *text)
{
	char line[32];
	loff_t at = 0;

	return min(kernel_write(file, line, scnprintf(line, sizeof(line), "%s\n", text), &at), 0);
}

static void expect_value(struct kunit *test, struct file *file, const char *text)
{
	char line[32] = "";
	loff_t at = 0;

	KUNIT_EXPECT_GT(test, kernel_read(file, line, sizeof(line) - 1, &at), 0);
	KUNIT_EXPECT_STREQ(test, strim(line), text);
}

static void bad_values_change_nothing(struct kunit *test)
{
	const struct parameter_case *param = test->param_value;
	struct file *file = open_parameter(test, param->name);
	const char *const *good, *const *bad;

	for (good = param->good; *good; good++) {
		KUNIT_EXPECT_EQ_MSG(test, write_line(file, *good), 0, "%s", *good);
		expect_value(test, file, *good);
	}
	for (bad = param->bad; *bad; bad++) {
		rig_log_start(test);
		KUNIT_EXPECT_EQ_MSG(test, write_line(file, *bad), -EINVAL, "%s", *bad);
		expect_value(test, file, good[-1]);
		if (param->advice)
			KUNIT_EXPECT_EQ(test, rig_log_count(param->advice), 1);
	}
}

static struct kunit_case parameter_suite_cases[] = {
	KUNIT_CASE_PARAM(bad_values_change_nothing, parameter_gen_params),
	{ }
};

static struct kunit_suite parameter_suite = {
	.name = "rawtft_parameters",
	.test_cases = parameter_suite_cases,
};

kunit_test_suite(parameter_suite);
