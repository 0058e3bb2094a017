// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Pools that the driver allocates. */

#include <linux/mm.h>
#include <linux/slab.h>

#include "vgx_args.h"
#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_drv.h"
#include "vgx_pool.h"

/* Page faults are dear on an emulated CPU, and pools are mostly filled in order. */
#define VGX_FAULT_AROUND_PAGES	16

/*
 * Unlike the helpers' handler this needs no lock, since the pages never leave,
 * and it finds the right page in a mapping that munmap() has split.
 */
static vm_fault_t vgx_pool_shmem_fault(struct vm_fault *vmf)
{
	struct vm_area_struct *vma = vmf->vma;
	struct drm_gem_object *obj = vma->vm_private_data;
	pgoff_t index = vmf->pgoff - drm_vma_node_start(&obj->vma_node);
	struct page **pages = to_vgx_pool(obj)->shmem.pages;
	unsigned long i, count;
	vm_fault_t ret;

	if (index >= obj->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	count = min3(VGX_FAULT_AROUND_PAGES - index % VGX_FAULT_AROUND_PAGES,
		     (obj->size >> PAGE_SHIFT) - index, (vma->vm_end - vmf->address) >> PAGE_SHIFT);

	ret = vmf_insert_pfn(vma, vmf->address, page_to_pfn(pages[index]));
	for (i = 1; i < count && ret == VM_FAULT_NOPAGE; i++)
		if (vmf_insert_pfn(vma, vmf->address + i * PAGE_SIZE,
				   page_to_pfn(pages[index + i])) != VM_FAULT_NOPAGE)
			break;

	return ret;
}

static const struct vm_operations_struct vgx_pool_shmem_vm_ops = {
	.fault = vgx_pool_shmem_fault,
	.open = drm_gem_vm_open,
	.close = drm_gem_vm_close,
};

/* The device is coherent, so the mapping is cached. */
static int vgx_pool_shmem_mmap(struct drm_gem_object *obj, struct vm_area_struct *vma)
{
	if (vma_is_cow_mapping(vma))
		return -EINVAL;

	vm_flags_set(vma, VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_page_prot = vm_get_page_prot(vma->vm_flags);
	return 0;
}

static void vgx_pool_shmem_free(struct drm_gem_object *obj)
{
	struct vgx_pool *pool = to_vgx_pool(obj);

	if (pool->sgt) {
		vgx_dma_unmap(&to_vgx(obj->dev)->dma, &pool->dma);
		sg_free_table(pool->sgt);
		kfree(pool->sgt);
	}

	if (pool->shmem.pages)
		drm_gem_shmem_unpin(&pool->shmem);

	vgx_pool_fini(pool);
	drm_gem_shmem_free(&pool->shmem);
}

static const struct drm_gem_object_funcs vgx_pool_shmem_funcs = {
	.free = vgx_pool_shmem_free,
	.open = vgx_client_open_handle,
	.close = vgx_client_close_handle,
	.status = vgx_pool_status,
	.print_info = drm_gem_shmem_object_print_info,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = vgx_pool_shmem_mmap,
	.vm_ops = &vgx_pool_shmem_vm_ops,
};

struct drm_gem_object *vgx_pool_shmem_create_object(struct drm_device *drm, size_t size)
{
	struct vgx_pool *pool = kzalloc(sizeof(*pool), GFP_KERNEL_ACCOUNT);

	if (!pool)
		return ERR_PTR(-ENOMEM);

	vgx_pool_obj(pool)->funcs = &vgx_pool_shmem_funcs;
	return vgx_pool_obj(pool);
}

/* drm_gem_shmem_get_pages_sgt() would make a DMA mapping that cannot be revoked. */
static int vgx_pool_shmem_populate(struct vgx_device *vgx, struct vgx_pool *pool)
{
	struct sg_table *sgt;
	int ret;

	ret = drm_gem_shmem_pin(&pool->shmem);
	if (ret)
		return ret;

	sgt = drm_gem_shmem_get_sg_table(&pool->shmem);
	if (IS_ERR(sgt))
		return PTR_ERR(sgt);

	ret = vgx_dma_map(&vgx->dma, &pool->dma, sgt, !(pool->flags & DRM_VGX_POOL_READ_ONLY));
	if (ret) {
		sg_free_table(sgt);
		kfree(sgt);
		return ret;
	}

	pool->sgt = sgt;
	return 0;
}

int vgx_ioctl_pool_create(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct drm_vgx_pool_create *args = data;
	struct drm_gem_shmem_object *shmem;
	struct vgx_pool *pool;
	int ret;

	ret = vgx_check_pool_create(args);
	if (ret)
		return ret;

	/* shmem reports a failure to allocate an inode as -ENOSPC. */
	shmem = drm_gem_shmem_create(drm, args->size);
	if (IS_ERR(shmem))
		return -ENOMEM;

	pool = to_vgx_pool(&shmem->base);
	ret = vgx_pool_init(pool, client->account, args->flags);
	if (ret)
		goto out_put;

	ret = vgx_pool_shmem_populate(client->vgx, pool);
	if (ret)
		goto out_put;

	ret = vgx_pool_publish(pool, file, &args->handle, &args->address);
	if (ret)
		goto out_put;

	args->size = shmem->base.size;
	args->mmap_offset = drm_vma_node_offset_addr(&shmem->base.vma_node);

out_put:
	drm_gem_object_put(&shmem->base);
	return ret;
}
