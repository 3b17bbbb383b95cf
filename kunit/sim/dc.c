// SPDX-License-Identifier: GPL-2.0-only
/* Measures the DC of a still picture, for the model to judge. */

#include "internal.h"

#define CYCLE_FRAMES	8

/* A polarity slip unbalances a cycle that begins an odd number of frames before it. */
#define ATTEMPTS	2

int sim_judge_dc(struct sim *sim)
{
	int ret = 0;

	/* Two frames are enough to clear most boards. Only dither makes a cycle longer. */
	sim_lock(sim);
	sim->judged_dc_uv = tftm_worst_dc_uv(sim->model);
	sim_unlock(sim);

	for (int left = ATTEMPTS; left-- && !ret && sim->judged_dc_uv > TFTM_MAX_DC_UV; ) {
		ret = sim_wait_frames(sim, 1);
		sim_lock(sim);
		tftm_reset_long_dc(sim->model);
		sim_unlock(sim);

		ret = ret ?: sim_wait_frames(sim, CYCLE_FRAMES);
		sim_lock(sim);
		sim->judged_dc_uv = tftm_worst_long_dc_uv(sim->model);
		if (!left && !ret)
			tftm_judge_long_dc(sim->model);
		sim_unlock(sim);
	}

	return ret;
}
