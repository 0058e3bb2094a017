/* SPDX-License-Identifier: MIT */
#include "vgx_bo.h"
#include "vgx_mesa.h"

/* Making and mapping a pool is slow in an emulated guest, so they are cut up and kept. */
#define MIN_ORDER   8
#define MAX_ORDER   16
#define SLAB_BYTES  (256 * 1024)
#define CACHE_BYTES (64 * 1024 * 1024)
#define CACHE_USECS 1000000

/* vgx_heap_collect() gives up after so many busy objects. */
#define PATIENCE 16

#define foreach_use(use, bo)                                                   \
   for (const struct vgx_use *use = &(bo)->use; use && p_atomic_read(&use->queue); \
        use = p_atomic_read(&use->next))

struct vgx_slab {
   struct pb_slab base;
   struct vgx_bo *memory;
   struct vgx_bo entries[];
};

static void
forget_uses(struct vgx_bo *bo)
{
   for (struct vgx_use *use = bo->use.next, *next; use; use = next) {
      next = use->next;
      FREE(use);
   }
   bo->use = (struct vgx_use){ 0 };
}

static void
destroy_pool(void *heap, struct pb_buffer *buffer)
{
   struct vgx_bo *bo = (struct vgx_bo *)buffer;

   vgx_pool_del(bo->pool);
   FREE(bo);
}

static struct vgx_bo *
wrap_pool(struct vgx_heap *heap, struct vgx_pool *pool, bool shared)
{
   struct vgx_bo *bo = CALLOC_STRUCT(vgx_bo);

   if (!bo) {
      vgx_pool_del(pool);
      return NULL;
   }
   bo->base.size = vgx_pool_size(pool);
   bo->pool = pool;
   bo->address = vgx_pool_address(pool);
   bo->shared = shared;
   pb_cache_init_entry(&heap->cache, &bo->cache_entry, &bo->base, 0);
   return bo;
}

static struct vgx_bo *
create_pool(struct vgx_heap *heap, uint64_t size, bool shared)
{
   struct pb_buffer *cached = shared ? NULL : pb_cache_reclaim_buffer(&heap->cache, size, 0, 0, 0);
   struct vgx_pool *pool;

   if (cached)
      return (struct vgx_bo *)cached;
   return vgx_pool_new(heap->device, size, 0, &pool) ? NULL : wrap_pool(heap, pool, shared);
}

static void
release(struct vgx_heap *heap, struct vgx_bo *bo)
{
   forget_uses(bo);
   pipe_reference_init(&bo->base.reference, 0);
   if (bo->in_slab)
      pb_slab_free(&heap->slabs, &bo->slab_entry);
   else if (bo->shared)
      destroy_pool(heap, &bo->base);
   else
      pb_cache_add_buffer(&bo->cache_entry);
}

static struct pb_slab *
create_slab(void *heap, unsigned kind, unsigned entry_size, unsigned group)
{
   unsigned count = MIN2(SLAB_BYTES / entry_size, 256);
   struct vgx_slab *slab = CALLOC(1, sizeof(*slab) + count * sizeof(slab->entries[0]));

   if (!slab || !(slab->memory = create_pool(heap, count * entry_size, false))) {
      FREE(slab);
      return NULL;
   }

   slab->base.num_entries = slab->base.num_free = count;
   list_inithead(&slab->base.free);
   for (unsigned i = 0; i < count; i++) {
      struct vgx_bo *bo = &slab->entries[i];

      bo->base.size = entry_size;
      bo->pool = slab->memory->pool;
      bo->address = slab->memory->address + i * entry_size;
      bo->in_slab = true;
      bo->slab_entry.slab = &slab->base;
      bo->slab_entry.group_index = group;
      bo->slab_entry.entry_size = entry_size;
      list_addtail(&bo->slab_entry.head, &slab->base.free);
   }
   return &slab->base;
}

static void
destroy_slab(void *heap, struct pb_slab *base)
{
   struct vgx_slab *slab = (struct vgx_slab *)base;

   release(heap, slab->memory);
   FREE(slab);
}

/* Busy objects wait among the zombies, so whatever reaches these two is idle. */
static bool
entry_is_idle(void *heap, struct pb_slab_entry *entry)
{
   return true;
}

static bool
pool_is_idle(void *heap, struct pb_buffer *buffer)
{
   return true;
}

