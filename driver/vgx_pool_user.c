// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Pools of the caller's own pages. A pool is the pages, not the addresses that
 * they had: munmap() and mremap() do not touch it, and after fork() the child
 * has a copy and the parent keeps the pinned pages.
 */

#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "vgx_args.h"
#include "vgx_client.h"
#include "vgx_drv.h"
#include "vgx_pool.h"

static void vgx_pool_user_free(struct drm_gem_object *obj)
{
	struct vgx_pool *pool = to_vgx_pool(obj);

	if (pool->sgt) {
		vgx_pin_fini(&pool->pin, &to_vgx(obj->dev)->dma);
		vgx_memlock_uncharge(&pool->memlock);
	}

	vgx_pool_fini(pool);
	drm_gem_object_release(obj);
	kfree(pool);
}

static struct dma_buf *vgx_pool_user_export(struct drm_gem_object *obj, int flags)
{
	return ERR_PTR(-EPERM);
}

static const struct drm_gem_object_funcs vgx_pool_user_funcs = {
	.free = vgx_pool_user_free,
	.open = vgx_client_open_handle,
	.close = vgx_client_close_handle,
	.status = vgx_pool_status,
	.export = vgx_pool_user_export,
};

static int vgx_pool_user_populate(struct vgx_device *vgx, struct vgx_pool *pool,
				  unsigned long start)
{
	unsigned int write = pool->flags & DRM_VGX_POOL_READ_ONLY ? 0 : FOLL_WRITE;
	size_t size = vgx_pool_obj(pool)->size;
	int ret;

	ret = vgx_memlock_charge(&pool->memlock, capable(CAP_IPC_LOCK) ? NULL : current_user(),
				 current->mm, size >> PAGE_SHIFT,
				 rlimit(RLIMIT_MEMLOCK) >> PAGE_SHIFT);
	if (ret)
		return ret;

	ret = vgx_pin_init(&pool->pin, &vgx->dma, start, size, FOLL_LONGTERM | write);
	if (ret) {
		vgx_memlock_uncharge(&pool->memlock);
		return ret;
	}

	pool->sgt = &pool->pin.sgt;
	return 0;
}

int vgx_ioctl_pool_lock(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct drm_vgx_pool_lock *args = data;
	struct drm_gem_object *obj;
	struct vgx_pool *pool;
	int ret;

	ret = vgx_check_pool_lock(args);
	if (ret)
		return ret;

	pool = kzalloc(sizeof(*pool), GFP_KERNEL_ACCOUNT);
	if (!pool)
		return -ENOMEM;

	obj = vgx_pool_obj(pool);
	obj->funcs = &vgx_pool_user_funcs;
	drm_gem_private_object_init(drm, obj, args->size);

	ret = vgx_pool_init(pool, client->account, args->flags | DRM_VGX_POOL_USER);
	if (ret)
		goto out_put;

	ret = vgx_pool_user_populate(client->vgx, pool, args->pointer);
	if (ret)
		goto out_put;

	ret = vgx_pool_publish(pool, file, &args->handle, &args->address);

out_put:
	drm_gem_object_put(obj);
	return ret;
}
