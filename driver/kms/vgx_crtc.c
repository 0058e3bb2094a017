// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The CRTC
 *
 * There is no beam to wait for: a commit takes effect at once and whole, and
 * the device lets go of the old framebuffers as it does. The vertical blank
 * only sets the pace, by holding back the event.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "vgx_output.h"

static u64 vgx_mode_period(const struct drm_display_mode *mode)
{
	return div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
}

/* DRM has made sure that the clock is not zero. */
enum drm_mode_status vgx_mode_valid(struct drm_device *drm, const struct drm_display_mode *mode)
{
	u64 period = vgx_mode_period(mode);

	if (mode->hdisplay > VGX_DISPLAY_MAX_SIZE)
		return MODE_BAD_HVALUE;
	if (mode->vdisplay > VGX_DISPLAY_MAX_SIZE)
		return MODE_BAD_VVALUE;
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->flags & DRM_MODE_FLAG_3D_MASK)
		return MODE_NO_STEREO;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	if (period < VGX_DISPLAY_MIN_PERIOD)
		return MODE_CLOCK_HIGH;
	if (period > VGX_DISPLAY_MAX_PERIOD)
		return MODE_CLOCK_LOW;
	return MODE_OK;
}

/* The read makes sure that the write has arrived before a framebuffer is freed. */
static void vgx_crtc_commit(struct vgx_output *output)
{
	u32 error;

	vgx_output_write(output, VGX_DISPLAY_COMMIT, VGX_COMMIT_NOW);
	error = vgx_output_read(output, VGX_DISPLAY_ERROR);
	drm_WARN_ONCE(output->crtc.dev, error && error != U32_MAX,
		      "the display refused a commit with error %u\n", error);
}

/* The planes are not staged yet, so the commit is left to the flush that follows. */
static void vgx_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	const struct drm_display_mode *mode = &drm_atomic_get_new_crtc_state(state, crtc)->mode;
	struct vgx_output *output = crtc_to_vgx_output(crtc);

	vgx_output_write(output, VGX_DISPLAY_SIZE, VGX_XY(mode->hdisplay, mode->vdisplay));
	vgx_output_write(output, VGX_DISPLAY_PERIOD, vgx_mode_period(mode));
	drm_crtc_vblank_on(crtc);
}

static void vgx_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct vgx_output *output = crtc_to_vgx_output(crtc);

	drm_crtc_vblank_off(crtc);
	vgx_output_write(output, VGX_DISPLAY_SIZE, 0);
	vgx_crtc_commit(output);
}

/* Whether the commit does no more than say which pixels have changed, as DIRTYFB does. */
static bool vgx_commit_is_damage(struct drm_atomic_commit *state)
{
	struct drm_plane_state *old, *new;
	struct drm_plane *plane;
	bool damage = false;
	int i;

	for_each_oldnew_plane_in_state(state, plane, old, new, i) {
		if (new->fb != old->fb || !new->fb_damage_clips)
			return false;
		damage = true;
	}

	return damage;
}

/*
 * An X server that draws to the front buffer reports damage between requests,
 * and must not sleep for a frame each time.
 */
static bool vgx_crtc_needs_vblank(struct drm_crtc_state *crtc_state,
				  struct drm_atomic_commit *state)
{
	struct drm_pending_event *event = &crtc_state->event->base;

	if (crtc_state->async_flip)
		return false;
	return event->file_priv || event->fence || !vgx_commit_is_damage(state);
}

static void vgx_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct vgx_output *output = crtc_to_vgx_output(crtc);

	vgx_crtc_commit(output);
	if (!crtc_state->event)
		return;

	/* vgx_kms_stop() takes the registers away, and then sends what is armed. */
	spin_lock_irq(&crtc->dev->event_lock);
	if (READ_ONCE(output->regs) && vgx_crtc_needs_vblank(crtc_state, state) &&
	    !drm_crtc_vblank_get(crtc)) {
		drm_crtc_arm_vblank_event(crtc, crtc_state->event);
	} else {
		if (crtc_state->active)
			drm_crtc_accurate_vblank_count(crtc);
		drm_crtc_send_vblank_event(crtc, crtc_state->event);
	}
	spin_unlock_irq(&crtc->dev->event_lock);
	crtc_state->event = NULL;
}

static const struct drm_crtc_helper_funcs vgx_crtc_helper_funcs = {
	.atomic_flush = vgx_crtc_atomic_flush,
	.atomic_enable = vgx_crtc_atomic_enable,
	.atomic_disable = vgx_crtc_atomic_disable,
};

static const struct drm_crtc_funcs vgx_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_crc_source = vgx_crc_set_source,
	.verify_crc_source = vgx_crc_verify_source,
	.get_vblank_counter = vgx_vblank_counter,
	.enable_vblank = vgx_vblank_enable,
	.disable_vblank = vgx_vblank_disable,
	.get_vblank_timestamp = vgx_vblank_timestamp,
};

int vgx_crtc_init(struct drm_device *drm, struct vgx_output *output)
{
	drm_crtc_helper_add(&output->crtc, &vgx_crtc_helper_funcs);
	return drm_crtc_init_with_planes(drm, &output->crtc, &output->planes[VGX_PLANE_PRIMARY],
					 &output->planes[VGX_PLANE_CURSOR], &vgx_crtc_funcs, NULL);
}
