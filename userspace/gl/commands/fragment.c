// SPDX-License-Identifier: MIT
#include "commands/fragment.h"
#include "device/device.h"
#include "state/tokens.h"

/* The state, for a command that is about to change it. */
static struct vgl_state *change(struct vgl_context *ctx)
{
	ctx->dirty |= VGL_DIRTY_FRAGMENT;
	return &ctx->state;
}

void vgl_fog(struct vgl_context *ctx, GLenum pname, struct vgl_values values)
{
	float value = vgl_float(values, 0);

	if (pname == GL_FOG_MODE && vgl_find_fog_mode(vgl_int(values)) >= 0)
		change(ctx)->fog_mode = vgl_int(values);
	else if (pname == GL_FOG_DENSITY && value < 0)
		vgl_error(ctx, GL_INVALID_VALUE);
	else if (pname == GL_FOG_DENSITY)
		change(ctx)->fog_density = value;
	else if (pname == GL_FOG_START)
		change(ctx)->fog_start = value;
	else if (pname == GL_FOG_END)
		change(ctx)->fog_end = value;
	else if (pname == GL_FOG_INDEX)
		ctx->state.fog_index = value;
	else if (pname == GL_FOG_COLOR && vgl_values_suit(values, pname))
		vgl_clamped_color(change(ctx)->fog_color, values);
	else
		vgl_error(ctx, GL_INVALID_ENUM);
}

void vgl_scissor(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
	const GLint box[] = { x, y, width, height };

	if (vgl_require(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE))
		memcpy(change(ctx)->scissor, box, sizeof(box));
}

static bool require_compare(struct vgl_context *ctx, GLenum func)
{
	return vgl_require(ctx, func >= GL_NEVER && func <= GL_ALWAYS, GL_INVALID_ENUM);
}

void vgl_alpha_func(struct vgl_context *ctx, GLenum func, float ref)
{
	if (!require_compare(ctx, func))
		return;
	change(ctx)->alpha_func = func;
	change(ctx)->alpha_ref = vgl_clamp(ref, 0, 1);
}

void vgl_stencil_func(struct vgl_context *ctx, GLenum func, GLint ref, GLuint mask)
{
	if (!require_compare(ctx, func))
		return;
	change(ctx)->stencil_func = func;
	change(ctx)->stencil_ref = MIN(MAX(ref, 0), UINT8_MAX);
	change(ctx)->stencil_value_mask = mask;
}

void vgl_stencil_op(struct vgl_context *ctx, GLenum fail, GLenum depth_fail, GLenum depth_pass)
{
	const GLenum ops[] = { fail, depth_fail, depth_pass };

	if (vgl_require(ctx, vgl_find_stencil_op(fail) >= 0 &&
			vgl_find_stencil_op(depth_fail) >= 0 &&
			vgl_find_stencil_op(depth_pass) >= 0, GL_INVALID_ENUM))
		memcpy(change(ctx)->stencil_op, ops, sizeof(ops));
}

void vgl_depth_func(struct vgl_context *ctx, GLenum func)
{
	if (require_compare(ctx, func))
		change(ctx)->depth_func = func;
}

static void set_factors(struct vgl_state *state, GLenum src, GLenum dst, GLenum src_alpha,
			GLenum dst_alpha)
{
	state->blend_src = src;
	state->blend_dst = dst;
	state->blend_src_alpha = src_alpha;
	state->blend_dst_alpha = dst_alpha;
}

/* Tables 4.1 and 4.2: neither side can be scaled by its own colour. */
void vgl_blend_func(struct vgl_context *ctx, GLenum src, GLenum dst)
{
	bool src_valid = src <= GL_ONE || (src >= GL_SRC_ALPHA && src <= GL_SRC_ALPHA_SATURATE);
	bool dst_valid = dst <= GL_ONE || (dst >= GL_SRC_COLOR && dst <= GL_ONE_MINUS_DST_ALPHA);

	if (vgl_require(ctx, src_valid && dst_valid, GL_INVALID_ENUM))
		set_factors(change(ctx), src, dst, src, dst);
}

/* As in OpenGL 1.4, which is what callers have in mind, either side takes either colour. */
static bool is_factor(GLenum factor, GLenum last)
{
	return factor <= GL_ONE || (factor >= GL_SRC_COLOR && factor <= last);
}

void vgl_blend_func_separate(struct vgl_context *ctx, GLenum src, GLenum dst, GLenum src_alpha,
			     GLenum dst_alpha)
{
	bool valid = is_factor(src, GL_SRC_ALPHA_SATURATE) &&
		     is_factor(src_alpha, GL_SRC_ALPHA_SATURATE) &&
		     is_factor(dst, GL_ONE_MINUS_DST_COLOR) &&
		     is_factor(dst_alpha, GL_ONE_MINUS_DST_COLOR);

	if (!vgl_require(ctx, valid, GL_INVALID_ENUM))
		return;
	/* Programs do not look for the extension, so an older device still gets the colours. */
	if (vgl_device.features & VGX_FEATURE_BLEND_SEPARATE)
		set_factors(change(ctx), src, dst, src_alpha, dst_alpha);
	else
		vgl_blend_func(ctx, src, dst);
}

void vgl_logic_op(struct vgl_context *ctx, GLenum op)
{
	if (vgl_require(ctx, op >= GL_CLEAR && op <= GL_SET, GL_INVALID_ENUM))
		change(ctx)->logic_op = op;
}

void vgl_index_mask(struct vgl_context *ctx, GLuint mask)
{
	ctx->state.index_mask = mask;
}

void vgl_color_mask(struct vgl_context *ctx, bool red, bool green, bool blue, bool alpha)
{
	const bool mask[] = { red, green, blue, alpha };

	memcpy(change(ctx)->color_mask, mask, sizeof(mask));
}

void vgl_depth_mask(struct vgl_context *ctx, bool flag)
{
	change(ctx)->depth_mask = flag;
}

void vgl_stencil_mask(struct vgl_context *ctx, GLuint mask)
{
	change(ctx)->stencil_mask = mask;
}
