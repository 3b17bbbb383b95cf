// SPDX-License-Identifier: GPL-2.0-only
/*
 * Records the lines for two whole frames.
 *
 * With little vertical blanking, a frame's first row is shifted in before the
 * frame before it ends. So events go into a ring, and the trace starts a few
 * lines before a frame's end. It stops when the third STV has been sampled,
 * which closes the second frame for a reader that splits frames at STV.
 */

#include <linux/overflow.h>
#include <linux/vmalloc.h>

#include "internal.h"

#define LEAD_IN_LINES	3
#define WHOLE_FRAMES	2

struct sim_capture {
	struct sim_trace *trace;
	u32 active_low;
	size_t next;
	size_t latched_at[LEAD_IN_LINES];
	unsigned int latches;
	unsigned int frames;
	unsigned int starts;
	enum { LEADING_IN, RECORDING, DONE, OVERFLOWED } state;
};

void sim_capture_lines(struct sim_capture *capture, u64 t_ps, u64 before, u64 lines, u32 upper)
{
	struct sim_trace *trace = capture->trace;
	u64 active = lines ^ capture->active_low, rose = active & (lines ^ before);

	if (capture->state == LEADING_IN) {
		/* The event before the edge, so that the trace holds the edge too. */
		if ((rose & TFTM_PIN(LOAD)) && capture->next != trace->first)
			capture->latched_at[capture->latches++ % LEAD_IN_LINES] =
				(capture->next ?: trace->size) - 1;
	} else if (capture->state != RECORDING) {
		return;
	} else if (capture->next == trace->first) {
		capture->state = OVERFLOWED;
		return;
	} else if (capture->starts > WHOLE_FRAMES && capture->frames >= WHOLE_FRAMES) {
		capture->state = DONE;
	} else if ((rose & TFTM_PIN(CPV)) && (active & TFTM_PIN(STV))) {
		capture->starts++;
	}

	trace->ring[capture->next] = (struct sim_event) { t_ps, upper >> TFTM_PIN_HCK1, lines };
	if (++capture->next == trace->size)
		capture->next = 0;
}

void sim_capture_frame_end(struct sim_capture *capture)
{
	if (capture->state == RECORDING) {
		capture->frames++;
	} else if (capture->state == LEADING_IN && capture->latches >= LEAD_IN_LINES) {
		capture->trace->first = capture->latched_at[capture->latches % LEAD_IN_LINES];
		capture->state = RECORDING;
	}
}

static int allocate_ring(struct sim *sim, struct sim_trace *trace)
{
	u64 frames, events;
	int ret;

	sim_lock(sim);
	frames = tftm_stats(sim->model)->frames;
	sim_unlock(sim);

	/* A frame's length is known once two have ended. */
	ret = sim_wait_frames(sim, frames < 2 ? 2 - frames : 0);
	if (ret)
		return ret;

	/* The whole frames, one more if the first STV falls in the lead-in, and both ends. */
	frames = WHOLE_FRAMES + 1 + DIV_ROUND_UP(2 * LEAD_IN_LINES, tftm_info(sim->model)->height);

	sim_lock(sim);
	events = sim->writes_per_frame * frames;
	sim_unlock(sim);

	*trace = (struct sim_trace) { .size = min_t(u64, events, SIZE_MAX) };
	trace->ring = vmalloc_array(trace->size, sizeof(*trace->ring));

	return trace->ring ? 0 : -ENOMEM;
}

/* On success the caller vfree()s the trace's ring. */
int sim_capture_run(struct sim *sim, struct sim_trace *trace)
{
	struct sim_capture capture = { .trace = trace, .state = LEADING_IN };
	int ret;

	ret = allocate_ring(sim, trace);
	if (ret)
		return ret;

	capture.active_low = tftm_info(sim->model)->active_low;
	sim_lock(sim);
	if (sim->capture)
		ret = -EBUSY;
	else
		sim->capture = &capture;
	sim_unlock(sim);

	while (!ret && READ_ONCE(capture.state) < DONE)
		ret = sim_wait_frames(sim, 1);

	sim_lock(sim);
	if (sim->capture == &capture)
		sim->capture = NULL;
	sim_unlock(sim);

	if (!ret && capture.state == OVERFLOWED)
		ret = -ENOBUFS;
	if (ret) {
		vfree(trace->ring);
		trace->ring = NULL;
		return ret;
	}

	trace->count = (capture.next + trace->size - 1 - trace->first) % trace->size + 1;

	return 0;
}
