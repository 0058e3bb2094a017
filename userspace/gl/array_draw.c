// SPDX-License-Identifier: MIT
/* Section 2.8: ArrayElement, DrawArrays and DrawElements. */
#include <stdlib.h>

#include "commands.h"

#define WHOLE_PRIMITIVE	(VGX_DRAW_BEGIN | VGX_DRAW_END)
#define INDEX_TYPES	(BIT(VGX_TYPE_UBYTE) | BIT(VGX_TYPE_USHORT) | BIT(VGX_TYPE_UINT))
/* What a draw counts as besides its vertices, when deciding to flush. */
#define DRAW_WORK	16
/* Most bytes of a draw that goes through the window. */
#define MAX_SMALL_SIZE	((uint64_t)128 * 1024)
/* Most bytes of client arrays that DrawArrays pins or copies at once. */
#define MAX_PIECE_SIZE	((uint64_t)64 * 1024 * 1024)
/* Gathering one element costs as much as copying, or as lending, this many bytes. */
#define GATHER_COPY_COST 192
#define GATHER_LEND_COST 1024

static const struct vgl_plan *current_plan(struct vgl_context *ctx)
{
	if (!ctx->plan.valid)
		vgl_make_plan(ctx);
	return &ctx->plan;
}

static inline void emit_arrays(struct vgl_context *ctx, uint32_t arg, uint32_t first,
			       uint32_t count)
{
	struct vgx_pkt_draw packet = { .first = first, .count = count };

	vgx_stream_emit(ctx->stream, VGX_OP_DRAW, arg, &packet, sizeof(packet));
	ctx->work += DRAW_WORK + count;
}

static void emit_indexed(struct vgl_context *ctx, uint32_t arg,
			 const struct vgx_pkt_draw_indexed *packet)
{
	vgx_stream_emit(ctx->stream, VGX_OP_DRAW_INDEXED, arg, packet, sizeof(*packet));
	ctx->work += DRAW_WORK + packet->count;
}

static void emit_draw(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_draw *draw = &transfer->draw;

	vgl_bind_arrays(ctx, &draw->layout, transfer->block, draw->first);
	if (draw->op == VGX_OP_ELEMENT) {
		vgx_stream_emit(ctx->stream, VGX_OP_ELEMENT, 0, &draw->first, sizeof(draw->first));
		return;
	}
	vgl_validate(ctx);
	if (draw->op == VGX_OP_DRAW) {
		emit_arrays(ctx, draw->arg, draw->first, draw->count);
		return;
	}
	emit_indexed(ctx, draw->arg, &(struct vgx_pkt_draw_indexed){
		.indices = transfer->block[draw->layout.spans].address,
		.count = draw->count,
		.type = draw->index_type,
	});
}

static void init_draw(struct vgl_context *ctx, struct vgl_transfer *transfer, struct vgl_head *head,
		      enum vgx_opcode op, uint32_t arg, uint32_t first, uint32_t count)
{
	vgl_transfer_init(transfer, head, emit_draw,
			  vgl_flag(op == VGX_OP_ELEMENT, VGL_TRANSFER_IN_BEGIN));
	transfer->draw = (struct vgl_draw){
		.layout = ctx->plan.layout, .op = op, .arg = arg, .first = first, .count = count,
	};
}

/* Adds @count elements of each span, from the draw's first on. */
static void add_spans(struct vgl_context *ctx, struct vgl_transfer *transfer, uint32_t count)
{
	uint32_t first = transfer->draw.first;

	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];
		const struct vgl_block *cached = NULL;
		struct vgl_block *block;

		if (count && !ctx->list.mode && vgl_span_is_static(span, first, count))
			cached = vgl_cached_span(ctx, span);
		if (!cached) {
			vgl_transfer_add(transfer, span->base, (uint64_t)first * span->stride,
					 count, span->size, span->stride);
			continue;
		}
		block = &transfer->block[transfer->blocks++];
		*block = *cached;
		block->address += (first - span->static_first) * block->stride;
		block->rows = count;
	}
}

static void submit_arrays(struct vgl_context *ctx, struct vgl_head *head, enum vgx_opcode op,
			  uint32_t arg, uint32_t first, uint32_t count)
{
	struct vgl_transfer transfer;

	init_draw(ctx, &transfer, head, op, arg, first, count);
	add_spans(ctx, &transfer, count);
	vgl_transfer_submit(ctx, &transfer);
}

static void submit_indexed(struct vgl_context *ctx, struct vgl_transfer *transfer,
			   const struct vgl_indices *indices)
{
	uint64_t size = (uint64_t)indices->count * vgx_type_size(indices->type);

	transfer->draw.index_type = indices->type;
	vgl_transfer_add(transfer, (uintptr_t)indices->data, 0, 1, size, size);
	vgl_transfer_submit(ctx, transfer);
}

