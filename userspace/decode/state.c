// SPDX-License-Identifier: MIT
/* The context record of vgx_state.h. */
#include "fields.h"

const struct name type_names[] = {
	NAME(VGX_TYPE_, BYTE), NAME(VGX_TYPE_, UBYTE), NAME(VGX_TYPE_, SHORT),
	NAME(VGX_TYPE_, USHORT), NAME(VGX_TYPE_, INT), NAME(VGX_TYPE_, UINT),
	NAME(VGX_TYPE_, FLOAT), NAME(VGX_TYPE_, DOUBLE), NAME(VGX_TYPE_, BITMAP),
	NAME(VGX_TYPE_, UBYTE_3_3_2), NAME(VGX_TYPE_, USHORT_4_4_4_4),
	NAME(VGX_TYPE_, USHORT_5_5_5_1), NAME(VGX_TYPE_, UINT_8_8_8_8),
	NAME(VGX_TYPE_, UINT_10_10_10_2), NAME(VGX_TYPE_, UBYTE_2_3_3_REV),
	NAME(VGX_TYPE_, USHORT_5_6_5), NAME(VGX_TYPE_, USHORT_5_6_5_REV),
	NAME(VGX_TYPE_, USHORT_4_4_4_4_REV), NAME(VGX_TYPE_, USHORT_1_5_5_5_REV),
	NAME(VGX_TYPE_, UINT_8_8_8_8_REV), NAME(VGX_TYPE_, UINT_2_10_10_10_REV),
	{ 0 }
};

const struct name primitive_names[] = {
	NAME(VGX_, POINTS), NAME(VGX_, LINES), NAME(VGX_, LINE_LOOP), NAME(VGX_, LINE_STRIP),
	NAME(VGX_, TRIANGLES), NAME(VGX_, TRIANGLE_STRIP), NAME(VGX_, TRIANGLE_FAN),
	NAME(VGX_, QUADS), NAME(VGX_, QUAD_STRIP), NAME(VGX_, POLYGON),
	NAME(VGX_, LINES_ADJACENCY), NAME(VGX_, LINE_STRIP_ADJACENCY),
	NAME(VGX_, TRIANGLES_ADJACENCY), NAME(VGX_, TRIANGLE_STRIP_ADJACENCY),
	{ 0 }
};

const struct name polygon_mode_names[] = {
	NAME(VGX_POLYGON_, POINT), NAME(VGX_POLYGON_, LINE), NAME(VGX_POLYGON_, FILL),
	{ 0 }
};

const struct name base_format_names[] = {
	NAME(VGX_BASE_, ALPHA), NAME(VGX_BASE_, RGB), NAME(VGX_BASE_, RGBA),
	NAME(VGX_BASE_, LUMINANCE), NAME(VGX_BASE_, LUMINANCE_ALPHA), NAME(VGX_BASE_, INTENSITY),
	{ 0 }
};

static const struct name conversion_names[] = {
	NAME(VGX_CONVERSION_, NONE), NAME(VGX_CONVERSION_, FIXED), NAME(VGX_CONVERSION_, HALF),
	NAME(VGX_CONVERSION_, SNORM), NAME(VGX_CONVERSION_, INTEGER), NAME(VGX_CONVERSION_, PACKED),
	{ 0 }
};

static const struct field array_fields[] = {
	VECTOR(vgx_array, address, HEX),
	SCALAR(vgx_array, limit, HEX),
	SCALAR(vgx_array, stride, UNSIGNED),
	SCALAR(vgx_array, first, UNSIGNED),
	SCALAR(vgx_array, format, FORMAT),
	SCALAR(vgx_array, conversion, ENUM, conversion_names),
	SCALAR(vgx_array, divisor, UNSIGNED),
	SCALAR(vgx_array, packed, HEX),
	{ 0 }
};

static const struct field arrays_fields[] = {
	SCALAR(vgx_array_state, enables, HEX),
	RECORDS(vgx_array_state, array, array_fields),
	{ 0 }
};

static const struct field raster_pos_fields[] = {
	VECTOR(vgx_raster_pos, window, REAL),
	VECTOR(vgx_raster_pos, color, REAL),
	SCALAR(vgx_raster_pos, distance, REAL),
	SCALAR(vgx_raster_pos, index, REAL),
	SCALAR(vgx_raster_pos, valid, UNSIGNED),
	VECTORS(vgx_raster_pos, texcoord, REAL),
	{ 0 }
};

