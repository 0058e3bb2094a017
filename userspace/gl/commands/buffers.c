// SPDX-License-Identifier: MIT
#include "commands/buffers.h"
#include "state/tokens.h"

static bool require_buffer(struct vgl_context *ctx, const struct vgl_attachment *attachment,
			   GLenum token)
{
	uint32_t existing = VGL_FRONT | vgl_flag(attachment->visual.double_buffer, VGL_BACK);

	return vgl_require(ctx, token >= GL_FRONT_LEFT && token <= GL_AUX3, GL_INVALID_ENUM) &&
	       vgl_require(ctx, vgl_buffers_of(token) & existing, GL_INVALID_OPERATION);
}

void vgl_draw_buffer(struct vgl_context *ctx, GLenum buffer)
{
	if (buffer != GL_NONE && !require_buffer(ctx, &ctx->framebuffer.draw, buffer))
		return;
	ctx->state.draw_buffer = buffer;
	ctx->dirty |= VGL_DIRTY_FRAMEBUFFER;
}

void vgl_read_buffer(struct vgl_context *ctx, GLenum buffer)
{
	if (!require_buffer(ctx, &ctx->framebuffer.read, buffer))
		return;
	ctx->state.read_buffer = buffer;
	ctx->dirty |= VGL_DIRTY_FRAMEBUFFER;
}
