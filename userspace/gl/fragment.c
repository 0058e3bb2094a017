// SPDX-License-Identifier: MIT
/* Sections 3.9, 4.1 and 4.2.2: fog, the per-fragment operations and the write masks. */
#include "commands.h"

/* By enum vgx_stencil_op and enum vgx_fog_mode. */
static const GLenum stencil_ops[] = { GL_KEEP, GL_REPLACE, GL_INCR, GL_DECR, GL_ZERO, GL_INVERT };
static const GLenum fog_modes[] = { GL_EXP, GL_EXP2, GL_LINEAR };

static int stencil_op(GLenum op)
{
	return vgl_find_token(stencil_ops, ARRAY_SIZE(stencil_ops), op);
}

static int fog_mode(GLenum mode)
{
	return vgl_find_token(fog_modes, ARRAY_SIZE(fog_modes), mode);
}

static uint32_t blend_factor(GLenum factor)
{
	return factor <= GL_ONE ? factor : factor - GL_SRC_COLOR + VGX_BLEND_SRC_COLOR;
}

void vgl_derive_fragment(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	struct vgx_fragment_state fragment;

	fragment.flags = vgl_flag(state->fog, VGX_FRAGMENT_FOG) |
			 vgl_flag(state->scissor_test, VGX_FRAGMENT_SCISSOR) |
			 vgl_flag(state->alpha_test, VGX_FRAGMENT_ALPHA_TEST) |
			 vgl_flag(state->stencil_test, VGX_FRAGMENT_STENCIL_TEST) |
			 vgl_flag(state->depth_test, VGX_FRAGMENT_DEPTH_TEST) |
			 vgl_flag(state->blend && !state->color_logic_op, VGX_FRAGMENT_BLEND) |
			 vgl_flag(state->color_logic_op, VGX_FRAGMENT_LOGIC_OP) |
			 vgl_flag(state->depth_mask, VGX_FRAGMENT_DEPTH_WRITE);
	fragment.fog_mode = fog_mode(state->fog_mode);
	fragment.fog_density = state->fog_density;
	fragment.fog_start = state->fog_start;
	fragment.fog_end = state->fog_end;
	memcpy(fragment.fog_color, state->fog_color, sizeof(fragment.fog_color));
	memcpy(fragment.scissor, state->scissor, sizeof(fragment.scissor));
	fragment.alpha_func = state->alpha_func - GL_NEVER;
	fragment.alpha_ref = state->alpha_ref;
	fragment.stencil_func = state->stencil_func - GL_NEVER;
	fragment.stencil_ref = state->stencil_ref;
	fragment.stencil_value_mask = state->stencil_value_mask;
	fragment.stencil_write_mask = state->stencil_mask;
	for (unsigned int i = 0; i < 3; i++)
		fragment.stencil_op[i] = stencil_op(state->stencil_op[i]);
	fragment.depth_func = state->depth_func - GL_NEVER;
	fragment.blend_src = blend_factor(state->blend_src);
	fragment.blend_dst = blend_factor(state->blend_dst);
	fragment.logic_op = state->logic_op - GL_CLEAR;
	fragment.color_mask = vgl_bits(state->color_mask, 4);
	vgl_update(ctx, VGL_RECORD(fragment), &fragment,
		   offsetof(struct vgx_fragment_state, reserved));
}

/* The state, for a command that is about to change it. */
static struct vgl_state *change(struct vgl_context *ctx)
{
	ctx->dirty |= VGL_DIRTY_FRAGMENT;
	return &ctx->state;
}

void vgl_fog(struct vgl_context *ctx, GLenum pname, struct vgl_values values)
{
	float value = vgl_float(values, 0);

	if (pname == GL_FOG_MODE && fog_mode(vgl_int(values)) >= 0)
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

	if (vgl_require(ctx, stencil_op(fail) >= 0 && stencil_op(depth_fail) >= 0 &&
			stencil_op(depth_pass) >= 0, GL_INVALID_ENUM))
		memcpy(change(ctx)->stencil_op, ops, sizeof(ops));
}

void vgl_depth_func(struct vgl_context *ctx, GLenum func)
{
	if (require_compare(ctx, func))
		change(ctx)->depth_func = func;
}

/* Tables 4.1 and 4.2: neither side can be scaled by its own colour. */
void vgl_blend_func(struct vgl_context *ctx, GLenum src, GLenum dst)
{
	bool src_valid = src <= GL_ONE || (src >= GL_SRC_ALPHA && src <= GL_SRC_ALPHA_SATURATE);
	bool dst_valid = dst <= GL_ONE || (dst >= GL_SRC_COLOR && dst <= GL_ONE_MINUS_DST_ALPHA);

	if (!vgl_require(ctx, src_valid && dst_valid, GL_INVALID_ENUM))
		return;
	change(ctx)->blend_src = src;
	change(ctx)->blend_dst = dst;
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
