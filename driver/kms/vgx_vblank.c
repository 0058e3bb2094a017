// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Vertical blanks and CRCs
 *
 * The device counts frames by its clock, and says how long ago the last one
 * began. So counts and timestamps are right however late the interrupt is, and
 * the interrupt can be off whenever nobody waits for it.
 */

#include <linux/ktime.h>
#include <linux/string.h>

#include <drm/drm_debugfs_crc.h>
#include <drm/drm_vblank.h>

#include "vgx_output.h"

#define VGX_TIMESTAMP_TRIES	3

int vgx_vblank_enable(struct drm_crtc *crtc)
{
	vgx_output_write(crtc_to_vgx_output(crtc), VGX_DISPLAY_IRQ_ENABLE,
			 VGX_DISPLAY_IRQ_ALWAYS | VGX_DISPLAY_IRQ_VBLANK);
	return 0;
}

void vgx_vblank_disable(struct drm_crtc *crtc)
{
	vgx_output_write(crtc_to_vgx_output(crtc), VGX_DISPLAY_IRQ_ENABLE, VGX_DISPLAY_IRQ_ALWAYS);
}

u32 vgx_vblank_counter(struct drm_crtc *crtc)
{
	struct vgx_output *output = crtc_to_vgx_output(crtc);

	vgx_output_try_read(output, VGX_DISPLAY_FRAME, &output->last_frame);
	return output->last_frame;
}

/* The host may take the CPU away in the middle of a reading, so the best of a few counts. */
bool vgx_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	s64 best = S64_MAX;
	int i;

	for (i = 0; i < VGX_TIMESTAMP_TRIES && best > *max_error; i++) {
		ktime_t before = ktime_get();
		u32 phase = vgx_output_read(crtc_to_vgx_output(crtc), VGX_DISPLAY_PHASE);
		s64 error = ktime_to_ns(ktime_sub(ktime_get(), before)) / 2;

		if (error < best) {
			best = error;
			*time = ktime_sub_ns(ktime_add_ns(before, error), phase);
		}
	}

	*max_error = min_t(s64, best, INT_MAX);
	return true;
}

/* An entry bears the number of the frame in which the device took the CRC, or a lower one. */
static void vgx_crc_handle(struct vgx_output *output)
{
	u32 frame = vgx_output_read(output, VGX_DISPLAY_CRC_FRAME);
	u32 crc = vgx_output_read(output, VGX_DISPLAY_CRC);
	u32 count = drm_crtc_accurate_vblank_count(&output->crtc);
	u32 age = vgx_output_read(output, VGX_DISPLAY_FRAME) - frame;

	/* If the two readings are of different frames, the next interrupt is on its way. */
	if (frame == READ_ONCE(output->crc_frame) ||
	    frame != vgx_output_read(output, VGX_DISPLAY_CRC_FRAME))
		return;

	WRITE_ONCE(output->crc_frame, frame);
	drm_crtc_add_crc_entry(&output->crtc, true, count - age, &crc);
}

void vgx_vblank_handle(struct vgx_output *output)
{
	drm_crtc_handle_vblank(&output->crtc);
	if (READ_ONCE(output->crc_enabled))
		vgx_crc_handle(output);
}

int vgx_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *count)
{
	if (source && strcmp(source, "auto"))
		return -EINVAL;

	*count = 1;
	return 0;
}

int vgx_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct vgx_output *output = crtc_to_vgx_output(crtc);
	bool enable = source;
	int ret;

	if (enable == output->crc_enabled)
		return 0;

	if (enable) {
		ret = drm_crtc_vblank_get(crtc);
		if (ret)
			return ret;

		/* What the device still holds is from an earlier reader. */
		WRITE_ONCE(output->crc_frame, vgx_output_read(output, VGX_DISPLAY_CRC_FRAME));
	} else {
		drm_crtc_vblank_put(crtc);
	}

	WRITE_ONCE(output->crc_enabled, enable);
	vgx_output_write(output, VGX_DISPLAY_CONTROL, enable ? VGX_DISPLAY_CONTROL_CRC : 0);
	return 0;
}
