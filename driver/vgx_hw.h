/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_HW_H
#define VGX_HW_H

#include <linux/io.h>

#include "vgx_drv.h"
#include "vgx_regs.h"

#define VGX_IRQ_ALL		(VGX_IRQ_DONE | VGX_IRQ_FAULT | VGX_IRQ_HALT)
#define VGX_DUMPED_REGS		18

/**
 * struct vgx_reg - A register, for people to read
 * @name: Without the VGX_REG_.
 * @offset: In the BAR.
 */
struct vgx_reg {
	const char *name;
	u32 offset;
};

extern const struct vgx_reg vgx_dumped_regs[VGX_DUMPED_REGS];

static inline u32 vgx_read(struct vgx_device *vgx, u32 reg)
{
	return readl(vgx->regs + reg);
}

static inline void vgx_write(struct vgx_device *vgx, u32 reg, u32 value)
{
	writel(value, vgx->regs + reg);
}

static inline bool vgx_can_yield(struct vgx_device *vgx)
{
	return vgx->features & VGX_FEATURE_YIELD && !READ_ONCE(vgx->inject.no_yield);
}

int vgx_hw_init(struct vgx_device *vgx);
int vgx_hw_reset(struct vgx_device *vgx);
void vgx_hw_start(struct vgx_device *vgx);

#endif
