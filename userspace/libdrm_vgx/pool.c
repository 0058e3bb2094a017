// SPDX-License-Identifier: MIT
/*
 * Pools. PRIME gives a file one handle for a buffer however often it is
 * imported, so those that have crossed a dma-buf are found again by handle.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "private.h"

static void close_handle(struct vgx_device *device, uint32_t handle)
{
	vgx_ledger_release(&device->ledger, device->fd, VGX_HANDLE_POOL, handle);
}

/* Takes over the handle, even on failure. */
static int wrap_locked(struct vgx_device *device, const struct drm_vgx_pool_info *info,
		       struct vgx_pool **pool)
{
	struct vgx_pool *new = info->size <= SIZE_MAX ? calloc(1, sizeof(*new)) : NULL;

	if (!new) {
		close_handle(device, info->handle);
		return -ENOMEM;
	}
	new->refs = 1;
	new->device = vgx_device_ref(device);
	new->handle = info->handle;
	new->flags = info->flags;
	new->address = info->address;
	new->size = (size_t)info->size;
	new->mmap_offset = info->mmap_offset;
	new->generation = vgx_generation;
	LIST_INSERT_HEAD(&device->pools, new, link);
	vgx_ledger_hold(&device->ledger, VGX_HANDLE_POOL, new->handle);
	*pool = new;
	return 0;
}

static int wrap_handle(struct vgx_device *device, const struct drm_vgx_pool_info *info,
		       struct vgx_pool **pool)
{
	int ret;

	pthread_mutex_lock(&device->lock);
	ret = wrap_locked(device, info, pool);
	pthread_mutex_unlock(&device->lock);
	return ret;
}

int vgx_pool_new(struct vgx_device *device, size_t size, uint32_t flags, struct vgx_pool **pool)
{
	struct drm_vgx_pool_create arg = { .size = size, .flags = flags };
	struct drm_vgx_pool_info info = { .flags = flags };
	int ret;

	vgx_device_enter(device);
	ret = vgx_ioctl(device, DRM_IOCTL_VGX_POOL_CREATE, &arg);
	if (ret)
		return ret;
	info.handle = arg.handle;
	info.size = arg.size;
	info.address = arg.address;
	info.mmap_offset = arg.mmap_offset;
	return wrap_handle(device, &info, pool);
}

int vgx_pool_lock(struct vgx_device *device, void *memory, size_t size, uint32_t flags,
		  struct vgx_pool **pool)
{
	struct drm_vgx_pool_info info = { .flags = flags | DRM_VGX_POOL_USER, .size = size };
	struct drm_vgx_pool_lock arg = { .flags = flags };
	struct vgx_page_span span;
	int ret;

	ret = vgx_page_span(device, memory, size, &span);
	if (ret)
		return ret;
	arg.pointer = span.start;
	arg.size = span.size;
	vgx_device_enter(device);
	ret = vgx_ioctl(device, DRM_IOCTL_VGX_POOL_LOCK, &arg);
	if (ret)
		return ret;

	info.handle = arg.handle;
	info.address = arg.address + ((uintptr_t)memory - span.start);
	ret = wrap_handle(device, &info, pool);
	if (!ret)
		(*pool)->memory = memory;
	return ret;
}

/* The parent may have closed an inherited pool's handle, which is then given out again. */
static bool describes(const struct drm_vgx_pool_info *info, const struct vgx_pool *pool)
{
	return info->address == pool->address && info->size == pool->size &&
	       info->mmap_offset == pool->mmap_offset;
}

static int import_locked(struct vgx_device *device, int dma_buf, struct vgx_pool **pool)
{
	struct drm_vgx_pool_info info = { 0 };
	void *known;
	int ret;

	if (drmPrimeFDToHandle(device->fd, dma_buf, &info.handle))
		return -errno;
	ret = vgx_ioctl(device, DRM_IOCTL_VGX_POOL_INFO, &info);
	if (ret) {
		close_handle(device, info.handle);
		return ret;
	}
	if (!drmHashLookup(device->shared_pools, info.handle, &known)) {
		if (describes(&info, known)) {
			*pool = vgx_pool_ref(known);
			return 0;
		}
		drmHashDelete(device->shared_pools, info.handle);
	}
	ret = wrap_locked(device, &info, pool);
	if (ret)
		return ret;
	if (drmHashInsert(device->shared_pools, info.handle, *pool) < 0)
		return -ENOMEM;
	return 0;
}

