// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The watchdog
 *
 * It runs twice a second while the ring holds jobs, and at once when the
 * interrupt handler meets trouble. It picks up jobs whose interrupt was lost,
 * fails jobs that faulted, and resets the device after a time-out or a halt.
 * The device runs one job at a time, so only the oldest can be to blame, and
 * the others are not running: they wait for their turn again.
 *
 * A job's time is what it has had on the device, so waiting for a turn does not
 * count. Unless job_timeout_ms is set, the limit is long, and a job that is stuck
 * is known by its lack of progress. That is counted in samples and not by the
 * clock, which may jump when the virtual machine has been paused.
 *
 * drm_sched's own time-out is off. Every new job restarts that timer, and
 * drm_sched_stop() would cancel the innocent along with the guilty.
 *
 * Fences wait for this work, so it allocates nothing.
 */

#include <linux/moduleparam.h>

#include <drm/drm_print.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_dispatch.h"
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_trace.h"
#include "vgx_watchdog.h"

#define VGX_WATCHDOG_PERIOD	(HZ / 2)
#define VGX_MAX_TIMEOUT_MS	(3600 * MSEC_PER_SEC)
#define VGX_DEFAULT_TIMEOUT_MS	(600 * MSEC_PER_SEC)
/* For a device that can neither show progress nor make a job give way. */
#define VGX_NO_YIELD_TIMEOUT_MS	(10 * MSEC_PER_SEC)
#define VGX_MAX_STALLS		(5 * HZ / VGX_WATCHDOG_PERIOD)

static unsigned int job_timeout_ms;

static int vgx_timeout_set(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, 0, VGX_MAX_TIMEOUT_MS);
}

static const struct kernel_param_ops vgx_timeout_ops = {
	.set = vgx_timeout_set,
	.get = param_get_uint,
};

module_param_cb(job_timeout_ms, &vgx_timeout_ops, &job_timeout_ms, 0644);
MODULE_PARM_DESC(job_timeout_ms,
		 "How long a job may run, in ms (to 3600000; 0 = 10 min, or 5 s without progress)");

struct vgx_job_limit vgx_watchdog_limit(struct vgx_device *vgx)
{
	unsigned int ms = READ_ONCE(job_timeout_ms);

	if (ms || !vgx_can_yield(vgx))
		return (struct vgx_job_limit){ .ms = ms ?: VGX_NO_YIELD_TIMEOUT_MS };

	return (struct vgx_job_limit){ .ms = VGX_DEFAULT_TIMEOUT_MS, .must_progress = true };
}

/* An entry has become the oldest on the ring. */
void vgx_watchdog_start(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	struct vgx_job *job = vgx_ring_oldest_job(&queue->ring);
	u64 used_ms = job->emptied ? 0 : div_u64(job->busy_ns, NSEC_PER_MSEC);

	lockdep_assert_held(&queue->lock);

	if (!job->limit.ms)
		job->limit = vgx_watchdog_limit(vgx);

	queue->watch = (struct vgx_watch){
		.deadline = jiffies + msecs_to_jiffies(job->limit.ms - min(used_ms, job->limit.ms)),
		.next_sample = jiffies + VGX_WATCHDOG_PERIOD,
	};
	queue_delayed_work(queue->wq, &queue->watchdog, VGX_WATCHDOG_PERIOD);
}

/* Of the oldest entry on the ring. */
bool vgx_watchdog_overdue(struct vgx_device *vgx)
{
	const struct vgx_watch *watch = &vgx->queue.watch;

	return time_after_eq(jiffies, watch->deadline) || watch->stalls >= VGX_MAX_STALLS;
}

void vgx_watchdog_kick(struct vgx_device *vgx)
{
	mod_delayed_work(vgx->queue.wq, &vgx->queue.watchdog, 0);
}

static bool vgx_watchdog_has_work(struct vgx_queue *queue)
{
	return queue->state == VGX_QUEUE_RUNNING && vgx_ring_count(&queue->ring);
}

/* Times an injected hang out now. Fails with -ESRCH unless one holds up the ring. */
int vgx_watchdog_end_hang(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	int ret = -ESRCH;

	spin_lock_irq(&queue->lock);
	if (vgx_watchdog_has_work(queue) &&
	    le32_to_cpu(vgx_ring_oldest_entry(&queue->ring)->request.flags) & VGX_JOB_STALL) {
		queue->watch.deadline = jiffies;
		vgx_watchdog_kick(vgx);
		ret = 0;
	}
	spin_unlock_irq(&queue->lock);

	return ret;
}

