// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Submission
 *
 * The ioctl checks its arguments, collects all that the job needs, locks the
 * listed pools and arms the job. From there on nothing can fail. The stream is
 * never read: the page tables are the protection.
 */

#include <linux/completion.h>
#include <linux/dma-fence-chain.h>
#include <linux/slab.h>

#include <drm/drm_exec.h>
#include <drm/drm_syncobj.h>

#include "vgx_args.h"
#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_job.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"
#include "vgx_trace.h"

/* A pool may be listed both for reading and for writing. */
#define VGX_FENCES_PER_POOL	2

struct vgx_signal {
	struct drm_syncobj *syncobj;
	struct dma_fence_chain *chain;
	u64 point;
};

/*
 * One call's state. It has its own references to the job's mappings, since the
 * job may end at any time after it is pushed.
 */
struct vgx_submit {
	struct drm_file *file;
	const struct drm_vgx_submit *args;
	struct vgx_job *job;
	struct vgx_signal *signals;
	struct vgx_mapping **mappings;
	u32 mapping_count;
};

static void vgx_submit_use(struct vgx_submit *submit, struct vgx_mapping *mapping, u32 flags)
{
	struct vgx_job *job = submit->job;

	submit->mappings[submit->mapping_count++] = mapping;
	job->uses[job->use_count++] = (struct vgx_job_use){
		.mapping = vgx_mapping_get(mapping),
		.write = flags & DRM_VGX_ACCESS_WRITE,
	};
}

static int vgx_submit_get_pools(struct vgx_submit *submit)
{
	const struct drm_vgx_array *array = &submit->args->pools;
	u32 i;

	for (i = 0; i < array->count; i++) {
		struct vgx_mapping *mapping;
		struct drm_vgx_pool_ref ref;
		int ret;

		ret = vgx_array_read(array, i, &ref, sizeof(ref));
		if (ret)
			return ret;
		if (ref.flags & ~DRM_VGX_ACCESS_WRITE)
			return -EINVAL;

		mapping = vgx_client_find_mapping(submit->file, ref.handle);
		if (!mapping)
			return -ENOENT;

		vgx_submit_use(submit, mapping, ref.flags);
	}

	return 0;
}

static int vgx_submit_get_ranges(struct vgx_submit *submit)
{
	const struct drm_vgx_array *array = &submit->args->ranges;
	u64 total = 0;
	u32 i;

	for (i = 0; i < array->count; i++) {
		struct vgx_mapping *mapping;
		struct drm_vgx_range range;
		int ret;

		ret = vgx_array_read(array, i, &range, sizeof(range));
		if (ret)
			return ret;

		ret = vgx_check_range(&range, &total);
		if (ret)
			return ret;

		mapping = vgx_mapping_new_range(submit->file->driver_priv, &range);
		if (IS_ERR(mapping))
			return PTR_ERR(mapping);

		vgx_submit_use(submit, mapping, range.flags);
	}

	return 0;
}

static int vgx_read_sync(const struct drm_vgx_array *array, u32 index, struct drm_vgx_sync *sync)
{
	int ret = vgx_array_read(array, index, sync, sizeof(*sync));

	return !ret && sync->flags ? -EINVAL : ret;
}

static int vgx_submit_get_waits(struct vgx_submit *submit)
{
	const struct drm_vgx_array *array = &submit->args->waits;
	u32 i;

	for (i = 0; i < array->count; i++) {
		struct drm_vgx_sync sync;
		struct dma_fence *fence;
		int ret;

		ret = vgx_read_sync(array, i, &sync);
		if (ret)
			return ret;

		/* drm_sched_job_add_syncobj_dependency() would cut the point to 32 bits. */
		ret = drm_syncobj_find_fence(submit->file, sync.handle, sync.point, 0, &fence);
		if (ret)
			return ret;

		ret = drm_sched_job_add_dependency(&submit->job->base, fence);
		if (ret)
			return ret;
	}

	return 0;
}

