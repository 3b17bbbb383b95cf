// SPDX-License-Identifier: GPL-2.0-only
/* The rails: their ranges, their order, and what a change does to the other parts. */
#include "internal.h"

static const char *const rail_names[TFTM_RAIL_COUNT] = {
	[TFTM_RAIL_LOGIC] = "the logic supply",
	[TFTM_RAIL_ANALOG] = "the analog supply",
	[TFTM_RAIL_LADDER] = "the ladder",
	[TFTM_RAIL_VCOM] = "VCOM",
	[TFTM_RAIL_VGL] = "VGL",
	[TFTM_RAIL_VGH] = "VGH",
	[TFTM_RAIL_VLC] = "VLC",
	[TFTM_RAIL_VBO] = "Vbo",
	[TFTM_RAIL_VBSB] = "VbsB",
	[TFTM_RAIL_VBSH] = "VbsH",
	[TFTM_RAIL_VGOFF] = "VGOFF",
};

/* How far the references may be above the analog supply: an absolute maximum rating. */
#define REF_OVER_ANALOG_UV	300000

/* The project's own figures; model.rst says why. */
#define GATE_MARGIN_UV		2000000
#define GATE_SPAN_UV		45000000

#define WHOLE			1000000

enum rail_bond {
	WITHIN,		/* the inner rail is live only while the outer one is wholly up */
	BEHIND,		/* it is never further up, each as a share of its own voltage */
	BELOW,		/* the references are never over the outer rail, by their rating */
};

