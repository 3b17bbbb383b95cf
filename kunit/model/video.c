// SPDX-License-Identifier: GPL-2.0-only
/* The analog side of a sampling board: its DACs, their amplifiers, and the supplies. */
#include "internal.h"

/* No datasheet gives these: they are the project's figures for a fast video DAC. */
#define DAC_SETUP_PS	2000
#define DAC_HOLD_PS	2000
#define DAC_SETTLE_PS	15000

void tftm_video_pins(struct tftm *m, u32 changed, bool data_changed)
{
	struct tftm_dacs *dacs = &m->sampler.dacs;
	const u8 *code = (const u8 *)&m->data;

	if (data_changed) {
		tftm_check_since(m, TFTM_RULE_DATA_HOLD, dacs->clk_ps, DAC_HOLD_PS);
		dacs->data_ps = m->now_ps;
	}
	if (!(changed & m->ctl & TFTM_PIN(CLK)))
		return;

	tftm_check_since(m, TFTM_RULE_DATA_SETUP, dacs->data_ps, DAC_SETUP_PS);
	dacs->clk_ps = m->now_ps;
	for (u32 i = 0; i < m->info.lanes; i++) {
		if (dacs->code[i] != code[i])
			dacs->changed_ps[i] = m->now_ps;
		dacs->code[i] = code[i];
	}
}

/* What a chip finds on Vx or Vy number @input, counted from 0. */
u16 tftm_video_sample(struct tftm *m, u32 side, bool vy, u32 input)
{
	bool mirrored = vy && m->info.lanes == 3;
	/* The far side's Vx1 is on VX3, its Vx2 on VX1 and its Vx3 on VX2. */
	u32 dac = (side ? (input + 2) % 3 : input) + (vy && !mirrored ? 3 : 0);

	tftm_check_since(m, TFTM_RULE_DAC_SETTLE, m->sampler.dacs.changed_ps[dac], DAC_SETTLE_PS);
	return m->sampler.dacs.code[dac] | (mirrored ? TFTM_SAMPLE_MIRRORED : 0);
}

/* The amplifiers mirror about the true VCOM, which knows nothing of kickback. */
static s32 mirror_uv(const struct tftm *m, s32 uv)
{
	return 2 * (m->ladder.vcom_level_uv[0] - (s32)m->info.kickback_uv) - uv;
}

void tftm_video_drive_column(struct tftm *m, u32 column, u16 sample)
{
	u8 code = sample & TFTM_DAC_TOP;
	s32 uv = m->ladder.code_uv[0][code];

	if (sample & TFTM_SAMPLE_MIRRORED) {
		uv = mirror_uv(m, uv);
		code = TFTM_DAC_TOP - code;
	}
	m->glass.column_code[column] = code;
	m->glass.column_uv[column] = (m->ladder.driven ? uv : 0) - m->ladder.vcom_uv;
}

static struct tftm_range dynamic_range(const struct tftm *m)
{
	const struct tftm_sampling *limits = m->chip->sampling;

	return (struct tftm_range){ limits->video_above_vbb_uv - m->rail_uv[TFTM_RAIL_ANALOG],
				    m->rail_uv[TFTM_RAIL_LOGIC] - limits->video_below_logic_uv };
}

/* A board that gives no video levels swings as far about its VCOM as the range allows. */
static struct tftm_range video_swing(const struct tftm *m)
{
	const struct tftm_board *b = &m->board;
	struct tftm_range range = dynamic_range(m);
	s32 half_uv, centre_uv = b->vcom_uv[0] + b->kickback_uv;

	if (b->analog.video_count)
		return (struct tftm_range){ b->analog.video_uv[0], b->analog.video_uv[1] };
	if (!b->vcom_count || centre_uv <= range.min_uv || centre_uv >= range.max_uv)
		return range;

	half_uv = min(centre_uv - range.min_uv, range.max_uv - centre_uv);
	return (struct tftm_range){ centre_uv - half_uv, centre_uv + half_uv };
}

