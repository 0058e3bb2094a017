// SPDX-License-Identifier: MIT
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client.h"
#include "fence.h"
#include "machine.h"

#define COMMANDS_SIZE	(16 * PAGE)
/* Where client_works() has the device write. */
#define SCRATCH		(COMMANDS_SIZE - 4)

int must(int result, const char *what)
{
	if (result < 0)
		errx(EXIT_FAILURE, "%s: %s", what, strerror(-result));
	return result;
}

int xioctl(int fd, unsigned long request, void *args)
{
	int ret = ioctl(fd, request, args);

	return ret < 0 ? -errno : ret;
}

int call(struct client *client, unsigned long request, void *args)
{
	int ret;

	if (!client->fail_nth)
		return xioctl(client->fd, request, args);

	fail_nth_arm(client->fail_nth);
	ret = xioctl(client->fd, request, args);
	client->did_fail = fail_nth_disarm();
	client->fail_nth = 0;
	return ret;
}

void client_open(struct client *client, unsigned int device)
{
	*client = (struct client){ .fd = must(device_open(device), "open the render node") };
	client->commands = pool_new(client, COMMANDS_SIZE, 0);
	client->syncobj = syncobj_new(client->fd);
	ctx_new(client);
}

void client_close(struct client *client)
{
	munmap(client->commands.map, client->commands.size);
	close(client->fd);
}

uint64_t get_param(struct client *client, enum drm_vgx_param param)
{
	struct drm_vgx_get_param args = { .param = param };

	must(xioctl(client->fd, DRM_IOCTL_VGX_GET_PARAM, &args), "GET_PARAM");
	return args.value;
}

uint32_t ctx_new(struct client *client)
{
	struct drm_vgx_ctx_create args = {};

	must(xioctl(client->fd, DRM_IOCTL_VGX_CTX_CREATE, &args), "CTX_CREATE");
	client->ctx = args.id;
	return args.id;
}

void ctx_destroy(struct client *client, uint32_t id)
{
	struct drm_vgx_ctx_destroy args = { .id = id };

	must(xioctl(client->fd, DRM_IOCTL_VGX_CTX_DESTROY, &args), "CTX_DESTROY");
}

struct drm_vgx_ctx_query ctx_query(struct client *client)
{
	struct drm_vgx_ctx_query args = { .id = client->ctx };

	must(xioctl(client->fd, DRM_IOCTL_VGX_CTX_QUERY, &args), "CTX_QUERY");
	return args;
}

int try_pool_new(struct client *client, size_t size, uint32_t flags, struct pool *pool)
{
	struct drm_vgx_pool_create args = { .size = size, .flags = flags };
	int ret = call(client, DRM_IOCTL_VGX_POOL_CREATE, &args);

	*pool = (struct pool){ args.handle, args.address, args.mmap_offset, args.size, NULL };
	return ret;
}

int try_pool_lock(struct client *client, void *memory, size_t size, uint32_t flags,
		  struct pool *pool)
{
	struct drm_vgx_pool_lock args = { (uintptr_t)memory, size, .flags = flags };
	int ret = call(client, DRM_IOCTL_VGX_POOL_LOCK, &args);

	*pool = (struct pool){ args.handle, args.address, 0, size, memory };
	return ret;
}

int try_pool_import(struct client *client, int dma_buf, struct pool *pool)
{
	struct drm_prime_handle prime = { .fd = dma_buf };
	struct drm_vgx_pool_info info = {};
	int ret = call(client, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);

	info.handle = prime.handle;
	if (!ret)
		must(xioctl(client->fd, DRM_IOCTL_VGX_POOL_INFO, &info), "POOL_INFO");
	*pool = (struct pool){ info.handle, info.address, info.mmap_offset, info.size, NULL };
	return ret;
}

void pool_map(struct client *client, struct pool *pool)
{
	pool->map = mmap(NULL, pool->size, PROT_READ | PROT_WRITE, MAP_SHARED, client->fd,
			 pool->mmap_offset);
	if (pool->map == MAP_FAILED)
		err(EXIT_FAILURE, "map a pool");
}

struct pool pool_new(struct client *client, size_t size, uint32_t flags)
{
	struct pool pool;

	must(try_pool_new(client, size, flags, &pool), "POOL_CREATE");
	pool_map(client, &pool);
	return pool;
}

struct pool pool_lock(struct client *client, void *memory, size_t size, uint32_t flags)
{
	struct pool pool;

