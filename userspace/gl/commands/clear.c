// SPDX-License-Identifier: MIT
#include "commands/clear.h"
#include "state/framebuffer.h"
#include "state/surfaces.h"
#include "state/validate.h"
#include "stream/jobs.h"

#define BUFFER_BITS \
	(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT)

void vgl_clear(struct vgl_context *ctx, GLbitfield mask)
{
	struct vgl_attachment *draw = &ctx->framebuffer.draw;
	const struct vgl_state *state = &ctx->state;
	struct vgx_pkt_clear clear = { .depth = state->clear_depth };
	uint32_t buffers;

	if (!vgl_require(ctx, !(mask & ~BUFFER_BITS), GL_INVALID_VALUE) ||
	    ctx->feedback.render_mode != GL_RENDER)
		return;
	vgl_check_size(ctx);
	buffers = vgl_flag(mask & GL_COLOR_BUFFER_BIT, VGX_CLEAR_COLOR) |
		  vgl_flag(mask & GL_DEPTH_BUFFER_BIT && draw->visual.depth, VGX_CLEAR_DEPTH) |
		  vgl_flag(mask & GL_STENCIL_BUFFER_BIT && draw->visual.stencil, VGX_CLEAR_STENCIL);
	if (mask & GL_ACCUM_BUFFER_BIT && draw->visual.accum &&
	    vgl_attachment_need_accum(ctx, draw))
		buffers |= VGX_CLEAR_ACCUM;

	memcpy(clear.color, state->clear_color, sizeof(clear.color));
	memcpy(clear.accum, state->clear_accum, sizeof(clear.accum));
	clear.stencil = state->clear_stencil & UINT8_MAX;
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_CLEAR, buffers, &clear, sizeof(clear));
	vgl_count_pixels(ctx, draw->surfaces.width, draw->surfaces.height / 4);
	vgl_pace(ctx);
}

void vgl_clear_color(struct vgl_context *ctx, struct vgl_values color)
{
	vgl_clamped_color(ctx->state.clear_color, color);
}

void vgl_clear_index(struct vgl_context *ctx, float index)
{
	ctx->state.clear_index = index;
}

void vgl_clear_depth(struct vgl_context *ctx, double depth)
{
	ctx->state.clear_depth = vgl_clamp((float)depth, 0, 1);
}

void vgl_clear_stencil(struct vgl_context *ctx, GLint stencil)
{
	ctx->state.clear_stencil = stencil;
}

void vgl_clear_accum(struct vgl_context *ctx, struct vgl_values color)
{
	for (unsigned int i = 0; i < 4; i++)
		ctx->state.clear_accum[i] = vgl_clamp(vgl_float(color, i), -1, 1);
}

void vgl_accum(struct vgl_context *ctx, GLenum op, float value)
{
	struct vgl_attachment *draw = &ctx->framebuffer.draw;
	/* GLX makes it an error if the read drawable is another one. */
	bool reads_same = draw->drawable == ctx->framebuffer.read.drawable;

	if (!vgl_require(ctx, op >= GL_ACCUM && op <= GL_ADD, GL_INVALID_ENUM) ||
	    !vgl_require(ctx, draw->visual.accum && reads_same, GL_INVALID_OPERATION) ||
	    ctx->feedback.render_mode != GL_RENDER)
		return;
	/* First, since a resize drops the accumulation buffer. */
	vgl_check_size(ctx);
	if (!vgl_attachment_need_accum(ctx, draw))
		return;
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_ACCUM, op - GL_ACCUM, &value, sizeof(value));
	vgl_count_pixels(ctx, draw->surfaces.width, draw->surfaces.height);
	vgl_pace(ctx);
}
