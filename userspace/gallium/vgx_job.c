/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <inttypes.h>

#include "vgx_job.h"

/* For the packet that ends a job, and for aligning data. */
#define SPARE_BYTES 256

/* A program that frees this much without a flush is made to wait for some of it. */
#define ZOMBIE_BYTES (32 * 1024 * 1024)

/* Enough work to be worth the system call and the interrupt. */
#define PACE_WORK 0x8000

static void
note_loss(struct vgx_context *ctx)
{
   struct drm_vgx_ctx_query query = { 0 };
   int ret = vgx_stream_query(ctx->stream, &query);
   int error = ret ? ret : vgx_stream_error(ctx->stream);

   if (ctx->reset_status || (!error && query.status == DRM_VGX_CTX_OK))
      return;

   if (query.status == DRM_VGX_CTX_FAULTED) {
      mesa_loge("vgx: context lost: %s (packet %#x, address %#" PRIx64 ")",
                vgx_fault_name(query.fault_kind), VGX_HEADER_OP(query.fault_header),
                (uint64_t)query.fault_address);
   } else {
      mesa_loge("vgx: context lost: %s",
                query.status == DRM_VGX_CTX_TIMED_OUT ? "a job took too long" :
                query.status == DRM_VGX_CTX_DEVICE_LOST ? "the device failed" : strerror(-error));
   }

   bool guilty = query.status == DRM_VGX_CTX_FAULTED || query.status == DRM_VGX_CTX_TIMED_OUT;

   ctx->reset_status = guilty ? PIPE_GUILTY_CONTEXT_RESET : PIPE_INNOCENT_CONTEXT_RESET;
   if (ctx->reset_callback.reset)
      ctx->reset_callback.reset(ctx->reset_callback.data, ctx->reset_status);
}

static enum pipe_reset_status
vgx_get_device_reset_status(struct pipe_context *pctx)
{
   struct vgx_context *ctx = vgx_context(pctx);

   note_loss(ctx);
   return ctx->reset_status;
}

static void
vgx_set_device_reset_callback(struct pipe_context *pctx,
                              const struct pipe_device_reset_callback *callback)
{
   vgx_context(pctx)->reset_callback =
      callback ? *callback : (struct pipe_device_reset_callback){ 0 };
}

bool
vgx_job_init(struct vgx_context *ctx)
{
   struct vgx_screen *screen = ctx->screen;

   ctx->base.get_device_reset_status = vgx_get_device_reset_status;
   ctx->base.set_device_reset_callback = vgx_set_device_reset_callback;

   /* A whole pool, since the record starts on a page and as zeros. */
   ctx->record = vgx_bo_create(&screen->heap, VGX_STATE_SIZE, true);
   if (!ctx->record || vgx_stream_new(screen->device, ctx->record->address, &ctx->stream))
      return false;

   ctx->queue = vgx_queue_take(&screen->queues, screen->device, ctx->stream);
   return ctx->queue;
}

void
vgx_job_fini(struct vgx_context *ctx)
{
   if (ctx->queue) {
      ctx->reset_callback.reset = NULL;
      vgx_job_flush(ctx);
      vgx_queue_release(&ctx->screen->queues, ctx->queue);
   }
   vgx_stream_del(ctx->stream);
   vgx_bo_free(&ctx->screen->heap, ctx->record);
   vgx_heap_collect(&ctx->screen->heap);
}

static void
limit_zombies(struct vgx_context *ctx)
{
   uint64_t earlier = ctx->zombie_point;

   ctx->zombie_mark = p_atomic_read(&ctx->screen->heap.zombie_bytes);
   ctx->zombie_point = ctx->queue->current;
   vgx_job_flush(ctx);
   vgx_queue_wait(ctx->queue, earlier, VGX_FOREVER);
   vgx_heap_collect(&ctx->screen->heap);
}