static const struct field current_fields[] = {
	VECTORS(vgx_current_state, attrib, REAL),
	SCALAR(vgx_current_state, raster, RECORD, raster_pos_fields),
	{ 0 }
};

static const struct name transform_flags[] = {
	NAME(VGX_TRANSFORM_, NORMALIZE),
	{ 0 }
};

static const struct field transform_fields[] = {
	VECTOR(vgx_transform_state, modelview, REAL),
	VECTOR(vgx_transform_state, projection, REAL),
	VECTORS(vgx_transform_state, clip_plane, REAL),
	SCALAR(vgx_transform_state, flags, FLAGS, transform_flags),
	SCALAR(vgx_transform_state, clip_enables, HEX),
	VECTOR(vgx_transform_state, viewport, SIGNED),
	VECTOR(vgx_transform_state, depth_range, REAL),
	{ 0 }
};

static const struct field light_fields[] = {
	VECTOR(vgx_light, ambient, REAL),
	VECTOR(vgx_light, diffuse, REAL),
	VECTOR(vgx_light, specular, REAL),
	VECTOR(vgx_light, position, REAL),
	VECTOR(vgx_light, spot_direction, REAL),
	SCALAR(vgx_light, spot_exponent, REAL),
	SCALAR(vgx_light, spot_cutoff, REAL),
	VECTOR(vgx_light, attenuation, REAL),
	{ 0 }
};

static const struct field material_fields[] = {
	VECTORS(vgx_material, color, REAL),
	SCALAR(vgx_material, shininess, REAL),
	VECTOR(vgx_material, indexes, REAL),
	{ 0 }
};

static const struct name lighting_flags[] = {
	NAME(VGX_LIGHTING_, ENABLE), NAME(VGX_LIGHTING_, LOCAL_VIEWER),
	NAME(VGX_LIGHTING_, TWO_SIDE),
	{ 0 }
};

static const struct field lighting_fields[] = {
	SCALAR(vgx_lighting_state, flags, FLAGS, lighting_flags),
	SCALAR(vgx_lighting_state, light_enables, HEX),
	SCALAR(vgx_lighting_state, color_material, HEX),
	VECTOR(vgx_lighting_state, ambient, REAL),
	RECORDS(vgx_lighting_state, material, material_fields),
	RECORDS(vgx_lighting_state, light, light_fields),
	{ 0 }
};

static const struct name texgen_names[] = {
	NAME(VGX_TEXGEN_, EYE_LINEAR), NAME(VGX_TEXGEN_, OBJECT_LINEAR),
	NAME(VGX_TEXGEN_, SPHERE_MAP),
	{ 0 }
};

static const struct field texcoord_fields[] = {
	VECTOR(vgx_texcoord_state, matrix, REAL),
	VECTORS(vgx_texcoord_state, object_plane, REAL),
	VECTORS(vgx_texcoord_state, eye_plane, REAL),
	VECTOR(vgx_texcoord_state, gen_mode, ENUM, texgen_names),
	SCALAR(vgx_texcoord_state, gen_enables, HEX),
	{ 0 }
};

static const struct field map_fields[] = {
	SCALAR(vgx_map, address, HEX),
	VECTOR(vgx_map, order, UNSIGNED),
	VECTORS(vgx_map, domain, REAL),
	{ 0 }
};

static const struct field grid_fields[] = {
	SCALAR(vgx_grid, segments, SIGNED),
	SCALAR(vgx_grid, from, REAL),
	SCALAR(vgx_grid, to, REAL),
	{ 0 }
};

static const struct name eval_flags[] = {
	NAME(VGX_EVAL_, AUTO_NORMAL),
	{ 0 }
};

static const struct field eval_fields[] = {
	SCALAR(vgx_eval_state, flags, FLAGS, eval_flags),
	VECTOR(vgx_eval_state, enables, HEX),
	SCALAR(vgx_eval_state, grid1, RECORD, grid_fields),
	RECORDS(vgx_eval_state, grid2, grid_fields),
	RECORDS(vgx_eval_state, map[0], map_fields),
	RECORDS(vgx_eval_state, map[1], map_fields),
	{ 0 }
};

static const struct name render_mode_names[] = {
	NAME(VGX_, RENDER), NAME(VGX_, FEEDBACK), NAME(VGX_, SELECT),
	{ 0 }
};

