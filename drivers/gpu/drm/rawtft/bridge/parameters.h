/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RAWTFT_PARAMETERS_H__
#define __RAWTFT_PARAMETERS_H__

#include "../stream/options.h"

/* The module parameters. Each controller takes a copy as it probes. */
extern struct rawtft_options rawtft_parameters;

struct rawtft_options rawtft_options_get(void);

#endif
