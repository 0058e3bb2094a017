// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Dispatching
 *
 * The ring is kept as full as it can be, in the order of the turns, so the
 * device never waits for the CPU. While only one context has work, that is all,
 * and a job costs three register accesses.
 *
 * While several have, the order is reviewed when work arrives and at every tick
 * of a timer. The entries that have not started are taken back, the running job
 * is asked to yield if its turn is over, and the ring is filled anew. On a device
 * that cannot yield, turns change between jobs.
 *
 * A context's fences must signal in order. So its later jobs stay off the ring
 * while one of them may yield, and a cancelled job does not jump the queue: it
 * goes through the ring like any other, as an empty stream.
 */

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_dispatch.h"
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_trace.h"
#include "vgx_vm.h"
#include "vgx_watchdog.h"

#define VGX_TICK_MS		10
/* What a job costs the device outside its busy time, so that empty ones are not free. */
#define VGX_JOB_OVERHEAD_NS	(20 * NSEC_PER_USEC)

static void vgx_totals_add(struct vgx_totals *totals, const struct vgx_job_result *result)
{
	totals->jobs += !vgx_result_yielded(result);
	totals->busy_ns += le64_to_cpu(result->busy_ns);
	totals->vertices += le64_to_cpu(result->vertices);
	totals->simd_vertices += le64_to_cpu(result->simd_vertices);
	totals->fetch_bytes += le64_to_cpu(result->fetch_bytes);
	totals->primitives += le64_to_cpu(result->primitives);
}

/* A job that has started survives the destruction of its context. */
static bool vgx_job_is_cancelled(const struct vgx_job *job)
{
	return job->killed || job->ctx->status != DRM_VGX_CTX_OK ||
	       (READ_ONCE(job->ctx->destroyed) && !job->yielded);
}

/* An entry has become the oldest on the ring, so the device is starting it. */
static void vgx_dispatch_begin(struct vgx_device *vgx)
{
	vgx->queue.started = jiffies;
	vgx->queue.estimate_ns = 0;
	vgx_watchdog_start(vgx);
}

/* Charges for the oldest entry, less what was charged for it before. */
static void vgx_dispatch_charge(struct vgx_queue *queue, s64 ns)
{
	vgx_turns_charge(&queue->turns, vgx_ring_oldest_job(&queue->ring)->ctx,
			 ns - queue->estimate_ns);
	queue->estimate_ns = ns;
}

/* The result will correct this. A finer clock can cost an emulated CPU an I/O access. */
static void vgx_dispatch_estimate(struct vgx_queue *queue)
{
	vgx_dispatch_charge(queue, jiffies64_to_nsecs(jiffies - queue->started));
}

/* Writes the job's ring entry, but does not tell the device. */
static void vgx_dispatch_push(struct vgx_device *vgx, struct vgx_job *job)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_ring *ring = &queue->ring;
	struct vgx_vm *vm = job->ctx->client->vm;
	struct vgx_job_request request = {};

	/* Tags are never reused, since the page of a root table may be. */
	if (!vm->tlb_tag)
		vm->tlb_tag = ++queue->tlb_tag;

	request.root = cpu_to_le64(vm->pgtable.root);
	request.tlb_tag = cpu_to_le64(vm->tlb_tag);
	request.seqno = cpu_to_le64(job->seqno);

	job->emptied = vgx_job_is_cancelled(job);
	if (!job->emptied) {
		request.stream = cpu_to_le64(job->stream);
		request.stream_size = cpu_to_le32(job->stream_size);
		request.flags = cpu_to_le32(job->flags);

		if (job->yielded || vgx_can_yield(vgx))
			request.save = cpu_to_le64(queue->ring_bus + vgx_ring_save_offset(ring));
		if (job->yielded) {
			request.flags |= cpu_to_le32(VGX_JOB_RESUME);
			*vgx_ring_save(ring, ring->head) = job->ctx->save;
		}
	}

	vgx_ring_push(ring, job, &request);
	if (vgx_ring_count(ring) == 1)
		vgx_dispatch_begin(vgx);
}

void vgx_dispatch_fill(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	u32 head = queue->ring.head;
	struct vgx_job *job;

	lockdep_assert_held(&queue->lock);

	if (queue->state != VGX_QUEUE_RUNNING || queue->draining)
		return;

	while (vgx_ring_count(&queue->ring) < VGX_RING_ENTRIES &&
	       (job = vgx_turns_take(&queue->turns)))
		vgx_dispatch_push(vgx, job);

	if (queue->ring.head != head)
		vgx_write(vgx, VGX_REG_RING_HEAD, queue->ring.head);
}

