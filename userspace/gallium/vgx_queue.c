/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <xf86drm.h>

#include "util/os_time.h"

#include "vgx_mesa.h"
#include "vgx_queue.h"

bool
vgx_queues_init(struct vgx_queues *queues, struct vgx_device *device)
{
   simple_mtx_init(&queues->lock, mtx_plain);
   return !vgx_pool_new(device, VGX_QUEUES * sizeof(uint32_t), 0, &queues->status) &&
          vgx_pool_map(queues->status);
}

void
vgx_queues_fini(struct vgx_queues *queues)
{
   vgx_pool_del(queues->status);
   simple_mtx_destroy(&queues->lock);
}

void
vgx_queues_wait(struct vgx_queues *queues)
{
   for (unsigned i = 0; i < p_atomic_read(&queues->count); i++)
      vgx_queue_wait(&queues->queue[i], UINT64_MAX, VGX_FOREVER);
}

struct vgx_queue *
vgx_queue_take(struct vgx_queues *queues, struct vgx_device *device,
               const struct vgx_stream *stream)
{
   struct vgx_queue *queue = NULL;
   unsigned i = 0;

   simple_mtx_lock(&queues->lock);
   while (i < queues->count && queues->queue[i].taken)
      i++;

   if (i < VGX_QUEUES) {
      queue = &queues->queue[i];
      queue->taken = true;
      queue->fd = vgx_device_fd(device);
      queue->status = (uint32_t *)vgx_pool_map(queues->status) + i;
      queue->status_address = vgx_pool_address(queues->status) + i * sizeof(uint32_t);
      queue->syncobj = vgx_stream_syncobj(stream);
      queue->base = queue->ended;
      p_atomic_set(&queue->current, queue->ended + 1);
      p_atomic_set(&queues->count, MAX2(queues->count, i + 1));
   }
   simple_mtx_unlock(&queues->lock);
   return queue;
}

void
vgx_queue_release(struct vgx_queues *queues, struct vgx_queue *queue)
{
   vgx_queue_wait(queue, UINT64_MAX, VGX_FOREVER);

   simple_mtx_lock(&queues->lock);
   p_atomic_set(&queue->ended, queue->current - 1);
   queue->taken = false;
   simple_mtx_unlock(&queues->lock);
}

bool
vgx_queue_wait(struct vgx_queue *queue, uint64_t point, uint64_t timeout_ns)
{
   point = MIN2(point, p_atomic_read(&queue->current) - 1);
   if (vgx_queue_passed(queue, point))
      return true;

   int64_t deadline = MIN2((uint64_t)os_time_get_absolute_timeout(timeout_ns), INT64_MAX);
   uint64_t own_point = point - queue->base;
   uint32_t syncobj = queue->syncobj;
   int ret;

   do {
      ret = drmSyncobjTimelineWait(queue->fd, &syncobj, &own_point, 1, deadline, 0, NULL);
   } while (ret == -ENOMEM && os_time_get_nano() < deadline);

   /* After any other error, the job was never queued or the device is gone. */
   if (ret == -ETIME || ret == -ENOMEM)
      return false;

   for (uint64_t seen = 0; seen < point;)
      seen = p_atomic_cmpxchg(&queue->ended, seen, point);
   return true;
}
