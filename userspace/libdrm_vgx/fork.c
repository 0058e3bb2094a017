// SPDX-License-Identifier: MIT
/*
 * Devices across fork(). Every device, pool and stream carries the generation
 * of the process whose handles it has, and a child, being a later generation,
 * closes none of them. The handlers do little more than count, since most
 * children only exec: the rest waits for a child's first use of the device.
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/single_threaded.h>
#include <unistd.h>

#include "private.h"

#define for_each(item, list) LIST_FOREACH(item, list, link)

unsigned int vgx_generation;

/* Taken before any device's lock. */
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, vgx_device) devices;
static bool had_threads;

void vgx_fork_watch(struct vgx_device *device)
{
	device->generation = vgx_generation;
	device->settled = vgx_generation;
	pthread_mutex_lock(&devices_lock);
	LIST_INSERT_HEAD(&devices, device, link);
	pthread_mutex_unlock(&devices_lock);
}

static void open_ledger(struct vgx_device *device)
{
	struct vgx_pool *pool;

	if (device->ledger.pages || device->generation != vgx_generation ||
	    !vgx_ledger_open(&device->ledger))
		return;
	/* A child that imports one of these gets the same handle. */
	for_each(pool, &device->pools)
		vgx_ledger_hold(&device->ledger, VGX_HANDLE_POOL, pool->handle);
}

static void before_fork(void)
{
	struct vgx_device *device;
	int error = errno;

	pthread_mutex_lock(&devices_lock);
	had_threads = !__libc_single_threaded;
	for_each(device, &devices) {
		pthread_mutex_lock(&device->lock);
		open_ledger(device);
		vgx_ledger_before_fork(&device->ledger);
	}
	errno = error;
}

static void in_parent(void)
{
	struct vgx_device *device;

	for_each(device, &devices)
		pthread_mutex_unlock(&device->lock);
	pthread_mutex_unlock(&devices_lock);
}

static void in_child(void)
{
	struct vgx_device *device;

	vgx_generation++;
	for_each(device, &devices) {
		vgx_ledger_in_child(&device->ledger);
		vgx_streams_suspend(device, had_threads);
		pthread_mutex_unlock(&device->lock);
	}
	pthread_mutex_unlock(&devices_lock);
}

static __attribute__((constructor)) void add_handlers(void)
{
	pthread_atfork(before_fork, in_parent, in_child);
}

/* A daemon closes every descriptor, and then uses their numbers for other things. */
static bool keeps_descriptors(struct vgx_device *device)
{
	if (!vgx_ledger_is_intact(&device->ledger)) {
		vgx_ledger_close(&device->ledger);
		device->fd = -1;
		device->dump_fd = -1;
	}
	return device->fd >= 0;
}

static void close_descriptors(struct vgx_device *device)
{
	if (keeps_descriptors(device))
		close(device->fd);
	if (device->dump_fd >= 0)
		close(device->dump_fd);
	device->fd = -1;
	device->dump_fd = -1;
	vgx_ledger_close(&device->ledger);
}

void vgx_fork_close(struct vgx_device *device)
{
	pthread_mutex_lock(&devices_lock);
	LIST_REMOVE(device, link);
	close_descriptors(device);
	pthread_mutex_unlock(&devices_lock);
}

/* A file of its own is an address space of its own, which the kernel frees at the child's end. */
static bool reopen(struct vgx_device *device)
{
	char path[32];
	int fd, ret;

	snprintf(path, sizeof(path), "/proc/self/fd/%d", device->fd);
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return false;
	ret = dup3(fd, device->fd, O_CLOEXEC);
	close(fd);
	if (ret < 0)
		return false;
	vgx_ledger_close(&device->ledger);
	device->generation = vgx_generation;
	return true;
}

static void settle(struct vgx_device *device)
{
	device->settled = vgx_generation;
	if (!keeps_descriptors(device))
		return;
	/* Inherited pools have their addresses in the parent's file alone. */
	if (LIST_EMPTY(&device->pools) && !device->fd_given && reopen(device))
		return;
	vgx_ledger_join(&device->ledger, device->fd);
}

void vgx_device_enter(struct vgx_device *device)
{
	pthread_mutex_lock(&device->lock);
	if (device->settled != vgx_generation)
		settle(device);
	vgx_ledger_reap(&device->ledger, device->fd);
	pthread_mutex_unlock(&device->lock);
}

static int inherit_locked(struct vgx_device *device)
{
	struct vgx_pool *pool;

	if (device->generation == vgx_generation)
		return 0;
	if (!keeps_descriptors(device))
		return -EBADF;
	if (!vgx_ledger_succeed(&device->ledger))
		return -EBUSY;

	for_each(pool, &device->pools) {
		if (pool->generation == device->generation)
			pool->generation = vgx_generation;
	}
	vgx_streams_inherit(device);
	device->generation = vgx_generation;
	device->settled = vgx_generation;
	return 0;
}

int vgx_device_inherit(struct vgx_device *device)
{
	int ret;

	pthread_mutex_lock(&device->lock);
	ret = inherit_locked(device);
	pthread_mutex_unlock(&device->lock);
	return ret;
}

void vgx_device_abandon(struct vgx_device *device)
{
	struct vgx_pool *pool;

	pthread_mutex_lock(&device->lock);
	for_each(pool, &device->pools) {
		if (pool->memory && !pool->keep_mapped && !(pool->flags & DRM_VGX_POOL_USER))
			munmap(pool->memory, pool->size);
	}
	pthread_mutex_unlock(&device->lock);
	vgx_fork_close(device);
}