static const struct name feedback_type_names[] = {
	NAME(VGX_FEEDBACK_, 2D), NAME(VGX_FEEDBACK_, 3D), NAME(VGX_FEEDBACK_, 3D_COLOR),
	NAME(VGX_FEEDBACK_, 3D_COLOR_TEXTURE), NAME(VGX_FEEDBACK_, 4D_COLOR_TEXTURE),
	{ 0 }
};

static const struct field feedback_fields[] = {
	SCALAR(vgx_feedback_state, render_mode, ENUM, render_mode_names),
	SCALAR(vgx_feedback_state, type, ENUM, feedback_type_names),
	SCALAR(vgx_feedback_state, address, HEX),
	SCALAR(vgx_feedback_state, capacity, UNSIGNED),
	SCALAR(vgx_feedback_state, count, UNSIGNED),
	SCALAR(vgx_feedback_state, hit_records, UNSIGNED),
	SCALAR(vgx_feedback_state, hit, UNSIGNED),
	VECTOR(vgx_feedback_state, hit_depth, REAL),
	{ 0 }
};

static const struct name raster_flags[] = {
	NAME(VGX_RASTER_, FLAT), NAME(VGX_RASTER_, FRONT_CW), NAME(VGX_RASTER_, CULL_FRONT),
	NAME(VGX_RASTER_, CULL_BACK), NAME(VGX_RASTER_, OFFSET_POINT),
	NAME(VGX_RASTER_, OFFSET_LINE), NAME(VGX_RASTER_, OFFSET_FILL),
	NAME(VGX_RASTER_, POINT_SMOOTH), NAME(VGX_RASTER_, LINE_SMOOTH),
	NAME(VGX_RASTER_, POLYGON_SMOOTH), NAME(VGX_RASTER_, LINE_STIPPLE),
	NAME(VGX_RASTER_, POLYGON_STIPPLE),
	{ 0 }
};

static const struct field raster_fields[] = {
	SCALAR(vgx_raster_state, flags, FLAGS, raster_flags),
	VECTOR(vgx_raster_state, polygon_mode, ENUM, polygon_mode_names),
	SCALAR(vgx_raster_state, offset_factor, REAL),
	SCALAR(vgx_raster_state, offset_units, REAL),
	SCALAR(vgx_raster_state, point_size, REAL),
	SCALAR(vgx_raster_state, line_width, REAL),
	SCALAR(vgx_raster_state, line_stipple, HEX),
	SCALAR(vgx_raster_state, line_repeat, UNSIGNED),
	VECTOR(vgx_raster_state, polygon_stipple, HEX),
	{ 0 }
};

static const struct name fragment_flags[] = {
	NAME(VGX_FRAGMENT_, FOG), NAME(VGX_FRAGMENT_, SCISSOR), NAME(VGX_FRAGMENT_, ALPHA_TEST),
	NAME(VGX_FRAGMENT_, STENCIL_TEST), NAME(VGX_FRAGMENT_, DEPTH_TEST),
	NAME(VGX_FRAGMENT_, BLEND), NAME(VGX_FRAGMENT_, LOGIC_OP),
	NAME(VGX_FRAGMENT_, DEPTH_WRITE), NAME(VGX_FRAGMENT_, BLEND_SEPARATE),
	{ 0 }
};

static const struct name fog_names[] = {
	NAME(VGX_FOG_, EXP), NAME(VGX_FOG_, EXP2), NAME(VGX_FOG_, LINEAR),
	{ 0 }
};

const struct name compare_names[] = {
	NAME(VGX_, NEVER), NAME(VGX_, LESS), NAME(VGX_, EQUAL), NAME(VGX_, LEQUAL),
	NAME(VGX_, GREATER), NAME(VGX_, NOTEQUAL), NAME(VGX_, GEQUAL), NAME(VGX_, ALWAYS),
	{ 0 }
};

const struct name stencil_op_names[] = {
	NAME(VGX_STENCIL_, KEEP), NAME(VGX_STENCIL_, REPLACE), NAME(VGX_STENCIL_, INCR),
	NAME(VGX_STENCIL_, DECR), NAME(VGX_STENCIL_, ZERO), NAME(VGX_STENCIL_, INVERT),
	NAME(VGX_STENCIL_, INCR_WRAP), NAME(VGX_STENCIL_, DECR_WRAP),
	{ 0 }
};

