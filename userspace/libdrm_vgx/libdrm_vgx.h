/* SPDX-License-Identifier: MIT */
/*
 * libdrm_vgx: devices, pools, command streams and fences.
 *
 * A function that returns int gives a negative errno on failure. Devices and
 * pools may be shared between threads. A stream belongs to one at a time.
 * After fork(), nothing that a child deletes or submits is its parent's.
 */
#ifndef LIBDRM_VGX_H
#define LIBDRM_VGX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "vgx_drm.h"
#include "vgx_packets.h"
#include "vgx_regs.h"

#ifdef __cplusplus
extern "C" {
#endif

struct vgx_device;
struct vgx_pool;

/* Opens a render node. NULL means $VGX_DEVICE, or else the first vgx one (-ENODEV). */
int vgx_device_new(const char *path, struct vgx_device **device);
/* Uses a copy of @fd. Handles belong to the open file, so make one device for each. */
int vgx_device_from_fd(int fd, struct vgx_device **device);
/* The device lasts until its pools and streams are gone too. */
void vgx_device_del(struct vgx_device *device);
int vgx_device_fd(const struct vgx_device *device);
int vgx_device_param(const struct vgx_device *device, enum drm_vgx_param param, uint64_t *value);
/* Adds a program to $VGX_DUMP, if that is set. Jobs get there by themselves. */
void vgx_device_dump_program(const struct vgx_device *device, uint64_t address,
			     const struct vgx_program *program);

/*
 * For a child of fork(), such as a daemon: takes over the device's pools and
 * streams from the process that opened it. -EBUSY: that process lives on, or
 * has submitted or deleted something since the fork. The first call waits about
 * a second for one that is running to end.
 */
int vgx_device_inherit(struct vgx_device *device);
/*
 * For a child that cannot tell what state its parent's threads left them in:
 * closes the device and unmaps its pools. The device, its pools and its streams
 * may not be used again, nor deleted.
 */
void vgx_device_abandon(struct vgx_device *device);

/* @flags is DRM_VGX_POOL_READ_ONLY or zero. */
int vgx_pool_new(struct vgx_device *device, size_t size, uint32_t flags, struct vgx_pool **pool);
/* Of any alignment: the pool's address, size and mapping are those of @memory itself. */
int vgx_pool_lock(struct vgx_device *device, void *memory, size_t size, uint32_t flags,
		  struct vgx_pool **pool);
/* The descriptor stays the caller's. The same buffer may be imported again. */
int vgx_pool_import(struct vgx_device *device, int dma_buf, struct vgx_pool **pool);
/* Returns a dma-buf descriptor. */
int vgx_pool_export(struct vgx_pool *pool);
struct vgx_pool *vgx_pool_ref(struct vgx_pool *pool);
/* Drops a reference. NULL is allowed, as in every other _del function. */
void vgx_pool_del(struct vgx_pool *pool);
/* The GEM handle, for KMS. It stays the pool's. */
uint32_t vgx_pool_handle(const struct vgx_pool *pool);
uint64_t vgx_pool_address(const struct vgx_pool *pool);
size_t vgx_pool_size(const struct vgx_pool *pool);
uint32_t vgx_pool_flags(const struct vgx_pool *pool);
/* The CPU address, mapped on first use. Sets errno and returns NULL on failure. */
void *vgx_pool_map(struct vgx_pool *pool);
/* The mapping will outlast vgx_device_abandon(). */
void vgx_pool_keep_mapped(struct vgx_pool *pool);
/* Waits for implicit fences. A negative timeout is for ever; running out is -ETIME. */
int vgx_pool_wait(struct vgx_pool *pool, uint32_t access, int64_t timeout_ns);

/* Most bytes in one vgx_stream_reserve(). */
#define VGX_STREAM_MAX_RESERVE	(256 * 1024)

/*
 * A kernel context and the buffers that its jobs are written in. The rest of
 * the structure is private, and only vgx_stream_new() makes one.
 *
 * Writing never fails. After an error the stream discards what is written, and
 * each flush and wait returns that first error.
 */
struct vgx_stream {
	uint32_t *next;
	uint32_t *end;
};

/* If @context is not zero, every job starts with VGX_OP_CONTEXT of that address. */
int vgx_stream_new(struct vgx_device *device, uint64_t context, struct vgx_stream **stream);
/* Waits for the submitted jobs and drops the rest. */
void vgx_stream_del(struct vgx_stream *stream);

/* The slow half of vgx_stream_reserve(): flushes, and moves to a free buffer. */
void vgx_stream_make_room(struct vgx_stream *stream, size_t bytes);
/* Has that call @function first. Until then, packets can be read where they were written. */
void vgx_stream_on_full(struct vgx_stream *stream, void (*function)(void *data), void *data);

/*
 * After this, @bytes of packets and data fit in the current job. Data, ranges
 * and pools belong to one job, so reserve for them and their packets together.
 */
static inline void vgx_stream_reserve(struct vgx_stream *stream, size_t bytes)
{
	if ((size_t)((char *)stream->end - (char *)stream->next) < bytes)
		vgx_stream_make_room(stream, bytes);
}

/* Starts a packet, and returns its payload for the caller to fill. */
static inline uint32_t *vgx_stream_packet(struct vgx_stream *stream, enum vgx_opcode op,
					  uint32_t arg, uint32_t words)
{
	uint32_t *packet;

	vgx_stream_reserve(stream, ((size_t)words + 1) * 4);
	packet = stream->next;
	stream->next = packet + words + 1;
	*packet = VGX_HEADER(op, words, arg);
	return packet + 1;
}

/* Writes a packet whose payload is @size bytes, a multiple of 4. */
static inline void vgx_stream_emit(struct vgx_stream *stream, enum vgx_opcode op, uint32_t arg,
				   const void *payload, size_t size)
{
	memcpy(vgx_stream_packet(stream, op, arg, (uint32_t)(size / 4)), payload, size);
}

/*
 * Space for data that the current job reads or writes, taken from the far end
 * of the buffer. It is 8-byte aligned, so it uses up to 7 bytes more than
 * @size. It can be read back after the job, until the stream is next written.
 */
void *vgx_stream_data(struct vgx_stream *stream, size_t size, uint64_t *address);

/* The current job holds and implicitly fences @pool. @access is DRM_VGX_ACCESS_*. */
void vgx_stream_use_pool(struct vgx_stream *stream, struct vgx_pool *pool, uint32_t access);
/* Keeps a reference to @pool until all that is written so far has run. */
void vgx_stream_hold_pool(struct vgx_stream *stream, struct vgx_pool *pool);
/* Flushes, and holds back all later work until @sync_file signals. */
int vgx_stream_wait_sync_file(struct vgx_stream *stream, int sync_file);

/* A place in the current job that can be returned to. */
struct vgx_stream_mark {
	uint32_t *next;
	uint32_t *end;
};

/*
 * Lends ordinary memory of any alignment to the current job and gives its
 * device address. Fails with -E2BIG past the driver's limits, and with -EBUSY
 * while the device's other streams have loans in all of its window.
 */
int vgx_stream_lend(struct vgx_stream *stream, const void *memory, size_t size, uint32_t access,
		    uint64_t *address);
/*
 * Submits a job that has lent memory, and waits for it. If the memory cannot be
 * pinned (-EFAULT, -ENOMEM), or @mark is given to vgx_stream_rewind() instead,
 * the loans and all written since @mark are dropped and the stream lives on.
 */
int vgx_stream_flush_lent(struct vgx_stream *stream, const struct vgx_stream_mark *mark);
void vgx_stream_rewind(struct vgx_stream *stream, const struct vgx_stream_mark *mark);

/* Submits the current job, unless it is empty. */
int vgx_stream_flush(struct vgx_stream *stream);
/* Jobs count from 1. This is the number of the last one with anything written. */
uint64_t vgx_stream_point(const struct vgx_stream *stream);
/*
 * Whether all of a job's packets are known to have run. It makes no system call.
 * The device stores the context record after them, so wait before touching that.
 */
bool vgx_stream_passed(const struct vgx_stream *stream, uint64_t point);
/* A timeline syncobj with those points, on which any thread can wait. It stays the stream's. */
uint32_t vgx_stream_syncobj(const struct vgx_stream *stream);
/* Flushes if need be and waits for a job. -ECANCELED: the context is lost. */
int vgx_stream_wait(struct vgx_stream *stream, uint64_t point, int64_t timeout_ns);
/* Waits for everything. */
int vgx_stream_finish(struct vgx_stream *stream);
/* Flushes, and returns a sync_file that signals when everything so far has run. */
int vgx_stream_export_sync_file(struct vgx_stream *stream);
/* The error that ended the stream, or zero. It makes no system call. */
int vgx_stream_error(const struct vgx_stream *stream);
/* The context's status and counters. */
int vgx_stream_query(const struct vgx_stream *stream, struct drm_vgx_ctx_query *query);

/* A few words for an enum vgx_fault_kind. */
const char *vgx_fault_name(uint32_t kind);

#ifdef __cplusplus
}
#endif

#endif
