// SPDX-License-Identifier: MIT
/* A transfer goes to its head's queue, into the open list, or to the device. */
#include "lists/compiler.h"
#include "lists/recording.h"
#include "lists/submit.h"
#include "stream/jobs.h"

/* Blocks of one pool are often interleaved, and one copy of all that they span then serves. */
static bool compile_together(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	uint64_t from = UINT64_MAX, to = 0, apart = 0;
	struct vgl_block hull = { .rows = 1 };
	struct vgl_piece *piece;

	for (unsigned int i = 0; i < transfer->blocks; i++) {
		const struct vgl_block *block = &transfer->block[i];

		if (!block->rows)
			continue;
		from = MIN(from, block->address);
		to = MAX(to, block->address + vgl_block_extent(block));
		apart += block->rows * MAX(block->row_size, vgl_kept_stride(block));
	}
	if (!apart || to - from > 2 * apart)
		return false;

	hull.address = from;
	hull.row_size = to - from;
	piece = vgl_compile_data(ctx, transfer->head, &hull, transfer->blocks);
	if (!piece)
		return false;
	for (unsigned int i = 0; i < transfer->blocks; i++) {
		struct vgl_block *block = &transfer->block[i];

		if (!block->rows)
			continue;
		block->address += hull.address - from;
		vgl_compile_link(ctx, piece, &transfer->command, block);
	}
	return true;
}

void vgl_transfer_compile(struct vgl_context *ctx, const struct vgl_transfer *original)
{
	size_t size = offsetof(struct vgl_transfer, block[original->blocks]);
	struct vgl_transfer transfer;

	memcpy(&transfer, original, size);
	transfer.command.size = size;
	vgl_close_run(ctx);
	if (!transfer.head || !compile_together(ctx, &transfer)) {
		for (unsigned int i = 0; i < transfer.blocks; i++) {
			struct vgl_block *block = &transfer.block[i];

			if (block->rows &&
			    !vgl_compile_block(ctx, transfer.head, &transfer.command, block))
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
	if (!is_compiled(ctx, transfer)) {
		if (transfer->head)
			vgl_transfer_use_head(ctx, transfer);
		transfer->command.run(ctx, transfer);
	} else if (!transfer->compile_less || !transfer->compile_less(ctx, transfer)) {
		vgl_transfer_compile(ctx, transfer);
	}
	vgl_pace(ctx);
}

void vgl_transfer_submit(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	struct vgl_head *head = transfer->head;

	transfer->command.size = offsetof(struct vgl_transfer, block[transfer->blocks]);
	if (transfer->out_of_range || (head && !head->pool) ||
	    (head && vgl_transfer_access(transfer) &&
	     head->flags & GL_DATAPIPE_READ_ONLY_BIT_VGX)) {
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
