/* SPDX-License-Identifier: MIT */
/*
 * How far a context's jobs have come, for any thread to ask. A queue outlives
 * its context and then serves another, so pointers to one never dangle. Its
 * points only grow.
 */
#ifndef VGX_QUEUE_H
#define VGX_QUEUE_H

#include "util/simple_mtx.h"
#include "util/u_atomic.h"

#include "libdrm_vgx.h"

#define VGX_QUEUES 1024

struct vgx_queue {
   int fd;
   bool taken;

   uint64_t current; /* the point of the job that is being written */
   uint64_t ended;   /* jobs up to here are known to be over */

   /* Each job that runs to its end writes the low half of its point here. */
   const uint32_t *status;
   uint64_t status_address;

   uint32_t syncobj;
   uint64_t base; /* the point that the syncobj calls zero */
};

struct vgx_queues {
   simple_mtx_t lock;
   struct vgx_pool *status;
   unsigned count;
   struct vgx_queue queue[VGX_QUEUES];
};

bool vgx_queues_init(struct vgx_queues *queues, struct vgx_device *device);
void vgx_queues_fini(struct vgx_queues *queues);

/* Waits for all that any context has submitted. */
void vgx_queues_wait(struct vgx_queues *queues);

struct vgx_queue *vgx_queue_take(struct vgx_queues *queues, struct vgx_device *device,
                                 const struct vgx_stream *stream);
void vgx_queue_release(struct vgx_queues *queues, struct vgx_queue *queue);

/* The last job that ran to its end. */
static inline uint64_t
vgx_queue_succeeded(const struct vgx_queue *queue)
{
   uint32_t status = p_atomic_read(queue->status);
   uint64_t current = p_atomic_read(&queue->current);

   return current - (uint32_t)(current - status);
}

/* It makes no system call, and so misses a job that has failed. */
static inline bool
vgx_queue_passed(const struct vgx_queue *queue, uint64_t point)
{
   return point <= p_atomic_read(&queue->ended) || point <= vgx_queue_succeeded(queue);
}

/* Waits for the jobs up to a point, as far as they have been submitted. Returns
 * false if the time runs out.
 */
bool vgx_queue_wait(struct vgx_queue *queue, uint64_t point, uint64_t timeout_ns);

#endif