bool
vgx_heap_init(struct vgx_heap *heap, struct vgx_device *device, struct vgx_queues *queues)
{
   heap->device = device;
   heap->queues = queues;
   simple_mtx_init(&heap->lock, mtx_plain);
   list_inithead(&heap->zombies);
   pb_cache_init(&heap->cache, 1, CACHE_USECS, 1.25f, 0, CACHE_BYTES, heap, destroy_pool,
                 pool_is_idle);
   return heap->cache.buckets && pb_slabs_init(&heap->slabs, MIN_ORDER, MAX_ORDER, 1, true, heap,
                                               entry_is_idle, create_slab, destroy_slab);
}

static void
collect(struct vgx_heap *heap, unsigned patience)
{
   struct list_head busy;

   list_inithead(&busy);
   simple_mtx_lock(&heap->lock);
   list_for_each_entry_safe(struct vgx_bo, bo, &heap->zombies, zombie) {
      list_del(&bo->zombie);
      if (!vgx_bo_is_busy(bo, true)) {
         release(heap, bo);
         continue;
      }
      list_addtail(&bo->zombie, &busy);
      if (!--patience)
         break;
   }
   list_splicetail(&busy, &heap->zombies);
   simple_mtx_unlock(&heap->lock);

   pb_slabs_reclaim(&heap->slabs);
}

void
vgx_heap_collect(struct vgx_heap *heap)
{
   collect(heap, PATIENCE);
}

void
vgx_heap_fini(struct vgx_heap *heap)
{
   if (heap->slabs.groups) {
      collect(heap, UINT_MAX);
      pb_slabs_deinit(&heap->slabs);
   }
   if (heap->cache.buckets)
      pb_cache_deinit(&heap->cache);
}

static struct vgx_bo *
try_create(struct vgx_heap *heap, uint64_t size, bool shared)
{
   if (shared || size > 1 << MAX_ORDER) {
      vgx_heap_collect(heap);
      return create_pool(heap, size, shared);
   }

   struct pb_slab_entry *entry = pb_slab_alloc(&heap->slabs, MAX2(size, 1), 0);

   return entry ? container_of(entry, struct vgx_bo, slab_entry) : NULL;
}

struct vgx_bo *
vgx_bo_create(struct vgx_heap *heap, uint64_t size, bool shared)
{
   struct vgx_bo *bo = try_create(heap, size, shared);

   if (bo)
      return bo;

   vgx_queues_wait(heap->queues);
   collect(heap, UINT_MAX);
   pb_cache_release_all_buffers(&heap->cache);
   return try_create(heap, size, shared);
}

struct vgx_bo *
vgx_bo_import(struct vgx_heap *heap, int dma_buf)
{
   struct vgx_pool *pool;

   return vgx_pool_import(heap->device, dma_buf, &pool) ? NULL : wrap_pool(heap, pool, true);
}

void
vgx_bo_free(struct vgx_heap *heap, struct vgx_bo *bo)
{
   if (!bo)
      return;
   if (!vgx_bo_is_busy(bo, true)) {
      release(heap, bo);
      return;
   }

   simple_mtx_lock(&heap->lock);
   list_addtail(&bo->zombie, &heap->zombies);
   p_atomic_add(&heap->zombie_bytes, bo->base.size);
   simple_mtx_unlock(&heap->lock);
}

uint8_t *
vgx_bo_map(struct vgx_bo *bo)
{
   uint8_t *memory = vgx_pool_map(bo->pool);

   return memory ? memory + (bo->address - vgx_pool_address(bo->pool)) : NULL;
}

/* The list only grows while the object lives, so it needs no lock. */
struct vgx_use *
vgx_bo_find_use(struct vgx_bo *bo, struct vgx_queue *queue)
{
   for (struct vgx_use *use = &bo->use;; use = use->next) {
      if (use->queue == queue || !p_atomic_cmpxchg(&use->queue, NULL, queue))
         return use;
      if (p_atomic_read(&use->next))
         continue;

      struct vgx_use *more = CALLOC_STRUCT(vgx_use);

      if (!more)
         return NULL;
      if (p_atomic_cmpxchg(&use->next, NULL, more))
         FREE(more);
   }
}

bool
vgx_bo_is_busy(const struct vgx_bo *bo, bool write)
{
   foreach_use(use, bo) {
      if (!vgx_queue_passed(use->queue, write ? use->used : use->written))
         return true;
   }
   return false;
}

void
vgx_bo_wait(const struct vgx_bo *bo, bool write, const struct vgx_queue *except)
{
   foreach_use(use, bo) {
      if (use->queue != except)
         vgx_queue_wait(use->queue, write ? use->used : use->written, VGX_FOREVER);
   }
}
