// SPDX-License-Identifier: MIT
/* Pools, and copies of blocks by the CPU. */
#include <errno.h>
#include <stdlib.h>

#include "context.h"

struct vgx_pool *vgl_pool_new(uint64_t size)
{
	struct vgx_pool *pool = NULL;
	int ret = -ENOMEM;

	if (size <= vgl_device.max_pool_size)
		ret = vgx_pool_new(vgl_device.handle, MAX(size, 1), 0, &pool);
	if (ret) {
		errno = -ret;
		return NULL;
	}
	return pool;
}

bool vgl_buffer_init(struct vgl_buffer *buffer, uint64_t size)
{
	struct vgx_pool *pool = vgl_pool_new(size);
	uint8_t *map = pool ? vgx_pool_map(pool) : NULL;

	if (!map) {
		vgx_pool_del(pool);
		return false;
	}
	*buffer = (struct vgl_buffer){
		.pool = pool, .map = map, .address = vgx_pool_address(pool), .size = size,
	};
	return true;
}

void vgl_buffer_fini(struct vgl_buffer *buffer)
{
	vgx_pool_del(buffer->pool);
	*buffer = (struct vgl_buffer){};
}

bool vgl_pools_add(struct vgl_pools *pools, struct vgx_pool *pool)
{
	if (pools->count && pools->pool[pools->count - 1] == pool) {
		vgx_pool_del(pool);
		return true;
	}
	if (pools->count == pools->capacity) {
		size_t capacity = 2 * pools->capacity + 1;
		void *grown = reallocarray(pools->pool, capacity, sizeof(struct vgx_pool *));

		if (!grown)
			return false;
		pools->pool = grown;
		pools->capacity = capacity;
	}
	pools->pool[pools->count++] = pool;
	return true;
}

static void copy_rows(const struct vgl_block *block, uint8_t *dst, size_t dst_stride,
		      const uint8_t *src, size_t src_stride)
{
	for (size_t row = 0; row < block->rows; row++)
		vgl_copy(dst + row * dst_stride, src + row * src_stride, block->row_size);
}

void vgl_block_copy_in(struct vgl_context *ctx, const struct vgl_block *block, uint8_t *dst)
{
	uint64_t stride = vgl_copy_stride(block->stride, block->row_size);
	uint64_t size = vgl_block_copy_size(block);

	if (stride == block->stride)
		vgl_copy(dst, block->client, size);
	else
		copy_rows(block, dst, stride, block->client, block->stride);
	if (block->counted)
		ctx->copied_bytes += size;
}

void vgl_block_copy_out(struct vgl_context *ctx, const struct vgl_block *block, const uint8_t *src)
{
	copy_rows(block, block->client, block->stride, src,
		  vgl_copy_stride(block->stride, block->row_size));
	ctx->copied_bytes += block->rows * block->row_size;
}

void vgl_block_moved(struct vgl_block *block, uint64_t address)
{
	block->client = NULL;
	block->address = address;
	block->stride = vgl_copy_stride(block->stride, block->row_size);
}
