// SPDX-License-Identifier: GPL-2.0-only
/* The timing controller: owns the stream, and starts and stops the glass in order */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_connector.h>

#include "../compat.h"
#include "bridge.h"

/* DRM gives up on a commit after 10 s, and one may take two frames. */
#define RAWTFT_MAX_FRAME_MS	4000

/* The weakest field is shown once in each polarity before power-down. */
#define RAWTFT_DRAIN_FRAMES	2

/* A transfer to a power chip may fail once and then work. */
#define RAWTFT_OFF_ATTEMPTS	2

static struct rawtft_bridge *to_rawtft_bridge(struct drm_bridge *base)
{
	return container_of(base, struct rawtft_bridge, base);
}

/* Jiffies after which @frames frames are overdue. */
unsigned long rawtft_bridge_timeout(const struct rawtft_bridge *bridge, u32 frames)
{
	u32 frame_ms = DIV_ROUND_UP(bridge->mode.htotal * bridge->mode.vtotal, bridge->mode.clock);

	return msecs_to_jiffies(2 * frames * frame_ms + MSEC_PER_SEC);
}

/**
 * rawtft_bus_frame_end() - report a frame boundary
 * @bus: the bus
 * @report: what ended and what begins
 *
 * Context: any.
 */
void rawtft_bus_frame_end(struct rawtft_bus *bus, const struct rawtft_frame_end *report)
{
	struct rawtft_bridge *bridge = bus->bridge;
	unsigned long flags;
	ktime_t previous;

	spin_lock_irqsave(&bridge->frame_lock, flags);

	if (report->lit && bridge->playing == bridge->latest)
		bridge->latest_frames++;
	bridge->playing = report->next;

	previous = atomic64_xchg(&bridge->last_frame_end, report->time);
	if (previous)
		bridge->measured_frame_ns = div_u64(report->time - previous, report->frames);
	atomic64_add(report->frames, &bridge->frames);

	/* Under the lock, so that a newer picture cannot make the answer stale. */
	bridge->frame_end(bridge, report, bridge->playing == bridge->latest);
	spin_unlock_irqrestore(&bridge->frame_lock, flags);

	wake_up_all(&bridge->frame_wait);
}
EXPORT_SYMBOL_GPL(rawtft_bus_frame_end);

/**
 * rawtft_bus_failed() - report that a bus can no longer drive its pins
 * @bus: the bus, which has turned the rows off if it could
 *
 * The glass is powered down, and stays so until the display is next enabled.
 *
 * Context: any.
 */
void rawtft_bus_failed(struct rawtft_bus *bus)
{
	struct rawtft_bridge *bridge = bus->bridge;

	WRITE_ONCE(bridge->failed, true);
	wake_up_all(&bridge->frame_wait);
	queue_work(system_highpri_wq, &bridge->failure_work);
}
EXPORT_SYMBOL_GPL(rawtft_bus_failed);

/* Returns whether the latest picture has had @frames whole frames on the glass. */
static bool wait_until_shown(struct rawtft_bridge *bridge, u32 frames)
{
	if (!wait_event_timeout(bridge->frame_wait,
				READ_ONCE(bridge->latest_frames) >= frames ||
				READ_ONCE(bridge->failed),
				rawtft_bridge_timeout(bridge, frames + 1))) {
		dev_err(bridge->bus->dev, "timed out waiting for the end of a frame\n");
		return false;
	}

	return !READ_ONCE(bridge->failed);
}

static void draw(struct rawtft_bridge *bridge, const struct rawtft_source *source)
{
	const struct rawtft_picture *picture = rawtft_canvas_draw(&bridge->canvas, source);

	scoped_guard(spinlock_irqsave, &bridge->frame_lock) {
		bridge->latest = picture;
		bridge->latest_frames = 0;
	}
	if (bridge->stage == RAWTFT_STAGE_PLAYING)
		bridge->bus->ops->flip(bridge->bus, picture);
}

static void draw_plain(struct rawtft_bridge *bridge, u32 colour)
{
	const struct rawtft_source source = { .colour = colour };

	rawtft_canvas_damage(&bridge->canvas, 0, bridge->glass.height);
	draw(bridge, &source);
	/* Neither page holds the client's picture for certain any more. */
	rawtft_canvas_damage(&bridge->canvas, 0, bridge->glass.height);
}

