// SPDX-License-Identifier: MIT
#include "arrays/elements.h"
#include "arrays/fetch.h"
#include "arrays/gather.h"
#include "arrays/window.h"
#include "lists/compiler.h"
#include "lists/submit.h"
#include "stream/jobs.h"

#define INDEX_TYPES	(BIT(VGX_TYPE_UBYTE) | BIT(VGX_TYPE_USHORT) | BIT(VGX_TYPE_UINT))
/* Gathering one element costs as much as copying, or as lending, this many bytes. */
#define GATHER_COPY_COST 192
#define GATHER_LEND_COST 1024

static void submit_indexed(struct vgl_context *ctx, struct vgl_transfer *transfer,
			   const struct vgl_indices *indices)
{
	uint64_t size = (uint64_t)indices->count * vgx_type_size(indices->type);

	transfer->draw.index_type = indices->type;
	vgl_transfer_add(transfer, (uintptr_t)indices->data, 0, 1, size, size);
	vgl_transfer_submit(ctx, transfer);
}

/* Nothing is known of the indices, so each array reaches to the end of the pool. */
static void draw_from_pool(struct vgl_context *ctx, struct vgl_head *head, GLenum mode,
			   const struct vgl_indices *indices)
{
	const struct vgl_plan *plan = vgl_plan(ctx, VGL_ALL_ARRAYS);
	struct vgl_transfer transfer;

	vgl_draw_init(ctx, &transfer, head, VGX_OP_DRAW_INDEXED, mode | VGL_WHOLE_PRIMITIVE, 0,
		      indices->count);
	transfer.compile_less = vgl_compile_named_elements;
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];
		uint64_t rows = 0;

		if (span->base < head->size && span->size <= head->size - span->base)
			rows = (head->size - span->base - span->size) / span->stride + 1;
		vgl_transfer_add(&transfer, span->base, 0, MIN(rows, UINT32_MAX), span->size,
				 span->stride);
	}
	submit_indexed(ctx, &transfer, indices);
}

static bool is_sparse(const struct vgl_context *ctx, uint32_t indices, uint32_t first,
		      uint64_t elements)
{
	uint64_t size = 0, cost;

	if (elements <= indices)
		return false;
	if (ctx->list.mode)
		return vgl_list_gathers(indices, elements);
	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];

		if (!vgl_span_is_static(span, first, elements))
			size += elements * vgl_copy_stride(span->stride, span->size);
	}
	cost = size < vgl_device.min_lent_size ? GATHER_COPY_COST : GATHER_LEND_COST;
	return size > indices * cost || elements > UINT32_MAX;
}

static bool draw_small(struct vgl_context *ctx, GLenum mode, const struct vgl_indices *indices,
		       uint32_t first, uint32_t elements)
{
	size_t size = (size_t)indices->count * vgx_type_size(indices->type);
	struct vgx_pkt_draw_indexed packet = { .count = indices->count, .type = indices->type };
	uint64_t address;
	uint32_t slot;

	if (!vgl_window_fill(ctx, first, elements, &slot))
		return false;
	vgl_validate(ctx);
	vgx_stream_reserve(ctx->stream, size + 8 + 4 + sizeof(packet));
	vgl_copy(vgx_stream_data(ctx->stream, size, &address), indices->data, size);
	ctx->copied_bytes += size;
	packet.indices = address;
	packet.base = slot - first;
	vgl_emit_indexed(ctx, mode | VGL_WHOLE_PRIMITIVE, &packet);
	vgl_pace(ctx);
	return true;
}

/* Draws from all the elements of a range. False, with nothing done, if some are unmapped. */
static bool draw_range(struct vgl_context *ctx, GLenum mode, const struct vgl_indices *indices,
		       uint32_t first, uint32_t elements)
{
	uint64_t index_size = (uint64_t)indices->count * vgx_type_size(indices->type);
	bool small = vgl_draw_is_small(ctx, elements * ctx->plan.element_size + index_size);
	struct vgl_transfer transfer;

	if ((small || ctx->list.mode) && !vgl_range_is_mapped(&ctx->plan, indices, first, elements))
		return false;
	if (small && draw_small(ctx, mode, indices, first, elements))
		return true;
	vgl_draw_init(ctx, &transfer, NULL, VGX_OP_DRAW_INDEXED, mode | VGL_WHOLE_PRIMITIVE, first,
		      indices->count);
	transfer.flags |= VGL_TRANSFER_SPARSE;
	vgl_draw_add_spans(ctx, &transfer, elements);
	submit_indexed(ctx, &transfer, indices);
	return !transfer.has_holes;
}

static void draw_from_client(struct vgl_context *ctx, GLenum mode,
			     const struct vgl_indices *indices, uint32_t range[2])
{
	uint32_t sample = indices->count && indices->data ? vgl_index_at(indices, 0) : 0;
	uint64_t elements;

	if (!vgl_plan_client_draw(ctx, indices->count, sample) ||
	    !vgl_require(ctx, indices->data, GL_INVALID_OPERATION) ||
	    !vgl_index_range(ctx, indices, range))
		return;
	elements = (uint64_t)range[1] - range[0] + 1;
	if (is_sparse(ctx, indices->count, range[0], elements) ||
	    !draw_range(ctx, mode, indices, range[0], elements))
		vgl_draw_gathered(ctx, mode, indices);
}

void vgl_draw_elements(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLuint start,
		       GLuint end, GLsizei count, GLenum type, const void *pointer)
{
	int index_type = vgl_type(type, INDEX_TYPES);
	struct vgl_indices indices = { pointer, index_type, count };
	uint32_t range[2] = { start, end };

	if (mode > GL_POLYGON || index_type < 0)
		vgl_reject(ctx, GL_INVALID_ENUM);
	else if (count < 0 || end < start)
		vgl_reject(ctx, GL_INVALID_VALUE);
	else if (head)
		draw_from_pool(ctx, head, mode, &indices);
	else
		draw_from_client(ctx, mode, &indices, range);
}
