/* SPDX-License-Identifier: MIT */
/* What all draws share: choosing their arrays, and having the device fetch them. */
#ifndef VGL_ARRAYS_FETCH_H
#define VGL_ARRAYS_FETCH_H

#include "arrays/plan.h"
#include "device/device.h"
#include "lists/transfer.h"
#include "state/validate.h"

#define VGL_WHOLE_PRIMITIVE	(VGX_DRAW_BEGIN | VGX_DRAW_END)
/* What a draw counts as besides its vertices, when deciding to flush. */
#define VGL_DRAW_WORK		16
/* Most bytes of a draw that goes through the window. */
#define VGL_MAX_SMALL_SIZE	((uint64_t)128 * 1024)

bool vgl_plan_unusual_draw(struct vgl_context *ctx, uint32_t count, uint32_t sample);

/*
 * Plans the arrays that a draw from client memory is to read, and returns whether
 * it has anything to do. @sample is one of its elements.
 */
static inline bool vgl_plan_client_draw(struct vgl_context *ctx, uint32_t count, uint32_t sample)
{
	if (likely(count && !ctx->list.mode)) {
		const struct vgl_plan *plan;

		vgl_validate(ctx);
		plan = vgl_plan(ctx, ctx->needed_arrays);
		if (likely(plan->layout.enables & BIT(VGL_VERTEX) && !plan->null))
			return true;
	}
	return vgl_plan_unusual_draw(ctx, count, sample);
}

static inline bool vgl_draw_is_small(const struct vgl_context *ctx, uint64_t size)
{
	return size < MIN(vgl_device.min_lent_size, VGL_MAX_SMALL_SIZE) && !ctx->plan.has_static &&
	       !ctx->list.mode;
}

static inline void vgl_emit_arrays(struct vgl_context *ctx, uint32_t arg, uint32_t first,
				   uint32_t count)
{
	struct vgx_pkt_draw packet = { .first = first, .count = count };

	vgx_stream_emit(ctx->stream, VGX_OP_DRAW, arg, &packet, sizeof(packet));
	ctx->work += VGL_DRAW_WORK + count;
}

static inline void vgl_emit_indexed(struct vgl_context *ctx, uint32_t arg,
				    const struct vgx_pkt_draw_indexed *packet)
{
	vgx_stream_emit(ctx->stream, VGX_OP_DRAW_INDEXED, arg, packet, sizeof(*packet));
	ctx->work += VGL_DRAW_WORK + packet->count;
}

/* Starts a transfer that draws the plan's arrays. It needs a block for each span. */
void vgl_draw_init(struct vgl_context *ctx, struct vgl_transfer *transfer, struct vgl_head *head,
		   enum vgx_opcode op, uint32_t arg, uint32_t first, uint32_t count);
/* Adds @count elements of each span, from the draw's first on. */
void vgl_draw_add_spans(struct vgl_context *ctx, struct vgl_transfer *transfer, uint32_t count);

#endif
