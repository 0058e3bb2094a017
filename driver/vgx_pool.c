// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Pools
 *
 * A pool gets all of its pages, and their DMA mapping, when it is made, and
 * keeps them until it is freed. So submitting a job never has to bring memory
 * in. There are three kinds: shmem that the driver allocates, the caller's own
 * pages, and dma-bufs of other devices.
 */

#include <linux/dma-resv.h>

#include <drm/drm_file.h>
#include <drm/drm_print.h>
#include <drm/drm_utils.h>

#include "vgx_client.h"
#include "vgx_drv.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"

/* The extra page stands for the object, its inode and its lists of pages. */
u64 vgx_pool_cost(struct vgx_pool *pool)
{
	return (u64)vgx_pool_obj(pool)->size + PAGE_SIZE;
}

/* Charges for a new pool, before it has any pages, and numbers it. */
int vgx_pool_init(struct vgx_pool *pool, struct vgx_account *account, u32 flags)
{
	struct vgx_device *vgx = to_vgx(vgx_pool_obj(pool)->dev);
	int ret;
	u32 id;

	ret = vgx_account_charge(account, vgx_pool_cost(pool));
	if (ret)
		return ret;

	pool->flags = flags;
	pool->account = vgx_account_get(account);

	/* A call that fails may still write a number, which another pool then gets. */
	ret = xa_alloc(&vgx->pools, &id, pool, xa_limit_32b, GFP_KERNEL);
	if (!ret)
		pool->id = id;
	return ret;
}

/* Undoes as much as vgx_pool_init() did, even if it failed. */
void vgx_pool_fini(struct vgx_pool *pool)
{
	struct drm_device *drm = vgx_pool_obj(pool)->dev;

	if (pool->id)
		drm_WARN_ON(drm, xa_erase(&to_vgx(drm)->pools, pool->id) != pool);

	if (pool->account) {
		vgx_account_uncharge(pool->account, vgx_pool_cost(pool));
		vgx_account_put(pool->account);
	}
}

/* Gives @file a handle of a new pool. */
int vgx_pool_publish(struct vgx_pool *pool, struct drm_file *file, __u32 *handle, __u64 *address)
{
	struct vgx_client *client = file->driver_priv;
	struct vgx_mapping *mapping;
	int ret;

	mutex_lock(&client->handle_lock);
	ret = drm_gem_handle_create(file, vgx_pool_obj(pool), handle);
	mutex_unlock(&client->handle_lock);
	if (ret)
		return ret;

	/* Another thread may have guessed the handle and closed it. */
	mapping = vgx_client_find_mapping(file, *handle);
	if (!mapping)
		return -ENOENT;

	*address = mapping->extent.node.start;
	vgx_mapping_put(mapping);
	return 0;
}

enum drm_gem_object_status vgx_pool_status(struct drm_gem_object *obj)
{
	return DRM_GEM_OBJECT_RESIDENT;
}

int vgx_ioctl_pool_info(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_vgx_pool_info *args = data;
	struct vgx_mapping *mapping;

	mapping = vgx_client_find_mapping(file, args->handle);
	if (!mapping)
		return -ENOENT;

	args->flags = mapping->pool->flags;
	args->size = mapping->extent.size;
	args->address = mapping->extent.node.start;
	args->mmap_offset = drm_vma_node_offset_addr(&vgx_pool_obj(mapping->pool)->vma_node);

	vgx_mapping_put(mapping);
	return 0;
}

int vgx_ioctl_pool_wait(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_vgx_pool_wait *args = data;
	struct drm_gem_object *obj;
	long ret;

	if (args->flags & ~DRM_VGX_ACCESS_WRITE)
		return -EINVAL;

	obj = drm_gem_object_lookup(file, args->handle);
	if (!obj)
		return -ENOENT;

	ret = dma_resv_wait_timeout(obj->resv, dma_resv_usage_rw(args->flags), true,
				    drm_timeout_abs_to_jiffies(max(args->deadline_ns, 0)));
	drm_gem_object_put(obj);

	return ret ? min(ret, 0) : -ETIME;
}
