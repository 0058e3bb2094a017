/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_POOL_H
#define VGX_POOL_H

#include <drm/drm_gem_shmem_helper.h>

#include "vgx_account.h"
#include "vgx_drm.h"
#include "vgx_pin.h"

/**
 * struct vgx_pool - A GEM object whose pages stay locked while it lives
 * @shmem: The object. Only a pool that the driver allocated uses more of it than
 *	its base. It comes first, because the helpers free it.
 * @id: Its number in the device, or zero until vgx_pool_init() succeeds.
 * @flags: DRM_VGX_POOL_*.
 * @account: A reference to the account that pays for it.
 * @sgt: The pages, once they are mapped for DMA.
 * @dma: The mapping of an allocated or imported pool.
 * @buf: A reference to the dma-buf of an imported pool.
 * @pin: The pages of a user pool.
 * @memlock: The charge for them.
 */
struct vgx_pool {
	struct drm_gem_shmem_object shmem;
	u32 id;
	u32 flags;
	struct vgx_account *account;
	struct sg_table *sgt;
	union {
		struct {
			struct vgx_dma dma;
			struct dma_buf *buf;
		};
		struct {
			struct vgx_pin pin;
			struct vgx_memlock memlock;
		};
	};
};

static inline struct vgx_pool *to_vgx_pool(struct drm_gem_object *obj)
{
	return container_of(obj, struct vgx_pool, shmem.base);
}

static inline struct drm_gem_object *vgx_pool_obj(struct vgx_pool *pool)
{
	return &pool->shmem.base;
}

u64 vgx_pool_cost(struct vgx_pool *pool);
int vgx_pool_init(struct vgx_pool *pool, struct vgx_account *account, u32 flags);
void vgx_pool_fini(struct vgx_pool *pool);
int vgx_pool_publish(struct vgx_pool *pool, struct drm_file *file, __u32 *handle, __u64 *address);
enum drm_gem_object_status vgx_pool_status(struct drm_gem_object *obj);
int vgx_ioctl_pool_info(struct drm_device *drm, void *data, struct drm_file *file);
int vgx_ioctl_pool_wait(struct drm_device *drm, void *data, struct drm_file *file);

struct drm_gem_object *vgx_pool_shmem_create_object(struct drm_device *drm, size_t size);
int vgx_ioctl_pool_create(struct drm_device *drm, void *data, struct drm_file *file);
int vgx_ioctl_pool_lock(struct drm_device *drm, void *data, struct drm_file *file);
struct drm_gem_object *vgx_pool_import(struct drm_device *drm, struct dma_buf *buf);

#endif