	must(try_pool_lock(client, memory, size, flags, &pool), "POOL_LOCK");
	return pool;
}

struct pool pool_import(struct client *client, int dma_buf)
{
	struct pool pool;

	must(try_pool_import(client, dma_buf, &pool), "PRIME_FD_TO_HANDLE");
	pool_map(client, &pool);
	return pool;
}

int pool_export(struct client *client, const struct pool *pool)
{
	struct drm_prime_handle args = { .handle = pool->handle, .flags = DRM_RDWR };

	return call(client, DRM_IOCTL_PRIME_HANDLE_TO_FD, &args) ?: args.fd;
}

void pool_close(struct client *client, const struct pool *pool)
{
	struct drm_gem_close args = { .handle = pool->handle };

	must(xioctl(client->fd, DRM_IOCTL_GEM_CLOSE, &args), "GEM_CLOSE");
}

int pool_wait(struct client *client, const struct pool *pool, uint32_t access, int64_t deadline_ns)
{
	struct drm_vgx_pool_wait args = { pool->handle, access, deadline_ns };

	return call(client, DRM_IOCTL_VGX_POOL_WAIT, &args);
}

struct drm_vgx_range range_of(struct client *client, void *memory, size_t size, uint64_t offset,
			      uint32_t access)
{
	return (struct drm_vgx_range){
		.pointer = (uintptr_t)memory,
		.size = size,
		.address = get_param(client, DRM_VGX_PARAM_WINDOW_START) + offset,
		.flags = access,
	};
}

void emit(struct client *client, uint32_t header, const void *payload)
{
	size_t size = VGX_HEADER_WORDS(header) * 4;

	if (client->end + 4 + size > SCRATCH)
		errx(EXIT_FAILURE, "the stream is too long");

	memcpy(client->commands.map + client->end, &header, 4);
	memcpy(client->commands.map + client->end + 4, payload, size);
	client->end += 4 + size;
}

void emit_copy(struct client *client, uint64_t dst, uint64_t src, uint64_t size)
{
	struct vgx_pkt_copy copy = { dst, src, size };

	emit(client, VGX_HEADER(VGX_OP_COPY, sizeof(copy) / 4, 0), &copy);
}

void emit_write(struct client *client, uint64_t dst, uint32_t value)
{
	uint32_t words[] = { dst, dst >> 32, value };

	emit(client, VGX_HEADER(VGX_OP_WRITE, 3, 0), words);
}

int submit(struct client *client, const struct drm_vgx_submit *arrays)
{
	struct drm_vgx_submit args = arrays ? *arrays : (struct drm_vgx_submit){};
	struct drm_vgx_sync signals[4] = { { .handle = client->syncobj } };

	if (args.signals.count)
		memcpy(signals + 1, (void *)(uintptr_t)args.signals.pointer,
		       args.signals.count * sizeof(*signals));
	args.signals = (struct drm_vgx_array)ARRAY_OF(signals, args.signals.count + 1);

	args.ctx_id = client->ctx;
	args.stream = client->commands.address + client->start;
	args.stream_size = client->end - client->start;

	/* No test has half of the pool in flight. */
	if (client->end > COMMANDS_SIZE / 2)
		client->end = 0;
	client->start = client->end;

	return call(client, DRM_IOCTL_VGX_SUBMIT, &args) ?:
	       syncobj_export(client->fd, client->syncobj);
}

int run(struct client *client, const struct drm_vgx_submit *args)
{
	return fence_wait(submit(client, args));
}

int run_with_range(struct client *client, struct drm_vgx_range range)
{
	return run(client, &(struct drm_vgx_submit){ .ranges = ARRAY_OF(&range, 1) });
}

bool client_works(struct client *client)
{
	uint32_t value = word_at(client->commands.map + SCRATCH) + 1;

	emit_write(client, client->commands.address + SCRATCH, value);
	return !run(client, NULL) && word_at(client->commands.map + SCRATCH) == value;
}

bool faults(struct client *client, const struct drm_vgx_submit *args, enum vgx_fault_kind kind,
	    uint64_t address)
{
	int ret = run(client, args);
	struct drm_vgx_ctx_query query = ctx_query(client);

	ctx_destroy(client, client->ctx);
	ctx_new(client);

	if (ret == -EIO && query.status == DRM_VGX_CTX_FAULTED && query.fault_kind == kind &&
	    query.fault_address == address)
		return true;

	warnx("error %d, status %u, fault %u at %#llx", ret, query.status, query.fault_kind,
	      query.fault_address);
	return false;
}
