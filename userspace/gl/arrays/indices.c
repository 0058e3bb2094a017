// SPDX-License-Identifier: MIT
/* Which elements of client arrays an indexed draw needs. */
#include "arrays/indices.h"
#include "device/device.h"
#include "lists/transfer.h"
#include "stream/jobs.h"

/* Fewer indices than this are quicker to scan than a loose promise is to copy. */
#define MIN_TRUSTED_COUNT	256
#define SAMPLES_PER_PAGE	8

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

void vgl_scan_indices(const struct vgl_indices *indices, uint32_t range[2])
{
	if (indices->type == VGX_TYPE_UINT)
		scan(indices->data, VGX_TYPE_UINT, indices->count, range);
	else if (indices->type == VGX_TYPE_USHORT)
		scan(indices->data, VGX_TYPE_USHORT, indices->count, range);
	else
		scan(indices->data, VGX_TYPE_UBYTE, indices->count, range);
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

	vgl_scan_indices(indices, range);
	return true;
}

/* Whether a sample of the indices names an element in each page between the first and last. */
static bool names_every_page(const struct vgl_span *span, const struct vgl_indices *indices,
			     uintptr_t first_page, uint32_t last)
{
	uint32_t step = indices->count / (SAMPLES_PER_PAGE * last) | 1;
	uint64_t missing = (UINT64_C(1) << last) - 2;

	for (size_t i = 0; missing && i < indices->count; i += step) {
		uintptr_t at = span->base + (size_t)vgl_index_at(indices, i) * span->stride;

		missing &= ~(UINT64_C(1) << (at / VGL_PAGE_SIZE - first_page) % 64);
	}
	return !missing;
}

bool vgl_range_is_mapped(const struct vgl_plan *plan, const struct vgl_indices *indices,
			 uint32_t first, uint32_t elements)
{
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];
		struct vgl_block block = {
			.client = (uint8_t *)span->base + (size_t)first * span->stride,
			.stride = span->stride, .row_size = span->size, .rows = elements,
		};
		uintptr_t start = (uintptr_t)block.client, page = start / VGL_PAGE_SIZE;
		uint64_t last = (start + vgl_block_extent(&block) - 1) / VGL_PAGE_SIZE - page;

		/* Asking the kernel costs more than a small draw does, so it comes last. */
		if (last > 1 && !(last < 64 && names_every_page(span, indices, page, last)) &&
		    !vgl_block_is_mapped(&block))
			return false;
	}
	return true;
}