int vgx_pool_import(struct vgx_device *device, int dma_buf, struct vgx_pool **pool)
{
	struct vgx_pool *new = NULL;
	int ret;

	vgx_device_enter(device);
	pthread_mutex_lock(&device->lock);
	ret = import_locked(device, dma_buf, &new);
	pthread_mutex_unlock(&device->lock);
	if (ret)
		vgx_pool_del(new);
	else
		*pool = new;
	return ret;
}

static int open_dma_buf(const struct vgx_pool *pool)
{
	int fd;

	if (drmPrimeHandleToFD(pool->device->fd, pool->handle, DRM_CLOEXEC | DRM_RDWR, &fd))
		return -errno;
	return fd;
}

int vgx_pool_export(struct vgx_pool *pool)
{
	struct vgx_device *device = pool->device;
	int ret;

	pthread_mutex_lock(&device->lock);
	ret = drmHashInsert(device->shared_pools, pool->handle, pool);
	pthread_mutex_unlock(&device->lock);
	return ret < 0 ? -ENOMEM : open_dma_buf(pool);
}

struct vgx_pool *vgx_pool_ref(struct vgx_pool *pool)
{
	atomic_fetch_add(&pool->refs, 1);
	return pool;
}

static void unlink_locked(struct vgx_pool *pool)
{
	struct vgx_device *device = pool->device;
	void *known;

	LIST_REMOVE(pool, link);
	if (!drmHashLookup(device->shared_pools, pool->handle, &known) && known == pool)
		drmHashDelete(device->shared_pools, pool->handle);
	if (pool->generation == vgx_generation)
		close_handle(device, pool->handle);
}

void vgx_pool_del(struct vgx_pool *pool)
{
	struct vgx_device *device;
	bool last;

	if (!pool)
		return;

	/* Under the lock, an import can neither revive the pool nor get its dying handle. */
	device = pool->device;
	pthread_mutex_lock(&device->lock);
	last = atomic_fetch_sub(&pool->refs, 1) == 1;
	if (last)
		unlink_locked(pool);
	pthread_mutex_unlock(&device->lock);
	if (!last)
		return;

	if (pool->memory && !(pool->flags & DRM_VGX_POOL_USER))
		munmap(pool->memory, pool->size);
	free(pool);
	vgx_device_del(device);
}

uint32_t vgx_pool_handle(const struct vgx_pool *pool)
{
	return pool->handle;
}

uint64_t vgx_pool_address(const struct vgx_pool *pool)
{
	return pool->address;
}

size_t vgx_pool_size(const struct vgx_pool *pool)
{
	return pool->size;
}

uint32_t vgx_pool_flags(const struct vgx_pool *pool)
{
	return pool->flags;
}

static void *map_file(int fd, uint64_t offset, size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)offset);

	/* An exporter may have allowed only reading. */
	if (memory == MAP_FAILED && (errno == EACCES || errno == EPERM))
		memory = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, (off_t)offset);
	return memory == MAP_FAILED ? NULL : memory;
}

static void *map_dma_buf(const struct vgx_pool *pool)
{
	int fd = open_dma_buf(pool), error;
	void *memory;

	if (fd < 0)
		return NULL;
	memory = map_file(fd, 0, pool->size);
	error = errno;
	close(fd);
	errno = error;
	return memory;
}

void *vgx_pool_map(struct vgx_pool *pool)
{
	struct vgx_device *device = pool->device;
	void *memory = __atomic_load_n(&pool->memory, __ATOMIC_ACQUIRE);

	if (memory)
		return memory;

	pthread_mutex_lock(&device->lock);
	memory = pool->memory;
	if (!memory) {
		memory = pool->mmap_offset ? map_file(device->fd, pool->mmap_offset, pool->size) :
					     map_dma_buf(pool);
		__atomic_store_n(&pool->memory, memory, __ATOMIC_RELEASE);
	}
	pthread_mutex_unlock(&device->lock);
	return memory;
}

void vgx_pool_keep_mapped(struct vgx_pool *pool)
{
	pthread_mutex_lock(&pool->device->lock);
	pool->keep_mapped = true;
	pthread_mutex_unlock(&pool->device->lock);
}

int vgx_pool_wait(struct vgx_pool *pool, uint32_t access, int64_t timeout_ns)
{
	struct drm_vgx_pool_wait arg = {
		.handle = pool->handle,
		.flags = access,
		.deadline_ns = vgx_deadline(timeout_ns),
	};

	return vgx_ioctl(pool->device, DRM_IOCTL_VGX_POOL_WAIT, &arg);
}
