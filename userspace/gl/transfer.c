// SPDX-License-Identifier: MIT
/* Getting a transfer's data to the device, from wherever it is and whenever it is due. */
#include "context.h"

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
	transfer->head = head;
	transfer->flags = flags;
	transfer->blocks = 0;
	transfer->out_of_range = false;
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

static uint32_t access_of(const struct vgl_transfer *transfer)
{
	return vgl_flag(transfer->flags & VGL_TRANSFER_WRITES, DRM_VGX_ACCESS_WRITE);
}

/* Returns false, with nothing done, if the memory cannot be pinned. */
static bool execute_in_place(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	struct vgx_stream *stream = ctx->stream;
	struct vgx_stream_mark mark;
	uint64_t lent = 0;
	int ret = 0;

	vgx_stream_reserve(stream, VGL_TRANSFER_BYTES);
	mark = (struct vgx_stream_mark){ stream->next, stream->end };
	for (unsigned int i = 0; i < transfer->blocks && !ret; i++) {
		struct vgl_block *block = &transfer->block[i];

		if (!block->client)
			continue;
		ret = vgx_stream_lend(stream, block->client, vgl_block_extent(block),
				      access_of(transfer), &block->address);
		lent += vgl_block_extent(block);
	}
	if (ret) {
		vgx_stream_rewind(stream, &mark);
		return false;
	}

	run_transfer(ctx, transfer);
	ret = vgx_stream_flush_lent(stream, &mark);
	if (ret && !vgx_stream_error(stream)) {
		vgl_resend_state(ctx);
		return false;
	}
	ctx->work = 0;
	if (vgl_check_stream(ctx, ret))
		ctx->in_place_bytes += lent;
	return true;
}

/* Only a transfer of one block writes. */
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
		uint64_t at = offset;

		if (!block->client)
			continue;
		offset += vgl_align(vgl_block_copy_size(block), 8);
		if (!writes || transfer->flags & VGL_TRANSFER_MERGES)
			vgl_block_copy_in(ctx, block, map + at);
		vgl_block_moved(block, address + at);
	}
	run_transfer(ctx, transfer);
	if (writes && vgl_wait(ctx))
		vgl_block_copy_out(ctx, &original, map);
	return !ctx->lost;
}

bool vgl_transfer_execute(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	uint64_t size = 0;

	for (unsigned int i = 0; i < transfer->blocks; i++) {
		if (transfer->block[i].client)
			size += vgl_align(vgl_block_copy_size(&transfer->block[i]), 8);
	}
	if (!size || transfer->flags & VGL_TRANSFER_INLINE) {
		run_transfer(ctx, transfer);
		return true;
	}
	if (size >= vgl_device.min_lent_size && execute_in_place(ctx, transfer))
		return !ctx->lost;
	return execute_staged(ctx, transfer, size);
}

/* Puts the pool in the job that the transfer's packets go to, for its implicit fences. */
static void use_head(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	vgx_stream_reserve(ctx->stream, VGL_TRANSFER_BYTES);
	vgx_stream_use_pool(ctx->stream, transfer->head->pool, access_of(transfer));
	transfer->head->used = true;
}

/* Blocks of one pool often overlap, and one copy of all that they span is then smaller. */
static bool compile_together(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	uint64_t from = UINT64_MAX, to = 0, apart = 0;
	struct vgl_block hull = { .rows = 1 };

	for (unsigned int i = 0; i < transfer->blocks; i++) {
		const struct vgl_block *block = &transfer->block[i];

		if (!block->rows)
			continue;
		from = MIN(from, block->address);
		to = MAX(to, block->address + vgl_block_extent(block));
		apart += vgl_block_extent(block);
	}
	if (!apart || to - from > apart)
		return false;

	hull.address = from;
	hull.row_size = to - from;
	if (!vgl_compile_block(ctx, &hull))
		return false;
	for (unsigned int i = 0; i < transfer->blocks; i++) {
		if (transfer->block[i].rows)
			transfer->block[i].address += hull.address - from;
	}
	return true;
}

static void compile(struct vgl_context *ctx, const struct vgl_transfer *original)
{
	struct vgl_transfer transfer;

	memcpy(&transfer, original, original->command.size);
	if (!transfer.head || !compile_together(ctx, &transfer)) {
		for (unsigned int i = 0; i < transfer.blocks; i++) {
			if (transfer.block[i].rows && !vgl_compile_block(ctx, &transfer.block[i]))
				return;
		}
	}
	transfer.head = NULL;
	vgl_dispatch(ctx, &transfer.command);
}

static bool is_compiled(const struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	return ctx->list.mode && !(transfer->flags & VGL_TRANSFER_UNLISTED);
}

void vgl_transfer_start(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	if (transfer->head)
		use_head(ctx, transfer);
	if (is_compiled(ctx, transfer))
		compile(ctx, transfer);
	else
		run_transfer(ctx, transfer);
	vgl_pace(ctx);
}

void vgl_transfer_submit(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	struct vgl_head *head = transfer->head;

	transfer->command.size = offsetof(struct vgl_transfer, block[transfer->blocks]);
	if (transfer->out_of_range || (head && !head->pool) ||
	    (head && access_of(transfer) && head->flags & GL_DATAPIPE_READ_ONLY_BIT_VGX)) {
		vgl_error(ctx, GL_INVALID_OPERATION);
	} else if (head && !(head->flags & GL_DATAPIPE_DIRECT_BIT_VGX)) {
		if (head->queued < VGL_MAX_QUEUED && vgl_record(&head->queue, &transfer->command))
			head->queued++;
		else
			vgl_error(ctx, GL_OUT_OF_MEMORY);
	} else if (head || is_compiled(ctx, transfer)) {
		vgl_transfer_start(ctx, transfer);
	} else {
		vgl_transfer_execute(ctx, transfer);
		vgl_pace(ctx);
	}
}
