// SPDX-License-Identifier: MIT
#include "arrays/draw.h"
#include "arrays/fetch.h"
#include "arrays/plan.h"
#include "arrays/window.h"
#include "device/device.h"
#include "lists/compiler.h"
#include "lists/submit.h"
#include "state/descriptors.h"
#include "state/validate.h"
#include "stream/jobs.h"

/* Most bytes of client arrays that DrawArrays pins or copies at once. */
#define MAX_PIECE_SIZE	((uint64_t)64 * 1024 * 1024)

static void submit_arrays(struct vgl_context *ctx, struct vgl_head *head, enum vgx_opcode op,
			  uint32_t arg, uint32_t first, uint32_t count)
{
	struct vgl_transfer transfer;

	vgl_draw_init(ctx, &transfer, head, op, arg, first, count);
	vgl_draw_add_spans(ctx, &transfer, count);
	vgl_transfer_submit(ctx, &transfer);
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

static bool lacks_array(struct vgl_context *ctx)
{
	if (!ctx->plan.null)
		return false;
	return ctx->plan.null & (ctx->list.mode || !ctx->in_begin ? BIT(VGL_VERTEX) :
								     ctx->needed_arrays);
}

void vgl_array_element(struct vgl_context *ctx, struct vgl_head *head, GLint i)
{
	const struct vgl_plan *plan = vgl_plan(ctx, VGL_ALL_ARRAYS);

	if (i < 0) {
		vgl_dispatch_error(ctx, GL_INVALID_VALUE);
	} else if (head) {
		submit_arrays(ctx, head, VGX_OP_ELEMENT, 0, i, 1);
	} else if (vgl_require(ctx, !lacks_array(ctx), GL_INVALID_OPERATION)) {
		/* Downwards, because the vertex has to be last. */
		for (unsigned int id = VGL_ARRAYS; id--;) {
			if (plan->layout.enables & BIT(id))
				client_element(ctx, id, i);
		}
	}
}

static noinline void draw_in_pieces(struct vgl_context *ctx, GLenum mode, uint32_t first,
				    uint32_t count)
{
	uint32_t piece = MIN(MAX_PIECE_SIZE, vgl_device.max_lent_size / 2) / ctx->plan.element_size;

	if (count <= piece || ctx->list.mode) {
		submit_arrays(ctx, NULL, VGX_OP_DRAW, mode | VGL_WHOLE_PRIMITIVE, first, count);
		return;
	}
	vgl_validate(ctx);
	vgx_stream_packet(ctx->stream, VGX_OP_BEGIN, mode, 0);
	for (uint32_t done = 0; done < count; done += piece)
		submit_arrays(ctx, NULL, VGX_OP_DRAW, 0, first + done, MIN(piece, count - done));
	vgl_validate(ctx);
	vgx_stream_packet(ctx->stream, VGX_OP_END, 0, 0);
}

void vgl_draw_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLint first,
		     GLsizei count)
{
	uint32_t slot;

	if (unlikely(mode > GL_POLYGON || first < 0 || count < 0)) {
		vgl_reject(ctx, mode > GL_POLYGON ? GL_INVALID_ENUM : GL_INVALID_VALUE);
		return;
	}
	if (head) {
		vgl_plan(ctx, VGL_ALL_ARRAYS);
		submit_arrays(ctx, head, VGX_OP_DRAW, mode | VGL_WHOLE_PRIMITIVE, first, count);
		return;
	}
	if (!vgl_plan_client_draw(ctx, count, first))
		return;

	if (vgl_draw_is_small(ctx, count * ctx->plan.element_size) &&
	    vgl_window_fill(ctx, first, count, &slot)) {
		vgl_validate(ctx);
		vgl_emit_arrays(ctx, mode | VGL_WHOLE_PRIMITIVE, slot, count);
		vgl_pace(ctx);
	} else {
		draw_in_pieces(ctx, mode, first, count);
	}
}
