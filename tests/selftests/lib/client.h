/* SPDX-License-Identifier: MIT */
/* The ioctls, with no library in between. */
#ifndef SELFTEST_CLIENT_H
#define SELFTEST_CLIENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vgx_drm.h"
#include "vgx_packets.h"
#include "vgx_regs.h"

/*
 * A function that returns int gives a negative errno. The others end the test
 * with a message if they fail.
 */

#define PAGE		((size_t)4096)
#define MIB		((size_t)1 << 20)

/* A struct drm_vgx_array of @n elements at @first. */
#define ARRAY_OF(first, n)	{ (uintptr_t)(first), n, sizeof(*(first)) }

struct pool {
	uint32_t handle;
	uint64_t address;
	uint64_t mmap_offset;
	size_t size;
	uint8_t *map;
};

struct client {
	int fd;
	uint32_t ctx;
	uint32_t syncobj;
	struct pool commands;
	/* The next job's stream, as offsets in the commands. */
	uint32_t start;
	uint32_t end;
	/* If not zero, this allocation or user copy of the next call() fails. */
	unsigned int fail_nth;
	bool did_fail;
};

int xioctl(int fd, unsigned long request, void *args);
int call(struct client *client, unsigned long request, void *args);
/* Returns @result unless it is negative. */
int must(int result, const char *what);

void client_open(struct client *client, unsigned int device);
void client_close(struct client *client);
uint64_t get_param(struct client *client, enum drm_vgx_param param);
/* Makes a context, and sends the client's later jobs there. */
uint32_t ctx_new(struct client *client);
void ctx_destroy(struct client *client, uint32_t id);
struct drm_vgx_ctx_query ctx_query(struct client *client);

/* None of these three maps the pool. */
int try_pool_new(struct client *client, size_t size, uint32_t flags, struct pool *pool);
int try_pool_lock(struct client *client, void *memory, size_t size, uint32_t flags,
		  struct pool *pool);
int try_pool_import(struct client *client, int dma_buf, struct pool *pool);
void pool_map(struct client *client, struct pool *pool);

struct pool pool_new(struct client *client, size_t size, uint32_t flags);
struct pool pool_lock(struct client *client, void *memory, size_t size, uint32_t flags);
struct pool pool_import(struct client *client, int dma_buf);
int pool_export(struct client *client, const struct pool *pool);
/* Closes the handle, and leaves any CPU mapping. */
void pool_close(struct client *client, const struct pool *pool);
/* Returns at once if @deadline_ns is 0. */
int pool_wait(struct client *client, const struct pool *pool, uint32_t access, int64_t deadline_ns);

/* A range at @offset in the window. */
struct drm_vgx_range range_of(struct client *client, void *memory, size_t size, uint64_t offset,
			      uint32_t access);

void emit(struct client *client, uint32_t header, const void *payload);
void emit_copy(struct client *client, uint64_t dst, uint64_t src, uint64_t size);
void emit_write(struct client *client, uint64_t dst, uint32_t value);

/* Submits what was emitted, with the arrays of @args if any. Returns a sync_file. */
int submit(struct client *client, const struct drm_vgx_submit *args);
/* And waits: the error is the ioctl's or the fence's. */
int run(struct client *client, const struct drm_vgx_submit *args);
int run_with_range(struct client *client, struct drm_vgx_range range);
/* Whether a write of the device's arrives. */
bool client_works(struct client *client);
/* Runs the job, which has to fault in this way, and moves on to a new context. */
bool faults(struct client *client, const struct drm_vgx_submit *args, enum vgx_fault_kind kind,
	    uint64_t address);

static inline uint32_t word_at(const void *memory)
{
	return *(const volatile uint32_t *)memory;
}

#endif