void
vgx_job_reserve(struct vgx_context *ctx, size_t bytes)
{
   struct vgx_stream *stream = ctx->stream;

   if (unlikely(p_atomic_read(&ctx->screen->heap.zombie_bytes) - ctx->zombie_mark > ZOMBIE_BYTES))
      limit_zombies(ctx);

   bytes += SPARE_BYTES;
   if (unlikely((size_t)((char *)stream->end - (char *)stream->next) < bytes)) {
      vgx_job_flush(ctx);
      vgx_stream_reserve(stream, bytes);
   }
   ctx->job_started = true;
}

void
vgx_job_claim(struct vgx_context *ctx, struct vgx_bo *bo, bool write)
{
   struct vgx_queue *queue = ctx->queue;
   struct vgx_use *use = &bo->use;

   if (unlikely(use->queue != queue || use->next)) {
      use = vgx_bo_find_use(bo, queue);
      if (!bo->shared)
         vgx_bo_wait(bo, write, queue);
   }

   if (unlikely(bo->shared || !use))
      vgx_stream_use_pool(ctx->stream, bo->pool, write ? DRM_VGX_ACCESS_WRITE : 0);
   if (unlikely(!use))
      return;

   use->used = queue->current;
   if (write)
      use->written = queue->current;
}

static void
write_status(struct vgx_context *ctx)
{
   uint32_t *payload = vgx_stream_packet(ctx->stream, VGX_OP_WRITE, 0, 3);

   memcpy(payload, &ctx->queue->status_address, sizeof(uint64_t));
   payload[2] = (uint32_t)ctx->queue->current;
}

static void
start_next(struct vgx_context *ctx)
{
   struct vgx_queue *queue = ctx->queue;

   /* Such a job was dropped, and the ones before it will soon be. */
   if (vgx_stream_error(ctx->stream)) {
      vgx_queue_wait(queue, queue->current, VGX_FOREVER);
      p_atomic_set(&queue->ended, queue->current);
      if (!ctx->reset_status)
         note_loss(ctx);
   }

   p_atomic_set(&queue->current, queue->current + 1);
   ctx->job_started = false;
   ctx->job_work = 0;
   ctx->dirty |= VGX_DIRTY_MEMORY;
}

void
vgx_job_flush(struct vgx_context *ctx)
{
   if (!ctx->job_started)
      return;

   write_status(ctx);
   vgx_stream_flush(ctx->stream);
   start_next(ctx);
   vgx_heap_collect(&ctx->screen->heap);
}

void
vgx_job_rewind(struct vgx_context *ctx, const struct vgx_stream_mark *mark)
{
   vgx_stream_rewind(ctx->stream, mark);
   ctx->dirty = VGX_DIRTY_ALL;
   ctx->targets_sent = VGX_MAX_TARGETS;
   ctx->primitives_sent = true;
}

bool
vgx_job_flush_lent(struct vgx_context *ctx, const struct vgx_stream_mark *mark)
{
   write_status(ctx);
   if (vgx_stream_flush_lent(ctx->stream, mark) && !vgx_stream_error(ctx->stream)) {
      vgx_job_rewind(ctx, mark);
      return false;
   }
   start_next(ctx);
   return true;
}

void
vgx_job_pace(struct vgx_context *ctx, uint64_t work)
{
   ctx->job_work += work;
   if (ctx->job_work >= PACE_WORK && vgx_queue_passed(ctx->queue, ctx->queue->current - 1))
      vgx_job_flush(ctx);
}

bool
vgx_job_wait_for(struct vgx_context *ctx, struct vgx_bo *bo, bool write, bool block)
{
   if (vgx_bo_is_busy(bo, write)) {
      const struct vgx_use *use = vgx_bo_find_use(bo, ctx->queue);

      if (!use || (write ? use->used : use->written) == ctx->queue->current)
         vgx_job_flush(ctx);
      if (!block)
         return false;

      vgx_bo_wait(bo, write, NULL);
      if (vgx_queue_succeeded(ctx->queue) < ctx->queue->ended && !ctx->reset_status)
         note_loss(ctx);
   }
   return !bo->shared ||
          vgx_pool_wait(bo->pool, write ? DRM_VGX_ACCESS_WRITE : 0, block ? -1 : 0) != -ETIME;
}
