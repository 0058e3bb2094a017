/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_QUEUE_H
#define VGX_QUEUE_H

#include <linux/interrupt.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/gpu_scheduler.h>

#include "vgx_ring.h"

struct vgx_device;
struct vgx_vm;

/**
 * enum vgx_queue_state - Who may touch the registers
 * @VGX_QUEUE_STOPPED: Only whoever stopped the queue. New jobs wait on the ring.
 * @VGX_QUEUE_RUNNING: Whoever holds the queue's lock.
 * @VGX_QUEUE_DEAD: Nobody. New jobs fail at once.
 */
enum vgx_queue_state {
	VGX_QUEUE_STOPPED,
	VGX_QUEUE_RUNNING,
	VGX_QUEUE_DEAD,
};

/**
 * enum vgx_trouble - What keeps the oldest job on the ring
 * @VGX_TROUBLE_NONE: Nothing.
 * @VGX_TROUBLE_FAULT: It ended with a fault.
 * @VGX_TROUBLE_TIMEOUT: It has run too long.
 * @VGX_TROUBLE_HALT: The device has halted, or its registers make no sense.
 */
enum vgx_trouble {
	VGX_TROUBLE_NONE,
	VGX_TROUBLE_FAULT,
	VGX_TROUBLE_TIMEOUT,
	VGX_TROUBLE_HALT,
};

/**
 * struct vgx_totals - Sums over the results of jobs
 * @jobs: How many ended.
 * @busy_ns: As in struct vgx_job_result, like the rest.
 * @vertices: See @busy_ns.
 * @simd_vertices: See @busy_ns.
 * @fetch_bytes: See @busy_ns.
 * @primitives: See @busy_ns.
 */
struct vgx_totals {
	u64 jobs;
	u64 busy_ns;
	u64 vertices;
	u64 simd_vertices;
	u64 fetch_bytes;
	u64 primitives;
};

/**
 * struct vgx_events - What has happened to a device
 * @interrupts: Interrupts taken.
 * @polled: Jobs whose end the watchdog noticed before any interrupt did.
 * @faults: Jobs that faulted.
 * @timeouts: Jobs that ran too long.
 * @resets: Resets after a time-out or a halt.
 */
struct vgx_events {
	u64 interrupts;
	u64 polled;
	u64 faults;
	u64 timeouts;
	u64 resets;
};

/**
 * struct vgx_queue - The way from the scheduler to the device and back
 * @sched: The scheduler.
 * @wq: Runs the scheduler and the watchdog, one item at a time.
 * @watchdog: Pending while there are jobs on the ring.
 * @ring_bus: Bus address of the ring.
 * @fence_context: Of the fences that follow the ring.
 * @lock: Guards all that follows, and the status and totals of every context
 *	and client. The interrupt handler takes it.
 * @state: See enum vgx_queue_state.
 * @ring: The ring.
 * @deadline: When the oldest job will have run too long, in jiffies.
 * @seqno: Of the newest job.
 * @tlb_tag: The newest tag.
 * @totals: Of all jobs.
 * @events: Counters.
 */
struct vgx_queue {
	struct drm_gpu_scheduler sched;
	struct workqueue_struct *wq;
	struct delayed_work watchdog;
	dma_addr_t ring_bus;
	u64 fence_context;

	spinlock_t lock; /* guards the rest */
	enum vgx_queue_state state;
	struct vgx_ring ring;
	unsigned long deadline;
	u64 seqno;
	u64 tlb_tag;
	struct vgx_totals totals;
	struct vgx_events events;
};

int vgx_queue_init(struct vgx_device *vgx);
void vgx_queue_start(struct vgx_device *vgx);
bool vgx_queue_stop(struct vgx_device *vgx);
void vgx_queue_suspend(struct vgx_device *vgx);
void vgx_queue_resume(struct vgx_device *vgx);
void vgx_queue_kill(struct vgx_device *vgx);
irqreturn_t vgx_queue_irq(int irq, void *data);
enum vgx_trouble vgx_queue_retire(struct vgx_device *vgx);
void vgx_queue_fail_oldest(struct vgx_device *vgx, enum vgx_trouble trouble);
struct dma_fence *vgx_queue_invalidate(struct vgx_device *vgx, struct vgx_vm *vm);

#endif
