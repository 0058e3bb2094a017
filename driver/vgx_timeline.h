/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_TIMELINE_H
#define VGX_TIMELINE_H

#include <linux/dma-fence.h>
#include <linux/kref.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/gpu_scheduler.h>

struct vgx_client;

/**
 * struct vgx_timeline - The part of a context that its fences point into
 * @ref: Held by the context and by each fence.
 * @release_work: Frees it.
 * @client: A reference to the owner.
 * @sched: Holds the context's jobs back until their dependencies are met.
 * @fence_context: Of the fences that follow the device.
 */
struct vgx_timeline {
	struct kref ref;
	struct work_struct release_work;
	struct vgx_client *client;
	struct drm_gpu_scheduler sched;
	u64 fence_context;
};

/**
 * struct vgx_fence - Signals when the device is done with a job
 * @base: The fence. It comes first, because dma_fence_free() frees it.
 * @lock: Of @base.
 * @timeline: A reference to the job's timeline.
 */
struct vgx_fence {
	struct dma_fence base;
	spinlock_t lock; /* guards base */
	struct vgx_timeline *timeline;
};

struct vgx_timeline *vgx_timeline_new(struct vgx_client *client,
				      const struct drm_sched_backend_ops *ops);
void vgx_timeline_put(struct vgx_timeline *timeline);
void vgx_fence_init(struct vgx_fence *fence, struct vgx_timeline *timeline, u64 seqno);

#endif
