/* SPDX-License-Identifier: MIT */
/* The ways in which data gets to where the device can reach it. */
#ifndef VGL_MEMORY_H
#define VGL_MEMORY_H

#include "libdrm_vgx.h"
#include "util.h"

struct vgl_context;

/* Evenly spaced rows, which are those of an image or the elements of an array. */
struct vgl_block {
	uint8_t *client;	/* NULL if the data is at a device address */
	uint64_t address;
	uint64_t stride;
	uint64_t row_size;
	uint32_t rows;
	bool counted;		/* by GL_COPIED_BYTES_VGX */
};

/* Bytes from the start of the first row to the end of the last. */
static inline uint64_t vgl_block_extent(const struct vgl_block *block)
{
	return block->rows ? (block->rows - 1) * block->stride + block->row_size : 0;
}

/* Short gaps between rows are quicker to copy than to skip. Long ones may be unmapped. */
static inline uint64_t vgl_copy_stride(uint64_t stride, uint64_t row_size)
{
	return stride > row_size + 64 ? vgl_align(row_size, 4) : stride;
}

/* Bytes in a copy of the block. */
static inline uint64_t vgl_block_copy_size(const struct vgl_block *block)
{
	uint64_t stride = vgl_copy_stride(block->stride, block->row_size);

	return block->rows ? (block->rows - 1) * stride + block->row_size : 0;
}

/* Copies a client block to @dst, with the stride that vgl_copy_stride() gives. */
void vgl_block_copy_in(struct vgl_context *ctx, const struct vgl_block *block, uint8_t *dst);
/* The reverse. It writes nothing between the rows. */
void vgl_block_copy_out(struct vgl_context *ctx, const struct vgl_block *block, const uint8_t *src);
/* Makes a client block stand for its copy at @address. */
void vgl_block_moved(struct vgl_block *block, uint64_t address);

/* A pool that the CPU can reach. */
struct vgl_buffer {
	struct vgx_pool *pool;
	uint8_t *map;
	uint64_t address;
	size_t size;
};

/* Of at least one byte. NULL on failure. */
struct vgx_pool *vgl_pool_new(uint64_t size);
bool vgl_buffer_init(struct vgl_buffer *buffer, uint64_t size);
void vgl_buffer_fini(struct vgl_buffer *buffer);

#define VGL_STAGING_CHUNKS	4
#define VGL_STAGING_CHUNK_SIZE	((size_t)512 * 1024)

struct vgl_staging {
	struct vgl_buffer chunk[VGL_STAGING_CHUNKS];
	uint64_t last_job[VGL_STAGING_CHUNKS];
	unsigned int current;
	size_t used;
	struct vgl_buffer large;	/* for what no chunk can hold */
};

/*
 * Memory for the packets that are written before the next call. It is NULL,
 * with OUT_OF_MEMORY raised, on failure.
 */
uint8_t *vgl_stage(struct vgl_context *ctx, uint64_t size, uint64_t *address);
/* The device has no work of the context. */
void vgl_staging_trim(struct vgl_staging *staging);
void vgl_staging_fini(struct vgl_staging *staging);

struct vgl_heap {
	struct vgl_buffer chunk;
	size_t used;
};

/*
 * Copies a block to device memory that lasts as long as the returned reference,
 * and makes the block stand for the copy. NULL on failure.
 */
struct vgx_pool *vgl_store(struct vgl_context *ctx, struct vgl_block *block);

/* References to pools. */
struct vgl_pools {
	struct vgx_pool **pool;
	size_t count;
	size_t capacity;
};

/* Takes over the caller's reference, unless it fails. */
bool vgl_pools_add(struct vgl_pools *pools, struct vgx_pool *pool);

#endif
