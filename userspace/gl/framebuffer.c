// SPDX-License-Identifier: MIT
/* Sections 4.2.1 and 4.3.2: which buffers of its drawables a context uses. */
#include "commands.h"

#define FRONT_BUFFER	0x1
#define BACK_BUFFER	0x2

/* Table 4.4, from GL_FRONT_LEFT on. There are no right buffers. */
static const uint8_t named_buffers[] = {
	FRONT_BUFFER, 0, BACK_BUFFER, 0, FRONT_BUFFER, BACK_BUFFER,
	FRONT_BUFFER | BACK_BUFFER, 0, FRONT_BUFFER | BACK_BUFFER,
};

static uint32_t buffers_of(GLenum token)
{
	GLenum i = token - GL_FRONT_LEFT;

	return i < ARRAY_SIZE(named_buffers) ? named_buffers[i] : 0;
}

static bool require_buffer(struct vgl_context *ctx, const struct vgl_attachment *attachment,
			   GLenum token)
{
	uint32_t existing = FRONT_BUFFER | vgl_flag(attachment->visual.double_buffer, BACK_BUFFER);

	return vgl_require(ctx, token >= GL_FRONT_LEFT && token <= GL_AUX3, GL_INVALID_ENUM) &&
	       vgl_require(ctx, buffers_of(token) & existing, GL_INVALID_OPERATION);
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

/* Returns whether the front buffer is among those that @token selects. */
static bool derive_target(struct vgl_context *ctx, struct vgl_attachment *attachment, size_t offset,
			  GLenum token)
{
	const struct vgl_surfaces *surfaces = &attachment->surfaces;
	const struct vgl_visual *visual = &attachment->visual;
	uint32_t buffers = buffers_of(token), count = 0;
	struct vgx_target target = {};

	vgl_attachment_refresh(ctx, attachment);
	/* The token may have been chosen while another drawable was bound. */
	if (buffers && !visual->double_buffer)
		buffers = FRONT_BUFFER;

	target.width = surfaces->width;
	target.height = surfaces->height;
	target.flags = vgl_flag(visual->alpha, VGX_TARGET_ALPHA) |
		       vgl_flag(visual->depth && surfaces->pool, VGX_TARGET_DEPTH) |
		       vgl_flag(visual->stencil && surfaces->pool, VGX_TARGET_STENCIL);
	if (buffers & FRONT_BUFFER)
		target.color[count++] = surfaces->front;
	if (buffers & BACK_BUFFER)
		target.color[count] = surfaces->back;
	target.depth_stencil = surfaces->depth_stencil;
	if (surfaces->accum) {
		target.accum[0] = vgx_pool_address(surfaces->accum);
		target.accum[1] = target.accum[0] + vgx_surface_bytes(target.width, target.height);
	}
	vgl_update(ctx, offset, &target, offsetof(struct vgx_target, reserved1));
	return buffers & FRONT_BUFFER;
}

void vgl_derive_framebuffer(struct vgl_context *ctx)
{
	struct vgl_framebuffer *framebuffer = &ctx->framebuffer;

	if (derive_target(ctx, &framebuffer->draw, VGL_RECORD(framebuffer.draw),
			  ctx->state.draw_buffer))
		framebuffer->front_changed = true;
	derive_target(ctx, &framebuffer->read, VGL_RECORD(framebuffer.read),
		      ctx->state.read_buffer);
}

void vgl_present_front(struct vgl_context *ctx)
{
	const struct vgl_drawable *drawable = ctx->framebuffer.draw.drawable;

	if (!ctx->framebuffer.front_changed || !drawable || !drawable->hooks.front_changed)
		return;
	/* So that the next draw notes the change again, at no cost to those after it. */
	ctx->framebuffer.front_changed = false;
	ctx->dirty |= VGL_DIRTY_FRAMEBUFFER;
	drawable->hooks.front_changed(drawable->data);
}

static void attach(struct vgl_context *ctx, struct vgl_attachment *attachment,
		   struct vgl_drawable *drawable)
{
	attachment->drawable = drawable;
	attachment->visual = drawable ? drawable->visual : (struct vgl_visual){};
	vgl_attachment_refresh(ctx, attachment);
}

static void first_bind(struct vgl_context *ctx)
{
	struct vgl_framebuffer *framebuffer = &ctx->framebuffer;
	struct vgl_state *state = &ctx->state;

	framebuffer->was_bound = true;
	state->draw_buffer = framebuffer->draw.visual.double_buffer ? GL_BACK : GL_FRONT;
	state->read_buffer = framebuffer->read.visual.double_buffer ? GL_BACK : GL_FRONT;
	state->viewport[0] = 0;
	state->viewport[1] = 0;
	state->viewport[2] = (GLint)framebuffer->draw.surfaces.width;
	state->viewport[3] = (GLint)framebuffer->draw.surfaces.height;
	memcpy(state->scissor, state->viewport, sizeof(state->scissor));
}

void vgl_bind_drawables(struct vgl_context *ctx, struct vgl_drawable *draw,
			struct vgl_drawable *read)
{
	struct vgl_framebuffer *framebuffer = &ctx->framebuffer;
	const struct vgl_visual *visual = &framebuffer->draw.visual;

	attach(ctx, &framebuffer->draw, draw);
	attach(ctx, &framebuffer->read, read);
	framebuffer->front_changed = false;
	framebuffer->color_bits = draw ? 8 : 0;
	framebuffer->alpha_bits = visual->alpha ? 8 : 0;
	framebuffer->depth_bits = visual->depth ? 24 : 0;
	framebuffer->stencil_bits = visual->stencil ? 8 : 0;
	framebuffer->accum_bits = visual->accum ? 16 : 0;
	if (draw && !framebuffer->was_bound)
		first_bind(ctx);
	ctx->dirty = VGL_DIRTY_ALL;
}