static void client_element(struct vgl_context *ctx, enum vgl_array_id id, uint32_t index)
{
	const struct vgl_placement *placement = &ctx->plan.layout.array[id];
	size_t type_size = vgx_type_size(VGX_FORMAT_TYPE(placement->format));
	size_t size = VGX_FORMAT_SIZE(placement->format);
	bool packed = placement->span[0] == placement->span[size - 1];
	uint8_t components[4 * sizeof(double)];
	const uint8_t *src = NULL;

	for (size_t i = 0; i < (packed ? 1 : size); i++) {
		const struct vgl_span *span = &ctx->plan.span[placement->span[i]];

		src = (const uint8_t *)span->base + (size_t)index * span->stride +
		      placement->offset[i];
		if (!packed)
			vgl_copy(components + i * type_size, src, type_size);
	}
	vgl_dispatch_packet(ctx, VGX_OP_VALUE,
			    VGX_VALUE(vgl_array_info[id].attrib, placement->format),
			    packed ? src : components, size * type_size);
	ctx->copied_bytes += size * type_size;
}

void vgl_array_element(struct vgl_context *ctx, struct vgl_head *head, GLint i)
{
	const struct vgl_plan *plan = current_plan(ctx);

	if (i < 0) {
		vgl_dispatch_error(ctx, GL_INVALID_VALUE);
	} else if (head) {
		submit_arrays(ctx, head, VGX_OP_ELEMENT, 0, i, 1);
	} else if (vgl_require(ctx, !plan->has_null, GL_INVALID_OPERATION)) {
		/* Downwards, because the vertex has to be last. */
		for (unsigned int id = VGL_ARRAYS; id--;) {
			if (plan->layout.enables & BIT(id))
				client_element(ctx, id, i);
		}
	}
}

/* Whether a draw from client memory has anything to do. */
static bool client_draws(struct vgl_context *ctx, uint32_t count)
{
	if (count && ctx->plan.layout.enables & BIT(VGL_VERTEX))
		return vgl_require(ctx, !ctx->plan.has_null, GL_INVALID_OPERATION);
	vgl_dispatch_nothing(ctx);
	return false;
}

static bool is_small(const struct vgl_context *ctx, uint64_t size)
{
	return size < MIN(vgl_device.min_lent_size, MAX_SMALL_SIZE) && !ctx->plan.has_static &&
	       !ctx->list.mode;
}

static noinline void draw_in_pieces(struct vgl_context *ctx, GLenum mode, uint32_t first,
				    uint32_t count)
{
	uint32_t piece = MIN(MAX_PIECE_SIZE, vgl_device.max_lent_size / 2) / ctx->plan.element_size;

	if (count <= piece || ctx->list.mode) {
		submit_arrays(ctx, NULL, VGX_OP_DRAW, mode | WHOLE_PRIMITIVE, first, count);
		return;
	}
	vgl_validate(ctx);
	vgx_stream_packet(ctx->stream, VGX_OP_BEGIN, mode, 0);
	for (uint32_t done = 0; done < count; done += piece)
		submit_arrays(ctx, NULL, VGX_OP_DRAW, 0, first + done, MIN(piece, count - done));
	vgx_stream_packet(ctx->stream, VGX_OP_END, 0, 0);
}

void vgl_draw_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLint first,
		     GLsizei count)
{
	const struct vgl_plan *plan = current_plan(ctx);
	uint32_t slot;

	if (unlikely(mode > GL_POLYGON || first < 0 || count < 0)) {
		vgl_reject(ctx, mode > GL_POLYGON ? GL_INVALID_ENUM : GL_INVALID_VALUE);
		return;
	}
	if (head) {
		submit_arrays(ctx, head, VGX_OP_DRAW, mode | WHOLE_PRIMITIVE, first, count);
		return;
	}
	if (!client_draws(ctx, count))
		return;

	if (!is_small(ctx, count * plan->element_size)) {
		draw_in_pieces(ctx, mode, first, count);
	} else if (vgl_window_fill(ctx, first, count, &slot)) {
		vgl_validate(ctx);
		emit_arrays(ctx, mode | WHOLE_PRIMITIVE, slot, count);
		vgl_pace(ctx);
	}
}

/* Nothing is known of the indices, so each array reaches to the end of the pool. */
static void draw_from_pool(struct vgl_context *ctx, struct vgl_head *head, GLenum mode,
			   const struct vgl_indices *indices)
{
	struct vgl_transfer transfer;

	init_draw(ctx, &transfer, head, VGX_OP_DRAW_INDEXED, mode | WHOLE_PRIMITIVE, 0,
		  indices->count);
	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];
		uint64_t rows = 0;

		if (span->base < head->size && span->size <= head->size - span->base)
			rows = (head->size - span->base - span->size) / span->stride + 1;
		vgl_transfer_add(&transfer, span->base, 0, MIN(rows, UINT32_MAX), span->size,
				 span->stride);
	}
	submit_indexed(ctx, &transfer, indices);
}

