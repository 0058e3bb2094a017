/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_QUEUE_H
#define VGX_QUEUE_H

#include <linux/interrupt.h>
#include <linux/spinlock.h>
#include <linux/timer.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "vgx_ring.h"
#include "vgx_turn.h"
#include "vgx_watchdog.h"

struct drm_sched_backend_ops;
struct vgx_client;
struct vgx_device;
struct vgx_vm;

/**
 * enum vgx_queue_state - Who may touch the registers
 * @VGX_QUEUE_STOPPED: Only whoever stopped the queue. New jobs wait.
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
 * @VGX_TROUBLE_TIMEOUT: It has run too long, or makes no progress.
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
 * @yields: Times that a job gave way.
 * @faults: Jobs that faulted.
 * @timeouts: Jobs that ran too long or made no progress.
 * @resets: Resets after a time-out or a halt.
 */
struct vgx_events {
	u64 interrupts;
	u64 polled;
	u64 yields;
	u64 faults;
	u64 timeouts;
	u64 resets;
};

/**
 * struct vgx_release - Work that has to wait for an entry to leave the ring
 * @link: In the list of that entry's job.
 * @work: For vgx_cleanup_wq.
 */
struct vgx_release {
	struct list_head link;
	struct work_struct work;
};

/**
 * struct vgx_queue - The way from the schedulers to the device and back
 * @wq: Runs the schedulers and the watchdog, one item at a time.
 * @watchdog: Pending while there are jobs on the ring.
 * @tick: Pending while contexts compete.
 * @drained: Woken when the ring is empty, if @draining is set.
 * @ring_bus: Bus address of the ring's memory.
 * @lock: Guards all that follows, and what jobs, contexts and clients keep for
 *	the queue. The interrupt handler takes it.
 * @state: See enum vgx_queue_state.
 * @draining: The system is going to sleep, so nothing goes on the ring.
 * @turns: The jobs that can run.
 * @ring: The ring.
 * @started: When the oldest entry became that, in jiffies.
 * @estimate_ns: What has been charged for it.
 * @watch: What the watchdog knows of it.
 * @seqno: Of the newest job.
 * @tlb_tag: The newest tag.
 * @totals: Of all jobs.
 * @events: Counters.
 */
struct vgx_queue {
	struct workqueue_struct *wq;
	struct delayed_work watchdog;
	struct timer_list tick;
	wait_queue_head_t drained;
	dma_addr_t ring_bus;

	spinlock_t lock; /* guards the rest */
	enum vgx_queue_state state;
	bool draining;
	struct vgx_turns turns;
	struct vgx_ring ring;
	unsigned long started;
	s64 estimate_ns;
	struct vgx_watch watch;
	u64 seqno;
	u64 tlb_tag;
	struct vgx_totals totals;
	struct vgx_events events;
};

extern const struct drm_sched_backend_ops vgx_queue_sched_ops;

int vgx_queue_init(struct vgx_device *vgx);
void vgx_queue_start(struct vgx_device *vgx);
bool vgx_queue_stop(struct vgx_device *vgx);
void vgx_queue_suspend(struct vgx_device *vgx);
void vgx_queue_resume(struct vgx_device *vgx);
void vgx_queue_kill(struct vgx_device *vgx);
irqreturn_t vgx_queue_irq(int irq, void *data);
void vgx_queue_push(struct vgx_job *job);
void vgx_queue_cancel_own_jobs(struct vgx_client *client);
void vgx_queue_invalidate(struct vgx_device *vgx, struct vgx_vm *vm);
bool vgx_queue_defer(struct vgx_device *vgx, struct vgx_vm *vm, struct vgx_release *release);

#endif
