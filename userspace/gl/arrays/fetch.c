// SPDX-License-Identifier: MIT
#include "arrays/cache.h"
#include "arrays/fetch.h"
#include "lists/compiler.h"
#include "mirror/values.h"
#include "state/descriptors.h"

/* The plan's arrays that have no memory at an element. */
static uint32_t unmapped_arrays(const struct vgl_plan *plan, uint32_t element)
{
	uint32_t arrays = 0;

	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];
		struct vgl_block block = {
			.client = (uint8_t *)span->base + (size_t)element * span->stride,
			.row_size = span->size,
			.rows = 1,
		};

		if (!(span->arrays & BIT(VGL_VERTEX)) && !vgl_block_is_mapped(&block))
			arrays |= span->arrays;
	}
	return arrays;
}

bool vgl_plan_unusual_draw(struct vgl_context *ctx, uint32_t count, uint32_t sample)
{
	uint32_t wanted = VGL_ALL_ARRAYS & ~BIT(VGL_INDEX);

	if (!count || !ctx->arrays.enabled[VGL_VERTEX]) {
		vgl_dispatch_nothing(ctx);
		return false;
	}
	if (!ctx->list.mode)
		return vgl_require(ctx, !ctx->plan.null, GL_INVALID_OPERATION);
	/* What a list will need is not known, so it takes all that are there. */
	vgl_plan(ctx, wanted & ~unmapped_arrays(vgl_plan(ctx, wanted), sample));
	return vgl_require(ctx, !(ctx->plan.null & BIT(VGL_VERTEX)), GL_INVALID_OPERATION);
}

static void emit_draw(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_draw *draw = &transfer->draw;

	vgl_bind_arrays(ctx, &draw->layout, transfer->block, draw->first);
	if (draw->op == VGX_OP_ELEMENT) {
		vgx_stream_emit(ctx->stream, VGX_OP_ELEMENT, 0, &draw->first, sizeof(draw->first));
		for (uint32_t left = draw->layout.enables; left; left &= left - 1)
			vgl_forget_attrib(ctx, vgl_array_info[__builtin_ctz(left)].attrib);
		return;
	}
	vgl_validate(ctx);
	if (draw->op == VGX_OP_DRAW) {
		vgl_emit_arrays(ctx, draw->arg, draw->first, draw->count);
		return;
	}
	vgl_emit_indexed(ctx, draw->arg, &(struct vgx_pkt_draw_indexed){
		.indices = transfer->block[draw->layout.spans].address,
		.count = draw->count,
		.type = draw->index_type,
	});
}

void vgl_draw_init(struct vgl_context *ctx, struct vgl_transfer *transfer, struct vgl_head *head,
		   enum vgx_opcode op, uint32_t arg, uint32_t first, uint32_t count)
{
	vgl_transfer_init(transfer, head, emit_draw,
			  vgl_flag(op == VGX_OP_ELEMENT, VGL_TRANSFER_IN_BEGIN));
	transfer->draw = (struct vgl_draw){
		.layout = ctx->plan.layout, .op = op, .arg = arg, .first = first, .count = count,
	};
}

void vgl_draw_add_spans(struct vgl_context *ctx, struct vgl_transfer *transfer, uint32_t count)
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
