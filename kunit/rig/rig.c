// SPDX-License-Identifier: GPL-2.0-only
/* The devices of a rig, and what its simulated board sees */

#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "rig.h"

bool rig_is_bound(struct rig *rig, enum rig_node node)
{
	return rig->devices[node] && rig->devices[node]->driver;
}

/* Every test ends by unbinding, so every test checks the way down. */
/* A regulator must outlive those that it feeds, and has no device link to see to that. */
static void remove_fixed(struct rig *rig)
{
	int depth, node;

	for (depth = RIG_MAX_FIXED; depth >= 0; depth--) {
		for (node = RIG_FIXED; node < RIG_NODES; node++) {
			struct device_node *np = of_node_get(rig->nodes[node]), *input;
			int inputs = -1;

			for (; np; np = input, inputs++) {
				input = of_parse_phandle(np, "vin-supply", 0);
				of_node_put(np);
			}
			if (inputs == depth && rig->devices[node])
				of_platform_device_destroy(rig->devices[node], NULL);
		}
	}
}

static void rig_remove_devices(void *data)
{
	struct rig *rig = data;
	int i;

	for (i = RIG_CONTROLLER; i >= RIG_SIM; i--) {
		if (i == RIG_SIM && rig_is_bound(rig, RIG_SIM) && !rig->abandoned)
			rig_expect_off(rig);
		if (i == RIG_SIM)
			remove_fixed(rig);
		if (rig->devices[i])
			of_platform_device_destroy(rig->devices[i], NULL);
	}

	/* Device links hold their devices, and so the nodes, for a while. */
	device_link_wait_removal();
}

/* Before the test ends, for a test that makes one rig after another. */
void rig_remove(struct rig *rig)
{
	kunit_release_action(rig->test, rig_remove_devices, rig);
}

void rig_add_device(struct rig *rig, enum rig_node node)
{
	struct platform_device *pdev;

	if (!rig->nodes[RIG_TOP]) {
		rig_apply(rig);
		KUNIT_ASSERT_EQ(rig->test,
				kunit_add_action_or_reset(rig->test, rig_remove_devices, rig), 0);
	}

	rawtft_parameters = rig->options;
	pdev = of_platform_device_create(rig->nodes[node], NULL, NULL);
	KUNIT_ASSERT_NOT_NULL(rig->test, pdev);
	rig->devices[node] = &pdev->dev;
	wait_for_device_probe();
}

void rig_probe(struct rig *rig)
{
	enum rig_node node;

	for (node = RIG_FIXED; node < RIG_FIXED + rig->fixed_count; node++)
		if (!rig->devices[node])
			rig_add_device(rig, node);
	for (node = RIG_SIM; node <= RIG_CONTROLLER; node++)
		if (!rig->devices[node])
			rig_add_device(rig, node);
	KUNIT_ASSERT_TRUE(rig->test, rig_is_bound(rig, RIG_SIM));
}

void rig_wait_frames(struct rig *rig, unsigned int count)
{
	KUNIT_EXPECT_EQ(rig->test, rawtft_sim_wait_frames(rig->devices[RIG_SIM], count), 0);
}

struct test_findings rig_inspect(struct rig *rig, const u32 *picture)
{
	struct tftm *model = rawtft_sim_lock(rig->devices[RIG_SIM]);
	struct test_findings findings = { .wrong_dots = !!picture, .first_wrong = "no model" };

	if (model)
		test_inspect(model, &rig->board, picture, &findings);
	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return findings;
}

void rig_expect_picture(struct rig *rig, const u32 *picture)
{
	struct test_findings findings;

	rig_wait_frames(rig, 3);
	findings = rig_inspect(rig, picture);
	test_expect_clean(rig->test, &findings);
}

