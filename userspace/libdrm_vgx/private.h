/* SPDX-License-Identifier: MIT */
#ifndef LIBDRM_VGX_PRIVATE_H
#define LIBDRM_VGX_PRIVATE_H

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>
#include <xf86drm.h>

#include "ledger.h"
#include "libdrm_vgx.h"

struct vgx_device {
	atomic_uint refs;
	int fd;
	int dump_fd;			/* $VGX_DUMP, or -1 */
	size_t page_size;

	/* The window for loans is cut into slots, each as large as one job can use. */
	uint64_t window_start;
	uint64_t slot_size;
	uint64_t max_ranges;
	atomic_uint_least64_t free_slots;

	pthread_mutex_t lock;		/* guards the rest, and making a pool's mapping */
	void *shared_pools;		/* a drmHash from GEM handle to pool */

	LIST_HEAD(, vgx_pool) pools;
	LIST_HEAD(, stream) streams;
	struct vgx_ledger ledger;
	unsigned int generation;	/* of the process that owns @fd's file */
	unsigned int settled;		/* the last one to have used the device */
	bool fd_given;			/* so the program may have handles of its own */

	LIST_ENTRY(vgx_device) link;	/* under a lock of fork.c */
};

struct vgx_pool {
	atomic_uint refs;
	struct vgx_device *device;
	uint32_t handle;
	uint32_t flags;
	uint64_t address;
	size_t size;
	uint64_t mmap_offset;
	void *memory;			/* read without the lock, atomically */
	bool keep_mapped;
	unsigned int generation;	/* of the process that closes @handle */

	LIST_ENTRY(vgx_pool) link;
};

/* Ordinary memory that is lent to the job being written. */
struct vgx_loans {
	struct drm_vgx_range *ranges;
	uint32_t count;
	unsigned int slot;		/* held while @count is not zero */
	uint64_t bytes;
};

struct vgx_held_pool {
	struct vgx_pool *pool;
	uint64_t point;
};

/* The pools that a stream keeps alive. */
struct vgx_pool_list {
	struct drm_vgx_pool_ref *refs;	/* what the job being written lists */
	struct vgx_pool **used;		/* parallel to @refs */
	uint32_t used_count;
	uint32_t used_capacity;
	struct vgx_held_pool *held;
	size_t held_count;
	size_t held_capacity;
};

static inline int vgx_ioctl(const struct vgx_device *device, unsigned long request, void *arg)
{
	return drmIoctl(device->fd, request, arg) ? -errno : 0;
}

struct vgx_page_span {
	uint64_t start;
	uint64_t size;
};

/* The whole pages that hold @size bytes at @memory. */
static inline int vgx_page_span(const struct vgx_device *device, const void *memory, size_t size,
				struct vgx_page_span *span)
{
	uint64_t mask = device->page_size - 1;
	uintptr_t last;

	if (!size || __builtin_add_overflow((uintptr_t)memory, size - 1, &last))
		return -EINVAL;
	span->start = (uintptr_t)memory & ~mask;
	span->size = (last | mask) - span->start + 1;
	return span->size ? 0 : -EINVAL;
}

struct vgx_device *vgx_device_ref(struct vgx_device *device);
/* The CLOCK_MONOTONIC time at which a timeout runs out. */
int64_t vgx_deadline(int64_t timeout_ns);

/* How many forks lie between the program's start and this process. */
extern unsigned int vgx_generation __attribute__((visibility("hidden")));

void vgx_fork_watch(struct vgx_device *device);
/* Ends the watch, and closes the descriptors that are still the device's. */
void vgx_fork_close(struct vgx_device *device);
/* Call it before making a handle. It also frees what dead children held. */
void vgx_device_enter(struct vgx_device *device);
/* With the device's lock held. @torn: other threads may have been in the middle of a call. */
void vgx_streams_suspend(struct vgx_device *device, bool torn);
void vgx_streams_inherit(struct vgx_device *device);

int vgx_loans_add(struct vgx_device *device, struct vgx_loans *loans, const void *memory,
		  size_t size, uint32_t access, uint64_t *address);
void vgx_loans_drop(struct vgx_device *device, struct vgx_loans *loans);

int vgx_pool_list_use(struct vgx_pool_list *list, struct vgx_pool *pool, uint32_t access);
void vgx_pool_list_drop_used(struct vgx_pool_list *list);
int vgx_pool_list_hold(struct vgx_pool_list *list, struct vgx_pool *pool, uint64_t point);
/* Drops the pools that were held for jobs up to @point. */
void vgx_pool_list_release(struct vgx_pool_list *list, uint64_t point);
void vgx_pool_list_fini(struct vgx_pool_list *list);

int vgx_dump_open(void);
void vgx_dump_job(int fd, const struct drm_vgx_submit *submit, uint64_t point, const void *packets);

#endif
