// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Address spaces
 *
 * Each open file has one. The driver places pools in its lower half, each with
 * an unmapped page after it so that an overrun faults. The upper half is the
 * window, where userspace places ranges: a stream has to name their addresses
 * before the kernel has seen it.
 */

#include <kunit/visibility.h>
#include <linux/slab.h>

#include "vgx_limits.h"
#include "vgx_vm.h"

/* @set and @account must outlive the result. */
struct vgx_vm *vgx_vm_new(struct vgx_dma_set *set, struct vgx_account *account)
{
	struct vgx_vm *vm;
	int ret;

	vm = kzalloc(sizeof(*vm), GFP_KERNEL_ACCOUNT);
	if (!vm)
		return ERR_PTR(-ENOMEM);

	ret = vgx_pgtable_init(&vm->pgtable, set, account);
	if (ret) {
		kfree(vm);
		return ERR_PTR(ret);
	}

	kref_init(&vm->ref);
	mutex_init(&vm->lock);
	drm_mm_init(&vm->mm, VGX_POOLS_START, VGX_ADDRESS_END - VGX_POOLS_START);
	return vm;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_new);

static void vgx_vm_release(struct kref *ref)
{
	struct vgx_vm *vm = container_of(ref, struct vgx_vm, ref);

	drm_mm_takedown(&vm->mm);
	mutex_destroy(&vm->lock);
	vgx_pgtable_fini(&vm->pgtable);
	kfree(vm);
}

void vgx_vm_put(struct vgx_vm *vm)
{
	kref_put(&vm->ref, vgx_vm_release);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_put);

static int vgx_vm_populate(struct vgx_vm *vm, struct vgx_extent *extent)
{
	int ret;

	ret = vgx_pgtable_map(&vm->pgtable, extent->node.start, extent->size, extent->sgt,
			      extent->writable);
	if (ret)
		vgx_vm_free_addresses(vm, extent);
	return ret;
}

/* Maps a pool's memory at the lowest address with room, which needs the fewest tables. */
int vgx_vm_map(struct vgx_vm *vm, struct vgx_extent *extent)
{
	int ret;

	mutex_lock(&vm->lock);
	ret = drm_mm_insert_node_in_range(&vm->mm, &extent->node, extent->size + PAGE_SIZE, 0, 0,
					  VGX_POOLS_START, VGX_WINDOW_START, DRM_MM_INSERT_LOW);
	mutex_unlock(&vm->lock);

	return ret ?: vgx_vm_populate(vm, extent);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_map);

/* Maps a range at an address that vgx_check_range() has passed. */
int vgx_vm_map_at(struct vgx_vm *vm, struct vgx_extent *extent, u64 address)
{
	int ret;

	extent->node.start = address;
	extent->node.size = extent->size;

	mutex_lock(&vm->lock);
	ret = drm_mm_reserve_node(&vm->mm, &extent->node);
	mutex_unlock(&vm->lock);

	return ret ? -EBUSY : vgx_vm_populate(vm, extent);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_map_at);

/* The addresses stay taken until vgx_vm_free_addresses(). */
void vgx_vm_unmap(struct vgx_vm *vm, struct vgx_extent *extent)
{
	vgx_pgtable_unmap(&vm->pgtable, extent->node.start, extent->size);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_unmap);

void vgx_vm_free_addresses(struct vgx_vm *vm, struct vgx_extent *extent)
{
	guard(mutex)(&vm->lock);
	drm_mm_remove_node(&extent->node);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_free_addresses);

/* Copies from the extent that holds @address. Returns how many bytes there were. */
size_t vgx_vm_read(struct vgx_vm *vm, u64 address, void *buffer, size_t size)
{
	struct drm_mm_node *node;

	if (address >= VGX_ADDRESS_END)
		return 0;

	guard(mutex)(&vm->lock);

	drm_mm_for_each_node_in_range(node, &vm->mm, address, address + 1) {
		struct vgx_extent *extent = container_of(node, struct vgx_extent, node);
		u64 offset = address - node->start;

		if (!extent->foreign && offset < extent->size)
			return sg_pcopy_to_buffer(extent->sgt->sgl, extent->sgt->orig_nents, buffer,
						  min_t(u64, size, extent->size - offset), offset);
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_vm_read);
