/* SPDX-License-Identifier: MIT */
/*
 * Buffer objects: whole pools, or small parts of one. The kernel orders only
 * the jobs that use a shared one. For the others, each context notes here when
 * it last did.
 */
#ifndef VGX_BO_H
#define VGX_BO_H

#include "pipebuffer/pb_cache.h"
#include "pipebuffer/pb_slab.h"

#include "vgx_queue.h"

/* Only the context that has the queue changes the points. */
struct vgx_use {
   struct vgx_queue *queue;
   uint64_t used, written;
   struct vgx_use *next;
};

struct vgx_heap {
   struct vgx_device *device;
   struct vgx_queues *queues;
   struct pb_slabs slabs;
   struct pb_cache cache;

   simple_mtx_t lock;
   struct list_head zombies; /* freed, but a job may yet use them */
   uint64_t zombie_bytes;    /* of all that have ever been */
};

struct vgx_bo {
   struct pb_buffer base;
   union {
      struct pb_slab_entry slab_entry;
      struct pb_cache_entry cache_entry;
   };
   struct list_head zombie;

   struct vgx_pool *pool;
   uint64_t address;
   bool in_slab;
   bool shared;

   struct vgx_use use;
};

bool vgx_heap_init(struct vgx_heap *heap, struct vgx_device *device, struct vgx_queues *queues);
void vgx_heap_fini(struct vgx_heap *heap);

/* Takes back the freed objects that the device has finished with. */
void vgx_heap_collect(struct vgx_heap *heap);

/* Its address is a multiple of 64. Only a shared one is zeroed. */
struct vgx_bo *vgx_bo_create(struct vgx_heap *heap, uint64_t size, bool shared);
struct vgx_bo *vgx_bo_import(struct vgx_heap *heap, int dma_buf);
void vgx_bo_free(struct vgx_heap *heap, struct vgx_bo *bo);

/* NULL if there is no memory. */
uint8_t *vgx_bo_map(struct vgx_bo *bo);

/* The record for a queue, made on first use. NULL if there is no memory. */
struct vgx_use *vgx_bo_find_use(struct vgx_bo *bo, struct vgx_queue *queue);

/* Whether an access would have to wait for a job of this process. */
bool vgx_bo_is_busy(const struct vgx_bo *bo, bool write);

/* Waits for those jobs as far as they are submitted, but for one queue's. */
void vgx_bo_wait(const struct vgx_bo *bo, bool write, const struct vgx_queue *except);

#endif
