// SPDX-License-Identifier: MIT
/* Binding a context to drawables, and the targets that follow from that. */
#include "state/framebuffer.h"
#include "state/surfaces.h"
#include "state/tokens.h"
#include "stream/record.h"

/* Returns whether the front buffer is among those that @token selects. */
static bool derive_target(struct vgl_context *ctx, struct vgl_attachment *attachment, size_t offset,
			  GLenum token)
{
	const struct vgl_surfaces *surfaces = &attachment->surfaces;
	const struct vgl_visual *visual = &attachment->visual;
	uint32_t buffers = vgl_buffers_of(token), count = 0;
	struct vgx_target target = {};

	vgl_attachment_refresh(ctx, attachment);
	/* The token may have been chosen while another drawable was bound. */
	if (buffers && !visual->double_buffer)
		buffers = VGL_FRONT;

	target.width = surfaces->width;
	target.height = surfaces->height;
	target.flags = vgl_flag(visual->alpha, VGX_TARGET_ALPHA) |
		       vgl_flag(visual->depth && surfaces->pool, VGX_TARGET_DEPTH) |
		       vgl_flag(visual->stencil && surfaces->pool, VGX_TARGET_STENCIL);
	if (buffers & VGL_FRONT)
		target.color[count++] = surfaces->front;
	if (buffers & VGL_BACK)
		target.color[count] = surfaces->back;
	target.depth_stencil = surfaces->depth_stencil;
	if (surfaces->accum) {
		target.accum[0] = vgx_pool_address(surfaces->accum);
		target.accum[1] = target.accum[0] + vgx_surface_bytes(target.width, target.height);
	}
	vgl_update(ctx, offset, &target, offsetof(struct vgx_target, reserved1));
	return buffers & VGL_FRONT;
}

static void check_size(struct vgl_context *ctx, const struct vgl_drawable *drawable)
{
	if (drawable && drawable->hooks.check_size)
		vgl_require(ctx, drawable->hooks.check_size(drawable->data), GL_OUT_OF_MEMORY);
}

void vgl_check_size(struct vgl_context *ctx)
{
	struct vgl_framebuffer *framebuffer = &ctx->framebuffer;

	framebuffer->size_is_due = false;
	check_size(ctx, framebuffer->draw.drawable);
	if (framebuffer->read.drawable != framebuffer->draw.drawable)
		check_size(ctx, framebuffer->read.drawable);
}

void vgl_expect_resize(struct vgl_context *ctx)
{
	ctx->framebuffer.size_is_due = true;
	ctx->dirty |= VGL_DIRTY_FRAMEBUFFER;
}

void vgl_announce_viewport(struct vgl_context *ctx)
{
	const struct vgl_drawable *drawable = ctx->framebuffer.draw.drawable;
	const GLint *viewport = ctx->state.viewport;
	bool at_origin = !viewport[0] && !viewport[1];

	if (drawable && drawable->hooks.viewport_changed &&
	    drawable->hooks.viewport_changed(drawable->data, at_origin ? viewport[2] : 0,
					     at_origin ? viewport[3] : 0))
		vgl_expect_resize(ctx);
}

void vgl_derive_framebuffer(struct vgl_context *ctx)
{
	struct vgl_framebuffer *framebuffer = &ctx->framebuffer;

	if (framebuffer->size_is_due)
		vgl_check_size(ctx);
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
	vgl_expect_resize(ctx);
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
	framebuffer->size_is_due = true;
	framebuffer->color_bits = draw ? 8 : 0;
	framebuffer->alpha_bits = visual->alpha ? 8 : 0;
	framebuffer->depth_bits = visual->depth ? 24 : 0;
	framebuffer->stencil_bits = visual->stencil ? 8 : 0;
	framebuffer->accum_bits = visual->accum ? 16 : 0;
	if (draw && !framebuffer->was_bound)
		first_bind(ctx);
	ctx->dirty = VGL_DIRTY_ALL;
}
