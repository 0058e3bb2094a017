// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The watchdog
 *
 * It runs twice a second while the ring holds jobs, and at once when the
 * interrupt handler meets trouble. It picks up jobs whose interrupt was lost,
 * fails jobs that faulted, and resets the device after a time-out or a halt.
 * The device runs one job at a time, so only the oldest can be to blame, and
 * the others have not started: they go back on the ring as they are.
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
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_trace.h"
#include "vgx_watchdog.h"

#define VGX_WATCHDOG_PERIOD	(HZ / 2)
#define VGX_MAX_TIMEOUT_MS	(3600 * MSEC_PER_SEC)

static unsigned int job_timeout_ms = 10 * MSEC_PER_SEC;

static int vgx_timeout_set(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, 1, VGX_MAX_TIMEOUT_MS);
}

static const struct kernel_param_ops vgx_timeout_ops = {
	.set = vgx_timeout_set,
	.get = param_get_uint,
};

module_param_cb(job_timeout_ms, &vgx_timeout_ops, &job_timeout_ms, 0644);
MODULE_PARM_DESC(job_timeout_ms, "How long a job may run, in ms (1 to 3600000, default 10000)");

unsigned int vgx_watchdog_timeout_ms(void)
{
	return READ_ONCE(job_timeout_ms);
}

/* A job has become the oldest on the ring. */
void vgx_watchdog_start(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;

	lockdep_assert_held(&queue->lock);

	queue->deadline = jiffies + msecs_to_jiffies(vgx_watchdog_timeout_ms());
	queue_delayed_work(queue->wq, &queue->watchdog, VGX_WATCHDOG_PERIOD);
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
		queue->deadline = jiffies;
		vgx_watchdog_kick(vgx);
		ret = 0;
	}
	spin_unlock_irq(&queue->lock);

	return ret;
}

static enum vgx_trouble vgx_watchdog_poll(struct vgx_device *vgx)
{
	struct vgx_queue *queue = &vgx->queue;
	u32 tail = queue->ring.tail;
	enum vgx_trouble trouble;
	bool overdue, halted;

	/* If the overdue job ends after all, the next must not start under the reset. */
	overdue = time_after_eq(jiffies, queue->deadline);
	if (overdue)
		vgx_write(vgx, VGX_REG_CONTROL, 0);

	halted = vgx_read(vgx, VGX_REG_STATUS) & VGX_STATUS_HALTED;
	trouble = vgx_queue_retire(vgx);
	queue->events.polled += queue->ring.tail - tail;

	if (!trouble && halted && vgx_ring_count(&queue->ring))
		return VGX_TROUBLE_HALT;
	if (!trouble && overdue && queue->ring.tail == tail)
		return VGX_TROUBLE_TIMEOUT;

	if (overdue)
		vgx_write(vgx, VGX_REG_CONTROL, VGX_CONTROL_ENABLE);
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
				       ctx->pid,
				       trouble == VGX_TROUBLE_HALT ? "met a halt" : "ran too long");
	}

	vgx_coredump_capture(vgx, trouble);
}

void vgx_watchdog_work(struct work_struct *work)
{
	struct vgx_device *vgx = container_of(work, struct vgx_device, queue.watchdog.work);
	bool cookie = dma_fence_begin_signalling();
	enum vgx_trouble trouble;

	while ((trouble = vgx_watchdog_check(vgx))) {
		vgx_watchdog_report(vgx, trouble);

		if (trouble == VGX_TROUBLE_FAULT) {
			vgx_queue_fail_oldest(vgx, trouble);
		} else if (vgx_queue_stop(vgx)) {
			vgx_queue_fail_oldest(vgx, trouble);
			vgx_queue_start(vgx);
		}
	}

	dma_fence_end_signalling(cookie);
}
