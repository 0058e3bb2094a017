// SPDX-License-Identifier: MIT
/* The parts of the context record that follow from the library's modes alone. */
#include "mirror/values.h"
#include "state/derive.h"
#include "state/tokens.h"
#include "stream/record.h"

void vgl_derive_transform(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	uint32_t flags[] = {
		vgl_flag(state->normalize, VGX_TRANSFORM_NORMALIZE),
		vgl_bits(state->clip_plane, VGX_MAX_CLIP_PLANES),
	};

	vgl_update(ctx, VGL_RECORD(transform.flags), flags, sizeof(flags));
	vgl_update(ctx, VGL_RECORD(transform.viewport), state->viewport, sizeof(state->viewport));
	vgl_update(ctx, VGL_RECORD(transform.depth_range), state->depth_range,
		   sizeof(state->depth_range));
}

void vgl_derive_lighting(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	uint32_t flags[] = {
		vgl_flag(state->lighting, VGX_LIGHTING_ENABLE) |
		vgl_flag(state->local_viewer, VGX_LIGHTING_LOCAL_VIEWER) |
		vgl_flag(state->two_side, VGX_LIGHTING_TWO_SIDE),
		vgl_bits(state->light, VGX_MAX_LIGHTS),
	};

	vgl_update(ctx, VGL_RECORD(lighting.flags), flags, sizeof(flags));
	vgl_update(ctx, VGL_RECORD(lighting.ambient), state->scene_ambient,
		   sizeof(state->scene_ambient));
}

void vgl_derive_color_material(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	uint32_t faces = vgl_flag(state->color_material, vgl_faces(state->color_material_face));
	uint32_t colors = vgl_material_colors(state->color_material_mode);
	uint32_t bits = vgl_flag(faces & 1, colors) | vgl_flag(faces & 2, colors << 4);

	/* The materials that stop following the colour keep its last value. */
	if (ctx->shadow.lighting.color_material & ~bits)
		vgl_settle_values(ctx);
	vgl_update(ctx, VGL_RECORD(lighting.color_material), &bits, sizeof(bits));
}

void vgl_derive_texgen(struct vgl_context *ctx)
{
	for (unsigned int i = 0; i < VGX_MAX_TEXTURE_UNITS; i++) {
		const struct vgl_unit *unit = &ctx->state.unit[i];
		uint32_t enables = vgl_bits(unit->gen_enabled, 4);
		uint32_t modes[4];

		for (unsigned int coord = 0; coord < 4; coord++)
			modes[coord] = unit->gen_mode[coord] - GL_EYE_LINEAR;
		vgl_update(ctx, VGL_RECORD(texcoord[i].gen_mode), modes, sizeof(modes));
		vgl_update(ctx, VGL_RECORD(texcoord[i].gen_enables), &enables, sizeof(enables));
	}
}

void vgl_derive_eval(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	const float *domain = state->grid2_domain;
	struct vgx_eval_state eval;

	eval.flags = vgl_flag(state->auto_normal, VGX_EVAL_AUTO_NORMAL);
	eval.enables[0] = vgl_bits(state->map[0], VGX_MAP_TARGETS);
	eval.enables[1] = vgl_bits(state->map[1], VGX_MAP_TARGETS);
	eval.grid1 = (struct vgx_grid){
		state->grid1_segments, state->grid1_domain[0], state->grid1_domain[1],
	};
	eval.grid2[0] = (struct vgx_grid){ state->grid2_segments[0], domain[0], domain[1] };
	eval.grid2[1] = (struct vgx_grid){ state->grid2_segments[1], domain[2], domain[3] };
	vgl_update(ctx, VGL_RECORD(eval), &eval, offsetof(struct vgx_eval_state, map));
}

void vgl_derive_raster(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	uint32_t culled = vgl_flag(state->cull_face, vgl_faces(state->cull_face_mode));
	struct vgx_raster_state raster;

	raster.flags = vgl_flag(state->shade_model == GL_FLAT, VGX_RASTER_FLAT) |
		       vgl_flag(state->front_face == GL_CW, VGX_RASTER_FRONT_CW) |
		       culled * VGX_RASTER_CULL_FRONT |
		       vgl_bits(state->polygon_offset, 3) * VGX_RASTER_OFFSET_POINT |
		       vgl_flag(state->point_smooth, VGX_RASTER_POINT_SMOOTH) |
		       vgl_flag(state->line_smooth, VGX_RASTER_LINE_SMOOTH) |
		       vgl_flag(state->polygon_smooth, VGX_RASTER_POLYGON_SMOOTH) |
		       vgl_flag(state->line_stipple, VGX_RASTER_LINE_STIPPLE) |
		       vgl_flag(state->polygon_stipple, VGX_RASTER_POLYGON_STIPPLE);
	raster.polygon_mode[0] = state->polygon_mode[0] - GL_POINT;
	raster.polygon_mode[1] = state->polygon_mode[1] - GL_POINT;
	raster.offset_factor = state->offset_factor;
	raster.offset_units = state->offset_units;
	raster.point_size = state->point_size;
	raster.line_width = state->line_width;
	raster.line_stipple = state->line_pattern;
	raster.line_repeat = state->line_repeat;
	vgl_update(ctx, VGL_RECORD(raster), &raster, offsetof(struct vgx_raster_state, reserved));
	if (state->polygon_stipple)
		vgl_update(ctx, VGL_RECORD(raster.polygon_stipple), state->polygon_pattern,
			   sizeof(state->polygon_pattern));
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
	fragment.fog_mode = vgl_find_fog_mode(state->fog_mode);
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
		fragment.stencil_op[i] = vgl_find_stencil_op(state->stencil_op[i]);
	fragment.depth_func = state->depth_func - GL_NEVER;
	fragment.blend_src = blend_factor(state->blend_src);
	fragment.blend_dst = blend_factor(state->blend_dst);
	fragment.blend_src_alpha = 0;
	fragment.blend_dst_alpha = 0;
	if (state->blend_src_alpha != state->blend_src ||
	    state->blend_dst_alpha != state->blend_dst) {
		fragment.flags |= VGX_FRAGMENT_BLEND_SEPARATE;
		fragment.blend_src_alpha = blend_factor(state->blend_src_alpha);
		fragment.blend_dst_alpha = blend_factor(state->blend_dst_alpha);
	}
	fragment.logic_op = state->logic_op - GL_CLEAR;
	fragment.color_mask = vgl_bits(state->color_mask, 4);
	vgl_update(ctx, VGL_RECORD(fragment), &fragment,
		   offsetof(struct vgx_fragment_state, reserved));
}

void vgl_derive_pixel(struct vgl_context *ctx)
{
	const struct vgl_state *state = &ctx->state;
	struct vgx_pixel_state pixel = {
		.flags = vgl_flag(state->map_color, VGX_PIXEL_MAP_COLOR) |
			 vgl_flag(state->map_stencil, VGX_PIXEL_MAP_STENCIL),
		.index_shift = state->index_shift,
		.index_offset = state->index_offset,
		.maps = vgl_private_address(ctx, ctx->private->pixel_map),
	};

	memcpy(pixel.scale, state->pixel_scale, sizeof(pixel.scale));
	memcpy(pixel.bias, state->pixel_bias, sizeof(pixel.bias));
	memcpy(pixel.zoom, state->zoom, sizeof(pixel.zoom));
	memcpy(pixel.map_size, ctx->pixel_map_size, sizeof(pixel.map_size));
	vgl_update(ctx, VGL_RECORD(pixel), &pixel, offsetof(struct vgx_pixel_state, reserved1));
}
