// SPDX-License-Identifier: MIT
#include "device/device.h"
#include "lists/store.h"
#include "lists/transfer.h"
#include "state/share.h"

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

static bool copy_by_device(struct vgl_context *ctx, struct vgl_head *head,
			   const struct vgl_block *block, uint64_t address)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_copy, VGL_TRANSFER_IN_BEGIN);
	transfer.destination = address;
	transfer.block[transfer.blocks++] = *block;
	if (head)
		vgl_transfer_use_head(ctx, &transfer);
	return vgl_transfer_execute(ctx, &transfer);
}

/* The CPU may not read a pool, whose data may be yet to come. */
static bool copy_from_pool(struct vgl_context *ctx, struct vgl_head *head,
			   const struct vgl_block *block, uint64_t address, uint64_t stride)
{
	struct vgl_block row = *block;
	bool copied = true;

	if (stride == block->stride || block->rows == 1)
		return copy_by_device(ctx, head, block, address);
	row.rows = 1;
	for (uint32_t i = 0; copied && i < block->rows; i++, row.address += block->stride)
		copied = copy_by_device(ctx, head, &row, address + i * stride);
	return copied;
}

static bool copy_by_cpu(struct vgl_context *ctx, const struct vgl_block *block,
			const struct vgl_piece *piece, uint64_t stride)
{
	uint8_t *map = vgl_slot_map(&piece->slot);

	if (map)
		vgl_block_copy_in(block, map, stride, &ctx->copied_bytes);
	return map;
}

struct vgl_piece *vgl_store(struct vgl_context *ctx, struct vgl_head *head,
			    struct vgl_block *block)
{
	uint64_t stride = vgl_kept_stride(block);
	uint64_t size = (block->rows - 1) * stride + block->row_size;
	struct vgl_piece *piece;
	bool copied, zeroed;

	piece = vgl_allocate(ctx, vgl_linear_shape(size), &zeroed);
	if (!piece)
		return NULL;
	if (!block->client)
		copied = copy_from_pool(ctx, head, block, piece->slot.address, stride);
	else if (size == vgl_block_extent(block) && size >= vgl_device.min_lent_size)
		copied = copy_by_device(ctx, NULL, block, piece->slot.address);
	else
		copied = copy_by_cpu(ctx, block, piece, stride);
	if (!copied) {
		vgl_release(ctx, piece);
		return NULL;
	}
	vgl_block_moved(block, piece->slot.address, stride);
	return piece;
}