const struct name blend_names[] = {
	NAME(VGX_BLEND_, ZERO), NAME(VGX_BLEND_, ONE), NAME(VGX_BLEND_, SRC_COLOR),
	NAME(VGX_BLEND_, ONE_MINUS_SRC_COLOR), NAME(VGX_BLEND_, SRC_ALPHA),
	NAME(VGX_BLEND_, ONE_MINUS_SRC_ALPHA), NAME(VGX_BLEND_, DST_ALPHA),
	NAME(VGX_BLEND_, ONE_MINUS_DST_ALPHA), NAME(VGX_BLEND_, DST_COLOR),
	NAME(VGX_BLEND_, ONE_MINUS_DST_COLOR), NAME(VGX_BLEND_, SRC_ALPHA_SATURATE),
	NAME(VGX_BLEND_, CONSTANT_COLOR), NAME(VGX_BLEND_, ONE_MINUS_CONSTANT_COLOR),
	NAME(VGX_BLEND_, CONSTANT_ALPHA), NAME(VGX_BLEND_, ONE_MINUS_CONSTANT_ALPHA),
	NAME(VGX_BLEND_, SRC1_COLOR), NAME(VGX_BLEND_, ONE_MINUS_SRC1_COLOR),
	NAME(VGX_BLEND_, SRC1_ALPHA), NAME(VGX_BLEND_, ONE_MINUS_SRC1_ALPHA),
	{ 0 }
};

static const struct field fragment_fields[] = {
	SCALAR(vgx_fragment_state, flags, FLAGS, fragment_flags),
	SCALAR(vgx_fragment_state, fog_mode, ENUM, fog_names),
	SCALAR(vgx_fragment_state, fog_density, REAL),
	SCALAR(vgx_fragment_state, fog_start, REAL),
	SCALAR(vgx_fragment_state, fog_end, REAL),
	VECTOR(vgx_fragment_state, fog_color, REAL),
	VECTOR(vgx_fragment_state, scissor, SIGNED),
	SCALAR(vgx_fragment_state, alpha_func, ENUM, compare_names),
	SCALAR(vgx_fragment_state, alpha_ref, REAL),
	SCALAR(vgx_fragment_state, stencil_func, ENUM, compare_names),
	SCALAR(vgx_fragment_state, stencil_ref, UNSIGNED),
	SCALAR(vgx_fragment_state, stencil_value_mask, HEX),
	SCALAR(vgx_fragment_state, stencil_write_mask, HEX),
	VECTOR(vgx_fragment_state, stencil_op, ENUM, stencil_op_names),
	SCALAR(vgx_fragment_state, depth_func, ENUM, compare_names),
	SCALAR(vgx_fragment_state, blend_src, ENUM, blend_names),
	SCALAR(vgx_fragment_state, blend_dst, ENUM, blend_names),
	SCALAR(vgx_fragment_state, logic_op, HEX),
	SCALAR(vgx_fragment_state, color_mask, HEX),
	SCALAR(vgx_fragment_state, blend_src_alpha, ENUM, blend_names),
	SCALAR(vgx_fragment_state, blend_dst_alpha, ENUM, blend_names),
	{ 0 }
};

static const struct name target_flags[] = {
	NAME(VGX_TARGET_, ALPHA), NAME(VGX_TARGET_, DEPTH), NAME(VGX_TARGET_, STENCIL),
	{ 0 }
};

static const struct field target_fields[] = {
	SCALAR(vgx_target, width, UNSIGNED),
	SCALAR(vgx_target, height, UNSIGNED),
	SCALAR(vgx_target, flags, FLAGS, target_flags),
	VECTOR(vgx_target, color, HEX),
	SCALAR(vgx_target, depth_stencil, HEX),
	VECTOR(vgx_target, accum, HEX),
	{ 0 }
};

static const struct field framebuffer_fields[] = {
	SCALAR(vgx_framebuffer_state, draw, RECORD, target_fields),
	SCALAR(vgx_framebuffer_state, read, RECORD, target_fields),
	{ 0 }
};

static const struct name texture_target_names[] = {
	NAME(VGX_TEXTURE_, OFF), NAME(VGX_TEXTURE_, 1D), NAME(VGX_TEXTURE_, 2D),
	{ 0 }
};

static const struct name filter_names[] = {
	NAME(VGX_, NEAREST), NAME(VGX_, LINEAR), NAME(VGX_, NEAREST_MIPMAP_NEAREST),
	NAME(VGX_, LINEAR_MIPMAP_NEAREST), NAME(VGX_, NEAREST_MIPMAP_LINEAR),
	NAME(VGX_, LINEAR_MIPMAP_LINEAR),
	{ 0 }
};

