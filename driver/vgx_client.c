// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Clients
 *
 * Closing a file never waits, since its jobs may depend on a fence that the
 * closing process was to signal. The jobs hold their contexts, and the contexts
 * hold the address space with all that was mapped in it, so a program may
 * submit and exit. With no jobs left, everything is freed before close returns.
 * The jobs of a process that a signal has killed are cancelled.
 *
 * A fence can outlive its file by any time, in a sync_file or a dma-buf, and it
 * points into its scheduler and into this module. It holds its timeline, which
 * holds the client's bare structure, which holds the device and the module.
 */

#include <linux/cred.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_print.h>

#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"

/* The bits of an exit code that WTERMSIG() reads. */
#define VGX_EXIT_SIGNAL_MASK	0x7f

static void vgx_client_release_work(struct work_struct *work)
{
	struct vgx_client *client = container_of(work, struct vgx_client, release_work);
	bool holds_module = client->holds_module;

	drm_dev_put(&client->vgx->drm);
	vgx_account_put(client->account);
	mutex_destroy(&client->handle_lock);
	mutex_destroy(&client->lock);
	kfree(client);

	/* Unloading waits for the workqueue, so this function can still return. */
	if (holds_module)
		module_put(THIS_MODULE);
}

static void vgx_client_release(struct kref *ref)
{
	queue_work(vgx_cleanup_wq, &container_of(ref, struct vgx_client, ref)->release_work);
}

/* For any context. */
void vgx_client_put(struct vgx_client *client)
{
	kref_put(&client->ref, vgx_client_release);
}

static void vgx_client_release_users(struct kref *ref)
{
	struct vgx_client *client = container_of(ref, struct vgx_client, users);
	struct vgx_mapping *mapping;
	unsigned long id;

	xa_for_each(&client->mappings, id, mapping) {
		vgx_mapping_put(mapping);
		cond_resched();
	}
	xa_destroy(&client->mappings);

	vgx_vm_put(client->vm);
	vgx_client_put(client);
}

void vgx_client_put_user(struct vgx_client *client)
{
	kref_put(&client->users, vgx_client_release_users);
}

int vgx_client_open(struct drm_device *drm, struct drm_file *file)
{
	struct vgx_client *client;
	int ret;

	client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);
	if (!client)
		return -ENOMEM;

	client->vgx = to_vgx(drm);
	client->account = vgx_account_find(current_uid());
	if (!client->account) {
		ret = -ENOMEM;
		goto err_free;
	}

	client->vm = vgx_vm_new(&client->vgx->dma, client->account);
	if (IS_ERR(client->vm)) {
		ret = PTR_ERR(client->vm);
		goto err_put_account;
	}

	kref_init(&client->ref);
	kref_init(&client->users);
	INIT_WORK(&client->release_work, vgx_client_release_work);
	mutex_init(&client->handle_lock);
	mutex_init(&client->lock);
	xa_init_flags(&client->mappings, XA_FLAGS_ACCOUNT);
	xa_init_flags(&client->contexts, XA_FLAGS_ALLOC | XA_FLAGS_ACCOUNT);
	client->id = file->client_id;
	INIT_LIST_HEAD(&client->jobs);
	scoped_guard(spinlock_irq, &client->vgx->queue.lock)
		vgx_share_init(&client->share, &client->vgx->queue.turns.clients);

	drm_dev_get(drm);
	file->driver_priv = client;
	return 0;

err_put_account:
	vgx_account_put(client->account);
err_free:
	kfree(client);
	return ret;
}

/* The console's client does not come this way: it ends when the driver is unbound. */
int vgx_client_file_open(struct inode *inode, struct file *filp)
{
	struct vgx_client *client;
	struct drm_file *file;
	int ret;

	ret = drm_open(inode, filp);
	if (ret)
		return ret;

	file = filp->private_data;
	client = file->driver_priv;
	client->holds_module = true;
	__module_get(THIS_MODULE);
	return 0;
}

/* PF_SIGNALED would not do: exit() sets it in all the other threads. */
static void vgx_client_cancel_if_killed(struct vgx_client *client)
{
	if (current->flags & PF_EXITING && current->exit_code & VGX_EXIT_SIGNAL_MASK)
		vgx_queue_cancel_own_jobs(client);
}

/* A child that has inherited the file must not keep a killed parent's work going. */
int vgx_client_file_flush(struct file *filp, fl_owner_t id)
{
	struct drm_file *file = filp->private_data;

	vgx_client_cancel_if_killed(file->driver_priv);
	return 0;
}

/* DRM closes the handles before it tells the driver that the file is closing. */
int vgx_client_file_release(struct inode *inode, struct file *filp)
{
	struct drm_file *file = filp->private_data;
	struct vgx_client *client = file->driver_priv;

	client->closing = true;
	return drm_release(inode, filp);
}

void vgx_client_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct vgx_ctx *ctx;
	unsigned long id;

	/* A process may have held the file through a mapping alone. */
	vgx_client_cancel_if_killed(client);

	xa_for_each(&client->contexts, id, ctx)
		vgx_ctx_put(ctx);
	xa_destroy(&client->contexts);

	vgx_client_put_user(client);
}

void vgx_client_show_fdinfo(struct drm_printer *p, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	u64 busy_ns;

	spin_lock_irq(&client->vgx->queue.lock);
	busy_ns = client->busy_ns;
	spin_unlock_irq(&client->vgx->queue.lock);

	drm_printf(p, "drm-engine-vgx:\t%llu ns\n", busy_ns);
	drm_show_memory_stats(p, file);
}

/* A client inside the kernel has no ioctls to race with. */
static void vgx_assert_handles_locked(struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;

	if (file->filp)
		lockdep_assert_held(&client->handle_lock);
}

/* All of a file's handles of one pool share a mapping, and so an address. */
int vgx_client_open_handle(struct drm_gem_object *obj, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct vgx_pool *pool = to_vgx_pool(obj);
	struct vgx_mapping *mapping;
	int ret;

	vgx_assert_handles_locked(file);
	guard(mutex)(&client->lock);

	mapping = xa_load(&client->mappings, pool->id);
	if (!mapping) {
		mapping = vgx_mapping_new_pool(client, pool);
		if (IS_ERR(mapping))
			return PTR_ERR(mapping);

		ret = xa_insert(&client->mappings, pool->id, mapping, GFP_KERNEL);
		if (ret) {
			vgx_mapping_put(mapping);
			return ret;
		}
	}

	mapping->handles++;
	return 0;
}

void vgx_client_close_handle(struct drm_gem_object *obj, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct vgx_pool *pool = to_vgx_pool(obj);
	struct vgx_mapping *mapping;

	if (client->closing)
		return;

	vgx_assert_handles_locked(file);
	scoped_guard(mutex, &client->lock) {
		mapping = xa_load(&client->mappings, pool->id);
		if (--mapping->handles)
			return;
		xa_erase(&client->mappings, pool->id);
	}

	vgx_mapping_put(mapping);
}

/* Returns a reference, or NULL for an unknown handle. */
struct vgx_mapping *vgx_client_find_mapping(struct drm_file *file, u32 handle)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, handle);
	struct vgx_client *client = file->driver_priv;
	struct vgx_mapping *mapping;

	if (!obj)
		return NULL;

	mutex_lock(&client->lock);
	mapping = xa_load(&client->mappings, to_vgx_pool(obj)->id);
	if (mapping)
		vgx_mapping_get(mapping);
	mutex_unlock(&client->lock);

	drm_gem_object_put(obj);
	return mapping;
}
