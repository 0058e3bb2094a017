/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_MAPPING_H
#define VGX_MAPPING_H

#include <linux/kref.h>

#include "vgx_account.h"
#include "vgx_pin.h"
#include "vgx_queue.h"
#include "vgx_vm.h"

struct drm_vgx_range;
struct vgx_client;
struct vgx_pool;

/**
 * struct vgx_mapping - A pool or a range in a client's address space
 * @ref: Held by the client for its handles, by jobs, and by running ioctls.
 * @client: A reference to the owner.
 * @vm: A reference to its address space.
 * @extent: The place in @vm.
 * @pool: A reference to the pool, or NULL for a range.
 * @charge: To the client's account.
 * @handles: The client's handles of @pool. Under the client's lock.
 * @pin: The pages of a range.
 * @release: Takes the steps of the release that could not be taken at once.
 */
struct vgx_mapping {
	struct kref ref;
	struct vgx_client *client;
	struct vgx_vm *vm;
	struct vgx_extent extent;
	struct vgx_pool *pool;
	struct vgx_charge charge;
	unsigned int handles;
	struct vgx_pin pin;
	struct vgx_release release;
};

struct vgx_mapping *vgx_mapping_new_pool(struct vgx_client *client, struct vgx_pool *pool);
struct vgx_mapping *vgx_mapping_new_range(struct vgx_client *client,
					  const struct drm_vgx_range *range);
void vgx_mapping_put(struct vgx_mapping *mapping);
void vgx_mapping_put_deferred(struct vgx_mapping *mapping);

static inline struct vgx_mapping *vgx_mapping_get(struct vgx_mapping *mapping)
{
	kref_get(&mapping->ref);
	return mapping;
}

#endif