static int vgx_submit_get_signals(struct vgx_submit *submit)
{
	const struct drm_vgx_array *array = &submit->args->signals;
	u32 i;

	for (i = 0; i < array->count; i++) {
		struct vgx_signal *signal = &submit->signals[i];
		struct drm_vgx_sync sync;
		int ret;

		ret = vgx_read_sync(array, i, &sync);
		if (ret)
			return ret;

		signal->syncobj = drm_syncobj_find(submit->file, sync.handle);
		if (!signal->syncobj)
			return -ENOENT;

		signal->point = sync.point;
		if (sync.point) {
			signal->chain = dma_fence_chain_alloc();
			if (!signal->chain)
				return -ENOMEM;
		}
	}

	return 0;
}

/* Pinning is the dearest step, so it comes last. */
static int vgx_submit_collect(struct vgx_submit *submit)
{
	const struct drm_vgx_submit *args = submit->args;

	submit->signals = kcalloc(args->signals.count, sizeof(*submit->signals), GFP_KERNEL);
	submit->mappings = kvmalloc_array(args->pools.count + args->ranges.count,
					  sizeof(*submit->mappings), GFP_KERNEL);
	if (!submit->signals || !submit->mappings)
		return -ENOMEM;

	return vgx_submit_get_waits(submit) ?: vgx_submit_get_signals(submit) ?:
	       vgx_submit_get_pools(submit) ?: vgx_submit_get_ranges(submit);
}

static void vgx_submit_cleanup(struct vgx_submit *submit)
{
	u32 i;

	for (i = 0; i < submit->mapping_count; i++)
		vgx_mapping_put(submit->mappings[i]);
	kvfree(submit->mappings);

	for (i = 0; submit->signals && i < submit->args->signals.count; i++) {
		dma_fence_chain_free(submit->signals[i].chain);
		if (submit->signals[i].syncobj)
			drm_syncobj_put(submit->signals[i].syncobj);
	}
	kfree(submit->signals);
}

static struct drm_gem_object *vgx_job_pool(struct vgx_job *job, u32 index)
{
	return vgx_pool_obj(job->uses[index].mapping->pool);
}

static int vgx_submit_lock_pools(struct vgx_submit *submit, struct drm_exec *exec)
{
	u32 i, count = submit->args->pools.count;
	struct vgx_job *job = submit->job;
	int ret;

	drm_exec_until_all_locked(exec) {
		for (i = 0; i < count; i++) {
			ret = drm_exec_prepare_obj(exec, vgx_job_pool(job, i), VGX_FENCES_PER_POOL);
			drm_exec_retry_on_contention(exec);
			if (ret)
				return ret;
		}
	}

	for (i = 0; i < count; i++) {
		ret = drm_sched_job_add_implicit_dependencies(&job->base, vgx_job_pool(job, i),
							      job->uses[i].write);
		if (ret)
			return ret;
	}

	return 0;
}

static void vgx_submit_inject(struct vgx_job *job, struct vgx_inject *inject)
{
	if (atomic_dec_if_positive(&inject->hang) >= 0)
		job->flags |= VGX_JOB_STALL;

	if (atomic_dec_if_positive(&inject->lost_irq) >= 0)
		job->flags |= VGX_JOB_NO_IRQ;

	if (atomic_dec_if_positive(&inject->fault) >= 0) {
		job->stream = 0;
		job->stream_size = sizeof(u32);
	}
}

/* Hands the job to the scheduler, and returns a reference to its fence. */
static struct dma_fence *vgx_submit_push(struct vgx_submit *submit)
{
	const struct drm_vgx_submit *args = submit->args;
	struct vgx_job *job = submit->job;
	struct vgx_ctx *ctx = job->ctx;
	struct dma_fence *fence;
	u32 i;

	job->stream = args->stream;
	job->stream_size = args->stream_size;
	vgx_submit_inject(job, &ctx->client->vgx->inject);

