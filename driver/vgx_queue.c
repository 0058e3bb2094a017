// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The queue
 *
 * A context's scheduler hands a job over when its dependencies are met. It then
 * waits for its turn, is dispatched to the ring, and leaves that in the interrupt
 * handler. Whatever goes wrong is left to the watchdog. This file has the ways
 * into the queue, and starts and stops it.
 */

#include <linux/dma-mapping.h>

#include <drm/drm_managed.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_dispatch.h"
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_trace.h"
#include "vgx_vm.h"
#include "vgx_watchdog.h"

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
	if (vgx_dispatch_retire(vgx) || (queue->ring.tail == tail && vgx_ring_count(&queue->ring)))
		vgx_watchdog_kick(vgx);
	else
		vgx_dispatch_fill(vgx);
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

/* Makes later ring entries forget the page table entries that were just cleared. */
void vgx_queue_invalidate(struct vgx_device *vgx, struct vgx_vm *vm)
{
	guard(spinlock_irq)(&vgx->queue.lock);
	vm->tlb_tag = 0;
}

/**
 * vgx_queue_defer() - Wait until the device cannot reach pages that were unmapped
 * @vgx: The device.
 * @vm: The address space, after vgx_queue_invalidate().
 * @release: Is queued then.
 *
 * Entries that are on the ring may have the old tag, and may name any address of
 * @vm, whatever pools their jobs listed. A job that has yielded holds nothing.
 *
 * Return: False, with @release unused, if the pages are out of reach already.
 */
bool vgx_queue_defer(struct vgx_device *vgx, struct vgx_vm *vm, struct vgx_release *release)
{
	struct vgx_ring *ring = &vgx->queue.ring;
	u32 entry;

	guard(spinlock_irq)(&vgx->queue.lock);

	for (entry = ring->head; entry != ring->tail; entry--) {
		struct vgx_job *job = vgx_ring_job(ring, entry - 1);

		if (job->ctx->client->vm == vm) {
			list_add_tail(&release->link, &job->releases);
			return true;
		}
	}

	return false;
}

static struct dma_fence *vgx_queue_run_job(struct drm_sched_job *base)
{
	struct vgx_job *job = to_vgx_job(base);
	struct vgx_ctx *ctx = job->ctx;
	struct vgx_device *vgx = ctx->client->vgx;
	struct vgx_queue *queue = &vgx->queue;

	vgx_fence_init(job->fence, ctx->timeline, base->s_fence->finished.seqno);

	spin_lock_irq(&queue->lock);
	job->seqno = ++queue->seqno;
	trace_vgx_job_run(job);
	vgx_dispatch_add(vgx, job);
	spin_unlock_irq(&queue->lock);

	return dma_fence_get(&job->fence->base);
}

const struct drm_sched_backend_ops vgx_queue_sched_ops = {
	.run_job = vgx_queue_run_job,
	.free_job = vgx_job_free,
};

/* Hands an armed job of the current process to its scheduler. */
void vgx_queue_push(struct vgx_job *job)
{
	struct vgx_client *client = job->ctx->client;

	job->owner = task_tgid_nr(current);
	scoped_guard(spinlock_irq, &client->vgx->queue.lock)
		list_add_tail(&job->client_link, &client->jobs);

	drm_sched_entity_push_job(&job->base);
}

/* Stops the jobs that the current process has submitted, even one that is running. */
void vgx_queue_cancel_own_jobs(struct vgx_client *client)
{
	struct vgx_job *job;
	bool found = false;

	guard(spinlock_irq)(&client->vgx->queue.lock);

	list_for_each_entry(job, &client->jobs, client_link) {
		if (job->owner == task_tgid_nr(current)) {
			job->killed = true;
			found = true;
		}
	}

	if (found)
		vgx_dispatch_review(client->vgx);
}

/* Starts a device that has just been reset, and gives it the jobs that wait. */
void vgx_queue_start(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	vgx_hw_start(vgx);

	guard(spinlock_irq)(&queue->lock);
	vgx_dispatch_rewind(vgx);
	queue->state = VGX_QUEUE_RUNNING;
	vgx_dispatch_review(vgx);
}

/* Fails every job, now and later. The device must be unable to reach memory. */
void vgx_queue_kill(struct vgx_device *vgx)
{
	guard(spinlock_irq)(&vgx->queue.lock);
	vgx->queue.state = VGX_QUEUE_DEAD;
	vgx_dispatch_fail_all(vgx);
}

/* The running job yields, or on a device without that feature runs to its end. */
void vgx_queue_suspend(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	spin_lock_irq(&queue->lock);
	queue->draining = true;
	vgx_dispatch_review(vgx);
	wait_event_lock_irq(queue->drained, !vgx_ring_count(&queue->ring), queue->lock);
	spin_unlock_irq(&queue->lock);

	cancel_delayed_work_sync(&queue->watchdog);
	vgx_queue_stop(vgx);
}

void vgx_queue_resume(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	scoped_guard(spinlock_irq, &queue->lock)
		queue->draining = false;

	if (READ_ONCE(queue->state) == VGX_QUEUE_STOPPED)
		vgx_queue_start(vgx);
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

	timer_shutdown_sync(&queue->tick);
	destroy_workqueue(queue->wq);
}

int vgx_queue_init(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	spin_lock_init(&queue->lock);
	INIT_DELAYED_WORK(&queue->watchdog, vgx_watchdog_work);
	timer_setup(&queue->tick, vgx_dispatch_tick, 0);
	init_waitqueue_head(&queue->drained);

	queue->ring.memory = dmam_alloc_coherent(vgx->drm.dev, sizeof(*queue->ring.memory),
						 &queue->ring_bus, GFP_KERNEL);
	if (!queue->ring.memory)
		return -ENOMEM;

	queue->wq = alloc_ordered_workqueue("vgx-queue", WQ_MEM_RECLAIM);
	if (!queue->wq)
		return -ENOMEM;

	return drmm_add_action_or_reset(&vgx->drm, vgx_queue_fini, queue);
}
