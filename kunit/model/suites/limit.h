/* SPDX-License-Identifier: GPL-2.0-only */
/* A rule of the model's, with a waveform that can be played on either side of it. */
#ifndef TFTM_LIMIT_H
#define TFTM_LIMIT_H

#include "wave.h"

struct limit {
	enum tftm_rule rule;
	enum wave_chip chip;
	void (*play)(struct wave *w, s64 value);
	const char *name;
	s64 legal;
	s64 step;	/* from there to the nearest value that breaks the rule */
};

#define LIMIT(rule, chip, play, legal, step) \
	{ TFTM_RULE_##rule, chip, play, #chip " " #play, legal, step }
#define LEAST(rule, chip, play, limit)	LIMIT(rule, chip, play, limit, -1)
#define MOST(rule, chip, play, limit)	LIMIT(rule, chip, play, limit, 1)

extern const struct limit supply_limits[];
extern const size_t supply_limit_count;

#endif
