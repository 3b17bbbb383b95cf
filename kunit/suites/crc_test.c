// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC's CRC sources, on the stand-in for the FPGA core */

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_vblank.h>

#include "../rig/rig.h"
#include "kms/scanout.h"

#define WIDTH		21
#define HEIGHT		6
#define SLIP_FRAMES	8
/* Every place in the cycle, before a slip and after it. */
#define FRAMES		(2 * SLIP_FRAMES + 2)

static const struct crc_case {
	const char *name;
	const struct test_chip *chip;
	enum tftm_vcom vcom;
	bool shift_left;
	u64 wired_pins;
	const char *inversions[3];
} crc_cases[] = {
	{ "POL", &test_ks0652, TFTM_VCOM_STEADY, true, 0, { "column", "1+2" } },
	{ "POL, 8 bits, INV", &test_ks0670, TFTM_VCOM_STEADY, false,
	  TFTM_PIN(INV1) | TFTM_PIN(INV2), { "2-line" } },
	{ "toggling VCOM, complement", &test_ks0658, TFTM_VCOM_COMPLEMENT, false, 0,
	  { "frame", "1+2" } },
	{ "toggling VCOM, complement by INV", &test_ks0658, TFTM_VCOM_COMPLEMENT, true,
	  TFTM_PIN(INV1) | TFTM_PIN(INV2), { "frame" } },
	{ "toggling VCOM, ladder swap", &test_lh168a, TFTM_VCOM_LADDER_SWAP, false, 0,
	  { "3-line" } },
	{ "steady VCOM, one ladder", &test_ks0658, TFTM_VCOM_STEADY, false, 0,
	  { "line", "column" } },
	{ "steady VCOM, one ladder, INV", &test_lh168a, TFTM_VCOM_STEADY, true,
	  TFTM_PIN(INV1) | TFTM_PIN(INV2), { "frame" } },
};

KUNIT_ARRAY_PARAM_DESC(crc, crc_cases, name);

static struct drm_crtc *crtc_of(struct rig *rig)
{
	return rig->client->modesets[0].crtc;
}

static void set_entries(struct drm_crtc *crtc, struct drm_crtc_crc_entry *entries)
{
	spin_lock_irq(&crtc->crc.lock);
	crtc->crc.entries = entries;
	crtc->crc.values_cnt = 1;
	crtc->crc.head = 0;
	crtc->crc.tail = 0;
	spin_unlock_irq(&crtc->crc.lock);
}

static void stop_capture(void *data)
{
	struct drm_crtc *crtc = data;

	crtc->funcs->set_crc_source(crtc, NULL);
	set_entries(crtc, NULL);
}

/* As opening crc/data does. */
static void start_capture(struct rig *rig, const char *source)
{
	struct drm_crtc_crc_entry *entries = kunit_kcalloc(rig->test, DRM_CRC_ENTRIES_NR,
							   sizeof(*entries), GFP_KERNEL);
	struct drm_crtc *crtc = crtc_of(rig);
	size_t values;

	KUNIT_ASSERT_NOT_NULL(rig->test, entries);
	kunit_release_action(rig->test, stop_capture, crtc);
	KUNIT_ASSERT_EQ(rig->test, crtc->funcs->verify_crc_source(crtc, source, &values), 0);
	KUNIT_ASSERT_EQ(rig->test, values, 1);
	set_entries(crtc, entries);
	KUNIT_ASSERT_EQ(rig->test, crtc->funcs->set_crc_source(crtc, source), 0);
	KUNIT_ASSERT_EQ(rig->test, kunit_add_action_or_reset(rig->test, stop_capture, crtc), 0);
}

static void forget_crcs(struct rig *rig)
{
	set_entries(crtc_of(rig), crtc_of(rig)->crc.entries);
}

/* Waits for @frames more, and returns the one CRC of all that have come since the last call. */
static u32 steady_crc(struct rig *rig, int frames)
{
	struct drm_crtc_crc *crc = &crtc_of(rig)->crc;
	u32 first;
	int i;

	for (i = 0; i < frames; i++)
		drm_crtc_wait_one_vblank(crtc_of(rig));

	KUNIT_ASSERT_GE(rig->test, crc->head, frames);
	first = crc->entries[0].crcs[0];
	for (i = 1; i < crc->head; i++)
		KUNIT_ASSERT_EQ_MSG(rig->test, crc->entries[i].crcs[0], first, "entry %d", i);
	forget_crcs(rig);

	return first;
}

