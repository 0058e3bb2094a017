/* SPDX-License-Identifier: MIT */
/* Data that the device is to read or write, wherever it lies. */
#ifndef VGL_DEVICE_BLOCK_H
#define VGL_DEVICE_BLOCK_H

#include "base/util.h"

#define VGL_PAGE_SIZE	4096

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

/* For a copy that lasts, in which gaps may not take more room than the rows. */
static inline uint64_t vgl_kept_stride(const struct vgl_block *block)
{
	if (block->rows > 1 && block->stride > 2 * block->row_size)
		return vgl_align(block->row_size, 4);
	return vgl_copy_stride(block->stride, block->row_size);
}

/* Whether every page from the first row of a client block to its last can be read. */
bool vgl_block_is_mapped(const struct vgl_block *block);

/* Copies a client block to @dst, where its rows are @stride apart, and counts the bytes. */
void vgl_block_copy_in(const struct vgl_block *block, uint8_t *dst, uint64_t stride,
		       uint64_t *copied);
/* The reverse, from the stride that vgl_copy_stride() gives. It writes nothing between rows. */
void vgl_block_copy_out(const struct vgl_block *block, const uint8_t *src, uint64_t *copied);
/* Makes a block stand for its copy. */
void vgl_block_moved(struct vgl_block *block, uint64_t address, uint64_t stride);

#endif