/* Returns once a whole frame is on the glass, or false if that did not happen. */
static bool start(struct rawtft_bridge *bridge)
{
	int ret;

	scoped_guard(spinlock_irqsave, &bridge->frame_lock) {
		bridge->playing = bridge->latest;
		bridge->latest_frames = 0;
		atomic64_set(&bridge->last_frame_end, 0);
	}

	ret = bridge->bus->ops->start(bridge->bus, bridge->latest);
	if (ret) {
		dev_err(bridge->bus->dev, "the bus will not run: %pe\n", ERR_PTR(ret));
		return false;
	}
	bridge->stage = RAWTFT_STAGE_PLAYING;
	bridge->charged = true;

	return wait_until_shown(bridge, 1);
}

static void stop(struct rawtft_bridge *bridge)
{
	if (bridge->stage != RAWTFT_STAGE_PLAYING)
		return;

	bridge->bus->ops->stop(bridge->bus);
	bridge->stage = RAWTFT_STAGE_POWERED;
}

static void fade_out(struct rawtft_bridge *bridge)
{
	if (rawtft_panel_may_be_enabled(&bridge->panel->base))
		drm_panel_disable(&bridge->panel->base);

	if (bridge->stage == RAWTFT_STAGE_PLAYING && !READ_ONCE(bridge->failed)) {
		/* A client's table may turn any colour into any other. */
		rawtft_canvas_set_gamma(&bridge->canvas, NULL);
		draw_plain(bridge, bridge->glass.normally_black ? 0 : 0xffffff);
		wait_until_shown(bridge, RAWTFT_DRAIN_FRAMES);
	}
	stop(bridge);
}

/* Ends at the first step that fails, which keeps the order. It may be run again. */
static int switch_off(struct rawtft_bridge *bridge)
{
	struct rawtft_panel *panel = bridge->panel;
	int ret;

	ret = rawtft_power_source_off(panel);
	if (ret)
		return ret;

	/* Even white leaves a field. With the columns at 0 V, selecting a row removes it. */
	if (bridge->charged && rawtft_power_can_drain(panel) &&
	    !rawtft_power_pulse_all_rows(panel)) {
		/* Worth trying on a bus that failed, now that no field can build up. */
		WRITE_ONCE(bridge->failed, false);
		start(bridge);
		stop(bridge);
	}
	bridge->charged = false;

	return rawtft_power_gate_off(panel) ?: bridge->bus->ops->sleep(bridge->bus) ?:
	       rawtft_panel_unprepare(&panel->base);
}

/* Safe from any stage, and from any step of a power-up that failed. */
static void power_down(struct rawtft_bridge *bridge)
{
	unsigned int attempt;

	if (bridge->stage == RAWTFT_STAGE_OFF || !bridge->bus)
		return;

	fade_out(bridge);

	for (attempt = 0; attempt < RAWTFT_OFF_ATTEMPTS; attempt++) {
		if (!switch_off(bridge)) {
			bridge->stage = RAWTFT_STAGE_OFF;
			return;
		}
	}

	bridge->stage = RAWTFT_STAGE_STUCK;
	dev_err(bridge->bus->dev, "cannot power the glass down; its logic supply stays on\n");
}

static bool power_up(struct rawtft_bridge *bridge)
{
	struct rawtft_panel *panel = bridge->panel;

	/* What was stuck has to come down first. */
	power_down(bridge);
	if (!bridge->bus || bridge->stage != RAWTFT_STAGE_OFF ||
	    rawtft_panel_prepare(&panel->base))
		return false;

	WRITE_ONCE(bridge->failed, false);
	bridge->stage = RAWTFT_STAGE_POWERED;

	return !rawtft_power_pins_on(panel) && !bridge->bus->ops->wake(bridge->bus) &&
	       !rawtft_power_drivers_on(panel);
}

static void halt_glass(struct rawtft_bridge *bridge)
{
	power_down(bridge);
	bridge->halted(bridge);
}

static void rawtft_bridge_failure_work(struct work_struct *work)
{
	struct rawtft_bridge *bridge = container_of(work, struct rawtft_bridge, failure_work);

	guard(mutex)(&bridge->lock);

	if (READ_ONCE(bridge->failed) && bridge->stage == RAWTFT_STAGE_PLAYING)
		halt_glass(bridge);
}

