// SPDX-License-Identifier: GPL-2.0-only
/* The AC limits on STH, LOAD, POL and INV. Those on the clock and data are in source.c. */
#include "internal.h"

/*
 * A limit in clocks may be a need for edges or for time, and a clock that
 * pauses gives one without the other. So it has to be met in both.
 */
static void check_clocks(struct tftm *m, enum tftm_rule rule, const struct tftm_mark *from,
			 u32 clocks)
{
	u64 edges = m->times.edges - from->edges;

	if (!from->ps)
		return;
	if (edges < 2 * clocks)
		tftm_violate(m, rule, "%u%s clocks < %u", (u32)edges / 2, edges & 1 ? ".5" : "",
			     clocks);
	else
		tftm_check_since(m, rule, from->ps, clocks * m->source.ac->period_ps);
}

static void check_load_max(struct tftm *m)
{
	struct tftm_source_times *t = &m->times;
	u64 width_ps = m->now_ps - t->load_rise.ps;

	if (m->chip->load_max_ps && t->load_rise.ps && width_ps > m->chip->load_max_ps &&
	    !t->long_load_reported) {
		tftm_violate_time(m, TFTM_RULE_LOAD_MAX, width_ps, m->chip->load_max_ps);
		t->long_load_reported = true;
	}
}

static void load_changed(struct tftm *m, u32 changed)
{
	struct tftm_mark now = { m->now_ps, m->times.edges };
	const struct tftm_ac *ac = m->source.ac;
	struct tftm_source_times *t = &m->times;

	tftm_check_since(m, TFTM_RULE_LOAD_HOLD, t->clk_ps[1], ac->load_hold_ps);
	if (!(m->ctl & TFTM_PIN(LOAD))) {
		check_clocks(m, TFTM_RULE_LOAD_MIN, &t->load_rise, m->chip->load_min_clocks);
		tftm_check_since(m, TFTM_RULE_LOAD_MIN, t->load_rise.ps, m->chip->load_min_ps);
		check_load_max(m);
		t->load_fall = now;
		return;
	}

	check_clocks(m, TFTM_RULE_LAST_DATA, &t->last_word, m->chip->last_data_clocks);
	if (ac->pol_setup_ps > 0 && !(changed & TFTM_POL_PINS))
		tftm_check_since(m, TFTM_RULE_POL_SETUP, t->pol_ps, ac->pol_setup_ps);
	if ((m->ctl & ~changed & TFTM_PIN(STH)) && !m->chip->start_may_overlap_load)
		tftm_violate(m, TFTM_RULE_LOAD_TO_START, "LOAD rises while STH is high");
	t->load_rise = now;
	t->long_load_reported = false;
}

static void pol_changed(struct tftm *m)
{
	const struct tftm_ac *ac = m->source.ac;
	s64 setup_ps = m->times.load_rise.ps - m->now_ps;

	if (!(m->ctl & TFTM_PIN(LOAD)))
		tftm_check_since(m, TFTM_RULE_POL_HOLD, m->times.load_fall.ps, ac->pol_hold_ps);
	else if (setup_ps < ac->pol_setup_ps)
		tftm_violate_time(m, TFTM_RULE_POL_SETUP, setup_ps, ac->pol_setup_ps);
	m->times.pol_ps = m->now_ps;
}

static void sth_changed(struct tftm *m)
{
	const struct tftm_ac *ac = m->source.ac;
	struct tftm_source_times *t = &m->times;

	tftm_check_since(m, TFTM_RULE_START_HOLD, t->sample_ps, ac->hold_ps);
	if (!(m->ctl & TFTM_PIN(STH))) {
		if (t->sth_samples < m->board.start_clocks)
			tftm_violate(m, TFTM_RULE_START_WIDTH, "STH is high at %u clock edges",
				     t->sth_samples);
	} else if ((m->ctl & TFTM_PIN(LOAD)) && !m->chip->start_may_overlap_load) {
		tftm_violate(m, TFTM_RULE_LOAD_TO_START, "STH rises while LOAD is high");
	} else {
		check_clocks(m, TFTM_RULE_LOAD_TO_START, &t->load_fall, ac->load_to_start_clocks);
	}
	t->sth_samples = 0;
	t->sth_ps = m->now_ps;
}

void tftm_timing_controls(struct tftm *m, u32 changed)
{
	if (changed & TFTM_INV_PINS) {
		tftm_check_since(m, TFTM_RULE_INV_HOLD, m->times.last_word.ps,
				 m->source.ac->hold_ps);
		m->times.inv_ps = m->now_ps;
	}
	if (changed & TFTM_PIN(LOAD))
		load_changed(m, changed);
	if (changed & TFTM_POL_PINS)
		pol_changed(m);
	if (changed & TFTM_PIN(STH))
		sth_changed(m);
}

/* A latch pulse that never ends has no edge to be noticed at. */
void tftm_timing_idle(struct tftm *m)
{
	if (m->ctl & TFTM_PIN(LOAD))
		check_load_max(m);
}