/* A commit returns as the first frame of its picture begins. */
static u32 crc_of(struct rig *rig, const u32 *picture, int frames)
{
	rig_show(rig, picture);
	forget_crcs(rig);

	return steady_crc(rig, frames);
}

static void expect_auto_to_follow_the_dots(struct rig *rig, const char *const *inversions)
{
	u32 last = rig->board.wiring.width * rig->board.wiring.height - 1;
	u32 *picture = test_picture_noise(rig->test, &rig->board, 1);
	struct kunit *test = rig->test;
	u32 crc;

	rig_show(rig, picture);
	start_capture(rig, "auto");
	crc = steady_crc(rig, FRAMES);

	rig_set_active(rig, false);
	rig_set_active(rig, true);
	KUNIT_EXPECT_EQ(test, steady_crc(rig, 2), crc);

	for (; *inversions; inversions++) {
		KUNIT_ASSERT_EQ(test, rig_choose(rig, "inversion", *inversions), 0);
		KUNIT_EXPECT_EQ_MSG(test, steady_crc(rig, RAWTFT_CYCLE), crc, "%s", *inversions);
	}

	/* The first dot is red and the last is blue. */
	picture[0] ^= 0x800000;
	KUNIT_EXPECT_NE(test, crc_of(rig, picture, 2), crc);
	picture[0] ^= 0x800000;
	picture[last] ^= 0x000080;
	KUNIT_EXPECT_NE(test, crc_of(rig, picture, 2), crc);
	picture[last] ^= 0x000080;
	KUNIT_EXPECT_EQ(test, crc_of(rig, picture, 2), crc);
}

static struct rig *start(struct kunit *test, const struct crc_case *param,
			 enum rawtft_dither dither)
{
	struct test_board board = param->chip->has_pol ?
				  test_board_plain(param->chip, WIDTH, HEIGHT) :
				  test_board_ladder(param->chip, param->vcom, WIDTH, HEIGHT);

	board.wiring.shift_left = param->shift_left;
	board.wiring.wired_pins = param->wired_pins;

	return rig_start_with(test, &board, (struct rawtft_options){
		.dither = dither,
		.balance = true,
		.fewest_transitions = true,
		.slip_frames = SLIP_FRAMES,
	});
}

static void auto_follows_the_dots(struct kunit *test)
{
	const struct crc_case *param = test->param_value;
	enum rawtft_dither dither;

	for (dither = RAWTFT_DITHER_OFF; dither <= RAWTFT_DITHER_FRC; dither++) {
		struct rig *rig = start(test, param, dither);

		expect_auto_to_follow_the_dots(rig, param->inversions);
		rig_set_active(rig, false);
	}
}

static void auto_follows_analog_dots(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_hd66300t, 120, 240);
	struct rawtft_options options = { .slip_frames = SLIP_FRAMES };

	expect_auto_to_follow_the_dots(rig_start_with(test, &board, options),
				       (const char *[]){ NULL });
}

/* The lowest bits of a colour reach 6-bit glass only through dither. */
static void auto_counts_only_what_shows(struct kunit *test)
{
	static const char *const dithers[] = { "ordered", "frc" };
	struct rig *rig = start(test, &crc_cases[0], RAWTFT_DITHER_OFF);
	u32 *black = test_picture_plain(test, &rig->board, 0);
	u32 *nearly = test_picture_plain(test, &rig->board, 0x000003);
	unsigned int i;
	u32 crc;

	start_capture(rig, "auto");
	crc = crc_of(rig, black, 2);
	KUNIT_EXPECT_EQ(test, crc_of(rig, nearly, 2), crc);

	for (i = 0; i < ARRAY_SIZE(dithers); i++) {
		KUNIT_ASSERT_EQ(test, rig_choose(rig, "dither", dithers[i]), 0);
		KUNIT_EXPECT_NE(test, crc_of(rig, nearly, RAWTFT_CYCLE), crc);
		KUNIT_EXPECT_EQ(test, crc_of(rig, black, RAWTFT_CYCLE), crc);
	}

	/* This dot is above black in just one of the four steps. */
	nearly = test_picture_plain(test, &rig->board, 0);
	for (i = 0; i < 2; i++) {
		nearly[i] = 0x000001;
		KUNIT_EXPECT_NE(test, crc_of(rig, nearly, RAWTFT_CYCLE), crc);
		nearly[i] = 0;
	}
}