static void rawtft_bridge_pre_enable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);

	guard(mutex)(&bridge->lock);

	/* Enabling reports it: kernels differ in whether the CRTC is on yet. */
	if (!power_up(bridge))
		power_down(bridge);
}

static void rawtft_bridge_enable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);

	guard(mutex)(&bridge->lock);

	/* The backlight comes last, so that it never shows an unwritten row. */
	if (bridge->stage != RAWTFT_STAGE_POWERED)
		bridge->halted(bridge);
	else if (start(bridge))
		drm_panel_enable(&bridge->panel->base);
	else
		halt_glass(bridge);
}

static void rawtft_bridge_disable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);

	guard(mutex)(&bridge->lock);

	if (bridge->bus)
		fade_out(bridge);
}

static void rawtft_bridge_post_disable(struct drm_bridge *base, struct rawtft_hook_state *state)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);

	guard(mutex)(&bridge->lock);

	power_down(bridge);
}

static int RAWTFT_ATTACH_HOOK(rawtft_bridge_attach, struct drm_bridge *base,
			      enum drm_bridge_attach_flags flags)
{
	return flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR ? 0 : -EINVAL;
}

/* Glass has one size, and the plan was checked for one timing. */
static enum drm_mode_status rawtft_bridge_mode_valid(struct drm_bridge *base,
						     const struct drm_display_info *info,
						     const struct drm_display_mode *mode)
{
	const struct drm_display_mode *fixed = &to_rawtft_bridge(base)->mode;

	if (mode->hdisplay != fixed->hdisplay || mode->vdisplay != fixed->vdisplay)
		return MODE_PANEL;
	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN) ||
	    !drm_mode_match(mode, fixed, DRM_MODE_MATCH_TIMINGS))
		return MODE_BAD;

	return mode->clock == fixed->clock ? MODE_OK : MODE_CLOCK_RANGE;
}

static int rawtft_bridge_get_modes(struct drm_bridge *base, struct drm_connector *connector)
{
	struct rawtft_bridge *bridge = to_rawtft_bridge(base);
	struct drm_display_mode *mode;
	int count;

	guard(mutex)(&bridge->lock);

	if (!bridge->bus)
		return 0;

	/* Clients pace themselves by the mode, so it tells the bus's rate, not the node's. */
	count = drm_panel_get_modes(&bridge->panel->base, connector);
	list_for_each_entry(mode, &connector->probed_modes, head)
		mode->clock = bridge->mode.clock;

	return count;
}

