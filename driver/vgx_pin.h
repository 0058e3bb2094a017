/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_PIN_H
#define VGX_PIN_H

#include <linux/scatterlist.h>

#include "vgx_dma.h"

/**
 * struct vgx_pin - User pages, pinned and mapped for DMA
 * @sgt: One segment for each physically contiguous run, in one flat array.
 * @dma: Their mapping.
 * @writable: The device may write to them.
 */
struct vgx_pin {
	struct sg_table sgt;
	struct vgx_dma dma;
	bool writable;
};

int vgx_pin_init(struct vgx_pin *pin, struct vgx_dma_set *set, unsigned long start, size_t size,
		 unsigned int gup_flags);
void vgx_pin_fini(struct vgx_pin *pin, struct vgx_dma_set *set);

#endif
