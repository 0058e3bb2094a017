/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_WATCHDOG_H
#define VGX_WATCHDOG_H

#include <linux/types.h>

struct vgx_device;
struct work_struct;

/**
 * struct vgx_job_limit - When a job is given up
 * @ms: The device time that it may have in all.
 * @must_progress: Also after a few seconds without progress.
 */
struct vgx_job_limit {
	unsigned int ms;
	bool must_progress;
};

/**
 * struct vgx_watch - What the watchdog knows of the oldest entry on the ring
 * @deadline: When its job will have run too long, in jiffies.
 * @next_sample: When to read VGX_REG_PROGRESS again, in jiffies.
 * @progress: What that was.
 * @stalls: How many samples in a row have been the same.
 */
struct vgx_watch {
	unsigned long deadline;
	unsigned long next_sample;
	u32 progress;
	unsigned int stalls;
};

struct vgx_job_limit vgx_watchdog_limit(struct vgx_device *vgx);
bool vgx_watchdog_overdue(struct vgx_device *vgx);
void vgx_watchdog_start(struct vgx_device *vgx);
void vgx_watchdog_kick(struct vgx_device *vgx);
int vgx_watchdog_end_hang(struct vgx_device *vgx);
void vgx_watchdog_work(struct work_struct *work);

#endif