	guard(mutex)(&ctx->push_lock);

	drm_sched_job_arm(&job->base);
	fence = dma_fence_get(&job->base.s_fence->finished);

	for (i = 0; i < args->pools.count; i++)
		dma_resv_add_fence(vgx_job_pool(job, i)->resv, fence,
				   job->uses[i].write ? DMA_RESV_USAGE_WRITE : DMA_RESV_USAGE_READ);

	for (i = 0; i < args->signals.count; i++) {
		struct vgx_signal *signal = &submit->signals[i];

		if (signal->chain)
			drm_syncobj_add_point(signal->syncobj, no_free_ptr(signal->chain), fence,
					      signal->point);
		else
			drm_syncobj_replace_fence(signal->syncobj, fence);
	}

	trace_vgx_job_submit(job);
	vgx_queue_push(job);
	return fence;
}

static struct dma_fence *vgx_submit_queue(struct vgx_submit *submit)
{
	u32 count = submit->args->pools.count;
	struct dma_fence *fence;
	struct drm_exec exec;
	int ret;

	ret = vgx_submit_collect(submit);
	if (ret)
		return ERR_PTR(ret);

	if (!count)
		return vgx_submit_push(submit);

	drm_exec_init(&exec, DRM_EXEC_INTERRUPTIBLE_WAIT | DRM_EXEC_IGNORE_DUPLICATES, count);
	ret = vgx_submit_lock_pools(submit, &exec);
	fence = ret ? ERR_PTR(ret) : vgx_submit_push(submit);
	drm_exec_fini(&exec);
	return fence;
}

struct vgx_waiter {
	struct dma_fence_cb cb;
	struct completion done;
};

static void vgx_waiter_wake(struct dma_fence *fence, struct dma_fence_cb *cb)
{
	complete(&container_of(cb, struct vgx_waiter, cb)->done);
}

/*
 * The call cannot be restarted once the job is queued, so only a fatal signal
 * ends the wait, and the job then keeps its ranges. The freezer need not wait.
 */
static void vgx_fence_wait_killable(struct dma_fence *fence)
{
	struct vgx_waiter waiter;

	init_completion(&waiter.done);
	if (!dma_fence_add_callback(fence, &waiter.cb, vgx_waiter_wake) &&
	    wait_for_completion_state(&waiter.done, TASK_KILLABLE | TASK_FREEZABLE))
		dma_fence_remove_callback(fence, &waiter.cb);
}

static int vgx_submit_to(struct vgx_ctx *ctx, struct drm_file *file,
			 const struct drm_vgx_submit *args)
{
	struct vgx_submit submit = { .file = file, .args = args };
	struct dma_fence *fence;

	if (READ_ONCE(ctx->status) != DRM_VGX_CTX_OK)
		return -ECANCELED;

	submit.job = vgx_job_new(ctx, args->pools.count + args->ranges.count, args->waits.count);
	if (IS_ERR(submit.job))
		return PTR_ERR(submit.job);

	fence = vgx_submit_queue(&submit);
	if (IS_ERR(fence)) {
		vgx_job_discard(submit.job);
	} else {
		if (args->ranges.count)
			vgx_fence_wait_killable(fence);
		dma_fence_put(fence);
	}

	vgx_submit_cleanup(&submit);
	return PTR_ERR_OR_ZERO(fence);
}

int vgx_ioctl_submit(struct drm_device *drm, void *data, struct drm_file *file)
{
	const struct drm_vgx_submit *args = data;
	struct vgx_ctx *ctx;
	int ret;

	ret = vgx_check_submit(args);
	if (ret)
		return ret;

	ctx = vgx_ctx_find(file->driver_priv, args->ctx_id);
	if (!ctx)
		return -ENOENT;

	ret = vgx_submit_to(ctx, file, args);
	vgx_ctx_put(ctx);
	return ret;
}
