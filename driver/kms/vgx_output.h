/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_OUTPUT_H
#define VGX_OUTPUT_H

#include <linux/io.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "vgx_display.h"
#include "vgx_kms_compat.h"

/**
 * struct vgx_output - The display
 * @planes: By enum vgx_plane_index.
 * @crtc: The one CRTC.
 * @encoder: Does nothing.
 * @connector: Stands for the host's window.
 * @resize_work: Tells the clients of a new preferred size.
 * @crc_enabled: debugfs wants CRCs.
 * @crc_frame: The device's frame of the last CRC. The interrupt handler's.
 * @last_frame: The device's frame count when it was last read. Under DRM's
 *	vblank_time_lock.
 * @damage_work: Commits @damage once the jobs that draw it have ended.
 * @lock: Guards the rest. No lock of the driver is taken inside it.
 * @damaged: A reference to the framebuffer that @damage_work is due for, or NULL.
 * @damage: The part of it.
 * @regs: The registers, or NULL once the display has been stopped for good.
 */
struct vgx_output {
	struct drm_plane planes[VGX_PLANE_COUNT];
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct work_struct resize_work;
	bool crc_enabled;
	u32 crc_frame;
	u32 last_frame;
	struct delayed_work damage_work;
	spinlock_t lock; /* guards the rest */
	struct drm_framebuffer *damaged;
	struct drm_clip_rect damage;
	void __iomem *regs;
};

static inline struct vgx_output *crtc_to_vgx_output(struct drm_crtc *crtc)
{
	return container_of(crtc, struct vgx_output, crtc);
}

/* Leaves @value alone, and returns false, if the display has been stopped. */
static inline bool vgx_output_try_read(struct vgx_output *output, u32 reg, u32 *value)
{
	guard(spinlock_irqsave)(&output->lock);

	if (output->regs)
		*value = readl(output->regs + reg);
	return output->regs;
}

static inline u32 vgx_output_read(struct vgx_output *output, u32 reg)
{
	u32 value = 0;

	vgx_output_try_read(output, reg, &value);
	return value;
}

static inline void vgx_output_write(struct vgx_output *output, u32 reg, u32 value)
{
	guard(spinlock_irqsave)(&output->lock);

	if (output->regs)
		writel(value, output->regs + reg);
}

/* vgx_connector.c */
int vgx_connector_init(struct drm_device *drm, struct vgx_output *output);

/* vgx_crtc.c */
int vgx_crtc_init(struct drm_device *drm, struct vgx_output *output);
enum drm_mode_status vgx_mode_valid(struct drm_device *drm, const struct drm_display_mode *mode);

/* vgx_damage.c */
void vgx_damage_init(struct vgx_output *output);
int vgx_damage_report(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		      unsigned int color, struct drm_clip_rect *clips, unsigned int count);

/* vgx_plane.c */
int vgx_planes_init(struct drm_device *drm, struct vgx_output *output);

/* vgx_vblank.c */
#define VGX_DISPLAY_IRQ_ALWAYS	(VGX_DISPLAY_IRQ_RESIZE | VGX_DISPLAY_IRQ_FAULT)

int vgx_vblank_enable(struct drm_crtc *crtc);
void vgx_vblank_disable(struct drm_crtc *crtc);
u32 vgx_vblank_counter(struct drm_crtc *crtc);
bool vgx_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void vgx_vblank_handle(struct vgx_output *output);
int vgx_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *count);
int vgx_crc_set_source(struct drm_crtc *crtc, const char *source);

#endif
