/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_DMA_H
#define VGX_DMA_H

#include <linux/dma-direction.h>
#include <linux/list.h>
#include <linux/rwsem.h>
#include <linux/scatterlist.h>
#include <linux/spinlock.h>

struct dma_buf;
struct dma_buf_attachment;

/**
 * struct vgx_dma_set - All of a device's DMA mappings
 * @dev: The device.
 * @revoke_lock: Read-held to map or unmap, write-held to revoke.
 * @revoked: Nothing is mapped, and nothing can be.
 * @list_lock: Guards @list between the readers of @revoke_lock.
 * @list: Of struct vgx_dma.
 */
struct vgx_dma_set {
	struct device *dev;
	struct rw_semaphore revoke_lock;
	bool revoked;
	spinlock_t list_lock; /* guards list */
	struct list_head list;
};

/**
 * struct vgx_dma - One DMA mapping
 * @link: In the set, until that is revoked.
 * @sgt: The segments. Those of a dma-buf go away when it is revoked, so read
 *	them only inside drm_dev_enter().
 * @attach: The attachment, for a dma-buf.
 * @dir: The direction.
 */
struct vgx_dma {
	struct list_head link;
	struct sg_table *sgt;
	struct dma_buf_attachment *attach;
	enum dma_data_direction dir;
};

void vgx_dma_set_init(struct vgx_dma_set *set, struct device *dev);
void vgx_dma_set_revoke(struct vgx_dma_set *set);
int vgx_dma_map(struct vgx_dma_set *set, struct vgx_dma *dma, struct sg_table *sgt, bool writable);
int vgx_dma_map_buf(struct vgx_dma_set *set, struct vgx_dma *dma, struct dma_buf *buf);
void vgx_dma_unmap(struct vgx_dma_set *set, struct vgx_dma *dma);

#endif
