// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Mappings
 *
 * A mapping keeps pages for as long as the device might reach them. The kernel
 * does not read streams, so that is longer than the jobs that list the mapping:
 * any job of the file may have cached its translations. When the last reference
 * goes, the entries are cleared and the addresses are free again. The pages
 * follow when the file's jobs that were then on the ring have left it.
 */

#include <linux/mm.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>

#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_drv.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"
#include "vgx_trace.h"

/* Whoever keeps pages alive pays for them. The user who made a pool has done so already. */
static u64 vgx_mapping_cost(struct vgx_client *client, struct vgx_pool *pool, u64 size)
{
	if (pool)
		size = pool->account == client->account ? 0 : vgx_pool_cost(pool);
	return sizeof(struct vgx_mapping) + size;
}

static struct vgx_mapping *vgx_mapping_alloc(struct vgx_client *client, struct vgx_pool *pool,
					     u64 size)
{
	struct vgx_mapping *mapping;
	struct vgx_charge charge;

	if (vgx_charge_init(&charge, client->account, vgx_mapping_cost(client, pool, size),
			    pool ? VGX_PURSE_QUOTA : VGX_PURSE_RANGES))
		return NULL;

	mapping = kzalloc(sizeof(*mapping), GFP_KERNEL_ACCOUNT);
	if (!mapping) {
		vgx_charge_fini(&charge);
		return NULL;
	}

	kref_init(&mapping->ref);
	mapping->client = vgx_client_get(client);
	mapping->vm = vgx_vm_get(client->vm);
	mapping->pool = pool;
	mapping->charge = charge;
	mapping->extent.size = size;
	return mapping;
}

static void vgx_mapping_free(struct vgx_mapping *mapping)
{
	struct vgx_client *client = mapping->client;

	vgx_vm_put(mapping->vm);
	vgx_charge_fini(&mapping->charge);
	kfree(mapping);
	vgx_client_put(client);
}

static void vgx_mapping_destroy(struct vgx_mapping *mapping)
{
	if (mapping->pool)
		drm_gem_object_put(vgx_pool_obj(mapping->pool));
	else
		vgx_pin_fini(&mapping->pin, &mapping->client->vgx->dma);
	vgx_mapping_free(mapping);
}

struct vgx_mapping *vgx_mapping_new_pool(struct vgx_client *client, struct vgx_pool *pool)
{
	struct vgx_mapping *mapping;
	int idx, ret = -ENODEV;

	mapping = vgx_mapping_alloc(client, pool, vgx_pool_obj(pool)->size);
	if (!mapping)
		return ERR_PTR(-ENOMEM);

	drm_gem_object_get(vgx_pool_obj(pool));
	mapping->extent.sgt = pool->sgt;
	mapping->extent.writable = !(pool->flags & DRM_VGX_POOL_READ_ONLY);
	mapping->extent.foreign = pool->flags & DRM_VGX_POOL_IMPORTED;

	if (drm_dev_enter(&client->vgx->drm, &idx)) {
		ret = vgx_vm_map(mapping->vm, &mapping->extent);
		drm_dev_exit(idx);
	}
	if (ret) {
		vgx_mapping_destroy(mapping);
		return ERR_PTR(ret);
	}

	trace_vgx_map(mapping);
	return mapping;
}

/* @range must have passed vgx_check_range(). */
struct vgx_mapping *vgx_mapping_new_range(struct vgx_client *client,
					  const struct drm_vgx_range *range)
{
	bool writable = range->flags & DRM_VGX_ACCESS_WRITE;
	struct vgx_mapping *mapping;
	int ret;

	mapping = vgx_mapping_alloc(client, NULL, range->size);
	if (!mapping)
		return ERR_PTR(-ENOMEM);

	ret = vgx_pin_init(&mapping->pin, &client->vgx->dma, range->pointer, range->size,
			   writable ? FOLL_WRITE : 0);
	if (ret) {
		vgx_mapping_free(mapping);
		return ERR_PTR(ret);
	}

	mapping->extent.sgt = &mapping->pin.sgt;
	mapping->extent.writable = writable;
	ret = vgx_vm_map_at(mapping->vm, &mapping->extent, range->address);
	if (ret) {
		vgx_mapping_destroy(mapping);
		return ERR_PTR(ret);
	}

	trace_vgx_map(mapping);
	return mapping;
}

static void vgx_mapping_destroy_work(struct work_struct *work)
{
	vgx_mapping_destroy(container_of(work, struct vgx_mapping, release.work));
}

static void vgx_mapping_release(struct kref *ref)
{
	struct vgx_mapping *mapping = container_of(ref, struct vgx_mapping, ref);
	struct vgx_device *vgx = mapping->client->vgx;

	trace_vgx_unmap(mapping);

	/* In this order, so that no job gets the old tag with a new mapping here. */
	vgx_vm_unmap(mapping->vm, &mapping->extent);
	vgx_queue_invalidate(vgx, mapping->vm);
	vgx_vm_free_addresses(mapping->vm, &mapping->extent);

	INIT_WORK(&mapping->release.work, vgx_mapping_destroy_work);
	if (!vgx_queue_defer(vgx, mapping->vm, &mapping->release))
		vgx_mapping_destroy(mapping);
}

/* It may sleep, and may take reservation locks. */
void vgx_mapping_put(struct vgx_mapping *mapping)
{
	kref_put(&mapping->ref, vgx_mapping_release);
}

static void vgx_mapping_release_work(struct work_struct *work)
{
	vgx_mapping_release(&container_of(work, struct vgx_mapping, release.work)->ref);
}

static void vgx_mapping_release_deferred(struct kref *ref)
{
	struct vgx_mapping *mapping = container_of(ref, struct vgx_mapping, ref);

	INIT_WORK(&mapping->release.work, vgx_mapping_release_work);
	queue_work(vgx_cleanup_wq, &mapping->release.work);
}

/* For any context. */
void vgx_mapping_put_deferred(struct vgx_mapping *mapping)
{
	kref_put(&mapping->ref, vgx_mapping_release_deferred);
}