#define SOURCE_ORDER(outer, inner, bond) \
	{ TFTM_RAIL_##outer, TFTM_RAIL_##inner, bond, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN }
#define GATE_ORDER(outer, inner, bond) \
	{ TFTM_RAIL_##outer, TFTM_RAIL_##inner, bond, TFTM_RULE_GATE_RAILS, TFTM_RULE_GATE_RAILS }

/* The outer rail comes up before the inner one, and goes down after it. */
static const struct rail_order {
	enum tftm_rail outer, inner;
	enum rail_bond bond;
	enum tftm_rule up, down;
} rail_orders[] = {
	SOURCE_ORDER(LOGIC, ANALOG, WITHIN),
	SOURCE_ORDER(ANALOG, LADDER, BELOW),
	SOURCE_ORDER(LOGIC, VLC, BEHIND),
	SOURCE_ORDER(LOGIC, VBO, BEHIND),
	SOURCE_ORDER(LOGIC, VBSB, BEHIND),
	SOURCE_ORDER(LOGIC, VBSH, BEHIND),
	SOURCE_ORDER(VBO, ANALOG, BEHIND),
	SOURCE_ORDER(VBSB, ANALOG, BEHIND),
	SOURCE_ORDER(VBSH, ANALOG, BEHIND),
	SOURCE_ORDER(VLC, LADDER, BEHIND),
	SOURCE_ORDER(VBO, LADDER, BEHIND),
	SOURCE_ORDER(VBSB, LADDER, BEHIND),
	SOURCE_ORDER(VBSH, LADDER, BEHIND),
	GATE_ORDER(LOGIC, VGL, WITHIN),
	GATE_ORDER(VGL, VGH, BEHIND),
	GATE_ORDER(VGL, VGOFF, BEHIND),
	GATE_ORDER(VGOFF, VGH, BEHIND),
};

/* How far up a rail is now, in millionths of its voltage. */
static s32 share(const struct tftm *m, enum tftm_rail rail)
{
	const struct tftm_ramp *ramp;
	s32 to;

	if (!(m->board.wired_rails & BIT(rail)))
		rail = TFTM_RAIL_ANALOG;
	ramp = &m->supply.ramps[rail];
	to = ramp->uv ? WHOLE : 0;
	if (m->now_ps >= ramp->to_ps)
		return to;

	return to + div64_s64((ramp->from - to) * (s64)div_u64(ramp->to_ps - m->now_ps, 1000),
			      div_u64(ramp->to_ps - ramp->from_ps, 1000) ?: 1);
}

static s32 scale(s32 uv, s32 part)
{
	return div_s64((s64)uv * part, WHOLE);
}

static bool ladder_is_over_analog(const struct tftm *m)
{
	s32 analog_uv = m->supply.ramps[TFTM_RAIL_ANALOG].full_uv ?: m->chip->logic.min_uv;
	s32 top_uv = m->board.ref_count ? 0 : analog_uv;

	for (u32 i = 0; i < m->board.ref_count; i++)
		top_uv = max(top_uv, m->board.ref_uv[i]);

	/* A reference above the supply's own voltage has a rule of its own. */
	return scale(min(top_uv, analog_uv), share(m, TFTM_RAIL_LADDER)) >
	       scale(analog_uv, share(m, TFTM_RAIL_ANALOG)) + REF_OVER_ANALOG_UV;
}

static bool is_out_of_order(const struct tftm *m, const struct rail_order *order)
{
	s32 outer = share(m, order->outer), inner = share(m, order->inner);

	if (order->bond == BELOW)
		return ladder_is_over_analog(m);
	if (order->bond == BEHIND)
		return inner > outer;

	return (inner || m->supply.ramps[order->inner].uv) &&
	       (outer < WHOLE || !m->supply.ramps[order->outer].uv);
}

/* Rails move in straight lines, so it is enough to look wherever one starts or ends. */
static void check_order(struct tftm *m)
{
	for (u32 i = 0; i < ARRAY_SIZE(rail_orders); i++) {
		const struct rail_order *order = &rail_orders[i];
		const struct tftm_ramp *inner = &m->supply.ramps[order->inner];
		const struct tftm_ramp *outer = &m->supply.ramps[order->outer];
		bool reported = m->supply.out_of_order & BIT(i);

		/* Rails that follow another are the board's to sequence. */
		if (~m->board.wired_rails & (BIT(order->inner) | BIT(order->outer)) ||
		    is_out_of_order(m, order) == reported)
			continue;

		m->supply.out_of_order ^= BIT(i);
		if (reported)
			continue;
		if (inner->uv && (outer->uv || inner->from_ps >= outer->from_ps))
			tftm_violate(m, order->up, "%s is on before %s", rail_names[order->inner],
				     rail_names[order->outer]);
		else
			tftm_violate(m, order->down, "%s is off before %s",
				     rail_names[order->outer], rail_names[order->inner]);
	}
}

/* A row's transistors are on only above every column, and off only below. */
static void check_gate_levels(struct tftm *m)
{
	s32 vgh_uv = m->rail_uv[TFTM_RAIL_VGH], vgl_uv = m->rail_uv[TFTM_RAIL_VGL];
	s32 off_uv = m->board.wired_rails & TFTM_RAIL(VGOFF) ? m->rail_uv[TFTM_RAIL_VGOFF] : 0;
	s32 lowest_uv = 0, highest_uv = m->rail_uv[TFTM_RAIL_ANALOG];

	if (!(m->board.wired_rails & TFTM_RAIL(VGH)) || !m->ladder.driven)
		return;
	if (m->chip->sampling) {
		lowest_uv = m->ladder.code_uv[0][0];
		highest_uv = m->ladder.code_uv[0][TFTM_DAC_TOP];
	}

	if (vgh_uv > TFTM_SOME_UV && vgh_uv < highest_uv + GATE_MARGIN_UV)
		tftm_violate(m, TFTM_RULE_GATE_LEVELS, "VGH at %d uV < %d uV", vgh_uv,
			     highest_uv + GATE_MARGIN_UV);
	if (vgl_uv > TFTM_SOME_UV && -vgl_uv > lowest_uv - GATE_MARGIN_UV)
		tftm_violate(m, TFTM_RULE_GATE_LEVELS, "VGL at %d uV > %d uV", -vgl_uv,
			     lowest_uv - GATE_MARGIN_UV);
	if (off_uv > TFTM_SOME_UV &&
	    (-off_uv > lowest_uv - GATE_MARGIN_UV || (vgl_uv > TFTM_SOME_UV && off_uv > vgl_uv)))
		tftm_violate(m, TFTM_RULE_GATE_LEVELS, "VGOFF at %d uV is outside VGL to %d uV",
			     -off_uv, lowest_uv - GATE_MARGIN_UV);
	if ((s64)vgh_uv + vgl_uv > GATE_SPAN_UV)
		tftm_violate(m, TFTM_RULE_GATE_LEVELS, "VGH - VGL is over %d uV", GATE_SPAN_UV);
}

/* The columns and VCOM follow rails that are on their way. */
void tftm_supply_sag_columns(struct tftm *m)
{
	s32 part = min(share(m, TFTM_RAIL_ANALOG), share(m, TFTM_RAIL_LADDER));
	s32 vcom_uv = scale(m->ladder.vcom_uv, share(m, TFTM_RAIL_VCOM));
	s32 *uv = m->glass.column_uv;

	for (u32 column = 0; column < m->glass.columns; column++)
		uv[column] = scale(uv[column] + m->ladder.vcom_uv, part) - vcom_uv;
}

void tftm_supply_check_range(struct tftm *m, enum tftm_rail rail, const struct tftm_range *range)
{
	s32 uv = m->rail_uv[rail];

	if (uv && (uv < range->min_uv || uv > range->max_uv))
		tftm_violate(m, TFTM_RULE_SUPPLY_RANGE, "%s at %d uV is outside %d to %d uV",
			     rail_names[rail], uv, range->min_uv, range->max_uv);
}

/* The logic supply is off. */
void tftm_supply_check_pins(struct tftm *m)
{
	u32 high = m->levels;

	if (high || m->data)
		tftm_violate(m, TFTM_RULE_PIN_UNPOWERED, "control pins %#x%s high with no supply",
			     high, m->data ? " and data" : "");
}

static void logic_changed(struct tftm *m, bool switched)
{
	tftm_supply_check_range(m, TFTM_RAIL_LOGIC, &m->chip->logic);
	if (!m->rail_uv[TFTM_RAIL_LOGIC])
		tftm_supply_check_pins(m);
	if (switched) {
		m->ops->reset(m);
		tftm_gate_reset(m);
	}
}

static void set_rail(struct tftm *m, enum tftm_rail rail, s32 uv)
{
	bool switched = !uv != !m->rail_uv[rail];
	u32 rails = BIT(rail);

	if (uv == m->rail_uv[rail])
		return;

	if (rail == TFTM_RAIL_ANALOG)
		rails |= ~(m->board.wired_rails | TFTM_SAMPLER_RAILS);
	if ((rails & TFTM_RAIL(VGH)) && !uv) {
		tftm_gate_power_lost(m);
		tftm_glass_check_drained(m);
	}
	for (u32 i = 0; i < TFTM_RAIL_COUNT; i++)
		if (rails & BIT(i))
			m->rail_uv[i] = uv;

	if (rail == TFTM_RAIL_LOGIC)
		logic_changed(m, switched);
	tftm_listen(m);
	/* The datasheets put the control inputs before the analog supply. */
	if (rail == TFTM_RAIL_ANALOG && switched && uv)
		tftm_source_check_straps(m);
	m->ops->rail(m, rail, switched);
	if (uv)
		check_gate_levels(m);
	tftm_ladder_vcom(m, false);
	tftm_gate_update(m);
}

static void plan_deadline(struct tftm_supply *supply)
{
	supply->deadline_ps = TFTM_NEVER;
	for (u32 rail = 0; rail < TFTM_RAIL_COUNT; rail++)
		if (supply->moving & BIT(rail))
			supply->deadline_ps = min(supply->deadline_ps, supply->ramps[rail].to_ps);
}

void tftm_supply_move(struct tftm *m, enum tftm_rail rail, s32 uv, u64 span_ps)
{
	struct tftm_supply *supply = &m->supply;
	struct tftm_ramp *ramp = &supply->ramps[rail];

	if (uv == ramp->uv)
		return;

	*ramp = (struct tftm_ramp){ m->now_ps, m->now_ps + span_ps, share(m, rail), uv,
				    uv ?: ramp->full_uv };
	supply->moving = (supply->moving & ~BIT(rail)) | (span_ps ? BIT(rail) : 0);
	plan_deadline(supply);
	check_order(m);

	/* Each rail counts from whichever end of its move is the stricter. */
	if (!span_ps || (rail == TFTM_RAIL_LOGIC ? !uv : uv))
		set_rail(m, rail, uv);
}

void tftm_supply_run_until(struct tftm *m, u64 until_ps)
{
	struct tftm_supply *supply = &m->supply;

	while (supply->deadline_ps <= until_ps) {
		tftm_gate_run_until(m, supply->deadline_ps);
		m->now_ps = supply->deadline_ps;
		check_order(m);

		for (u32 rail = TFTM_RAIL_COUNT; rail--; ) {
			if (!(supply->moving & BIT(rail)) || supply->ramps[rail].to_ps > m->now_ps)
				continue;
			set_rail(m, rail, supply->ramps[rail].uv);
			supply->moving &= ~BIT(rail);
		}
		plan_deadline(supply);
	}
}
