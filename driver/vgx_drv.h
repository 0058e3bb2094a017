/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_DRV_H
#define VGX_DRV_H

#include <linux/xarray.h>

#include <drm/drm_device.h>

#include "vgx_coredump.h"
#include "vgx_dma.h"
#include "vgx_queue.h"

/**
 * struct vgx_inject - Faults to inject
 * @hang: How many of the next jobs stall until the device is reset.
 * @fault: How many have their streams moved to an unmapped address.
 * @lost_irq: How many end without an interrupt.
 * @no_yield: The device is treated as one without VGX_FEATURE_YIELD.
 */
struct vgx_inject {
	atomic_t hang;
	atomic_t fault;
	atomic_t lost_irq;
	bool no_yield;
};

/**
 * struct vgx_device - One PCI function
 * @drm: The DRM device, which outlives the binding while clients hold it.
 * @regs: The registers, while the driver is bound.
 * @version: VGX_REG_VERSION.
 * @features: VGX_REG_FEATURES.
 * @dma: The DMA mappings.
 * @pools: Every struct vgx_pool, by its number.
 * @queue: The jobs that can run, and the ring.
 * @coredump: For failed jobs.
 * @inject: Set through debugfs.
 * @output: The display, or NULL if the device has none.
 */
struct vgx_device {
	struct drm_device drm;
	void __iomem *regs;
	u32 version;
	u32 features;
	struct vgx_dma_set dma;
	struct xarray pools;
	struct vgx_queue queue;
	struct vgx_coredump coredump;
	struct vgx_inject inject;
	struct vgx_output *output;
};

static inline struct vgx_device *to_vgx(struct drm_device *drm)
{
	return container_of(drm, struct vgx_device, drm);
}

/*
 * Does what the paths that signal fences may not: sleep, allocate, take a
 * reservation lock, or drop the last reference to a device or to the module.
 */
extern struct workqueue_struct *vgx_cleanup_wq;

#ifdef CONFIG_DEBUG_FS
void vgx_debugfs_init(struct vgx_device *vgx);
#else
static inline void vgx_debugfs_init(struct vgx_device *vgx) { }
#endif

#endif
