// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Pinning
 *
 * A job may borrow tens of megabytes in every frame, and the CPU that pins them
 * is often emulated. So pages are pinned in batches and at once merged into
 * runs, at the price of one comparison each, and all later work is done by run
 * or by folio. sg_alloc_append_table_from_pages() would make two passes and
 * look into every struct page.
 */

#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "vgx_compat.h"
#include "vgx_pin.h"

#define VGX_PIN_BATCH		512UL
#define VGX_PIN_MIN_SEGMENTS	8U

static bool vgx_page_follows(struct scatterlist *sg, struct page *page)
{
	unsigned long last = page_to_pfn(sg_page(sg)) + (sg->length >> PAGE_SHIFT) - 1;
	struct page *pair[] = { pfn_to_page(last), page };

	return num_pages_contiguous(pair, ARRAY_SIZE(pair)) == ARRAY_SIZE(pair);
}

static int vgx_pin_append(struct sg_table *sgt, unsigned int *capacity, struct page *page,
			  unsigned int count)
{
	struct scatterlist *sg;

	if (sgt->orig_nents) {
		sg = &sgt->sgl[sgt->orig_nents - 1];
		if (vgx_page_follows(sg, page)) {
			sg->length += count << PAGE_SHIFT;
			return 0;
		}
	}

	if (sgt->orig_nents == *capacity) {
		*capacity = max(*capacity * 4, VGX_PIN_MIN_SEGMENTS);
		sg = kvrealloc(sgt->sgl, *capacity * sizeof(*sg), GFP_KERNEL_ACCOUNT);
		if (!sg)
			return -ENOMEM;
		sgt->sgl = sg;
	}

	sg = &sgt->sgl[sgt->orig_nents++];
	*sg = (struct scatterlist){};
	sg_set_page(sg, page, count << PAGE_SHIFT, 0);
	return 0;
}

/* Takes over the pins of all of @pages, even if it fails. */
static int vgx_pin_add_batch(struct sg_table *sgt, unsigned int *capacity, struct page **pages,
			     unsigned long count)
{
	struct page **end = pages + count;

	while (pages < end) {
		size_t run = num_pages_contiguous(pages, end - pages);
		int ret;

		ret = vgx_pin_append(sgt, capacity, *pages, run);
		if (ret) {
			unpin_user_pages(pages, end - pages);
			return ret;
		}
		pages += run;
	}

	return 0;
}

static int vgx_pin_pages(struct sg_table *sgt, unsigned long start, unsigned long left,
			 unsigned int gup_flags)
{
	struct page **batch __free(kfree) =
		kmalloc_array(min(left, VGX_PIN_BATCH), sizeof(*batch), GFP_KERNEL);
	unsigned int capacity = 0;

	if (!batch)
		return -ENOMEM;

	while (left) {
		int count, ret;

		count = pin_user_pages_fast(start, min(left, VGX_PIN_BATCH), gup_flags, batch);
		if (count == -ENOMEM || count == -EINTR)
			return count;
		if (count <= 0)
			return -EFAULT;

		ret = vgx_pin_add_batch(sgt, &capacity, batch, count);
		if (ret)
			return ret;

		start += (unsigned long)count << PAGE_SHIFT;
		left -= count;
		cond_resched();
	}

	sg_mark_end(&sgt->sgl[sgt->orig_nents - 1]);
	return 0;
}

static void vgx_unpin_pages(struct sg_table *sgt, bool dirty)
{
	struct scatterlist *sg;

	for (sg = sgt->sgl; sg < sgt->sgl + sgt->orig_nents; sg++)
		unpin_user_page_range_dirty_lock(sg_page(sg), sg->length >> PAGE_SHIFT, dirty);
	kvfree(sgt->sgl);
}

/**
 * vgx_pin_init() - Pin some of the current process's memory and map it for DMA
 * @pin: Receives the result.
 * @set: The device's mappings.
 * @start: Page aligned.
 * @size: Whole pages, at least one and less than 4 GiB.
 * @gup_flags: FOLL_WRITE and FOLL_LONGTERM, as needed.
 *
 * Return: Zero, -EFAULT for memory that cannot be pinned, or another errno.
 */
int vgx_pin_init(struct vgx_pin *pin, struct vgx_dma_set *set, unsigned long start, size_t size,
		 unsigned int gup_flags)
{
	int ret;

	pin->sgt = (struct sg_table){};
	pin->writable = gup_flags & FOLL_WRITE;

	ret = vgx_pin_pages(&pin->sgt, start, size >> PAGE_SHIFT, gup_flags);
	if (!ret)
		ret = vgx_dma_map(set, &pin->dma, &pin->sgt, pin->writable);
	if (ret)
		vgx_unpin_pages(&pin->sgt, false);
	return ret;
}

void vgx_pin_fini(struct vgx_pin *pin, struct vgx_dma_set *set)
{
	vgx_dma_unmap(set, &pin->dma);
	vgx_unpin_pages(&pin->sgt, pin->writable);
}
