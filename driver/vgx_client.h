/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_CLIENT_H
#define VGX_CLIENT_H

#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include "vgx_share.h"

struct drm_device;
struct drm_file;
struct drm_gem_object;
struct drm_printer;

/**
 * struct vgx_client - An open file, and what outlives it
 * @ref: Held by mappings and timelines, and once for all of @users.
 * @users: The file and its contexts: whatever may yet run a job.
 * @release_work: Frees the client, and lets go of the device and the module.
 * @vgx: The device.
 * @id: The file's drm-client-id.
 * @account: Of the user who opened the file.
 * @vm: The address space, while there are @users.
 * @handle_lock: Held by whoever makes or closes a handle: see vgx_ioctl.c.
 * @lock: Guards @mappings and their handle counts.
 * @mappings: A reference to the struct vgx_mapping of each pool that the file
 *	has a handle of, by the pool's number.
 * @contexts: A reference to each struct vgx_ctx, by its ID.
 * @holds_module: A process opened the file, not the kernel.
 * @closing: The file is being closed.
 * @busy_ns: Device time used. Under the queue's lock, as the rest is.
 * @jobs: Its unfinished jobs.
 * @share: Of the device's time.
 * @ctx_shares: How its contexts divide that.
 */
struct vgx_client {
	struct kref ref;
	struct kref users;
	struct work_struct release_work;
	struct vgx_device *vgx;
	u64 id;
	struct vgx_account *account;
	struct vgx_vm *vm;
	struct mutex handle_lock; /* orders making and closing handles */
	struct mutex lock; /* guards mappings */
	struct xarray mappings;
	struct xarray contexts;
	bool holds_module;
	bool closing;
	u64 busy_ns;
	struct list_head jobs;
	struct vgx_share share;
	struct vgx_share_group ctx_shares;
};

static inline struct vgx_client *vgx_client_get(struct vgx_client *client)
{
	kref_get(&client->ref);
	return client;
}

void vgx_client_put(struct vgx_client *client);
void vgx_client_put_user(struct vgx_client *client);

int vgx_client_open(struct drm_device *drm, struct drm_file *file);
int vgx_client_file_open(struct inode *inode, struct file *filp);
int vgx_client_file_flush(struct file *filp, fl_owner_t id);
int vgx_client_file_release(struct inode *inode, struct file *filp);
void vgx_client_postclose(struct drm_device *drm, struct drm_file *file);
void vgx_client_show_fdinfo(struct drm_printer *p, struct drm_file *file);

int vgx_client_open_handle(struct drm_gem_object *obj, struct drm_file *file);
void vgx_client_close_handle(struct drm_gem_object *obj, struct drm_file *file);
struct vgx_mapping *vgx_client_find_mapping(struct drm_file *file, u32 handle);

#endif