static void vgx_watchdog_sample(struct vgx_device *vgx)
{
	struct vgx_watch *watch = &vgx->queue.watch;
	u32 progress;

	if (!vgx_ring_oldest_job(&vgx->queue.ring)->limit.must_progress ||
	    time_before(jiffies, watch->next_sample))
		return;

	progress = vgx_read(vgx, VGX_REG_PROGRESS);
	watch->stalls = progress == watch->progress ? watch->stalls + 1 : 0;
	watch->progress = progress;
	watch->next_sample = jiffies + VGX_WATCHDOG_PERIOD;
}

static enum vgx_trouble vgx_watchdog_poll(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	u32 tail = queue->ring.tail;
	enum vgx_trouble trouble;
	bool overdue, halted;

	vgx_watchdog_sample(vgx);

	/* If the overdue job ends after all, the next must not start under the reset. */
	overdue = vgx_watchdog_overdue(vgx);
	if (overdue)
		vgx_write(vgx, VGX_REG_CONTROL, 0);

	halted = vgx_read(vgx, VGX_REG_STATUS) & VGX_STATUS_HALTED;
	trouble = vgx_dispatch_retire(vgx);
	queue->events.polled += queue->ring.tail - tail;

	if (!trouble && halted && vgx_ring_count(&queue->ring))
		return VGX_TROUBLE_HALT;
	if (!trouble && overdue && queue->ring.tail == tail)
		return VGX_TROUBLE_TIMEOUT;

	if (overdue)
		vgx_write(vgx, VGX_REG_CONTROL, VGX_CONTROL_ENABLE);
	if (!trouble)
		vgx_dispatch_fill(vgx);
	return trouble;
}

/* After any trouble, the interrupt handler leaves the oldest job where it is. */
static enum vgx_trouble vgx_watchdog_check(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	enum vgx_trouble trouble = VGX_TROUBLE_NONE;

	spin_lock_irq(&queue->lock);
	if (vgx_watchdog_has_work(queue)) {
		trouble = vgx_watchdog_poll(vgx);
		queue_delayed_work(queue->wq, &queue->watchdog, VGX_WATCHDOG_PERIOD);
	}
	if (trouble == VGX_TROUBLE_TIMEOUT || trouble == VGX_TROUBLE_HALT)
		queue->state = VGX_QUEUE_STOPPED;
	spin_unlock_irq(&queue->lock);

	return trouble;
}

static const char *vgx_watchdog_reason(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	if (trouble == VGX_TROUBLE_HALT)
		return "met a halt";
	return vgx->queue.watch.stalls >= VGX_MAX_STALLS ? "made no progress" : "ran too long";
}

static void vgx_watchdog_report(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	const struct vgx_job_result *result = &vgx_ring_oldest_entry(&vgx->queue.ring)->result;
	struct vgx_job *job = vgx_ring_oldest_job(&vgx->queue.ring);
	struct vgx_ctx *ctx = job->ctx;

	if (trouble == VGX_TROUBLE_FAULT) {
		trace_vgx_job_fault(job, result);
		dev_notice_ratelimited(vgx->drm.dev, "job of %s[%d] ended with fault %u at %#llx\n",
				       ctx->comm, ctx->pid, le32_to_cpu(result->fault_kind),
				       le64_to_cpu(result->fault_address));
	} else {
		trace_vgx_reset(job);
		dev_notice_ratelimited(vgx->drm.dev, "job of %s[%d] %s, resetting\n", ctx->comm,
				       ctx->pid, vgx_watchdog_reason(vgx, trouble));
	}

	vgx_coredump_capture(vgx, trouble);
}

static void vgx_watchdog_fail_oldest(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	struct vgx_events *events = &vgx->queue.events;

	guard(spinlock_irq)(&vgx->queue.lock);

	events->faults += trouble == VGX_TROUBLE_FAULT;
	events->timeouts += trouble == VGX_TROUBLE_TIMEOUT;
	events->resets += trouble != VGX_TROUBLE_FAULT;
	vgx_dispatch_fail_oldest(vgx, trouble);

	/* The device may have gone on to later jobs of the lost context. */
	vgx_dispatch_review(vgx);
}

void vgx_watchdog_work(struct work_struct *work)
{
	struct vgx_device *vgx = container_of(work, struct vgx_device, queue.watchdog.work);
	bool cookie = dma_fence_begin_signalling();
	enum vgx_trouble trouble;

	while ((trouble = vgx_watchdog_check(vgx))) {
		vgx_watchdog_report(vgx, trouble);

		if (trouble == VGX_TROUBLE_FAULT) {
			vgx_watchdog_fail_oldest(vgx, trouble);
		} else if (vgx_queue_stop(vgx)) {
			vgx_watchdog_fail_oldest(vgx, trouble);
			vgx_queue_start(vgx);
		}
	}

	dma_fence_end_signalling(cookie);
}
