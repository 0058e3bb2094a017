// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Jobs
 *
 * A job lets go of all that it holds before its fence signals, and not when the
 * scheduler gets round to freeing it. Whoever has waited for the fence then
 * holds the last references, and frees memory in its own call.
 *
 * A context pays in advance for the largest job that there can be. So however
 * little of the user's memory is left, a job at worst waits for earlier ones.
 */

#include <linux/slab.h>

#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_ctx.h"
#include "vgx_job.h"
#include "vgx_limits.h"
#include "vgx_mapping.h"
#include "vgx_trace.h"

/* An allowance for the scheduler's fences, and for each fence that a job keeps alive. */
#define VGX_FENCE_COST		512

static u32 vgx_job_cost(u32 uses, u32 waits)
{
	return struct_size_t(struct vgx_job, uses, uses) + (1 + waits) * VGX_FENCE_COST;
}

u32 vgx_job_max_cost(void)
{
	return vgx_job_cost(VGX_MAX_POOL_REFS + VGX_MAX_RANGES, VGX_MAX_SYNCS);
}

static bool vgx_job_try_pay(struct vgx_ctx *ctx, u32 cost, bool *prepaid)
{
	int left = atomic_read(&ctx->reserve);

	do {
		*prepaid = left >= cost;
		if (!*prepaid)
			return !vgx_account_charge(ctx->client->account, cost);
	} while (!atomic_try_cmpxchg(&ctx->reserve, &left, left - cost));

	return true;
}

static void vgx_job_refund(struct vgx_ctx *ctx, u32 cost, bool prepaid)
{
	if (prepaid)
		atomic_add(cost, &ctx->reserve);
	else
		vgx_account_uncharge(ctx->client->account, cost);

	if (wq_has_sleeper(&ctx->refunded))
		wake_up(&ctx->refunded);
}

/* Waits while @ctx has too many jobs. There is room for @uses mappings. */
struct vgx_job *vgx_job_new(struct vgx_ctx *ctx, u32 uses, u32 waits)
{
	u32 cost = vgx_job_cost(uses, waits);
	struct vgx_client *client = ctx->client;
	struct vgx_job *job;
	bool prepaid;
	int ret;

	if (down_interruptible(&ctx->job_slots))
		return ERR_PTR(-ERESTARTSYS);

	ret = wait_event_interruptible(ctx->refunded, vgx_job_try_pay(ctx, cost, &prepaid));
	if (ret)
		goto err_up;

	ret = -ENOMEM;
	job = kvzalloc(struct_size(job, uses, uses), GFP_KERNEL_ACCOUNT);
	if (!job)
		goto err_refund;

	job->fence = kmalloc(sizeof(*job->fence), GFP_KERNEL_ACCOUNT);
	if (!job->fence)
		goto err_free_job;

	ret = drm_sched_job_init(&job->base, &ctx->entity, 1, client, client->id);
	if (ret)
		goto err_free_fence;

	job->ctx = vgx_ctx_get(ctx);
	job->cost = cost;
	job->prepaid = prepaid;
	INIT_LIST_HEAD(&job->releases);
	return job;

err_free_fence:
	kfree(job->fence);
err_free_job:
	kvfree(job);
err_refund:
	vgx_job_refund(ctx, cost, prepaid);
err_up:
	up(&ctx->job_slots);
	return ERR_PTR(ret);
}

static void vgx_job_let_go(struct vgx_job *job)
{
	struct vgx_ctx *ctx = job->ctx;

	while (job->use_count)
		vgx_mapping_put_deferred(job->uses[--job->use_count].mapping);

	vgx_job_refund(ctx, job->cost, job->prepaid);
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
