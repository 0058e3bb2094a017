// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The queue
 *
 * drm_sched picks jobs whose dependencies are met and puts them on the ring,
 * and the interrupt handler takes them off. That costs three register accesses
 * a job. Whatever goes wrong is left to the watchdog.
 *
 * Fences must signal in order. So a cancelled job does not jump the queue: it
 * goes through the ring like any other, as an empty stream.
 */

#include <linux/dma-mapping.h>

#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_trace.h"
#include "vgx_vm.h"
#include "vgx_watchdog.h"

static void vgx_totals_add(struct vgx_totals *totals, const struct vgx_job_result *result)
{
	totals->jobs++;
	totals->busy_ns += le64_to_cpu(result->busy_ns);
	totals->vertices += le64_to_cpu(result->vertices);
	totals->simd_vertices += le64_to_cpu(result->simd_vertices);
	totals->fetch_bytes += le64_to_cpu(result->fetch_bytes);
	totals->primitives += le64_to_cpu(result->primitives);
}

/* Writes the job's ring entry, but does not tell the device. */
static void vgx_queue_push(struct vgx_device *vgx, struct vgx_job *job)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_vm *vm = job->ctx->client->vm;
	struct vgx_job_request request = {};

	/* Tags are never reused, since the page of a root table may be. */
	if (!vm->tlb_tag)
		vm->tlb_tag = ++queue->tlb_tag;
	vm->last_job = job;

	request.root = cpu_to_le64(vm->pgtable.root);
	request.tlb_tag = cpu_to_le64(vm->tlb_tag);
	request.seqno = cpu_to_le64(job->fence->base.seqno);

	if (job->ctx->status != DRM_VGX_CTX_OK || READ_ONCE(job->ctx->cancelled)) {
		job->cancelled = true;
	} else {
		request.stream = cpu_to_le64(job->stream);
		request.stream_size = cpu_to_le32(job->stream_size);
		request.flags = cpu_to_le32(job->flags);
	}

	if (!vgx_ring_count(&queue->ring))
		vgx_watchdog_start(vgx);

	/* The scheduler has as many credits as the ring has entries. */
	drm_WARN_ON(&vgx->drm, vgx_ring_push(&queue->ring, job, &request));
}

/* Takes the oldest job off the ring. @result is NULL if the device wrote none. */
static void vgx_queue_pop(struct vgx_device *vgx, const struct vgx_job_result *result, int error)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job = vgx_ring_pop(&queue->ring);
	struct vgx_client *client = job->ctx->client;

	if (result) {
		vgx_totals_add(&queue->totals, result);
		vgx_totals_add(&job->ctx->totals, result);
		client->busy_ns += le64_to_cpu(result->busy_ns);
	}

	if (client->vm->last_job == job)
		client->vm->last_job = NULL;

	if (vgx_ring_count(&queue->ring))
		vgx_watchdog_start(vgx);

	vgx_job_end(job, error);
}

/* Ends the jobs that the device has finished, up to the first that is in trouble. */
enum vgx_trouble vgx_queue_retire(struct vgx_device *vgx)
{
	struct vgx_ring *ring = &vgx->queue.ring;
	int finished;

	lockdep_assert_held(&vgx->queue.lock);

	finished = vgx_ring_finished(ring, vgx_read(vgx, VGX_REG_RING_TAIL));
	if (finished < 0)
		return VGX_TROUBLE_HALT;

	while (finished--) {
		const struct vgx_job_result *result = &vgx_ring_oldest_entry(ring)->result;
		struct vgx_job *job = vgx_ring_oldest_job(ring);
		bool cancelled = job->cancelled || job->ctx->status != DRM_VGX_CTX_OK;

		if (result->fault_kind && !cancelled)
			return VGX_TROUBLE_FAULT;

		vgx_queue_pop(vgx, result, cancelled ? -ECANCELED : 0);
	}

	return VGX_TROUBLE_NONE;
}

