/* SPDX-License-Identifier: MIT */
/* Flushing, and fences. */
#include <unistd.h>

#include "util/libsync.h"
#include "util/os_file.h"

#include "vgx_job.h"

/* A point of a queue, a sync file, or both. */
struct pipe_fence_handle {
   struct pipe_reference reference;
   struct vgx_queue *queue;
   uint64_t point;
   int fd;
};

static void
vgx_fence_reference(struct pipe_screen *pscreen, struct pipe_fence_handle **pointer,
                    struct pipe_fence_handle *fence)
{
   struct pipe_fence_handle *old = *pointer;

   if (pipe_reference(old ? &old->reference : NULL, fence ? &fence->reference : NULL)) {
      if (old->fd >= 0)
         close(old->fd);
      FREE(old);
   }
   *pointer = fence;
}

/* Takes over the descriptor. */
static struct pipe_fence_handle *
create_fence(struct vgx_queue *queue, int fd)
{
   struct pipe_fence_handle *fence = CALLOC_STRUCT(pipe_fence_handle);

   if (!fence) {
      if (fd >= 0)
         close(fd);
      return NULL;
   }
   pipe_reference_init(&fence->reference, 1);
   fence->queue = queue;
   fence->point = queue ? queue->current - 1 : 0;
   fence->fd = fd;
   return fence;
}

static void
vgx_flush(struct pipe_context *pctx, struct pipe_fence_handle **fence, unsigned flags)
{
   struct vgx_context *ctx = vgx_context(pctx);

   vgx_job_flush(ctx);
   if (!fence)
      return;

   vgx_fence_reference(pctx->screen, fence, NULL);
   *fence = create_fence(ctx->queue, flags & PIPE_FLUSH_FENCE_FD ?
                                     vgx_stream_export_sync_file(ctx->stream) : -1);
}

static bool
vgx_fence_finish(struct pipe_screen *pscreen, struct pipe_context *pctx,
                 struct pipe_fence_handle *fence, uint64_t timeout)
{
   if (fence->fd < 0)
      return vgx_queue_wait(fence->queue, fence->point, timeout);

   /* This one also covers what the context has been told to wait for. */
   uint64_t milliseconds = timeout / 1000000 + (timeout % 1000000 != 0);

   return !sync_wait(fence->fd, milliseconds > INT_MAX ? -1 : (int)milliseconds);
}

static int
vgx_fence_get_fd(struct pipe_screen *pscreen, struct pipe_fence_handle *fence)
{
   return fence->fd < 0 ? -1 : os_dupfd_cloexec(fence->fd);
}

static void
vgx_create_fence_fd(struct pipe_context *pctx, struct pipe_fence_handle **fence, int fd,
                    enum pipe_fd_type type)
{
   fd = type == PIPE_FD_TYPE_NATIVE_SYNC ? os_dupfd_cloexec(fd) : -1;
   *fence = fd < 0 ? NULL : create_fence(NULL, fd);
}

static void
vgx_fence_server_sync(struct pipe_context *pctx, struct pipe_fence_handle *fence)
{
   struct vgx_context *ctx = vgx_context(pctx);

   if (fence->queue == ctx->queue)
      return;

   if (fence->fd >= 0) {
      vgx_job_flush(ctx);
      if (!vgx_stream_wait_sync_file(ctx->stream, fence->fd))
         return;
   }
   vgx_fence_finish(pctx->screen, pctx, fence, VGX_FOREVER);
}

void
vgx_fence_init(struct vgx_context *ctx)
{
   ctx->base.flush = vgx_flush;
   ctx->base.create_fence_fd = vgx_create_fence_fd;
   ctx->base.fence_server_sync = vgx_fence_server_sync;
}

void
vgx_fence_screen_init(struct vgx_screen *screen)
{
   screen->base.fence_reference = vgx_fence_reference;
   screen->base.fence_finish = vgx_fence_finish;
   screen->base.fence_get_fd = vgx_fence_get_fd;
}
