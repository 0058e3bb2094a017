// SPDX-License-Identifier: MIT
/*
 * Device memory for data that is written once and read often: display lists and
 * static arrays. Small pieces share a chunk, which goes when they all have.
 * No byte is used twice, so the CPU never has to wait before it writes one.
 */
#include "context.h"

#define CHUNK_SIZE	((size_t)256 * 1024)
#define MAX_PIECE	(CHUNK_SIZE / 4)

static struct vgx_pool *allocate(struct vgl_heap *heap, uint64_t size, size_t *offset)
{
	struct vgl_buffer chunk;

	*offset = 0;
	if (size > MAX_PIECE)
		return vgl_pool_new(size);

	size = vgl_align(MAX(size, 1), 16);
	if (heap->used + size > heap->chunk.size) {
		if (!vgl_buffer_init(&chunk, CHUNK_SIZE))
			return NULL;
		vgl_buffer_fini(&heap->chunk);
		heap->chunk = chunk;
		heap->used = 0;
	}
	*offset = heap->used;
	heap->used += size;
	return vgx_pool_ref(heap->chunk.pool);
}

static void emit_copy(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_pkt_copy copy = {
		.dst = transfer->destination,
		.src = transfer->block[0].address,
		.size = vgl_block_extent(&transfer->block[0]),
	};

	if (copy.size)
		vgx_stream_emit(ctx->stream, VGX_OP_COPY, 0, &copy, sizeof(copy));
}

static bool copy_by_device(struct vgl_context *ctx, struct vgl_block *block, uint64_t address)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, NULL, emit_copy, VGL_TRANSFER_IN_BEGIN);
	transfer.destination = address;
	transfer.block[transfer.blocks++] = *block;
	if (!vgl_transfer_execute(ctx, &transfer))
		return false;
	block->client = NULL;
	block->address = address;
	return true;
}

static bool copy_by_cpu(struct vgl_context *ctx, struct vgl_block *block, struct vgx_pool *pool,
			size_t offset)
{
	uint8_t *map = vgx_pool_map(pool);

	if (!map)
		return false;
	vgl_block_copy_in(ctx, block, map + offset);
	vgl_block_moved(block, vgx_pool_address(pool) + offset);
	return true;
}

struct vgx_pool *vgl_store(struct vgl_context *ctx, struct vgl_block *block)
{
	uint64_t extent = vgl_block_extent(block);
	uint64_t size = block->client ? vgl_block_copy_size(block) : extent;
	struct vgx_pool *pool;
	size_t offset;
	bool copied;

	pool = allocate(&ctx->heap, size, &offset);
	if (!pool)
		return NULL;
	if (!block->client || (size == extent && size >= vgl_device.min_lent_size))
		copied = copy_by_device(ctx, block, vgx_pool_address(pool) + offset);
	else
		copied = copy_by_cpu(ctx, block, pool, offset);
	if (!copied) {
		vgx_pool_del(pool);
		return NULL;
	}
	return pool;
}