/* Ends the oldest job, which the device must be done with, and loses its context. */
void vgx_queue_fail_oldest(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	struct vgx_queue *queue = &vgx->queue;
	const struct vgx_job_result *result = &vgx_ring_oldest_entry(&queue->ring)->result;
	struct vgx_ctx *ctx = vgx_ring_oldest_job(&queue->ring)->ctx;

	spin_lock_irq(&queue->lock);
	switch (trouble) {
	case VGX_TROUBLE_FAULT:
		queue->events.faults++;
		vgx_ctx_lose(ctx, DRM_VGX_CTX_FAULTED, result);
		vgx_queue_pop(vgx, result, -EIO);
		break;
	case VGX_TROUBLE_TIMEOUT:
		queue->events.timeouts++;
		queue->events.resets++;
		vgx_ctx_lose(ctx, DRM_VGX_CTX_TIMED_OUT, NULL);
		vgx_queue_pop(vgx, NULL, -ETIMEDOUT);
		break;
	default:
		queue->events.resets++;
		vgx_ctx_lose(ctx, DRM_VGX_CTX_DEVICE_LOST, NULL);
		vgx_queue_pop(vgx, NULL, -ENODEV);
	}
	spin_unlock_irq(&queue->lock);
}

static void vgx_queue_serve_irq(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	u32 tail = queue->ring.tail;

	queue->events.interrupts++;
	trace_vgx_irq(vgx);

	/*
	 * The ring tells what happened, so the status goes unread. If it shows
	 * nothing new, the device may have halted.
	 */
	vgx_write(vgx, VGX_REG_IRQ_STATUS, VGX_IRQ_ALL);
	if (vgx_queue_retire(vgx) || (queue->ring.tail == tail && vgx_ring_count(&queue->ring)))
		vgx_watchdog_kick(vgx);
}

irqreturn_t vgx_queue_irq(int irq, void *data)
{
	struct vgx_device *vgx = data;
	unsigned long flags;

	spin_lock_irqsave(&vgx->queue.lock, flags);
	if (vgx->queue.state == VGX_QUEUE_RUNNING)
		vgx_queue_serve_irq(vgx);
	spin_unlock_irqrestore(&vgx->queue.lock, flags);

	return IRQ_HANDLED;
}

/**
 * vgx_queue_invalidate() - Make the device forget entries that were just cleared
 * @vgx: The device.
 * @vm: The address space.
 *
 * Later jobs get a new tag. Those that are on the ring have the old one, and
 * may name any address of @vm, whatever pools they listed.
 *
 * Return: A fence that signals when the device can no longer reach the pages,
 * or NULL if that is so already.
 */
struct dma_fence *vgx_queue_invalidate(struct vgx_device *vgx, struct vgx_vm *vm)
{
	struct dma_fence *fence = NULL;

	spin_lock_irq(&vgx->queue.lock);
	vm->tlb_tag = 0;
	if (vm->last_job)
		fence = dma_fence_get(&vm->last_job->fence->base);
	spin_unlock_irq(&vgx->queue.lock);

	return fence;
}

static struct dma_fence *vgx_queue_run_job(struct drm_sched_job *base)
{
	struct vgx_queue *queue = container_of(base->sched, struct vgx_queue, sched);
	struct vgx_device *vgx = container_of(queue, struct vgx_device, queue);
	struct vgx_job *job = to_vgx_job(base);

	spin_lock_irq(&queue->lock);
	vgx_job_init_fence(job, queue->fence_context, ++queue->seqno);
	trace_vgx_job_run(job);

	if (queue->state == VGX_QUEUE_DEAD) {
		vgx_ctx_lose(job->ctx, DRM_VGX_CTX_DEVICE_LOST, NULL);
		vgx_job_end(job, -ENODEV);
	} else {
		vgx_queue_push(vgx, job);
		if (queue->state == VGX_QUEUE_RUNNING)
			vgx_write(vgx, VGX_REG_RING_HEAD, queue->ring.head);
	}
	spin_unlock_irq(&queue->lock);

	return dma_fence_get(&job->fence->base);
}

static const struct drm_sched_backend_ops vgx_sched_ops = {
	.run_job = vgx_queue_run_job,
	.free_job = vgx_job_free,
};

