/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_COREDUMP_H
#define VGX_COREDUMP_H

#include <linux/workqueue.h>

#include "vgx_queue.h"

struct vgx_snapshot;

/**
 * struct vgx_coredump - A device's means of leaving a devcoredump
 * @snapshot: Allocated beforehand, since recovery may not allocate.
 * @busy: Bit 0 is set from the capture until @work is done with @snapshot.
 * @work: Turns @snapshot into text.
 */
struct vgx_coredump {
	struct vgx_snapshot *snapshot;
	unsigned long busy;
	struct work_struct work;
};

int vgx_coredump_init(struct vgx_device *vgx);
void vgx_coredump_capture(struct vgx_device *vgx, enum vgx_trouble trouble);
void vgx_coredump_flush(struct vgx_device *vgx);

#endif
