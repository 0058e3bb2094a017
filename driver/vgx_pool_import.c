// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Pools that are another device's dma-bufs. The PRIME helpers stay attached
 * until the object is freed, which is too long: see vgx_dma.c.
 */

#include <linux/cred.h>
#include <linux/dma-buf.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include "vgx_client.h"
#include "vgx_drv.h"
#include "vgx_limits.h"
#include "vgx_pool.h"

static void vgx_pool_import_free(struct drm_gem_object *obj)
{
	struct vgx_pool *pool = to_vgx_pool(obj);

	if (pool->sgt)
		vgx_dma_unmap(&to_vgx(obj->dev)->dma, &pool->dma);

	vgx_pool_fini(pool);
	drm_gem_object_release(obj);
	dma_buf_put(pool->buf);
	kfree(pool);
}

/* The mapping becomes the exporter's, and holds the dma-buf instead of the pool. */
static int vgx_pool_import_mmap(struct drm_gem_object *obj, struct vm_area_struct *vma)
{
	int ret;

	vma->vm_private_data = NULL;
	vm_flags_set(vma, VM_DONTEXPAND);

	ret = dma_buf_mmap(to_vgx_pool(obj)->buf, vma, 0);
	if (!ret)
		drm_gem_object_put(obj);
	return ret;
}

static struct dma_buf *vgx_pool_import_export(struct drm_gem_object *obj, int flags)
{
	get_dma_buf(to_vgx_pool(obj)->buf);
	return to_vgx_pool(obj)->buf;
}

static const struct drm_gem_object_funcs vgx_pool_import_funcs = {
	.free = vgx_pool_import_free,
	.open = vgx_client_open_handle,
	.close = vgx_client_close_handle,
	.status = vgx_pool_status,
	.export = vgx_pool_import_export,
	.mmap = vgx_pool_import_mmap,
};

static int vgx_pool_import_populate(struct vgx_device *vgx, struct vgx_pool *pool)
{
	/* DRM does not say which file imports. */
	struct vgx_account *account = vgx_account_find(current_uid());
	int ret;

	if (!account)
		return -ENOMEM;

	ret = vgx_pool_init(pool, account, DRM_VGX_POOL_IMPORTED);
	vgx_account_put(account);
	if (ret)
		return ret;

	ret = vgx_dma_map_buf(&vgx->dma, &pool->dma, pool->buf);
	if (ret)
		return ret;

	pool->sgt = pool->dma.sgt;
	return drm_gem_create_mmap_offset(vgx_pool_obj(pool));
}

struct drm_gem_object *vgx_pool_import(struct drm_device *drm, struct dma_buf *buf)
{
	struct drm_gem_object *obj;
	struct vgx_pool *pool;
	int ret;

	/* Without gem_prime_import_sg_table, this finds only the device's own pools. */
	obj = drm_gem_prime_import(drm, buf);
	if (!IS_ERR(obj))
		return obj;

	if (!buf->size || !PAGE_ALIGNED(buf->size) || buf->size > VGX_MAX_POOL_SIZE)
		return ERR_PTR(-EINVAL);

	pool = kzalloc(sizeof(*pool), GFP_KERNEL_ACCOUNT);
	if (!pool)
		return ERR_PTR(-ENOMEM);

	get_dma_buf(buf);
	pool->buf = buf;
	obj = vgx_pool_obj(pool);
	obj->funcs = &vgx_pool_import_funcs;
	obj->resv = buf->resv;
	drm_gem_private_object_init(drm, obj, buf->size);

	ret = vgx_pool_import_populate(to_vgx(drm), pool);
	if (ret) {
		drm_gem_object_put(obj);
		return ERR_PTR(ret);
	}

	return obj;
}
