// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: DIRTYFB
 *
 * The display must not read a framebuffer's damage before the jobs that draw it
 * have ended. An X server reports damage right after it has submitted them, and
 * if it waited, so would all its clients. A worker waits in its place, and makes
 * one commit of what has gathered meanwhile.
 */

#include <linux/dma-resv.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "vgx_drv.h"
#include "vgx_output.h"

/* Half a frame at the usual rate. */
#define VGX_DAMAGE_DELAY_MS	8

static void vgx_damage_work(struct work_struct *work)
{
	struct vgx_output *output = container_of(work, struct vgx_output, damage_work.work);
	struct drm_framebuffer *fb;
	struct drm_clip_rect clip;

	scoped_guard(spinlock_irq, &output->lock) {
		fb = output->damaged;
		clip = output->damage;
		output->damaged = NULL;
	}

	drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, &clip, 1);
	drm_framebuffer_put(fb);
}

static void vgx_clip_include(struct drm_clip_rect *clip, const struct drm_clip_rect *other)
{
	clip->x1 = min(clip->x1, other->x1);
	clip->y1 = min(clip->y1, other->y1);
	clip->x2 = max(clip->x2, other->x2);
	clip->y2 = max(clip->y2, other->y2);
}

/* The worker serves one framebuffer at a time. */
static bool vgx_damage_postpone(struct drm_framebuffer *fb, const struct drm_clip_rect *clips,
				unsigned int count)
{
	struct vgx_output *output = to_vgx(fb->dev)->output;
	struct drm_clip_rect bounds = { 0, 0, fb->width, fb->height };
	unsigned int i;

	if (count)
		bounds = clips[0];
	for (i = 1; i < count; i++)
		vgx_clip_include(&bounds, &clips[i]);

	guard(spinlock_irq)(&output->lock);

	if (output->regs && !output->damaged) {
		drm_framebuffer_get(fb);
		output->damaged = fb;
		output->damage = bounds;
		schedule_delayed_work(&output->damage_work, msecs_to_jiffies(VGX_DAMAGE_DELAY_MS));
	}
	if (output->damaged != fb)
		return false;

	vgx_clip_include(&output->damage, &bounds);
	return true;
}

int vgx_damage_report(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		      unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	if (!dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE) &&
	    vgx_damage_postpone(fb, clips, count))
		return 0;

	return drm_atomic_helper_dirtyfb(fb, file, flags, color, clips, count);
}

void vgx_damage_init(struct vgx_output *output)
{
	INIT_DELAYED_WORK(&output->damage_work, vgx_damage_work);
}
