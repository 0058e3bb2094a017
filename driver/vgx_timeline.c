// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Timelines
 *
 * drm_sched takes it that the jobs of one scheduler end in the order in which it
 * ran them: it frees them in that order, and lets a job follow its dependency as
 * soon as that is running. With preemption that holds only within a context. So
 * each context has a scheduler of its own, as in drivers whose firmware shares
 * out the time.
 */

#include <linux/slab.h>

#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_drv.h"
#include "vgx_timeline.h"

static void vgx_timeline_release_work(struct work_struct *work)
{
	struct vgx_timeline *timeline = container_of(work, struct vgx_timeline, release_work);

	drm_sched_fini(&timeline->sched);
	vgx_client_put(timeline->client);
	kfree(timeline);
}

/*
 * The last fence often goes in the scheduler's own work, which then queues more.
 * On the same ordered workqueue, drm_sched_fini() cannot race with that.
 */
static void vgx_timeline_release(struct kref *ref)
{
	struct vgx_timeline *timeline = container_of(ref, struct vgx_timeline, ref);

	queue_work(timeline->sched.submit_wq, &timeline->release_work);
}

/* For any context. */
void vgx_timeline_put(struct vgx_timeline *timeline)
{
	kref_put(&timeline->ref, vgx_timeline_release);
}

struct vgx_timeline *vgx_timeline_new(struct vgx_client *client,
				      const struct drm_sched_backend_ops *ops)
{
	const struct drm_sched_init_args args = {
		.ops = ops,
		.submit_wq = client->vgx->queue.wq,
		.num_rqs = 1,
		.credit_limit = VGX_RING_ENTRIES,
		.timeout = MAX_SCHEDULE_TIMEOUT,
		.name = "vgx",
		.dev = client->vgx->drm.dev,
	};
	struct vgx_timeline *timeline;
	int ret;

	timeline = kzalloc(sizeof(*timeline), GFP_KERNEL_ACCOUNT);
	if (!timeline)
		return ERR_PTR(-ENOMEM);

	ret = drm_sched_init(&timeline->sched, &args);
	if (ret) {
		kfree(timeline);
		return ERR_PTR(ret);
	}

	kref_init(&timeline->ref);
	INIT_WORK(&timeline->release_work, vgx_timeline_release_work);
	timeline->client = vgx_client_get(client);
	timeline->fence_context = dma_fence_context_alloc(1);
	return timeline;
}

static const char *vgx_fence_name(struct dma_fence *fence)
{
	return "vgx";
}

static void vgx_fence_release(struct dma_fence *fence)
{
	struct vgx_timeline *timeline = container_of(fence, struct vgx_fence, base)->timeline;

	/* Unloading waits for this section, which leaves time to return. */
	guard(rcu)();
	dma_fence_free(fence);
	vgx_timeline_put(timeline);
}

static const struct dma_fence_ops vgx_fence_ops = {
	.get_driver_name = vgx_fence_name,
	.get_timeline_name = vgx_fence_name,
	.release = vgx_fence_release,
};

void vgx_fence_init(struct vgx_fence *fence, struct vgx_timeline *timeline, u64 seqno)
{
	kref_get(&timeline->ref);
	fence->timeline = timeline;
	spin_lock_init(&fence->lock);
	dma_fence_init(&fence->base, &vgx_fence_ops, &fence->lock, timeline->fence_context, seqno);
}
