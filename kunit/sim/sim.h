/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A modelled board, presented to an unmodified driver as a GPIO chip and regulators.
 *
 *	sim: sim {
 *		compatible = "rawtft,sim";
 *		rawtft,glass = <&glass>;
 *		gpio-controller;
 *		#gpio-cells = <2>;
 *		rawtft,write-time-ns = <256>;	(optional; at most 1000000)
 *		rawtft,can-sleep;		(optional)
 *
 *		logic: any-name {
 *			regulator-min-microvolt = <3300000>;
 *			regulator-max-microvolt = <3300000>;
 *		};
 *	};
 *
 * Each child is a regulator, and feeds the rails whose *-supply in the glass
 * node points at it. One with no voltage is a plain switch. The device probes
 * however wrong the glass node is; it may then have no model.
 *
 * Every function takes the sim's platform device, which must be bound.
 */
#ifndef RAWTFT_SIM_H
#define RAWTFT_SIM_H

#include <linux/types.h>

#include "../model/model.h"

struct device;

/* GPIO lines. A control pin, strap or XAO: RAWTFT_SIM_LINE(CLK). */
#define RAWTFT_SIM_LINE(name)		TFTM_PIN_##name
#define RAWTFT_SIM_LINE_BACKLIGHT	15
#define RAWTFT_SIM_LINE_DATA(lane, bit)	(16 + 8 * (lane) + (bit))
#define RAWTFT_SIM_LINES		64

/**
 * struct rawtft_sim_levels - what is up, with or without a model
 * @lines: GPIO lines that are high, by line number
 * @lines_ever: those that have been high since probe
 * @rails: rails whose own regulator is on, as TFTM_RAIL() masks
 * @rails_ever: those that have been on since probe
 */
struct rawtft_sim_levels {
	u64 lines;
	u64 lines_ever;
	u32 rails;
	u32 rails_ever;
};

/**
 * rawtft_sim_levels() - tell which lines and rails are up, or ever were
 * @dev: the sim device, not locked by the caller
 *
 * Return: the levels.
 */
struct rawtft_sim_levels rawtft_sim_levels(struct device *dev);

/**
 * rawtft_sim_lock() - hold the model still, advanced to the present
 * @dev: the sim device
 *
 * This takes a spinlock. Until rawtft_sim_unlock() the caller must not sleep,
 * which a failing KUnit expectation may do.
 *
 * Return: the model, or NULL if the glass node gave none. Unlock in either case.
 */
struct tftm *rawtft_sim_lock(struct device *dev);

/**
 * rawtft_sim_unlock() - let the model go on
 * @dev: the sim device
 */
void rawtft_sim_unlock(struct device *dev);

/**
 * rawtft_sim_wait_frames() - sleep until more whole frames have ended
 * @dev: the sim device
 * @count: how many; the first of them may have begun before the call
 *
 * Return: 0; -ETIMEDOUT if the lines stop for a second, or go on without making
 * whole frames; -ENODEV with no model; -ERESTARTSYS on a fatal signal.
 */
int rawtft_sim_wait_frames(struct device *dev, unsigned int count);

#endif
