/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_JOB_H
#define VGX_JOB_H

#include <drm/gpu_scheduler.h>

#include "vgx_timeline.h"
#include "vgx_watchdog.h"

struct drm_device;

/**
 * struct vgx_job_use - A mapping that a job holds
 * @mapping: A reference to it.
 * @write: The job was declared to write there.
 */
struct vgx_job_use {
	struct vgx_mapping *mapping;
	bool write;
};

/**
 * struct vgx_job - One submission
 * @base: The scheduler's part.
 * @ctx: A reference to its context, until the job ends.
 * @fence: Allocated with the job, and initialised when its dependencies are met.
 * @stream: Device address of the packets.
 * @stream_size: In bytes.
 * @flags: VGX_JOB_*.
 * @owner: The process that submitted it.
 * @cost: What it takes of the user's memory.
 * @prepaid: That came out of the context's reserve, and not the account.
 * @client_link: In the client's jobs. This and the rest, up to @use_count, are
 *	under the queue's lock.
 * @turn_link: In the context's waiting jobs.
 * @releases: Of struct vgx_release, while it is on the ring.
 * @seqno: Its number on the device.
 * @busy_ns: The device time that it has had.
 * @limit: How much it may have, fixed when it first starts.
 * @killed: Its owner was.
 * @yielded: It goes on from its context's save area.
 * @emptied: It went on the ring as an empty stream.
 * @use_count: How many of @uses are filled in.
 * @uses: The listed pools, then the ranges, until the job ends.
 */
struct vgx_job {
	struct drm_sched_job base;
	struct vgx_ctx *ctx;
	struct vgx_fence *fence;
	u64 stream;
	u32 stream_size;
	u32 flags;
	pid_t owner;
	u32 cost;
	bool prepaid;
	struct list_head client_link;
	struct list_head turn_link;
	struct list_head releases;
	u64 seqno;
	u64 busy_ns;
	struct vgx_job_limit limit;
	bool killed;
	bool yielded;
	bool emptied;
	u32 use_count;
	struct vgx_job_use uses[];
};

static inline struct vgx_job *to_vgx_job(struct drm_sched_job *base)
{
	return container_of(base, struct vgx_job, base);
}

u32 vgx_job_max_cost(void);
struct vgx_job *vgx_job_new(struct vgx_ctx *ctx, u32 uses, u32 waits);
void vgx_job_discard(struct vgx_job *job);
void vgx_job_end(struct vgx_job *job, int error);
void vgx_job_free(struct drm_sched_job *base);

int vgx_ioctl_submit(struct drm_device *drm, void *data, struct drm_file *file);

#endif
