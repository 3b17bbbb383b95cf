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
		.slip_frames = RAWTFT_CYCLE,
	});
}

static void auto_follows_the_dots(struct kunit *test)
{
	const struct crc_case *param = test->param_value;
	enum rawtft_dither dither;

	for (dither = RAWTFT_DITHER_OFF; dither <= RAWTFT_DITHER_FRC; dither++) {
		struct rig *rig = start(test, param, dither);

		rig_expect_crc_of_dots(rig, param->inversions);
		rig_set_active(rig, false);
	}
}

static void auto_follows_analog_dots(struct kunit *test)
{
	struct test_board board = test_board_plain(&test_hd66300t, 120, 240);
	struct rawtft_options options = { .slip_frames = RAWTFT_CYCLE };

	rig_expect_crc_of_dots(rig_start_with(test, &board, options), (const char *[]){ NULL });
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

	rig_capture_crcs(rig, "auto");
	crc = rig_crc_of(rig, black, 2);
	KUNIT_EXPECT_EQ(test, rig_crc_of(rig, nearly, 2), crc);

	for (i = 0; i < ARRAY_SIZE(dithers); i++) {
		KUNIT_ASSERT_EQ(test, rig_choose(rig, "dither", dithers[i]), 0);
		KUNIT_EXPECT_NE(test, rig_crc_of(rig, nearly, RAWTFT_CYCLE), crc);
		KUNIT_EXPECT_EQ(test, rig_crc_of(rig, black, RAWTFT_CYCLE), crc);
	}

	/* This dot is above black in just one of the four steps. */
	nearly = test_picture_plain(test, &rig->board, 0);
	for (i = 0; i < 2; i++) {
		nearly[i] = 0x000001;
		KUNIT_EXPECT_NE(test, rig_crc_of(rig, nearly, RAWTFT_CYCLE), crc);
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

	rig_capture_crcs(rig, "auto");
	crc = rig_steady_crc(rig, 2);

	/* The framebuffer changes, but is not committed. */
	rig_fill(rig, test_picture_noise(test, &rig->board, 2), 0, 0);
	rig_capture_crcs(rig, "auto");
	KUNIT_EXPECT_EQ(test, rig_steady_crc(rig, 2), crc);

	/* A bit of the stream changes unknown to the driver. The stand-in calls that tearing. */
	encoder = rig->client->modesets[0].connectors[0]->state->best_encoder;
	bridge = container_of(drm_bridge_chain_get_first_bridge(encoder),
			      struct rawtft_bridge, base);
	scanout = container_of(bridge->sequencer.controller, struct rawtft_scanout, controller);
	line = scanout->latest->frames[0]->lines[HEIGHT - 1];
	rig->abandoned = true;
	line[scanout->plan.marks.data_end - 1] ^= cpu_to_le32(0x80);
	rig_wait_frames(rig, 2);
	KUNIT_EXPECT_EQ(test, rig_inspect(rig, picture).wrong_dots, 1);
	drm_crtc_wait_one_vblank(rig->client->modesets[0].crtc);
	rig_forget_crcs(rig);
	KUNIT_EXPECT_NE(test, rig_steady_crc(rig, 1), crc);
}

static void pins_is_the_cores_own(struct kunit *test)
{
	struct rig *rig = start(test, &crc_cases[0], RAWTFT_DITHER_OFF);
	struct drm_crtc *crtc = rig->client->modesets[0].crtc;
	size_t values;
	u32 crcs[3];
	int i;

	KUNIT_EXPECT_EQ(test, crtc->funcs->verify_crc_source(crtc, "plane", &values), -EINVAL);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_read(rig, "crtc-0/crc/control"), "pins\n"));

	rig_show(rig, test_picture_noise(test, &rig->board, 1));
	rig_capture_crcs(rig, "pins");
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
