/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_VM_H
#define VGX_VM_H

#include <linux/kref.h>
#include <linux/mutex.h>

#include <drm/drm_mm.h>

#include "vgx_pgtable.h"

/**
 * struct vgx_extent - Memory at a device address
 * @node: The addresses, and for a pool the unmapped page that follows them.
 * @sgt: The memory, mapped for DMA.
 * @size: Its size in bytes.
 * @writable: The device may write to it.
 * @foreign: It is another driver's, so the pages of @sgt are not ours to read.
 */
struct vgx_extent {
	struct drm_mm_node node;
	struct sg_table *sgt;
	u64 size;
	bool writable;
	bool foreign;
};

/**
 * struct vgx_vm - A device address space
 * @ref: Held by the client while it can have jobs, and by each mapping.
 * @lock: Guards @mm. Nothing is allocated under it, so recovery may take it.
 * @mm: Of struct vgx_extent.
 * @pgtable: The page tables.
 * @tlb_tag: For the next job, or zero if that needs a new one. Under the queue's
 *	lock.
 */
struct vgx_vm {
	struct kref ref;
	struct mutex lock; /* guards mm */
	struct drm_mm mm;
	struct vgx_pgtable pgtable;
	u64 tlb_tag;
};

struct vgx_vm *vgx_vm_new(struct vgx_dma_set *set, struct vgx_account *account);
void vgx_vm_put(struct vgx_vm *vm);
int vgx_vm_map(struct vgx_vm *vm, struct vgx_extent *extent);
int vgx_vm_map_at(struct vgx_vm *vm, struct vgx_extent *extent, u64 address);
void vgx_vm_unmap(struct vgx_vm *vm, struct vgx_extent *extent);
void vgx_vm_free_addresses(struct vgx_vm *vm, struct vgx_extent *extent);
size_t vgx_vm_read(struct vgx_vm *vm, u64 address, void *buffer, size_t size);

static inline struct vgx_vm *vgx_vm_get(struct vgx_vm *vm)
{
	kref_get(&vm->ref);
	return vm;
}

#endif
