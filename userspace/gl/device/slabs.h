/* SPDX-License-Identifier: MIT */
/* Pools that are cut into slots of one shape, so that small data need no pool of its own. */
#ifndef VGL_DEVICE_SLABS_H
#define VGL_DEVICE_SLABS_H

#include <sys/queue.h>

#include "base/util.h"
#include "device/buffer.h"

/* A slot is the same rectangle of 32-bit pixels in each of some consecutive tiles. */
struct vgl_shape {
	uint8_t width_log2;
	uint8_t height_log2;
	uint32_t tiles;
};

/* Of a slot that holds @size consecutive bytes. */
struct vgl_shape vgl_linear_shape(uint64_t size);
/* Of a slot that holds a level of a texture. */
struct vgl_shape vgl_surface_shape(uint32_t width, uint32_t height);

struct vgl_slot {
	uint64_t address;
	struct vgl_slab *slab;
	uint32_t number;

	LIST_ENTRY(vgl_slot) link;
};

LIST_HEAD(vgl_slab_list, vgl_slab);

#define VGL_SLOT_SIDES		(VGX_TILE_SHIFT + 1)
#define VGL_SLOT_LENGTHS	8

struct vgl_slabs {
	/* Those that have both used and free slots, by shape. */
	struct vgl_slab_list open[VGL_SLOT_SIDES][VGL_SLOT_SIDES][VGL_SLOT_LENGTHS];
	struct vgl_slab_list empty;	/* kept for reuse, the newest first */
	uint64_t used_bytes;
	uint64_t free_bytes;		/* in the open ones */
	uint64_t empty_bytes;
};

/* @zeroed tells whether the memory is new. */
bool vgl_slot_take(struct vgl_slabs *slabs, struct vgl_shape shape, struct vgl_slot *slot,
		   bool *zeroed);
void vgl_slot_free(struct vgl_slabs *slabs, struct vgl_slot *slot);
uint64_t vgl_slot_bytes(const struct vgl_slot *slot);
/* NULL on failure. */
uint8_t *vgl_slot_map(const struct vgl_slot *slot);

/* Moves slots, as far as @may_move allows, from the emptiest slabs to the fullest. */
void vgl_slabs_compact(struct vgl_slabs *slabs, bool (*may_move)(struct vgl_slot *slot));
/* Gives the empty slabs back to the kernel. */
void vgl_slabs_trim(struct vgl_slabs *slabs);

#endif
