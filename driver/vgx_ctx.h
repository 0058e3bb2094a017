/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_CTX_H
#define VGX_CTX_H

#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/semaphore.h>

#include <drm/gpu_scheduler.h>

#include "vgx_drm.h"
#include "vgx_queue.h"

struct drm_device;

/**
 * struct vgx_ctx - A queue whose jobs run in order, and the unit of failure
 * @ref: Held by the client until it destroys the context, by unfinished jobs,
 *	and by running ioctls.
 * @release_work: For a last reference that goes where sleeping is not allowed.
 * @client: The owner. The context is one of its users.
 * @id: Its number there.
 * @comm: Name of the process that made it.
 * @pid: And its ID.
 * @timeline: A reference to its scheduler.
 * @entity: The scheduler's queue.
 * @push_lock: Makes jobs enter @entity in the order of their fences.
 * @job_slots: Bounds the unfinished jobs.
 * @reserve: Bytes that the context has paid for and its jobs have not taken.
 * @refunded: Woken when a job gives memory back.
 * @destroyed: Jobs that have not started need not run.
 * @share: Of its client's time. Written under the queue's lock, as the rest is.
 * @runnable: Its unfinished jobs whose dependencies are met.
 * @waiting: Those of them that are not on the ring, oldest first.
 * @yielding: Its job on the ring has been asked to yield.
 * @save: The place of the job that has yielded. Only the oldest can have.
 * @status: Whether it is lost.
 * @fault: The result of the job that faulted.
 * @totals: Of its jobs.
 */
struct vgx_ctx {
	struct kref ref;
	struct work_struct release_work;
	struct vgx_client *client;
	u32 id;
	char comm[TASK_COMM_LEN];
	pid_t pid;
	struct vgx_timeline *timeline;
	struct drm_sched_entity entity;
	struct mutex push_lock; /* orders arming and pushing */
	struct semaphore job_slots;
	atomic_t reserve;
	wait_queue_head_t refunded;
	bool destroyed;
	struct vgx_share share;
	unsigned int runnable;
	struct list_head waiting;
	bool yielding;
	struct vgx_save save;
	enum drm_vgx_ctx_status status;
	struct vgx_job_result fault;
	struct vgx_totals totals;
};

struct vgx_ctx *vgx_ctx_find(struct vgx_client *client, u32 id);
void vgx_ctx_put(struct vgx_ctx *ctx);
void vgx_ctx_put_deferred(struct vgx_ctx *ctx);
void vgx_ctx_lose(struct vgx_ctx *ctx, enum drm_vgx_ctx_status status,
		  const struct vgx_job_result *fault);

int vgx_ioctl_ctx_create(struct drm_device *drm, void *data, struct drm_file *file);
int vgx_ioctl_ctx_destroy(struct drm_device *drm, void *data, struct drm_file *file);
int vgx_ioctl_ctx_query(struct drm_device *drm, void *data, struct drm_file *file);

static inline struct vgx_ctx *vgx_ctx_get(struct vgx_ctx *ctx)
{
	kref_get(&ctx->ref);
	return ctx;
}

#endif
