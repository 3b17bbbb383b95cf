// SPDX-License-Identifier: GPL-2.0-only
/* The connector's state: the properties "inversion" and "dither" */

#include <linux/cleanup.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_print.h>

#include "../bridge/parameters.h"
#include "kms.h"

/* The value of "N-line" is this plus N. The other names have those of their enums. */
#define RAWTFT_N_LINE_BASE	100
#define RAWTFT_MAX_CHOICES	(RAWTFT_INVERSION_FRAME + RAWTFT_MAX_INVERSION_LINES)

/**
 * struct rawtft_connector_state - what a commit asks of the connector
 * @base: DRM's part
 * @options: the scanout's, with the properties' values in place
 * @places: the streams that they need, as for rawtft_canvas_reserve()
 */
struct rawtft_connector_state {
	struct drm_connector_state base;
	struct rawtft_options options;
	unsigned long places;
};

#define to_rawtft_state(state)	container_of(state, struct rawtft_connector_state, base)

static u32 inversion_value(const struct rawtft_options *options)
{
	return options->inversion == RAWTFT_INVERSION_N_LINE ?
	       RAWTFT_N_LINE_BASE + options->inversion_lines : options->inversion;
}

void rawtft_properties_reset(struct drm_connector *connector)
{
	struct rawtft_connector_state *state = kzalloc(sizeof(*state), GFP_KERNEL);
	struct rawtft_scanout *scanout = &to_rawtft_kms(connector->dev)->scanout;

	if (connector->state)
		rawtft_properties_destroy(connector, connector->state);
	__drm_atomic_helper_connector_reset(connector, state ? &state->base : NULL);
	if (!state)
		return;

	guard(mutex)(&scanout->lock);

	state->options = scanout->options;
	state->places = rawtft_canvas_places(&scanout->plan);
}

struct drm_connector_state *rawtft_properties_duplicate(struct drm_connector *connector)
{
	struct rawtft_connector_state *state;

	if (!connector->state)
		return NULL;

	state = kmemdup(to_rawtft_state(connector->state), sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_connector_duplicate_state(connector, &state->base);

	return &state->base;
}

void rawtft_properties_destroy(struct drm_connector *connector, struct drm_connector_state *state)
{
	__drm_atomic_helper_connector_destroy_state(state);
	kfree(to_rawtft_state(state));
}

/* DRM has checked that the property lists @value. */
int rawtft_properties_set(struct drm_connector *connector, struct drm_connector_state *state,
			  struct drm_property *property, u64 value)
{
	struct rawtft_options *options = &to_rawtft_state(state)->options;
	struct rawtft_kms *kms = to_rawtft_kms(connector->dev);

	if (property == kms->dither) {
		options->dither = value;
	} else if (property != kms->inversion) {
		return -EINVAL;
	} else if (value > RAWTFT_N_LINE_BASE) {
		options->inversion = RAWTFT_INVERSION_N_LINE;
		options->inversion_lines = value - RAWTFT_N_LINE_BASE;
	} else {
		options->inversion = value;
	}

	return 0;
}

int rawtft_properties_get(struct drm_connector *connector, const struct drm_connector_state *state,
			  struct drm_property *property, u64 *value)
{
	const struct rawtft_connector_state *ours = to_rawtft_state(state);
	struct rawtft_kms *kms = to_rawtft_kms(connector->dev);

	if (property == kms->dither)
		*value = ours->options.dither;
	else if (property == kms->inversion)
		*value = inversion_value(&ours->options);
	else
		return -EINVAL;

	return 0;
}

static bool options_differ(const struct rawtft_options *a, const struct rawtft_options *b)
{
	return inversion_value(a) != inversion_value(b) || a->dither != b->dither;
}

static struct rawtft_connector_state *new_state(struct drm_atomic_state *state)
{
	struct drm_connector *connector = &to_rawtft_kms(state->dev)->connector;
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);

	return new ? to_rawtft_state(new) : NULL;
}

static struct rawtft_connector_state *old_state(struct drm_atomic_state *state)
{
	struct drm_connector *connector = &to_rawtft_kms(state->dev)->connector;

	return to_rawtft_state(drm_atomic_get_old_connector_state(state, connector));
}

static bool is_active(struct drm_atomic_state *state, const struct rawtft_connector_state *new)
{
	struct drm_crtc_state *crtc_state;

	crtc_state = new->base.crtc ? drm_atomic_get_new_crtc_state(state, new->base.crtc) : NULL;

	return crtc_state && crtc_state->active;
}

