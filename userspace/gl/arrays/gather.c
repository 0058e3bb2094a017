// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "arrays/fetch.h"
#include "arrays/gather.h"
#include "lists/submit.h"
#include "stream/jobs.h"

/* A list may hold this much that it does not need, to spare its compiler a wait. */
#define IDLE_BYTES 256

/*
 * Turns an indexed draw whose client blocks start at element 0 into a plain draw
 * of copies. Returns the memory of those, to be freed, or NULL.
 */
static void *gather(struct vgl_transfer *transfer, const struct vgl_indices *indices)
{
	uint32_t spans = transfer->draw.layout.spans;
	size_t element_size = 0;
	uint8_t *copy, *dst;

	for (uint32_t i = 0; i < spans; i++)
		element_size += transfer->block[i].row_size;
	copy = calloc(indices->count, element_size ?: 1);
	if (!copy)
		return NULL;
	dst = copy;
	for (uint32_t i = 0; i < spans; i++) {
		struct vgl_block *block = &transfer->block[i];
		const struct vgl_block from = *block;

		block->client = dst;
		block->stride = block->row_size;
		block->rows = indices->count;
		for (size_t n = 0; n < indices->count; n++, dst += from.row_size) {
			size_t index = vgl_index_at(indices, n);

			if (index < from.rows || from.rows == UINT32_MAX)
				vgl_copy(dst, from.client + index * from.stride, from.row_size);
		}
	}
	transfer->blocks = spans;
	transfer->draw.op = VGX_OP_DRAW;
	return copy;
}

void vgl_draw_gathered(struct vgl_context *ctx, GLenum mode, const struct vgl_indices *indices)
{
	struct vgl_transfer transfer;
	void *copy;

	vgl_draw_init(ctx, &transfer, NULL, VGX_OP_DRAW_INDEXED, mode | VGL_WHOLE_PRIMITIVE, 0,
		      indices->count);
	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];

		transfer.block[i] = (struct vgl_block){
			.client = (uint8_t *)span->base, .stride = span->stride,
			.row_size = span->size, .rows = UINT32_MAX, .counted = true,
		};
	}
	copy = gather(&transfer, indices);
	if (vgl_require(ctx, copy, GL_OUT_OF_MEMORY))
		vgl_transfer_submit(ctx, &transfer);
	free(copy);
}

static bool may_be_wasteful(const struct vgl_transfer *transfer)
{
	for (unsigned int i = 0; i < transfer->draw.layout.spans; i++) {
		const struct vgl_block *block = &transfer->block[i];

		if (vgl_list_gathers(transfer->draw.count, block->rows) &&
		    block->rows * block->row_size > IDLE_BYTES)
			return true;
	}
	return false;
}

/* Lets the pool's fences pass, so that the CPU reads what the device would. */
static bool wait_for_pool(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	vgl_transfer_use_head(ctx, transfer);
	vgx_stream_packet(ctx->stream, VGX_OP_NOP, 0, 0);
	return vgl_try_wait(ctx);
}

static uint8_t *mapped(const struct vgl_head *head, const struct vgl_block *block)
{
	return (uint8_t *)vgx_pool_map(head->pool) + (block->address - head->address);
}

/* An element is zeros if any of its components lies past the end of the pool. */
static void end_components_together(struct vgl_transfer *transfer)
{
	const struct vgl_layout *layout = &transfer->draw.layout;

	for (uint32_t left = layout->enables; left; left &= left - 1) {
		const struct vgl_placement *placement = &layout->array[__builtin_ctz(left)];
		uint32_t rows = UINT32_MAX - 1;

		for (int i = 0; i < VGX_FORMAT_SIZE(placement->format); i++)
			rows = MIN(rows, transfer->block[placement->span[i]].rows);
		for (int i = 0; i < VGX_FORMAT_SIZE(placement->format); i++)
			transfer->block[placement->span[i]].rows = rows;
	}
}

static void keep_range(struct vgl_transfer *transfer, const uint32_t range[2])
{
	transfer->draw.first = range[0];
	for (unsigned int i = 0; i < transfer->draw.layout.spans; i++) {
		struct vgl_block *block = &transfer->block[i];
		uint32_t end = MIN(block->rows, (uint64_t)range[1] + 1);

		block->rows = end - MIN(range[0], end);
		block->address += range[0] * block->stride;
	}
}

bool vgl_compile_named_elements(struct vgl_context *ctx, const struct vgl_transfer *original)
{
	const struct vgl_draw *draw = &original->draw;
	struct vgl_indices indices = { NULL, draw->index_type, draw->count };
	struct vgl_transfer transfer;
	uint32_t range[2];
	void *copy;

	memcpy(&transfer, original, original->command.size);
	if (!draw->count) {
		for (unsigned int i = 0; i < transfer.blocks; i++)
			transfer.block[i].rows = 0;
		vgl_transfer_compile(ctx, &transfer);
		return true;
	}
	if (!may_be_wasteful(original) || !wait_for_pool(ctx, original))
		return false;
	indices.data = mapped(original->head, &original->block[draw->layout.spans]);
	vgl_scan_indices(&indices, range);
	if (!vgl_list_gathers(draw->count, (uint64_t)range[1] - range[0] + 1)) {
		keep_range(&transfer, range);
		vgl_transfer_compile(ctx, &transfer);
		return true;
	}

	end_components_together(&transfer);
	for (unsigned int i = 0; i < draw->layout.spans; i++)
		transfer.block[i].client = mapped(original->head, &transfer.block[i]);
	transfer.head = NULL;
	copy = gather(&transfer, &indices);
	if (!copy)
		return false;
	vgl_transfer_compile(ctx, &transfer);
	free(copy);
	return true;
}
