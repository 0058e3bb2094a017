// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Contexts
 *
 * A context's entity lives until its last job has ended, so the scheduler never
 * has jobs to kill. Every job therefore ends in one way, through the queue, and
 * every fence that userspace sees has one of the driver's behind it.
 */

#include <linux/slab.h>

#include <drm/drm_file.h>

#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_job.h"
#include "vgx_limits.h"
#include "vgx_timeline.h"

static u64 vgx_ctx_cost(void)
{
	return sizeof(struct vgx_ctx) + sizeof(struct vgx_timeline) + vgx_job_max_cost();
}

static void vgx_ctx_release(struct kref *ref)
{
	struct vgx_ctx *ctx = container_of(ref, struct vgx_ctx, ref);
	struct vgx_client *client = ctx->client;

	drm_sched_entity_fini(&ctx->entity);
	vgx_timeline_put(ctx->timeline);
	mutex_destroy(&ctx->push_lock);
	kfree(ctx);

	vgx_account_uncharge(client->account, vgx_ctx_cost());
	vgx_client_put_user(client);
}

/* It may sleep, and may take reservation locks. */
void vgx_ctx_put(struct vgx_ctx *ctx)
{
	kref_put(&ctx->ref, vgx_ctx_release);
}

static void vgx_ctx_release_work(struct work_struct *work)
{
	vgx_ctx_release(&container_of(work, struct vgx_ctx, release_work)->ref);
}

static void vgx_ctx_release_deferred(struct kref *ref)
{
	queue_work(vgx_cleanup_wq, &container_of(ref, struct vgx_ctx, ref)->release_work);
}

/* For any context. */
void vgx_ctx_put_deferred(struct vgx_ctx *ctx)
{
	kref_put(&ctx->ref, vgx_ctx_release_deferred);
}

/* Returns a reference, or NULL for an unknown ID. */
struct vgx_ctx *vgx_ctx_find(struct vgx_client *client, u32 id)
{
	struct vgx_ctx *ctx;

	xa_lock(&client->contexts);
	ctx = xa_load(&client->contexts, id);
	if (ctx)
		vgx_ctx_get(ctx);
	xa_unlock(&client->contexts);

	return ctx;
}

/* Only the first cause is kept. @fault may be NULL. */
void vgx_ctx_lose(struct vgx_ctx *ctx, enum drm_vgx_ctx_status status,
		  const struct vgx_job_result *fault)
{
	lockdep_assert_held(&ctx->client->vgx->queue.lock);

	if (ctx->status != DRM_VGX_CTX_OK)
		return;

	WRITE_ONCE(ctx->status, status);
	if (fault)
		ctx->fault = *fault;
}

static struct vgx_ctx *vgx_ctx_new(struct vgx_client *client)
{
	struct drm_gpu_scheduler *sched;
	struct vgx_ctx *ctx;
	int ret;

	ret = vgx_account_charge(client->account, vgx_ctx_cost());
	if (ret)
		return ERR_PTR(ret);

	ctx = kzalloc(sizeof(*ctx), GFP_KERNEL_ACCOUNT);
	if (!ctx) {
		ret = -ENOMEM;
		goto err_uncharge;
	}

	ctx->timeline = vgx_timeline_new(client, &vgx_queue_sched_ops);
	ret = PTR_ERR_OR_ZERO(ctx->timeline);
	if (ret)
		goto err_free;

	/* The priority only names the scheduler's one run queue. */
	sched = &ctx->timeline->sched;
	ret = drm_sched_entity_init(&ctx->entity, DRM_SCHED_PRIORITY_KERNEL, &sched, 1, NULL);
	if (ret)
		goto err_put_timeline;

	kref_init(&ctx->ref);
	INIT_WORK(&ctx->release_work, vgx_ctx_release_work);
	mutex_init(&ctx->push_lock);
	sema_init(&ctx->job_slots, VGX_MAX_QUEUED_JOBS);
	atomic_set(&ctx->reserve, vgx_job_max_cost());
	init_waitqueue_head(&ctx->refunded);
	INIT_LIST_HEAD(&ctx->waiting);
	scoped_guard(spinlock_irq, &client->vgx->queue.lock)
		vgx_share_init(&ctx->share, &client->ctx_shares);

	/* The name goes into the log and the devcoredump, which are read by line. */
	get_task_comm(ctx->comm, current->group_leader);
	strreplace(ctx->comm, '\n', '?');
	ctx->pid = task_tgid_nr(current);

	kref_get(&client->users);
	ctx->client = client;
	return ctx;

err_put_timeline:
	vgx_timeline_put(ctx->timeline);
err_free:
	kfree(ctx);
err_uncharge:
	vgx_account_uncharge(client->account, vgx_ctx_cost());
	return ERR_PTR(ret);
}

int vgx_ioctl_ctx_create(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct drm_vgx_ctx_create *args = data;
	struct vgx_ctx *ctx;
	int ret;

	if (args->flags)
		return -EINVAL;

	ctx = vgx_ctx_new(client);
	if (IS_ERR(ctx))
		return PTR_ERR(ctx);

	/* Another thread may destroy the context as soon as it has an ID. */
	ret = xa_alloc(&client->contexts, &ctx->id, vgx_ctx_get(ctx), XA_LIMIT(1, VGX_MAX_CONTEXTS),
		       GFP_KERNEL);
	if (ret)
		vgx_ctx_put(ctx);
	else
		args->id = ctx->id;
	vgx_ctx_put(ctx);

	return ret == -EBUSY ? -ENOSPC : ret;
}

int vgx_ioctl_ctx_destroy(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct drm_vgx_ctx_destroy *args = data;
	struct vgx_ctx *ctx;

	if (args->pad)
		return -EINVAL;

	ctx = xa_erase(&client->contexts, args->id);
	if (!ctx)
		return -ENOENT;

	WRITE_ONCE(ctx->destroyed, true);
	vgx_ctx_put(ctx);
	return 0;
}

int vgx_ioctl_ctx_query(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_queue *queue = &to_vgx(drm)->queue;
	struct drm_vgx_ctx_query *args = data;
	struct vgx_ctx *ctx;

	ctx = vgx_ctx_find(file->driver_priv, args->id);
	if (!ctx)
		return -ENOENT;

	spin_lock_irq(&queue->lock);
	args->status = ctx->status;
	args->fault_kind = le32_to_cpu(ctx->fault.fault_kind);
	args->fault_header = le32_to_cpu(ctx->fault.fault_header);
	args->fault_address = le64_to_cpu(ctx->fault.fault_address);
	args->fault_packet = le64_to_cpu(ctx->fault.fault_packet);
	args->jobs = ctx->totals.jobs;
	args->busy_ns = ctx->totals.busy_ns;
	args->vertices = ctx->totals.vertices;
	args->simd_vertices = ctx->totals.simd_vertices;
	args->fetch_bytes = ctx->totals.fetch_bytes;
	args->primitives = ctx->totals.primitives;
	spin_unlock_irq(&queue->lock);

	vgx_ctx_put(ctx);
	return 0;
}