void rig_expect_off(struct rig *rig)
{
	struct rawtft_sim_fpga_state core = rawtft_sim_fpga_state(rig->devices[RIG_SIM]);
	struct rawtft_sim_levels levels = rawtft_sim_levels(rig->devices[RIG_SIM]);
	struct test_findings findings = rig_inspect(rig, NULL);

	KUNIT_EXPECT_EQ_MSG(rig->test, core.complaints, 0, "%s", core.first_complaint);
	KUNIT_EXPECT_FALSE(rig->test, core.clock_on);
	KUNIT_EXPECT_EQ(rig->test, levels.lines | levels.upper, 0);
	KUNIT_EXPECT_EQ(rig->test, levels.rails & ~rig->always_on, 0);
	if (!rig->unjudged)
		test_expect_clean(rig->test, &findings);
}

u32 rig_strongest_field_uv(struct rig *rig)
{
	struct tftm *model = rawtft_sim_lock(rig->devices[RIG_SIM]);
	u32 column, row, strongest = 0;

	for (row = 0; row < rig->board.wiring.height; row++)
		for (column = 0; column < tftm_info(model)->columns; column++)
			strongest = max_t(u32, strongest, abs(tftm_dot(model, column, row).uv[0]));
	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return strongest;
}

/* The worst mean field of any dot over the next @frames frames. */
u32 rig_long_dc_uv(struct rig *rig, unsigned int frames)
{
	struct device *sim = rig->devices[RIG_SIM];
	u32 uv;

	rig_wait_frames(rig, 1);
	tftm_reset_long_dc(rawtft_sim_lock(sim));
	rawtft_sim_unlock(sim);
	rig_wait_frames(rig, frames);
	uv = tftm_worst_long_dc_uv(rawtft_sim_lock(sim));
	rawtft_sim_unlock(sim);

	return uv;
}

struct tftm_stats rig_stats(struct rig *rig)
{
	struct tftm_stats stats = *tftm_stats(rawtft_sim_lock(rig->devices[RIG_SIM]));

	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return stats;
}

struct tftm_dot rig_dot(struct rig *rig, u32 column, u32 row)
{
	struct tftm_dot dot = tftm_dot(rawtft_sim_lock(rig->devices[RIG_SIM]), column, row);

	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return dot;
}

/* The worst of any dot over its last two charges. */
u32 rig_dc_uv(struct rig *rig)
{
	u32 uv = tftm_worst_dc_uv(rawtft_sim_lock(rig->devices[RIG_SIM]));

	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	return uv;
}

/* Judges by the light, not the codes: no dot may be more than @tolerance from its colour. */
void rig_expect_look(struct rig *rig, const u32 *picture, u32 tolerance)
{
	const struct tftm_board *wiring = &rig->board.wiring;
	u8 *rgb = kunit_kmalloc_array(rig->test, wiring->width, 3, GFP_KERNEL);
	u32 column, row, worst = 0;
	struct tftm *model;

	KUNIT_ASSERT_NOT_NULL(rig->test, rgb);
	rig_wait_frames(rig, 3);
	model = rawtft_sim_lock(rig->devices[RIG_SIM]);
	for (row = 0; row < wiring->height; row++, picture += wiring->width) {
		tftm_render_row(model, row, false, rgb);
		for (column = 0; column < tftm_info(model)->columns; column++) {
			u32 x = column * wiring->width / tftm_info(model)->columns;
			u32 colour = tftm_dot(model, column, row).colour;
			u8 wanted = picture[x] >> (16 - 8 * colour);

			worst = max_t(u32, worst, abs_diff(rgb[3 * x + colour], wanted));
		}
	}
	rawtft_sim_unlock(rig->devices[RIG_SIM]);

	KUNIT_EXPECT_LE(rig->test, worst, tolerance);
}

void rig_expect_refusal(struct rig *rig, const char *message)
{
	struct kunit *test = rig->test;
	struct rawtft_sim_levels levels;

	rig_log_start(test);
	rig_probe(rig);

	KUNIT_EXPECT_FALSE(test, rig_is_bound(rig, RIG_CONTROLLER));
	KUNIT_EXPECT_EQ_MSG(test, rig_log_count(message), 1, "the log has: %s", rig_log_text());
	levels = rawtft_sim_levels(rig->devices[RIG_SIM]);
	KUNIT_EXPECT_EQ(test, levels.lines_ever | levels.upper_ever, 0);
	KUNIT_EXPECT_EQ(test, levels.rails_ever, rig->always_on);
}