/* Starts a device that has just been reset, and gives it the jobs that are on the ring. */
void vgx_queue_start(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *jobs[VGX_RING_ENTRIES];
	unsigned int i, count;

	vgx_hw_start(vgx);

	spin_lock_irq(&queue->lock);
	count = vgx_ring_rewind(&queue->ring, jobs);
	for (i = 0; i < count; i++)
		vgx_queue_push(vgx, jobs[i]);

	queue->state = VGX_QUEUE_RUNNING;
	vgx_write(vgx, VGX_REG_RING_HEAD, queue->ring.head);
	spin_unlock_irq(&queue->lock);
}

/* Fails every job, now and later. The device must be unable to reach memory. */
void vgx_queue_kill(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	spin_lock_irq(&queue->lock);
	queue->state = VGX_QUEUE_DEAD;
	while (vgx_ring_count(&queue->ring)) {
		vgx_ctx_lose(vgx_ring_oldest_job(&queue->ring)->ctx, DRM_VGX_CTX_DEVICE_LOST, NULL);
		vgx_queue_pop(vgx, NULL, -ENODEV);
	}
	spin_unlock_irq(&queue->lock);
}

/* A job cannot be taken up again after a reset, so those on the ring run to their end. */
void vgx_queue_suspend(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	drm_sched_wqueue_stop(&queue->sched);

	spin_lock_irq(&queue->lock);
	while (vgx_ring_count(&queue->ring)) {
		struct vgx_job *job = vgx_ring_oldest_job(&queue->ring);
		struct dma_fence *fence = dma_fence_get(&job->fence->base);

		spin_unlock_irq(&queue->lock);
		dma_fence_wait(fence, false);
		dma_fence_put(fence);
		spin_lock_irq(&queue->lock);
	}
	spin_unlock_irq(&queue->lock);

	cancel_delayed_work_sync(&queue->watchdog);
	vgx_queue_stop(vgx);
}

void vgx_queue_resume(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	if (READ_ONCE(queue->state) == VGX_QUEUE_STOPPED)
		vgx_queue_start(vgx);
	drm_sched_wqueue_start(&queue->sched);
}

/* Resets the device. Returns false, with the queue dead, if it does not answer. */
bool vgx_queue_stop(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	bool dead;

	spin_lock_irq(&queue->lock);
	dead = queue->state == VGX_QUEUE_DEAD;
	if (!dead)
		queue->state = VGX_QUEUE_STOPPED;
	spin_unlock_irq(&queue->lock);

	if (dead)
		return false;

	if (vgx_hw_reset(vgx)) {
		vgx_queue_kill(vgx);
		return false;
	}

	return true;
}

/* Every job holds a client, and every client the device, so no job is left. */
static void vgx_queue_fini(struct drm_device *drm, void *data)
{
	struct vgx_queue *queue = data;

	drm_sched_fini(&queue->sched);
	destroy_workqueue(queue->wq);
}

int vgx_queue_init(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct drm_sched_init_args args = {
		.ops = &vgx_sched_ops,
		.num_rqs = DRM_SCHED_PRIORITY_COUNT,
		.credit_limit = VGX_RING_ENTRIES,
		.timeout = MAX_SCHEDULE_TIMEOUT,
		.name = "vgx",
		.dev = vgx->drm.dev,
	};
	int ret;

	spin_lock_init(&queue->lock);
	INIT_DELAYED_WORK(&queue->watchdog, vgx_watchdog_work);
	queue->fence_context = dma_fence_context_alloc(1);

	queue->ring.entries = dmam_alloc_coherent(vgx->drm.dev,
						  VGX_RING_ENTRIES * sizeof(struct vgx_ring_entry),
						  &queue->ring_bus, GFP_KERNEL);
	if (!queue->ring.entries)
		return -ENOMEM;

	queue->wq = alloc_ordered_workqueue("vgx-queue", WQ_MEM_RECLAIM);
	if (!queue->wq)
		return -ENOMEM;

	args.submit_wq = queue->wq;
	ret = drm_sched_init(&queue->sched, &args);
	if (ret) {
		destroy_workqueue(queue->wq);
		return ret;
	}

	return drmm_add_action_or_reset(&vgx->drm, vgx_queue_fini, queue);
}