/* For a few indices that lie far apart: draws a copy of the elements in their order. */
static void draw_gathered(struct vgl_context *ctx, GLenum mode, const struct vgl_indices *indices)
{
	struct vgl_transfer transfer;
	uint8_t *copy, *dst;

	copy = reallocarray(NULL, indices->count, ctx->plan.element_size);
	if (!vgl_require(ctx, copy, GL_OUT_OF_MEMORY))
		return;
	dst = copy;
	init_draw(ctx, &transfer, NULL, VGX_OP_DRAW, mode | WHOLE_PRIMITIVE, 0, indices->count);
	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];
		const uint8_t *src = (const uint8_t *)span->base;

		vgl_transfer_add(&transfer, (uintptr_t)dst, 0, indices->count, span->size,
				 span->size);
		for (size_t n = 0; n < indices->count; n++, dst += span->size)
			vgl_copy(dst, src + (size_t)vgl_index_at(indices, n) * span->stride,
				 span->size);
	}
	vgl_transfer_submit(ctx, &transfer);
	free(copy);
}

static bool is_sparse(const struct vgl_context *ctx, uint32_t indices, uint32_t first,
		      uint64_t elements)
{
	uint64_t size = 0, cost;

	if (elements <= indices)
		return false;
	for (unsigned int i = 0; i < ctx->plan.layout.spans; i++) {
		const struct vgl_span *span = &ctx->plan.span[i];

		if (ctx->list.mode || !vgl_span_is_static(span, first, elements))
			size += elements * vgl_copy_stride(span->stride, span->size);
	}
	cost = size < vgl_device.min_lent_size ? GATHER_COPY_COST : GATHER_LEND_COST;
	return size > indices * cost || elements > UINT32_MAX;
}

static void draw_small_indexed(struct vgl_context *ctx, GLenum mode,
			       const struct vgl_indices *indices, uint32_t first, uint32_t elements)
{
	size_t size = (size_t)indices->count * vgx_type_size(indices->type);
	struct vgx_pkt_draw_indexed packet = { .count = indices->count, .type = indices->type };
	uint64_t address;
	uint32_t slot;

	if (!vgl_window_fill(ctx, first, elements, &slot))
		return;
	vgl_validate(ctx);
	vgx_stream_reserve(ctx->stream, size + 8 + 4 + sizeof(packet));
	vgl_copy(vgx_stream_data(ctx->stream, size, &address), indices->data, size);
	ctx->copied_bytes += size;
	packet.indices = address;
	packet.base = slot - first;
	emit_indexed(ctx, mode | WHOLE_PRIMITIVE, &packet);
	vgl_pace(ctx);
}

static void draw_from_client(struct vgl_context *ctx, GLenum mode,
			     const struct vgl_indices *indices, const uint32_t range[2])
{
	uint64_t index_size = (uint64_t)indices->count * vgx_type_size(indices->type);
	uint64_t elements = (uint64_t)range[1] - range[0] + 1;
	struct vgl_transfer transfer;

	if (is_sparse(ctx, indices->count, range[0], elements)) {
		draw_gathered(ctx, mode, indices);
	} else if (is_small(ctx, elements * ctx->plan.element_size + index_size)) {
		draw_small_indexed(ctx, mode, indices, range[0], elements);
	} else {
		init_draw(ctx, &transfer, NULL, VGX_OP_DRAW_INDEXED, mode | WHOLE_PRIMITIVE,
			  range[0], indices->count);
		add_spans(ctx, &transfer, elements);
		submit_indexed(ctx, &transfer, indices);
	}
}

void vgl_draw_elements(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLuint start,
		       GLuint end, GLsizei count, GLenum type, const void *pointer)
{
	int index_type = vgl_type(type, INDEX_TYPES);
	struct vgl_indices indices = { pointer, index_type, count };
	uint32_t range[2] = { start, end };

	current_plan(ctx);
	if (mode > GL_POLYGON || index_type < 0)
		vgl_reject(ctx, GL_INVALID_ENUM);
	else if (count < 0 || end < start)
		vgl_reject(ctx, GL_INVALID_VALUE);
	else if (head)
		draw_from_pool(ctx, head, mode, &indices);
	else if (client_draws(ctx, count) && vgl_require(ctx, pointer, GL_INVALID_OPERATION) &&
		 vgl_index_range(ctx, &indices, range))
		draw_from_client(ctx, mode, &indices, range);
}
