// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Jobs
 *
 * A job lets go of all that it holds before its fence signals, and not when the
 * scheduler gets round to freeing it. Whoever has waited for the fence then
 * holds the last references, and frees memory in its own call.
 */

#include <linux/slab.h>

#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_ctx.h"
#include "vgx_job.h"
#include "vgx_mapping.h"
#include "vgx_trace.h"

/* An allowance for the scheduler's fences, and for each fence that a job keeps alive. */
#define VGX_FENCE_COST		512

static const char *vgx_fence_name(struct dma_fence *fence)
{
	return "vgx";
}

static void vgx_fence_release(struct dma_fence *fence)
{
	struct vgx_client *client = container_of(fence, struct vgx_fence, base)->client;

	/* Unloading waits for this section, which leaves time to return. */
	guard(rcu)();
	dma_fence_free(fence);
	vgx_client_put(client);
}

static const struct dma_fence_ops vgx_fence_ops = {
	.use_64bit_seqno = true,
	.get_driver_name = vgx_fence_name,
	.get_timeline_name = vgx_fence_name,
	.release = vgx_fence_release,
};

/* Waits while @ctx has too many jobs. There is room for @uses mappings. */
struct vgx_job *vgx_job_new(struct vgx_ctx *ctx, u32 uses, u32 waits)
{
	size_t size = struct_size_t(struct vgx_job, uses, uses);
	u32 cost = size + (1 + waits) * VGX_FENCE_COST;
	struct vgx_client *client = ctx->client;
	struct vgx_job *job;
	int ret;

	if (down_interruptible(&ctx->job_slots))
		return ERR_PTR(-ERESTARTSYS);

	ret = vgx_account_charge(client->account, cost);
	if (ret)
		goto err_up;

	ret = -ENOMEM;
	job = kvzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!job)
		goto err_uncharge;

	job->fence = kmalloc(sizeof(*job->fence), GFP_KERNEL_ACCOUNT);
	if (!job->fence)
		goto err_free_job;

	ret = drm_sched_job_init(&job->base, &ctx->entity, 1, client, client->id);
	if (ret)
		goto err_free_fence;

	job->ctx = vgx_ctx_get(ctx);
	job->cost = cost;
	return job;

err_free_fence:
	kfree(job->fence);
err_free_job:
	kvfree(job);
err_uncharge:
	vgx_account_uncharge(client->account, cost);
err_up:
	up(&ctx->job_slots);
	return ERR_PTR(ret);
}

static void vgx_job_let_go(struct vgx_job *job)
{
	struct vgx_ctx *ctx = job->ctx;

	while (job->use_count)
		vgx_mapping_put_deferred(job->uses[--job->use_count].mapping);

	vgx_account_uncharge(ctx->client->account, job->cost);
	up(&ctx->job_slots);
	job->ctx = NULL;
	vgx_ctx_put_deferred(ctx);
}

/* Frees a job that was never armed. */
void vgx_job_discard(struct vgx_job *job)
{
	vgx_job_let_go(job);
	drm_sched_job_cleanup(&job->base);
	kfree(job->fence);
	kvfree(job);
}

void vgx_job_init_fence(struct vgx_job *job, u64 context, u64 seqno)
{
	struct vgx_fence *fence = job->fence;

	spin_lock_init(&fence->lock);
	fence->client = vgx_client_get(job->ctx->client);
	dma_fence_init(&fence->base, &vgx_fence_ops, &fence->lock, context, seqno);
}

/* For any context. The scheduler may free the job before this returns. */
void vgx_job_end(struct vgx_job *job, int error)
{
	struct dma_fence *fence = dma_fence_get(&job->fence->base);

	trace_vgx_job_end(job, error);
	vgx_job_let_go(job);

	if (error)
		dma_fence_set_error(fence, error);
	dma_fence_signal(fence);
	dma_fence_put(fence);
}

void vgx_job_free(struct drm_sched_job *base)
{
	struct vgx_job *job = to_vgx_job(base);

	drm_sched_job_cleanup(base);
	dma_fence_put(&job->fence->base);
	kvfree(job);
}