int rawtft_properties_check(struct drm_connector *connector, struct drm_atomic_state *state)
{
	struct rawtft_connector_state *old = old_state(state), *new = new_state(state);
	struct rawtft_scanout *scanout = &to_rawtft_kms(connector->dev)->scanout;
	struct rawtft_plan *plan __free(kfree) = NULL;
	struct drm_crtc_state *crtc_state;
	struct rawtft_refusal refusal;

	if (!options_differ(&old->options, &new->options))
		return 0;

	plan = kmalloc(sizeof(*plan), GFP_KERNEL);
	if (!plan)
		return -ENOMEM;

	if (rawtft_scanout_plan(scanout, plan, &new->options, &refusal)) {
		drm_dbg_kms(connector->dev, "%s\n", refusal.why);
		return -EINVAL;
	}
	new->places = rawtft_canvas_places(plan);

	if (!new->base.crtc)
		return 0;

	crtc_state = drm_atomic_get_crtc_state(state, new->base.crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	/*
	 * A new inversion gives some dots the same polarity twice, so a client that
	 * changed it with every frame could hold them at DC. A modeset drains them.
	 */
	if (inversion_value(&old->options) != inversion_value(&new->options))
		crtc_state->connectors_changed = true;
	else
		crtc_state->color_mgmt_changed = true;

	return drm_atomic_add_affected_planes(state, new->base.crtc);
}

/*
 * Not in the check, as a bus takes streams back only while it is stopped. The
 * commit before may not have drawn yet, so its streams are kept too.
 */
int rawtft_properties_setup_commit(struct drm_atomic_state *state)
{
	struct rawtft_connector_state *new = new_state(state);

	if (!new)
		return 0;

	return rawtft_scanout_reserve(&to_rawtft_kms(state->dev)->scanout,
				      is_active(state, new) ? new->places : 0,
				      old_state(state)->places);
}

/* Between the disables and the planes. A commit that turns the CRTC on has the connector. */
void rawtft_properties_commit(struct drm_atomic_state *state)
{
	struct rawtft_scanout *scanout = &to_rawtft_kms(state->dev)->scanout;
	struct rawtft_connector_state *new = new_state(state);

	if (new && is_active(state, new) && options_differ(&scanout->options, &new->options))
		rawtft_scanout_set_options(scanout, &new->options);
}

struct choices {
	struct rawtft_plan plan;
	struct drm_prop_enum_list list[RAWTFT_MAX_CHOICES];
	char names[RAWTFT_MAX_CHOICES][RAWTFT_INVERSION_NAME_SIZE];
};

static bool allows(struct rawtft_kms *kms, struct choices *choices,
		   const struct rawtft_options *options)
{
	struct rawtft_refusal refusal;

	return !rawtft_scanout_plan(&kms->scanout, &choices->plan, options, &refusal);
}

static struct drm_property *create_inversion(struct rawtft_kms *kms, struct choices *choices)
{
	struct rawtft_options options = kms->scanout.options;
	int count = 0;

	for (options.inversion = 0; options.inversion <= RAWTFT_INVERSION_FRAME;
	     options.inversion++) {
		options.inversion_lines = RAWTFT_MIN_INVERSION_LINES;
		if (!allows(kms, choices, &options))
			continue;

		do {
			rawtft_inversion_name(&options, choices->names[count]);
			choices->list[count].name = choices->names[count];
			choices->list[count++].type = inversion_value(&options);
		} while (options.inversion == RAWTFT_INVERSION_N_LINE &&
			 options.inversion_lines++ < RAWTFT_MAX_INVERSION_LINES);
	}

	return drm_property_create_enum(&kms->drm, 0, "inversion", choices->list, count);
}

static struct drm_property *create_dither(struct rawtft_kms *kms, struct choices *choices)
{
	struct rawtft_options options = kms->scanout.options;
	int count = 0;

	for (options.dither = 0; options.dither <= RAWTFT_DITHER_AUTO; options.dither++) {
		if (!allows(kms, choices, &options))
			continue;

		choices->list[count].name = rawtft_dither_names[options.dither];
		choices->list[count++].type = options.dither;
	}

	return drm_property_create_enum(&kms->drm, 0, "dither", choices->list, count);
}

/* Each property lists the values for which there is a plan. */
int rawtft_properties_init(struct rawtft_kms *kms)
{
	struct choices *choices __free(kfree) = kmalloc(sizeof(*choices), GFP_KERNEL);
	const struct rawtft_options *defaults = &kms->scanout.options;

	if (!choices)
		return -ENOMEM;

	kms->inversion = create_inversion(kms, choices);
	kms->dither = create_dither(kms, choices);
	if (!kms->inversion || !kms->dither)
		return -ENOMEM;

	drm_object_attach_property(&kms->connector.base, kms->inversion, inversion_value(defaults));
	drm_object_attach_property(&kms->connector.base, kms->dither, defaults->dither);

	return 0;
}
