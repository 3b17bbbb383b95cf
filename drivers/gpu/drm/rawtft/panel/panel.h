/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_PANEL_H__
#define __RAWTFT_PANEL_H__

#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "../stream/glass.h"

struct gpio_desc;
struct regulator;

/* In power-up order. The chip's first supply is the logic, and the rest follow VGH. */
enum rawtft_rail_index {
	RAWTFT_RAIL_LOGIC,
	RAWTFT_RAIL_VGL,
	RAWTFT_RAIL_VGH,
	RAWTFT_RAIL_ANALOG,
	RAWTFT_RAIL_VCOM = RAWTFT_RAIL_ANALOG + RAWTFT_MAX_CHIP_SUPPLIES - 1,
	RAWTFT_RAIL_COUNT,
};

struct rawtft_rail {
	const char *name;
	struct regulator *regulator;	/* NULL if the board has no switch for it */
	bool with_logic;
	bool on;
};

struct rawtft_panel {
	struct drm_panel base;
	struct rawtft_glass glass;
	struct drm_display_mode mode;
	enum drm_panel_orientation orientation;
	u32 refresh_hz;		/* to derive a timing for; 0 if the node has one */
	u32 discharge_ms;
	struct rawtft_rail rails[RAWTFT_RAIL_COUNT];
	struct gpio_desc *straps[RAWTFT_MAX_STRAPS];
	struct gpio_desc *xao;
};

static inline struct rawtft_panel *to_rawtft_panel(struct drm_panel *panel)
{
	return container_of(panel, struct rawtft_panel, base);
}

/* panel.c */
struct rawtft_panel *rawtft_panel_find(struct device *controller);

/* node.c */
int rawtft_node_read(struct rawtft_panel *panel, const struct device_node *node,
		     struct rawtft_refusal *refusal);

/* power.c */
int rawtft_power_get_rails(struct rawtft_panel *panel, struct rawtft_refusal *refusal);
int rawtft_power_get_pins(struct rawtft_panel *panel, struct rawtft_refusal *refusal);
int rawtft_power_logic_on(struct drm_panel *base);
int rawtft_power_logic_off(struct drm_panel *base);
int rawtft_power_pins_on(struct rawtft_panel *panel);
int rawtft_power_drivers_on(struct rawtft_panel *panel);
int rawtft_power_source_off(struct rawtft_panel *panel);
bool rawtft_power_can_drain(const struct rawtft_panel *panel);
bool rawtft_power_pulse_all_rows(struct rawtft_panel *panel);
int rawtft_power_gate_off(struct rawtft_panel *panel);

#endif
