// SPDX-License-Identifier: MIT
/* Which elements of client arrays an indexed draw needs. */
#include "context.h"

/* Fewer indices than this are quicker to scan than a loose promise is to copy. */
#define MIN_TRUSTED_COUNT 256

static inline void scan(const void *data, uint32_t type, uint32_t count, uint32_t range[2])
{
	const struct vgl_indices indices = { data, type, count };
	uint32_t least = UINT32_MAX, greatest = 0;

#pragma GCC unroll 4
	for (uint32_t i = 0; i < count; i++) {
		uint32_t index = vgl_index_at(&indices, i);

		least = MIN(least, index);
		greatest = MAX(greatest, index);
	}
	range[0] = least;
	range[1] = greatest;
}

static void emit_index_range(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_pkt_index_range packet = {
		.dst = vgl_private_address(ctx, ctx->private->index_range),
		.indices = transfer->block[0].address,
		.count = transfer->arg[0],
		.type = transfer->arg[1],
	};

	vgx_stream_emit(ctx->stream, VGX_OP_INDEX_RANGE, 0, &packet, sizeof(packet));
}

static bool ask_device(struct vgl_context *ctx, const struct vgl_indices *indices, uint64_t size,
		       uint32_t range[2])
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, NULL, emit_index_range, VGL_TRANSFER_IN_BEGIN);
	vgl_transfer_add(&transfer, (uintptr_t)indices->data, 0, 1, size, size);
	transfer.arg[0] = indices->count;
	transfer.arg[1] = indices->type;
	if (!vgl_require(ctx, !transfer.out_of_range, GL_INVALID_OPERATION) ||
	    !vgl_transfer_execute(ctx, &transfer) || !vgl_wait(ctx))
		return false;
	memcpy(range, ctx->private->index_range, sizeof(ctx->private->index_range));
	return true;
}

bool vgl_index_range(struct vgl_context *ctx, const struct vgl_indices *indices, uint32_t range[2])
{
	uint64_t size = (uint64_t)indices->count * vgx_type_size(indices->type);

	/* Programs often promise a range far larger than their arrays. */
	if (indices->count >= MIN_TRUSTED_COUNT && range[1] - range[0] < indices->count)
		return true;
	if (size >= vgl_device.min_lent_size)
		return ask_device(ctx, indices, size, range);

	if (indices->type == VGX_TYPE_UINT)
		scan(indices->data, VGX_TYPE_UINT, indices->count, range);
	else if (indices->type == VGX_TYPE_USHORT)
		scan(indices->data, VGX_TYPE_USHORT, indices->count, range);
	else
		scan(indices->data, VGX_TYPE_UBYTE, indices->count, range);
	return true;
}