static const struct name wrap_names[] = {
	NAME(VGX_WRAP_, CLAMP), NAME(VGX_WRAP_, REPEAT), NAME(VGX_WRAP_, CLAMP_TO_EDGE),
	{ 0 }
};

static const struct name env_names[] = {
	NAME(VGX_ENV_, MODULATE), NAME(VGX_ENV_, DECAL), NAME(VGX_ENV_, BLEND),
	NAME(VGX_ENV_, REPLACE),
	{ 0 }
};

static const struct field texture_fields[] = {
	SCALAR(vgx_texture_state, target, ENUM, texture_target_names),
	SCALAR(vgx_texture_state, base_format, ENUM, base_format_names),
	VECTOR(vgx_texture_state, size_log2, UNSIGNED),
	SCALAR(vgx_texture_state, border, UNSIGNED),
	SCALAR(vgx_texture_state, min_filter, ENUM, filter_names),
	SCALAR(vgx_texture_state, mag_filter, ENUM, filter_names),
	VECTOR(vgx_texture_state, wrap, ENUM, wrap_names),
	SCALAR(vgx_texture_state, env_mode, ENUM, env_names),
	VECTOR(vgx_texture_state, border_color, REAL),
	VECTOR(vgx_texture_state, env_color, REAL),
	VECTOR(vgx_texture_state, level, HEX),
	{ 0 }
};

static const struct name pixel_flags[] = {
	NAME(VGX_PIXEL_, MAP_COLOR), NAME(VGX_PIXEL_, MAP_STENCIL),
	{ 0 }
};

static const struct field pixel_fields[] = {
	SCALAR(vgx_pixel_state, flags, FLAGS, pixel_flags),
	SCALAR(vgx_pixel_state, index_shift, SIGNED),
	SCALAR(vgx_pixel_state, index_offset, SIGNED),
	VECTOR(vgx_pixel_state, scale, REAL),
	VECTOR(vgx_pixel_state, bias, REAL),
	VECTOR(vgx_pixel_state, zoom, REAL),
	SCALAR(vgx_pixel_state, maps, HEX),
	VECTOR(vgx_pixel_state, map_size, UNSIGNED),
	{ 0 }
};

static const struct field vertex_fields[] = {
	VECTOR(vgx_saved_vertex, clip, REAL),
	VECTOR(vgx_saved_vertex, eye, REAL),
	VECTORS(vgx_saved_vertex, color, REAL),
	SCALAR(vgx_saved_vertex, edge_flag, REAL),
	VECTORS(vgx_saved_vertex, texcoord, REAL),
	{ 0 }
};

static const struct field resume_fields[] = {
	SCALAR(vgx_resume_point, primitive, UNSIGNED),
	SCALAR(vgx_resume_point, row, UNSIGNED),
	{ 0 }
};

static const struct field assembly_fields[] = {
	SCALAR(vgx_assembly_state, open, UNSIGNED),
	SCALAR(vgx_assembly_state, mode, ENUM, primitive_names),
	SCALAR(vgx_assembly_state, count, UNSIGNED),
	SCALAR(vgx_assembly_state, stipple_counter, UNSIGNED),
	SCALAR(vgx_assembly_state, resume, RECORD, resume_fields),
	SCALAR(vgx_assembly_state, first, RECORD, vertex_fields),
	RECORDS(vgx_assembly_state, last, vertex_fields),
	{ 0 }
};

const struct field state_fields[] = {
	SCALAR(vgx_state, arrays, RECORD, arrays_fields),
	SCALAR(vgx_state, current, RECORD, current_fields),
	SCALAR(vgx_state, transform, RECORD, transform_fields),
	SCALAR(vgx_state, lighting, RECORD, lighting_fields),
	RECORDS(vgx_state, texcoord, texcoord_fields),
	SCALAR(vgx_state, eval, RECORD, eval_fields),
	SCALAR(vgx_state, feedback, RECORD, feedback_fields),
	SCALAR(vgx_state, raster, RECORD, raster_fields),
	SCALAR(vgx_state, fragment, RECORD, fragment_fields),
	SCALAR(vgx_state, framebuffer, RECORD, framebuffer_fields),
	RECORDS(vgx_state, texture, texture_fields),
	SCALAR(vgx_state, pixel, RECORD, pixel_fields),
	SCALAR(vgx_state, assembly, RECORD, assembly_fields),
	SCALAR(vgx_state, programs, RECORD, program_state_fields),
	{ 0 }
};
