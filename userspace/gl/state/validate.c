// SPDX-License-Identifier: MIT
/*
 * Keeping the context record in step with the GL state. A command that sets
 * state only marks a part dirty. The next draw derives that part and sends the
 * words that changed, so that redundant settings cost the device nothing.
 */
#include "state/derive.h"
#include "state/framebuffer.h"
#include "state/sampling.h"
#include "state/share.h"
#include "state/validate.h"

#define AFFECTS_ARRAYS \
	(VGL_DIRTY_LIGHTING | VGL_DIRTY_TEXGEN | VGL_DIRTY_RASTER | VGL_DIRTY_TEXTURE)

/* Programs leave arrays enabled whose memory is gone, so no other may be read. */
static uint32_t needed_arrays(const struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	const struct vgl_unit *unit = &state->unit[0];
	bool textured = ctx->shadow.texture[0].target != VGX_TEXTURE_OFF ||
			ctx->feedback.render_mode == GL_FEEDBACK;
	bool reflects = (unit->gen_enabled[0] && unit->gen_mode[0] == GL_SPHERE_MAP) ||
			(unit->gen_enabled[1] && unit->gen_mode[1] == GL_SPHERE_MAP);
	bool generated = vgl_bits(unit->gen_enabled, 4) == 0xf;
	bool unfilled = state->polygon_mode[0] != GL_FILL || state->polygon_mode[1] != GL_FILL;

	return BIT(VGL_VERTEX) |
	       vgl_flag(state->lighting || (textured && reflects), BIT(VGL_NORMAL)) |
	       vgl_flag(!state->lighting || state->color_material, BIT(VGL_COLOR)) |
	       vgl_flag(textured && !generated, BIT(VGL_TEXCOORD)) |
	       vgl_flag(unfilled, BIT(VGL_EDGE_FLAG));
}

void vgl_validate_slow(struct vgl_context *ctx)
{
	unsigned int epoch = atomic_load(&vgl_epoch);
	uint32_t dirty;

	if (ctx->epoch != epoch) {
		ctx->epoch = epoch;
		ctx->dirty |= VGL_DIRTY_TEXTURE | VGL_DIRTY_FRAMEBUFFER;
		vgl_collect(ctx);
	}
	dirty = ctx->dirty;
	ctx->dirty = 0;

	if (dirty & VGL_DIRTY_TRANSFORM)
		vgl_derive_transform(ctx);
	if (dirty & VGL_DIRTY_LIGHTING)
		vgl_derive_lighting(ctx);
	if (dirty & VGL_DIRTY_TEXGEN)
		vgl_derive_texgen(ctx);
	if (dirty & VGL_DIRTY_EVAL)
		vgl_derive_eval(ctx);
	if (dirty & VGL_DIRTY_RASTER)
		vgl_derive_raster(ctx);
	if (dirty & VGL_DIRTY_FRAGMENT)
		vgl_derive_fragment(ctx);
	if (dirty & VGL_DIRTY_PIXEL)
		vgl_derive_pixel(ctx);
	if (dirty & VGL_DIRTY_TEXTURE)
		vgl_derive_texture(ctx);
	if (dirty & VGL_DIRTY_FRAMEBUFFER)
		vgl_derive_framebuffer(ctx);
	if (dirty & AFFECTS_ARRAYS)
		ctx->needed_arrays = needed_arrays(ctx);
}

void vgl_validate_transfer(struct vgl_context *ctx)
{
	bool size_is_due = ctx->framebuffer.size_is_due;

	ctx->framebuffer.size_is_due = false;
	vgl_validate(ctx);
	if (size_is_due)
		vgl_expect_resize(ctx);
}
