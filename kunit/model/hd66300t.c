// SPDX-License-Identifier: GPL-2.0-only
/* Hitachi HD66300T: 120 outputs that sample analog video. */
#include "chip.h"

static const char *const hd66300t_symbols[TFTM_RULE_COUNT] = {
	[TFTM_RULE_CLK_PERIOD] = "tCKCK",
	[TFTM_RULE_CLK_MAX] = "tCKCK",
	[TFTM_RULE_CLK_HIGH] = "tCWH",
	[TFTM_RULE_CLK_LOW] = "tCWL",
	[TFTM_RULE_FALL_TO_RISE] = "tfr",
	[TFTM_RULE_RISE_TO_FALL] = "trf",
	[TFTM_RULE_START_SETUP] = "tsu",
	[TFTM_RULE_START_HOLD] = "tHLI",
	[TFTM_RULE_OE_PERIOD_MIN] = "tCYCO",
	[TFTM_RULE_OE_PERIOD_MAX] = "tCYCO",
	[TFTM_RULE_LOAD_MIN] = "tOWH",
	[TFTM_RULE_LOAD_MAX] = "tOWH",
	[TFTM_RULE_POL_SETUP] = "tFS",
	[TFTM_RULE_POL_HOLD] = "tFH",
	[TFTM_RULE_SETTLE] = "tDDR",
	[TFTM_RULE_VIDEO_RANGE] = "VDY",
};

static const struct tftm_sampling hd66300t_sampling = {
	.period_min_ps = 210000,
	.period_max_ps = 1000000,
	.pulse_ps = 100000,
	.fall_to_rise_ps = 30000,
	.rise_to_fall_ps = 20000,
	.start_setup_ps = 50000,
	.start_hold_ps = 20000,
	.oe_period_min_ps = 30000000,
	.oe_period_max_ps = 80000000,
	.fd_setup_ps = 100000,
	.fd_hold_ps = 100000,

	.rows = 240,
	.most_columns = 720,
	.in_step_edge = { 3, 4 },

	.span = { 16000000, 20000000 },
	.vlc_above_logic_uv = 300000,
	.bias_below_logic = { 2000000, 4000000 },
	.video_above_vbb_uv = 1500000,
	.video_below_logic_uv = 3500000,
};

const struct tftm_chip tftm_hd66300t = {
	.name = "HD66300T",
	.compatible = "hit,hd66300t",
	.symbols = hd66300t_symbols,
	.sampling = &hd66300t_sampling,
	.pins = TFTM_PIN(FD) | TFTM_PIN(DS) | TFTM_PIN(LF) | TFTM_PIN(MSF1) | TFTM_PIN(MSF2),
	/* The board's, not the chip's: an 8-bit DAC spends one bit on the polarity. */
	.bits = 7,

	.outputs = 120,
	.logic = { 4500000, 5500000 },
	.load_min_ps = 3000000,
	.load_max_ps = 15000000,
	/* The condition of the bias voltage's figures. */
	.settle_ps = 6300000,
};