static void auto_is_of_what_was_played(struct kunit *test)
{
	struct rig *rig = start(test, &crc_cases[0], RAWTFT_DITHER_OFF);
	struct drm_encoder *encoder;
	struct rawtft_scanout *scanout;
	struct rawtft_bridge *bridge;
	u32 *picture = rig_show_noise(rig, 1);
	__le32 *line;
	u32 crc;

	start_capture(rig, "auto");
	crc = steady_crc(rig, 2);

	/* The framebuffer changes, but is not committed. */
	rig_fill(rig, test_picture_noise(test, &rig->board, 2), 0, 0);
	start_capture(rig, "auto");
	KUNIT_EXPECT_EQ(test, steady_crc(rig, 2), crc);

	/* One bit of the stream changes behind the driver's back, which the stand-in calls tearing. */
	encoder = rig->client->modesets[0].connectors[0]->state->best_encoder;
	bridge = container_of(drm_bridge_chain_get_first_bridge(encoder), struct rawtft_bridge, base);
	scanout = container_of(bridge->sequencer.controller, struct rawtft_scanout, controller);
	line = scanout->latest->frames[0]->lines[HEIGHT - 1];
	rig->abandoned = true;
	line[scanout->plan.marks.data_end - 1] ^= cpu_to_le32(0x80);
	rig_wait_frames(rig, 2);
	KUNIT_EXPECT_EQ(test, rig_inspect(rig, picture).wrong_dots, 1);
	drm_crtc_wait_one_vblank(crtc_of(rig));
	forget_crcs(rig);
	KUNIT_EXPECT_NE(test, steady_crc(rig, 1), crc);
}

static void pins_is_the_cores_own(struct kunit *test)
{
	struct rig *rig = start(test, &crc_cases[0], RAWTFT_DITHER_OFF);
	struct drm_crtc *crtc = crtc_of(rig);
	size_t values;
	u32 crcs[3];
	int i;

	KUNIT_EXPECT_EQ(test, crtc->funcs->verify_crc_source(crtc, "plane", &values), -EINVAL);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_read(rig, "crtc-0/crc/control"), "pins\n"));

	rig_show(rig, test_picture_noise(test, &rig->board, 1));
	start_capture(rig, "pins");
	for (i = 0; i < ARRAY_SIZE(crcs); i++) {
		drm_crtc_wait_one_vblank(crtc);
		crcs[i] = rawtft_sim_fpga_state(rig->devices[RIG_SIM]).crc;
		KUNIT_EXPECT_EQ(test, crtc->crc.entries[i].crcs[0], crcs[i]);
		KUNIT_EXPECT_EQ(test, crtc->crc.entries[i].frame, crtc->crc.entries[0].frame + i);
	}
	KUNIT_EXPECT_NE(test, crcs[0], crcs[1]);
	KUNIT_EXPECT_EQ(test, crcs[0], crcs[2]);
}

static struct kunit_case crc_suite_cases[] = {
	KUNIT_CASE_PARAM(auto_follows_the_dots, crc_gen_params),
	KUNIT_CASE(auto_follows_analog_dots),
	KUNIT_CASE(auto_counts_only_what_shows),
	KUNIT_CASE(auto_is_of_what_was_played),
	KUNIT_CASE(pins_is_the_cores_own),
	{ }
};

static struct kunit_suite crc_suite = {
	.name = "rawtft_crc",
	.init = rig_use_fpga,
	.test_cases = crc_suite_cases,
};

kunit_test_suite(crc_suite);
