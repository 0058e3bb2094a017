// SPDX-License-Identifier: MIT
/* Getting a transfer's data to the device, in place or through a copy. */
#include "device/device.h"
#include "lists/transfer.h"
#include "stream/jobs.h"
#include "stream/record.h"
#include "stream/staging.h"

/* Lending waits for the drawing in between, so uploads must be this much larger to gain. */
#define UPLOAD_FACTOR 4

static void run_transfer(struct vgl_context *ctx, const void *command)
{
	const struct vgl_transfer *transfer = command;

	if (transfer->flags & VGL_TRANSFER_IN_BEGIN || !vgl_refuse_in_begin(ctx))
		transfer->emit(ctx, transfer);
}

void vgl_transfer_init(struct vgl_transfer *transfer, struct vgl_head *head, vgl_emit_fn *emit,
		       uint32_t flags)
{
	transfer->command.run = run_transfer;
	transfer->emit = emit;
	transfer->compile_less = NULL;
	transfer->head = head;
	transfer->flags = flags;
	transfer->blocks = 0;
	transfer->out_of_range = false;
	transfer->has_holes = false;
}

void vgl_transfer_add(struct vgl_transfer *transfer, uintptr_t pointer, uint64_t skip,
		      uint32_t rows, uint64_t row_size, uint64_t stride)
{
	struct vgl_block *block = &transfer->block[transfer->blocks++];
	const struct vgl_head *head = transfer->head;
	uint64_t limit = head ? head->size : UINTPTR_MAX;
	uint64_t start, extent;

	*block = (struct vgl_block){
		.stride = stride, .row_size = row_size, .rows = row_size ? rows : 0,
		.counted = true,
	};
	if (!block->rows)
		return;
	if (__builtin_add_overflow(pointer, skip, &start) ||
	    __builtin_mul_overflow(rows - 1, stride, &extent) ||
	    __builtin_add_overflow(extent, row_size, &extent) ||
	    start > limit || extent > limit - start || (!head && !pointer))
		transfer->out_of_range = true;
	else if (head)
		block->address = head->address + start;
	else
		block->client = (uint8_t *)(uintptr_t)start;
}

void vgl_transfer_add_values(struct vgl_transfer *transfer, struct vgl_values values,
			     uint32_t count)
{
	uint32_t size = count * vgx_type_size(values.type);

	vgl_transfer_add(transfer, (uintptr_t)values.data, 0, 1, size, size);
	transfer->block[transfer->blocks - 1].counted = false;
}

void vgl_transfer_use_head(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	vgx_stream_reserve(ctx->stream, VGL_TRANSFER_BYTES);
	vgx_stream_use_pool(ctx->stream, transfer->head->pool, vgl_transfer_access(transfer));
	transfer->head->used = true;
}

bool vgl_transfer_is_mapped(const struct vgl_transfer *transfer)
{
	for (unsigned int i = 0; i < transfer->blocks; i++) {
		if (transfer->block[i].client && !vgl_block_is_mapped(&transfer->block[i]))
			return false;
	}
	return true;
}

/* Returns false, with nothing done, if the memory cannot be pinned. */
static bool execute_in_place(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	struct vgx_stream *stream = ctx->stream;
	struct vgx_stream_mark mark;
	uint64_t lent = 0;
	float raster[2];
	int ret = 0;

	vgx_stream_reserve(stream, VGL_TRANSFER_BYTES);
	mark = (struct vgx_stream_mark){ stream->next, stream->end };
	for (unsigned int i = 0; i < transfer->blocks && !ret; i++) {
		struct vgl_block *block = &transfer->block[i];

		if (!block->client)
			continue;
		ret = vgx_stream_lend(stream, block->client, vgl_block_extent(block),
				      vgl_transfer_access(transfer), &block->address);
		lent += vgl_block_extent(block);
	}
	if (ret) {
		vgx_stream_rewind(stream, &mark);
		return false;
	}

	/* A bitmap moves it, and would do so again at the next try. */
	memcpy(raster, ctx->shadow.current.raster.window, sizeof(raster));
	run_transfer(ctx, transfer);
	ret = vgx_stream_flush_lent(stream, &mark);
	if (ret && !vgx_stream_error(stream)) {
		memcpy(ctx->shadow.current.raster.window, raster, sizeof(raster));
		vgl_resend_state(ctx);
		return false;
	}
	vgl_note_idle(ctx);
	if (vgl_check_stream(ctx, ret))
		ctx->in_place_bytes += lent;
	return true;
}

/* Returns false, with nothing done, if there is no memory. Only a lone block is written. */
static bool execute_staged(struct vgl_context *ctx, struct vgl_transfer *transfer, uint64_t size)
{
	bool writes = transfer->flags & VGL_TRANSFER_WRITES;
	const struct vgl_block original = transfer->block[0];
	uint64_t address, offset = 0;
	uint8_t *map;

	map = vgl_stage(ctx, size, &address);
	if (!map)
		return false;
	for (unsigned int i = 0; i < transfer->blocks; i++) {
		struct vgl_block *block = &transfer->block[i];
		uint64_t at = offset, stride = vgl_copy_stride(block->stride, block->row_size);

		if (!block->client)
			continue;
		offset += vgl_align(vgl_block_copy_size(block), 8);
		if (!writes || transfer->flags & VGL_TRANSFER_MERGES)
			vgl_block_copy_in(block, map + at, stride, &ctx->copied_bytes);
		vgl_block_moved(block, address + at, stride);
	}
	run_transfer(ctx, transfer);
	if (writes && vgl_wait(ctx))
		vgl_block_copy_out(&original, map, &ctx->copied_bytes);
	else if (transfer->flags & VGL_TRANSFER_UPLOADS && size >= vgl_device.min_lent_size)
		vgl_kick(ctx);
	return true;
}

bool vgl_transfer_execute(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	bool uploads = transfer->flags & VGL_TRANSFER_UPLOADS;
	uint64_t size = 0;
	bool large;

	for (unsigned int i = 0; i < transfer->blocks; i++) {
		if (transfer->block[i].client)
			size += vgl_align(vgl_block_copy_size(&transfer->block[i]), 8);
	}
	if (!size || transfer->flags & VGL_TRANSFER_INLINE) {
		run_transfer(ctx, transfer);
		return true;
	}
	large = size / (uploads ? UPLOAD_FACTOR : 1) >= vgl_device.min_lent_size;
	if (large && execute_in_place(ctx, transfer))
		return !ctx->lost;
	if (transfer->flags & VGL_TRANSFER_SPARSE && !vgl_transfer_is_mapped(transfer)) {
		transfer->has_holes = true;
		return false;
	}
	/* Lending needs no memory, so it serves small data too when there is none. */
	if (execute_staged(ctx, transfer, size) || (!large && execute_in_place(ctx, transfer)))
		return !ctx->lost;
	vgl_error(ctx, GL_OUT_OF_MEMORY);
	return false;
}
