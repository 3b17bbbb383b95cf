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
};

/* The outer rail comes up before the inner one, and goes down after it. */
static const struct rail_order {
	enum tftm_rail outer, inner;
	enum tftm_rule up, down;
} rail_orders[] = {
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_ANALOG, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_ANALOG, TFTM_RAIL_LADDER, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_VLC, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_VBO, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_VBSB, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_VBSH, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_VLC, TFTM_RAIL_LADDER, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_VBO, TFTM_RAIL_LADDER, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_VBSB, TFTM_RAIL_LADDER, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_VBSH, TFTM_RAIL_LADDER, TFTM_RULE_POWER_UP, TFTM_RULE_POWER_DOWN },
	{ TFTM_RAIL_LOGIC, TFTM_RAIL_VGL, TFTM_RULE_GATE_RAILS, TFTM_RULE_GATE_RAILS },
	{ TFTM_RAIL_VGL, TFTM_RAIL_VGH, TFTM_RULE_GATE_RAILS, TFTM_RULE_GATE_RAILS },
};

static void check_order(struct tftm *m, enum tftm_rail rail, bool up)
{
	for (u32 i = 0; i < ARRAY_SIZE(rail_orders); i++) {
		const struct rail_order *order = &rail_orders[i];

		/* Rails that follow another are the board's to sequence. */
		if (~m->board.wired_rails & (BIT(order->inner) | BIT(order->outer)))
			continue;
		if (up && rail == order->inner && !m->rail_uv[order->outer])
			tftm_violate(m, order->up, "%s is on before %s", rail_names[rail],
				     rail_names[order->outer]);
		if (!up && rail == order->outer && m->rail_uv[order->inner])
			tftm_violate(m, order->down, "%s is off before %s", rail_names[rail],
				     rail_names[order->inner]);
	}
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
	u32 high = m->ctl & m->info.pins;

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

void tftm_supply_set(struct tftm *m, enum tftm_rail rail, s32 uv)
{
	bool switched = !uv != !m->rail_uv[rail];
	u32 rails = BIT(rail);

	if (uv == m->rail_uv[rail])
		return;
	if (switched)
		check_order(m, rail, uv);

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
	/* The datasheets put the control inputs before the analog supply. */
	if (rail == TFTM_RAIL_ANALOG && switched && uv)
		tftm_source_check_straps(m);
	m->ops->rail(m, rail, switched);
	tftm_ladder_vcom(m);
	tftm_gate_update(m);
}