/* The second string is the first backwards, so that each is indexed by level. */
static void fill_levels(struct tftm *m)
{
	struct tftm_range swing = video_swing(m);
	s32 middle_uv = (swing.min_uv + swing.max_uv) / 2;
	struct tftm_ladder *ladder = &m->ladder;

	for (s32 code = 0; code <= TFTM_DAC_TOP; code++) {
		s64 scaled = (s64)(swing.max_uv - swing.min_uv) * (2 * code - TFTM_DAC_TOP);

		ladder->code_uv[0][code] = middle_uv + div_s64(scaled, 2 * TFTM_DAC_TOP);
		ladder->code_uv[1][TFTM_DAC_TOP - code] = ladder->code_uv[0][code];
	}
	tftm_ladder_set_vcom(m, middle_uv, middle_uv);
	tftm_render_calibrate(m);
}

static void check_video(struct tftm *m)
{
	struct tftm_range range = dynamic_range(m), swing = video_swing(m);
	s32 ends_uv[] = { swing.min_uv, swing.max_uv,
			  mirror_uv(m, swing.min_uv), mirror_uv(m, swing.max_uv) };

	for (u32 i = 0; i < (m->info.lanes == 3 ? 4 : 2); i++)
		if (ends_uv[i] < range.min_uv || ends_uv[i] > range.max_uv)
			tftm_violate(m, TFTM_RULE_VIDEO_RANGE, "%d uV is outside %d to %d uV",
				     ends_uv[i], range.min_uv, range.max_uv);
}

/* Each range hangs from VCC, so a change of VCC puts all in question. */
static void check_supplies(struct tftm *m, enum tftm_rail changed)
{
	const struct tftm_sampling *limits = m->chip->sampling;
	s32 vcc_uv = m->rail_uv[TFTM_RAIL_LOGIC];
	struct tftm_range bias = { vcc_uv - limits->bias_below_logic.max_uv,
				   vcc_uv - limits->bias_below_logic.min_uv };
	struct tftm_range ranges[TFTM_RAIL_COUNT] = {
		[TFTM_RAIL_ANALOG] = { limits->span.min_uv - vcc_uv, limits->span.max_uv - vcc_uv },
		[TFTM_RAIL_VLC] = { m->chip->logic.min_uv,
				    min(m->chip->logic.max_uv,
					vcc_uv + limits->vlc_above_logic_uv) },
		[TFTM_RAIL_VBO] = bias,
		[TFTM_RAIL_VBSB] = bias,
		[TFTM_RAIL_VBSH] = bias,
	};

	for (u32 rail = 0; rail < TFTM_RAIL_COUNT; rail++)
		if (ranges[rail].max_uv && (m->board.wired_rails & BIT(rail)) &&
		    (rail == changed || changed == TFTM_RAIL_LOGIC))
			tftm_supply_check_range(m, rail, &ranges[rail]);
}

static bool all_up(const struct tftm *m, u32 rails)
{
	for (u32 rail = 0; rail < TFTM_RAIL_COUNT; rail++)
		if ((rails & BIT(rail)) && !m->rail_uv[rail])
			return false;
	return true;
}

void tftm_video_rail(struct tftm *m, enum tftm_rail rail, bool switched)
{
	u32 chip_rails = TFTM_RAIL(LOGIC) | TFTM_RAIL(ANALOG);
	u32 video_rails = chip_rails | TFTM_RAIL(LADDER);
	u32 output_rails = video_rails | (TFTM_SAMPLER_RAILS & m->board.wired_rails);
	bool driven = all_up(m, output_rails);

	if (!(output_rails & BIT(rail)))
		return;
	if (m->rail_uv[TFTM_RAIL_LOGIC])
		check_supplies(m, rail);

	/* The last levels stay known: the glass's curve outlives the supply. */
	if (all_up(m, chip_rails))
		fill_levels(m);
	if (all_up(m, video_rails) && (video_rails & BIT(rail)))
		check_video(m);

	/* Nothing is held without the supplies. */
	if (driven != m->ladder.driven) {
		tftm_sampler_rest(m);
		m->sampler.sequencer.output = TFTM_HELD_STALE;
	}
	tftm_ladder_drive(m, driven);
}
