// SPDX-License-Identifier: MIT
/* The device does the sums. */
#include "commands/transform.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "mirror/matrices.h"
#include "mirror/query.h"
#include "mirror/values.h"
#include "state/framebuffer.h"
#include "stream/record.h"

#define MATRIX_SIZE (16 * sizeof(float))

void vgl_depth_range(struct vgl_context *ctx, double near, double far)
{
	ctx->state.depth_range[0] = vgl_clamp((float)near, 0, 1);
	ctx->state.depth_range[1] = vgl_clamp((float)far, 0, 1);
	ctx->dirty |= VGL_DIRTY_TRANSFORM;
}

void vgl_viewport(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
	GLint *viewport = ctx->state.viewport;

	if (!vgl_require(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE))
		return;
	viewport[0] = x;
	viewport[1] = y;
	viewport[2] = MIN(width, VGX_MAX_SURFACE_SIZE);
	viewport[3] = MIN(height, VGX_MAX_SURFACE_SIZE);
	ctx->dirty |= VGL_DIRTY_TRANSFORM;
	vgl_announce_viewport(ctx);
}

void vgl_matrix_mode(struct vgl_context *ctx, GLenum mode)
{
	if (vgl_require(ctx, mode >= GL_MODELVIEW && mode <= GL_TEXTURE, GL_INVALID_ENUM))
		ctx->state.matrix_mode = mode;
}

static uint32_t current_stack(const struct vgl_context *ctx)
{
	GLenum mode = ctx->state.matrix_mode;

	return mode - GL_MODELVIEW + (mode == GL_TEXTURE ? vgl_active_unit(ctx) : 0);
}

static inline void emit_matrix(struct vgl_context *ctx, struct vgx_pkt_matrix packet,
			       const void *operands, size_t size)
{
	uint32_t stack = current_stack(ctx);
	uint32_t *payload = vgx_stream_packet(ctx->stream, VGX_OP_MATRIX,
					      vgl_matrix_offset(stack) / 4, 1 + size / 4);

	memcpy(payload, &packet, sizeof(packet));
	vgl_copy(payload + 1, operands, size);
	vgl_mirror_matrix(ctx, stack, packet, operands, size);
}

void vgl_load_identity(struct vgl_context *ctx)
{
	struct vgx_pkt_matrix packet = { .op = VGX_MATRIX_IDENTITY, .type = VGX_TYPE_FLOAT };

	emit_matrix(ctx, packet, NULL, 0);
}

void vgl_matrix(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands)
{
	struct vgx_pkt_matrix packet = { .op = op, .type = operands.type };

	emit_matrix(ctx, packet, operands.data,
		    (size_t)operands.count * vgx_type_size(operands.type));
}

void vgl_projection(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands)
{
	const double *plane = operands.data;
	bool valid = plane[0] != plane[1] && plane[2] != plane[3] && plane[4] != plane[5];

	if (op == VGX_MATRIX_FRUSTUM && (plane[4] <= 0 || plane[5] <= 0))
		valid = false;
	if (vgl_require(ctx, valid, GL_INVALID_VALUE))
		vgl_matrix(ctx, op, operands);
}

static void emit_whole_matrix(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_block *block = &transfer->block[0];
	struct vgx_pkt_matrix packet = {
		.op = transfer->arg[0], .type = transfer->arg[1], .indirect = !block->client,
	};

	if (block->client)
		emit_matrix(ctx, packet, block->client, block->row_size);
	else
		emit_matrix(ctx, packet, &block->address, sizeof(block->address));
}

void vgl_whole_matrix(struct vgl_context *ctx, struct vgl_head *head, enum vgx_matrix_op op,
		      struct vgl_values matrix)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_whole_matrix, VGL_TRANSFER_INLINE);
	vgl_transfer_add_values(&transfer, matrix, 16);
	transfer.arg[0] = op;
	transfer.arg[1] = matrix.type;
	vgl_transfer_submit(ctx, &transfer);
}

/* The top of a stack is in the record, so its slot is free. */
static void move_top(struct vgl_context *ctx, enum vgx_opcode op, uint32_t stack)
{
	const float *slot = ctx->private->matrix_stack[stack][ctx->matrix_depth[stack] - 1];

	vgl_move_state(ctx, op, vgl_matrix_offset(stack), vgl_private_address(ctx, slot),
		       MATRIX_SIZE);
}

void vgl_push_matrix(struct vgl_context *ctx)
{
	uint32_t stack = current_stack(ctx);

	if (!vgl_require(ctx, ctx->matrix_depth[stack] < VGL_MATRIX_STACK_DEPTH, GL_STACK_OVERFLOW))
		return;
	move_top(ctx, VGX_OP_STORE_STATE, stack);
	ctx->matrix_depth[stack]++;
	vgl_mirror_push(ctx, stack);
}

void vgl_pop_matrix(struct vgl_context *ctx)
{
	uint32_t stack = current_stack(ctx);

	if (!vgl_require(ctx, ctx->matrix_depth[stack] > 1, GL_STACK_UNDERFLOW))
		return;
	vgl_mirror_pop(ctx, stack);
	ctx->matrix_depth[stack]--;
	move_top(ctx, VGX_OP_LOAD_STATE, stack);
}

void vgl_set_eye(struct vgl_context *ctx, size_t offset, enum vgx_eye_kind kind,
		 struct vgl_values values)
{
	struct vgx_pkt_set_eye packet = { .kind = kind };

	vgl_floats(packet.value, values, kind == VGX_EYE_DIRECTION ? 3 : 4, false);
	vgx_stream_emit(ctx->stream, VGX_OP_SET_EYE, offset / 4, &packet, sizeof(packet));
	vgl_mirror_eye(ctx, offset, &packet);
}

void vgl_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_values equation)
{
	GLenum i = plane - GL_CLIP_PLANE0;

	if (vgl_require(ctx, i < VGX_MAX_CLIP_PLANES, GL_INVALID_ENUM))
		vgl_set_eye(ctx, VGL_RECORD(transform.clip_plane[i]), VGX_EYE_PLANE, equation);
}

void vgl_get_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_result result)
{
	GLenum i = plane - GL_CLIP_PLANE0;

	if (vgl_require(ctx, i < VGX_MAX_CLIP_PLANES, GL_INVALID_ENUM))
		vgl_put_floats(result, vgl_live_value(ctx, VGL_RECORD(transform.clip_plane[i])), 4,
			       false);
}