/* The device can no longer reach what was unmapped while the job was on the ring. */
static void vgx_job_run_releases(struct vgx_job *job)
{
	struct vgx_release *release, *next;

	list_for_each_entry_safe(release, next, &job->releases, link) {
		list_del(&release->link);
		queue_work(vgx_cleanup_wq, &release->work);
	}
}

/* Takes the oldest entry off the ring. @result is NULL if the device wrote none. */
static struct vgx_job *vgx_dispatch_pop(struct vgx_device *vgx, const struct vgx_job_result *result)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job = vgx_ring_oldest_job(&queue->ring);
	struct vgx_ctx *ctx = job->ctx;

	if (result) {
		u64 busy_ns = le64_to_cpu(result->busy_ns);

		vgx_totals_add(&queue->totals, result);
		vgx_totals_add(&ctx->totals, result);
		ctx->client->busy_ns += busy_ns;
		job->busy_ns += busy_ns;
		if (!vgx_result_yielded(result))
			busy_ns += VGX_JOB_OVERHEAD_NS;
		vgx_dispatch_charge(queue, busy_ns);
	} else {
		vgx_dispatch_estimate(queue);
	}

	ctx->yielding = false;
	vgx_ring_pop(&queue->ring);
	vgx_job_run_releases(job);

	if (vgx_ring_count(&queue->ring))
		vgx_dispatch_begin(vgx);
	else if (queue->draining)
		wake_up(&queue->drained);

	return job;
}

static void vgx_dispatch_end(struct vgx_queue *queue, struct vgx_job *job, int error)
{
	vgx_turns_remove(&queue->turns, job);
	list_del(&job->client_link);
	vgx_job_end(job, error);
}

static void vgx_dispatch_set_aside(struct vgx_device *vgx, const struct vgx_job_result *result)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job = vgx_ring_oldest_job(&queue->ring);

	trace_vgx_job_yield(job);
	queue->events.yields++;
	job->ctx->save = *vgx_ring_save(&queue->ring, queue->ring.tail);
	job->yielded = true;
	vgx_turns_put_back(&queue->turns, vgx_dispatch_pop(vgx, result));
}

/* Takes off the entries that the device has finished, up to the first that is in trouble. */
enum vgx_trouble vgx_dispatch_retire(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_ring *ring = &queue->ring;
	int finished;

	lockdep_assert_held(&queue->lock);

	finished = vgx_ring_finished(ring, vgx_read(vgx, VGX_REG_RING_TAIL));
	if (finished < 0)
		return VGX_TROUBLE_HALT;

	while (finished--) {
		const struct vgx_job_result *result = &vgx_ring_oldest_entry(ring)->result;
		struct vgx_job *job = vgx_ring_oldest_job(ring);

		if (vgx_result_yielded(result) && job->ctx->yielding)
			vgx_dispatch_set_aside(vgx, result);
		else if (job->emptied || job->ctx->status != DRM_VGX_CTX_OK)
			vgx_dispatch_end(queue, vgx_dispatch_pop(vgx, result), -ECANCELED);
		else if (!result->fault_kind)
			vgx_dispatch_end(queue, vgx_dispatch_pop(vgx, result), 0);
		else
			return VGX_TROUBLE_FAULT;
	}

	return VGX_TROUBLE_NONE;
}

/* Takes back all but the @keep oldest entries. The device must not have started them. */
static void vgx_dispatch_withdraw(struct vgx_queue *queue, unsigned int keep)
{
	while (vgx_ring_count(&queue->ring) > keep) {
		struct vgx_job *job = vgx_ring_withdraw(&queue->ring);

		if (keep)
			list_splice_init(&job->releases,
					 &vgx_ring_oldest_job(&queue->ring)->releases);
		else
			vgx_job_run_releases(job);
		vgx_turns_put_back(&queue->turns, job);
	}
}

/*
 * Leaves at most one entry on the ring, unless there is trouble. While ENABLE is
 * clear the device starts nothing, so only the entry at its tail can be running.
 */
static enum vgx_trouble vgx_dispatch_recall(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	enum vgx_trouble trouble;

	if (vgx_ring_count(&queue->ring) <= 1)
		return VGX_TROUBLE_NONE;

	vgx_write(vgx, VGX_REG_CONTROL, 0);
	trouble = vgx_dispatch_retire(vgx);
	if (!trouble) {
		vgx_dispatch_withdraw(queue, 1);
		vgx_write(vgx, VGX_REG_RING_HEAD, queue->ring.head);
	}
	vgx_write(vgx, VGX_REG_CONTROL, VGX_CONTROL_ENABLE);

	return trouble;
}