static const struct drm_bridge_funcs rawtft_bridge_funcs = {
	.attach = rawtft_bridge_attach,
	.mode_valid = rawtft_bridge_mode_valid,
	.get_modes = rawtft_bridge_get_modes,
	.atomic_pre_enable = rawtft_bridge_pre_enable,
	.atomic_enable = rawtft_bridge_enable,
	.atomic_disable = rawtft_bridge_disable,
	.atomic_post_disable = rawtft_bridge_post_disable,
	RAWTFT_BRIDGE_FIRST_STATE,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

/* Marks rows that the next rawtft_bridge_draw() has to read again. */
void rawtft_bridge_damage(struct rawtft_bridge *bridge, u32 y, u32 rows)
{
	guard(mutex)(&bridge->lock);

	rawtft_canvas_damage(&bridge->canvas, y, rows);
}

/* Applies from the next draw until the bridge is disabled. */
void rawtft_bridge_set_gamma(struct rawtft_bridge *bridge, const struct drm_color_lut *lut)
{
	guard(mutex)(&bridge->lock);

	if (bridge->bus)
		rawtft_canvas_set_gamma(&bridge->canvas, lut);
}

/* Shows @source from the next frame on. The draw before must have reached the pins. */
void rawtft_bridge_draw(struct rawtft_bridge *bridge, const struct rawtft_source *source)
{
	guard(mutex)(&bridge->lock);

	if (bridge->bus)
		draw(bridge, source);
}

/* As rawtft_bridge_draw(), and leaves every row marked as damaged. */
void rawtft_bridge_draw_black(struct rawtft_bridge *bridge)
{
	guard(mutex)(&bridge->lock);

	if (bridge->bus)
		draw_plain(bridge, 0);
}

bool rawtft_bridge_is_playing(struct rawtft_bridge *bridge)
{
	guard(mutex)(&bridge->lock);

	return bridge->stage == RAWTFT_STAGE_PLAYING;
}

static int plan_for_bus(struct rawtft_bridge *bridge, struct rawtft_bus *bus)
{
	const struct rawtft_timing *timing = &bridge->glass.timing;
	struct rawtft_refusal refusal;
	long rate = RAWTFT_FREE_RUNNING;
	u64 clock_khz;
	int ret;

	if (bus->ops->round_rate) {
		rate = bus->ops->round_rate(bus, rawtft_word_rate(&bridge->glass));
		if (rate < 0)
			return rate;
	}

	ret = rawtft_plan_init(&bridge->plan, &bridge->glass, &bridge->options, rate, &refusal);
	if (ret)
		return dev_err_probe(bus->dev, ret, "%s\n", refusal.why);

	bus->waveform = &bridge->plan.waveform;
	ret = bus->ops->setup(bus);
	if (ret)
		return ret;

	if (bus->frame_ns > RAWTFT_MAX_FRAME_MS * (u64)NSEC_PER_MSEC)
		return dev_err_probe(bus->dev, -EINVAL,
				     "a frame would take %llu ms on this bus, over the limit of %u ms\n",
				     div_u64(bus->frame_ns, NSEC_PER_MSEC), RAWTFT_MAX_FRAME_MS);

	/* A free-running bus skips the blanking, so this can be far above the node's clock. */
	clock_khz = DIV64_U64_ROUND_CLOSEST((u64)timing->htotal * timing->vtotal * NSEC_PER_MSEC,
					    bus->frame_ns);
	bridge->mode.clock = clamp_t(u64, clock_khz, 1, INT_MAX);

	return 0;
}

/* For good. The DRM device may live on, held open by a client, but it touches no hardware. */
void rawtft_bridge_retire(struct rawtft_bridge *bridge)
{
	scoped_guard(mutex, &bridge->lock) {
		if (bridge->stage == RAWTFT_STAGE_PLAYING)
			halt_glass(bridge);
		else
			power_down(bridge);
		if (bridge->bus)
			rawtft_canvas_fini(&bridge->canvas);
		bridge->bus = NULL;
		bridge->panel = NULL;
	}
	cancel_work_sync(&bridge->failure_work);
}

static void rawtft_bridge_release(void *bridge)
{
	rawtft_bridge_retire(bridge);
}

/* The bridge outlives the users of @drm, to which the caller attaches it. */
struct rawtft_bridge *rawtft_bridge_alloc(struct drm_device *drm)
{
	return rawtft_drm_bridge_alloc(drm, struct rawtft_bridge, base, &rawtft_bridge_funcs);
}

/* @bridge is new but for its two callbacks. */
int devm_rawtft_bridge_init(struct rawtft_bridge *bridge, struct rawtft_bus *bus)
{
	struct rawtft_panel *panel = rawtft_panel_find(bus->dev);
	int ret;

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	mutex_init(&bridge->lock);
	spin_lock_init(&bridge->frame_lock);
	init_waitqueue_head(&bridge->frame_wait);
	INIT_WORK(&bridge->failure_work, rawtft_bridge_failure_work);
	bridge->base.ops = DRM_BRIDGE_OP_MODES;
	bridge->base.type = panel->base.connector_type;
	bridge->glass = panel->glass;
	bridge->options = rawtft_options_get();
	drm_mode_init(&bridge->mode, &panel->mode);
	bridge->panel = panel;
	bridge->bus = bus;
	bridge->has_crc = bus->has_crc;
	bus->bridge = bridge;

	ret = plan_for_bus(bridge, bus);
	if (ret)
		return ret;

	ret = rawtft_canvas_init(&bridge->canvas, &bridge->plan, bus);
	if (ret)
		return ret;

	/* So that there is always a picture to start with. */
	draw_plain(bridge, 0);

	ret = devm_add_action_or_reset(bus->dev, rawtft_bridge_release, bridge);
	if (ret)
		return ret;

	return devm_drm_bridge_add(bus->dev, &bridge->base);
}
