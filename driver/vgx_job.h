/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_JOB_H
#define VGX_JOB_H

#include <linux/dma-fence.h>
#include <linux/spinlock.h>

#include <drm/gpu_scheduler.h>

struct drm_device;

/**
 * struct vgx_fence - Signals when the device is done with a job
 * @base: The fence. It comes first, because dma_fence_free() frees it.
 * @lock: Of @base.
 * @client: A reference to the job's client.
 */
struct vgx_fence {
	struct dma_fence base;
	spinlock_t lock; /* guards base */
	struct vgx_client *client;
};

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
 * @fence: Allocated with the job, and initialised when it goes on the ring.
 * @stream: Device address of the packets.
 * @stream_size: In bytes.
 * @flags: VGX_JOB_*.
 * @cancelled: It went on the ring as an empty stream.
 * @cost: What the account was charged.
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
	bool cancelled;
	u32 cost;
	u32 use_count;
	struct vgx_job_use uses[];
};

static inline struct vgx_job *to_vgx_job(struct drm_sched_job *base)
{
	return container_of(base, struct vgx_job, base);
}

struct vgx_job *vgx_job_new(struct vgx_ctx *ctx, u32 uses, u32 waits);
void vgx_job_discard(struct vgx_job *job);
void vgx_job_init_fence(struct vgx_job *job, u64 context, u64 seqno);
void vgx_job_end(struct vgx_job *job, int error);
void vgx_job_free(struct drm_sched_job *base);

int vgx_ioctl_submit(struct drm_device *drm, void *data, struct drm_file *file);

#endif