/* For the only entry on the ring. */
static void vgx_dispatch_preempt(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job = vgx_ring_oldest_job(&queue->ring);
	struct vgx_ctx *ctx = job->ctx;

	if (!vgx_can_yield(vgx) || job->emptied || ctx->yielding)
		return;

	/* Or a job that keeps yielding might never be on the ring when the watchdog looks. */
	if (vgx_watchdog_overdue(vgx)) {
		vgx_watchdog_kick(vgx);
		return;
	}

	if (job->killed || ctx->status != DRM_VGX_CTX_OK || queue->draining ||
	    vgx_turn_is_over(&queue->turns, ctx)) {
		ctx->yielding = true;
		vgx_write(vgx, VGX_REG_YIELD, queue->ring.tail);
	}
}

/* Brings the ring into line with the turns, and with what has been cancelled. */
void vgx_dispatch_review(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	lockdep_assert_held(&queue->lock);

	if (queue->state != VGX_QUEUE_RUNNING)
		return;

	if (vgx_dispatch_recall(vgx)) {
		vgx_watchdog_kick(vgx);
		return;
	}

	if (vgx_ring_count(&queue->ring)) {
		vgx_dispatch_estimate(queue);
		vgx_dispatch_preempt(vgx);
	}
	vgx_dispatch_fill(vgx);

	if (vgx_turns_contended(&queue->turns))
		timer_reduce(&queue->tick, jiffies + msecs_to_jiffies(VGX_TICK_MS));
}

/* For a job whose dependencies are met. */
void vgx_dispatch_add(struct vgx_device *vgx, struct vgx_job *job)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_ctx *ctx = job->ctx;

	/* What a job has had while it was alone must not become the newcomer's credit. */
	if (!ctx->runnable && vgx_ring_count(&queue->ring))
		vgx_dispatch_estimate(queue);

	vgx_turns_add(&queue->turns, job);

	if (queue->state == VGX_QUEUE_DEAD)
		vgx_dispatch_fail_all(vgx);
	else if (vgx_turns_contended(&queue->turns) && list_is_singular(&ctx->waiting))
		vgx_dispatch_review(vgx);
	else
		vgx_dispatch_fill(vgx);
}

void vgx_dispatch_tick(struct timer_list *timer)
{
	struct vgx_device *vgx = container_of(timer, struct vgx_device, queue.tick);

	guard(spinlock_irqsave)(&vgx->queue.lock);
	if (vgx_turns_contended(&vgx->queue.turns))
		vgx_dispatch_review(vgx);
}

/* Ends the oldest job, which the device must be done with, and loses its context. */
void vgx_dispatch_fail_oldest(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	struct vgx_queue *queue = &vgx->queue;
	const struct vgx_job_result *result = &vgx_ring_oldest_entry(&queue->ring)->result;
	struct vgx_ctx *ctx = vgx_ring_oldest_job(&queue->ring)->ctx;

	switch (trouble) {
	case VGX_TROUBLE_FAULT:
		vgx_ctx_lose(ctx, DRM_VGX_CTX_FAULTED, result);
		vgx_dispatch_end(queue, vgx_dispatch_pop(vgx, result), -EIO);
		break;
	case VGX_TROUBLE_TIMEOUT:
		vgx_ctx_lose(ctx, DRM_VGX_CTX_TIMED_OUT, NULL);
		vgx_dispatch_end(queue, vgx_dispatch_pop(vgx, NULL), -ETIMEDOUT);
		break;
	default:
		vgx_ctx_lose(ctx, DRM_VGX_CTX_DEVICE_LOST, NULL);
		vgx_dispatch_end(queue, vgx_dispatch_pop(vgx, NULL), -ENODEV);
	}
}

/* The device must be unable to reach memory. */
void vgx_dispatch_fail_all(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job;

	while (vgx_ring_count(&queue->ring))
		vgx_dispatch_fail_oldest(vgx, VGX_TROUBLE_HALT);

	while ((job = vgx_turns_take(&queue->turns))) {
		vgx_ctx_lose(job->ctx, DRM_VGX_CTX_DEVICE_LOST, NULL);
		vgx_dispatch_end(queue, job, -ENODEV);
	}
}

/* For a device that has been reset. What was on the ring waits for its turn again. */
void vgx_dispatch_rewind(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	vgx_dispatch_withdraw(queue, 0);
	queue->ring.head = 0;
	queue->ring.tail = 0;
	wake_up(&queue->drained);
}
