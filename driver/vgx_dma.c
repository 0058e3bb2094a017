// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: DMA mappings
 *
 * Clients keep their pools and page tables after the driver is unbound, but a
 * DMA mapping may not outlive the binding: the IOMMU domain goes with it. So
 * every mapping is made here, and unbinding revokes those that are left. The
 * pages stay with their owners.
 *
 * The CPU and the device share these pages without handing them over. Probing
 * makes sure that nothing bounces, so nothing is ever synced.
 */

#include <kunit/visibility.h>
#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>

#include "vgx_dma.h"
#include "vgx_regs.h"

void vgx_dma_set_init(struct vgx_dma_set *set, struct device *dev)
{
	set->dev = dev;
	set->revoked = false;
	init_rwsem(&set->revoke_lock);
	spin_lock_init(&set->list_lock);
	INIT_LIST_HEAD(&set->list);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_dma_set_init);

static void vgx_dma_add(struct vgx_dma_set *set, struct vgx_dma *dma)
{
	spin_lock(&set->list_lock);
	list_add(&dma->link, &set->list);
	spin_unlock(&set->list_lock);
}

static void vgx_dma_undo(struct vgx_dma_set *set, struct vgx_dma *dma)
{
	if (dma->attach) {
		dma_buf_unmap_attachment_unlocked(dma->attach, dma->sgt, dma->dir);
		dma_buf_detach(dma->attach->dmabuf, dma->attach);
	} else {
		dma_unmap_sgtable(set->dev, dma->sgt, dma->dir, DMA_ATTR_SKIP_CPU_SYNC);
	}
}

/* @sgt stays the caller's. Fails with -ENODEV once the set is revoked. */
int vgx_dma_map(struct vgx_dma_set *set, struct vgx_dma *dma, struct sg_table *sgt, bool writable)
{
	int ret;

	guard(rwsem_read)(&set->revoke_lock);

	if (set->revoked)
		return -ENODEV;

	dma->sgt = sgt;
	dma->attach = NULL;
	dma->dir = writable ? DMA_BIDIRECTIONAL : DMA_TO_DEVICE;
	ret = dma_map_sgtable(set->dev, sgt, dma->dir, DMA_ATTR_SKIP_CPU_SYNC);
	if (ret)
		return ret;

	vgx_dma_add(set, dma);
	return 0;
}

static bool vgx_dma_is_whole_pages(struct sg_table *sgt, size_t size)
{
	struct scatterlist *sg;
	unsigned int i;
	u64 total = 0;

	for_each_sgtable_dma_sg(sgt, sg, i) {
		if (!IS_ALIGNED(sg_dma_address(sg) | sg_dma_len(sg), VGX_PAGE_SIZE))
			return false;
		total += sg_dma_len(sg);
	}

	return total >= size;
}

/* The caller keeps a reference to @buf until it has called vgx_dma_unmap(). */
int vgx_dma_map_buf(struct vgx_dma_set *set, struct vgx_dma *dma, struct dma_buf *buf)
{
	guard(rwsem_read)(&set->revoke_lock);

	if (set->revoked)
		return -ENODEV;

	dma->dir = DMA_BIDIRECTIONAL;
	dma->attach = dma_buf_attach(buf, set->dev);
	if (IS_ERR(dma->attach))
		return PTR_ERR(dma->attach);

	dma->sgt = dma_buf_map_attachment_unlocked(dma->attach, dma->dir);
	if (IS_ERR(dma->sgt)) {
		dma_buf_detach(buf, dma->attach);
		return PTR_ERR(dma->sgt);
	}

	if (!vgx_dma_is_whole_pages(dma->sgt, buf->size)) {
		vgx_dma_undo(set, dma);
		return -EINVAL;
	}

	vgx_dma_add(set, dma);
	return 0;
}

void vgx_dma_unmap(struct vgx_dma_set *set, struct vgx_dma *dma)
{
	guard(rwsem_read)(&set->revoke_lock);

	if (set->revoked)
		return;

	spin_lock(&set->list_lock);
	list_del(&dma->link);
	spin_unlock(&set->list_lock);
	vgx_dma_undo(set, dma);
}

/* The device must have stopped for good. */
void vgx_dma_set_revoke(struct vgx_dma_set *set)
{
	struct vgx_dma *dma, *next;

	guard(rwsem_write)(&set->revoke_lock);

	set->revoked = true;
	list_for_each_entry_safe(dma, next, &set->list, link) {
		list_del(&dma->link);
		vgx_dma_undo(set, dma);
		cond_resched();
	}
}
EXPORT_SYMBOL_IF_KUNIT(vgx_dma_set_revoke);
