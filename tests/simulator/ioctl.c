// SPDX-License-Identifier: GPL-2.0-or-later
/* The ioctls, and the jobs. */
#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "engine/engine.h"
#include "simulator.h"

#define MAX_CONTEXTS	256
#define MEMORY_LIMIT	(1ULL << 30)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct stat device;
static VgxEngine *engine;
static uint32_t last_syncobj;
/* The ID is zero in a free one. */
static struct drm_vgx_ctx_query contexts[MAX_CONTEXTS + 1];

static uint64_t now(void *opaque)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000ULL + time.tv_nsec;
}

static __attribute__((constructor)) void start(void)
{
	int fd = space_open();
	char path[32];

	fstat(fd, &device);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	setenv("VGX_DEVICE", path, 1);
}

static unsigned int thread_count(void)
{
	const char *threads = getenv("VGX_SIMULATOR_THREADS");

	return threads ? strtoul(threads, NULL, 10) : 1;
}

static int get_param(struct drm_vgx_get_param *arg)
{
	const uint64_t values[] = {
		[DRM_VGX_PARAM_FEATURES] = VGX_ENGINE_FEATURES,
		[DRM_VGX_PARAM_HOST_INFO] = thread_count() |
					    (vgx_host_has_avx2() ? VGX_HOST_AVX2 : 0),
		[DRM_VGX_PARAM_MAX_POOL_SIZE] = MEMORY_LIMIT,
		[DRM_VGX_PARAM_WINDOW_START] = WINDOW_START,
		[DRM_VGX_PARAM_WINDOW_SIZE] = WINDOW_SIZE,
		[DRM_VGX_PARAM_MAX_RANGES] = 64,
		[DRM_VGX_PARAM_MAX_RANGE_BYTES] = MEMORY_LIMIT,
		[DRM_VGX_PARAM_MAX_CONTEXTS] = MAX_CONTEXTS,
		[DRM_VGX_PARAM_MEMORY_LIMIT] = MEMORY_LIMIT,
		[DRM_VGX_PARAM_MEMORY_USED] = space_used(),
	};

	if (arg->param >= sizeof(values) / sizeof(values[0]))
		return -EINVAL;
	arg->value = values[arg->param];
	return 0;
}

static int create_context(struct drm_vgx_ctx_create *arg)
{
	for (arg->id = 1; arg->id <= MAX_CONTEXTS; arg->id++) {
		if (!contexts[arg->id].id) {
			contexts[arg->id] = (struct drm_vgx_ctx_query) { .id = arg->id };
			return 0;
		}
	}
	return -ENOSPC;
}

static struct drm_vgx_ctx_query *find_context(uint32_t id)
{
	return &contexts[id <= MAX_CONTEXTS ? id : 0];
}

static void map_pages(void *opaque, const uint64_t *bus, uint8_t **host, size_t count, bool write)
{
	for (size_t i = 0; i < count; i++)
		host[i] = (uint8_t *)bus[i];
}

static int submit(const struct drm_vgx_submit *arg)
{
	const struct drm_vgx_range *ranges = (const struct drm_vgx_range *)arg->ranges.pointer;
	struct drm_vgx_ctx_query *context = find_context(arg->ctx_id);
	VgxJob job = {
		.root = space_root(),
		.tlb_tag = space_tag(),
		.stream = { { arg->stream, arg->stream_size } },
	};

	if (!engine)
		engine = vgx_engine_new(&(VgxEngineConfig) {
			.host = { .map = map_pages, .now = now }, .threads = thread_count(),
			.avx2 = vgx_host_has_avx2(),
		});
	if (!engine || !context->id || context->status)
		return !engine ? -ENODEV : !context->id ? -ENOENT : -ECANCELED;

	for (uint32_t i = 0; i < arg->ranges.count; i++)
		space_map(ranges[i].address, (void *)ranges[i].pointer, ranges[i].size,
			  ranges[i].flags);
	vgx_engine_run(engine, &job);
	for (uint32_t i = 0; i < arg->ranges.count; i++)
		space_unmap(ranges[i].address, ranges[i].size);

	context->jobs++;
	context->status = job.fault.kind ? DRM_VGX_CTX_FAULTED : DRM_VGX_CTX_OK;
	context->fault_kind = job.fault.kind;
	context->fault_header = job.fault.header;
	context->fault_address = job.fault.address;
	context->fault_packet = job.fault.packet;
	return 0;
}

static int answer(unsigned long request, void *arg)
{
	struct drm_version *version = arg;

	switch (request) {
	case DRM_IOCTL_VERSION:
		if (version->name_len)
			strncpy(version->name, "vgx", version->name_len);
		version->name_len = strlen("vgx");
		return 0;
	case DRM_IOCTL_VGX_GET_PARAM:
		return get_param(arg);
	case DRM_IOCTL_VGX_POOL_CREATE:
		if (((struct drm_vgx_pool_create *)arg)->size > MEMORY_LIMIT - space_used())
			return -ENOMEM;
		return space_create_pool(arg);
	case DRM_IOCTL_GEM_CLOSE:
		return space_close_pool(((struct drm_gem_close *)arg)->handle);
	case DRM_IOCTL_VGX_CTX_CREATE:
		return create_context(arg);
	case DRM_IOCTL_VGX_CTX_DESTROY:
		find_context(((struct drm_vgx_ctx_destroy *)arg)->id)->id = 0;
		return 0;
	case DRM_IOCTL_VGX_CTX_QUERY:
		memcpy(arg, find_context(((struct drm_vgx_ctx_query *)arg)->id),
		       sizeof(contexts[0]));
		return 0;
	case DRM_IOCTL_VGX_SUBMIT:
		return submit(arg);
	case DRM_IOCTL_SYNCOBJ_CREATE:
		((struct drm_syncobj_create *)arg)->handle = ++last_syncobj;
		return 0;
	case DRM_IOCTL_SYNCOBJ_DESTROY:
	case DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT:
	case DRM_IOCTL_VGX_POOL_WAIT:
		return 0;
	default:
		return -EOPNOTSUPP;
	}
}

/* Some tests limit their address space, of which a real device would take none. */
int set_limit(int resource, const struct rlimit *given) __asm__("setrlimit");

__attribute__((visibility("default"))) int set_limit(int resource, const struct rlimit *given)
{
	struct rlimit limit = *given;

	if (resource == RLIMIT_AS && limit.rlim_max != RLIM_INFINITY) {
		limit.rlim_cur += POOL_SPACE;
		limit.rlim_max += POOL_SPACE;
	}
	return prlimit(0, resource, &limit, NULL);
}

__attribute__((visibility("default"))) int ioctl(int fd, unsigned long request, ...)
{
	struct stat file;
	va_list rest;
	void *arg;
	int ret;

	va_start(rest, request);
	arg = va_arg(rest, void *);
	va_end(rest);
	if (fstat(fd, &file) || file.st_dev != device.st_dev || file.st_ino != device.st_ino)
		return (int)syscall(SYS_ioctl, fd, request, arg);

	pthread_mutex_lock(&lock);
	ret = answer(request, arg);
	pthread_mutex_unlock(&lock);
	if (ret)
		errno = -ret;
	return ret ? -1 : 0;
}
