// SPDX-License-Identifier: MIT
/* The structures of vgx_programs.h and vgx_images.h, and the packets that use them. */
#include "opcodes.h"

#define LAYOUT_NAME(number, name, ...) { number, #name },

const struct name layout_names[] = {
	VGX_LAYOUTS(LAYOUT_NAME)
	{ 0 }
};

const struct name number_names[] = {
	NAME(VGX_NUMBER_, UNORM), NAME(VGX_NUMBER_, SNORM), NAME(VGX_NUMBER_, FLOAT),
	NAME(VGX_NUMBER_, SRGB), NAME(VGX_NUMBER_, UINT), NAME(VGX_NUMBER_, SINT),
	{ 0 }
};

static const struct field plane_fields[] = {
	SCALAR(vgx_plane, address, HEX),
	SCALAR(vgx_plane, pitch, UNSIGNED),
	SCALAR(vgx_plane, format, TEXEL_FORMAT),
	{ 0 }
};

static const struct name shape_names[] = {
	NAME(VGX_VIEW_, NONE), NAME(VGX_VIEW_, 1D), NAME(VGX_VIEW_, 2D), NAME(VGX_VIEW_, 3D),
	NAME(VGX_VIEW_, CUBE), NAME(VGX_VIEW_, 1D_ARRAY), NAME(VGX_VIEW_, 2D_ARRAY),
	NAME(VGX_VIEW_, BUFFER),
	{ 0 }
};

static const struct field view_fields[] = {
	SCALAR(vgx_view, plane, RECORD, plane_fields),
	VECTOR(vgx_view, size, UNSIGNED),
	SCALAR(vgx_view, shape, ENUM, shape_names),
	SCALAR(vgx_view, first_level, UNSIGNED),
	SCALAR(vgx_view, last_level, UNSIGNED),
	SCALAR(vgx_view, texels, UNSIGNED),
	{ 0 }
};

static const struct field buffer_fields[] = {
	SCALAR(vgx_buffer, address, HEX),
	SCALAR(vgx_buffer, size, UNSIGNED),
	{ 0 }
};

static const struct field stage_fields[] = {
	SCALAR(vgx_stage_state, program, HEX),
	SCALAR(vgx_stage_state, textures, HEX),
	SCALAR(vgx_stage_state, texture_count, UNSIGNED),
	RECORDS(vgx_stage_state, buffer, buffer_fields),
	{ 0 }
};

static const struct name window_flags[] = {
	NAME(VGX_WINDOW_, HIGH_EDGE), NAME(VGX_WINDOW_, FIRST_PROVOKES),
	NAME(VGX_WINDOW_, POINT_SIZE), NAME(VGX_WINDOW_, SPRITES), NAME(VGX_WINDOW_, MULTISAMPLE),
	NAME(VGX_WINDOW_, DEPTH_CLAMP), NAME(VGX_WINDOW_, LAYER), NAME(VGX_WINDOW_, DISCARD),
	{ 0 }
};

static const struct field window_fields[] = {
	SCALAR(vgx_window_state, flags, FLAGS, window_flags),
	SCALAR(vgx_window_state, clip_enables, HEX),
	VECTOR(vgx_window_state, scale, REAL),
	VECTOR(vgx_window_state, offset, REAL),
	{ 0 }
};

static const struct name link_flags[] = { NAME(VGX_LINK_, FLAT), NAME(VGX_LINK_, LINEAR), { 0 } };

static const struct field link_fields[] = {
	SCALAR(vgx_link, front, UNSIGNED),
	SCALAR(vgx_link, back, UNSIGNED),
	SCALAR(vgx_link, sprite, UNSIGNED),
	SCALAR(vgx_link, flags, FLAGS, link_flags),
	{ 0 }
};

static const struct field face_fields[] = {
	SCALAR(vgx_stencil_face, func, ENUM, compare_names),
	SCALAR(vgx_stencil_face, ref, UNSIGNED),
	SCALAR(vgx_stencil_face, value_mask, HEX),
	SCALAR(vgx_stencil_face, write_mask, HEX),
	VECTOR(vgx_stencil_face, op, ENUM, stencil_op_names),
	{ 0 }
};

static const struct name equation_names[] = {
	NAME(VGX_EQUATION_, ADD), NAME(VGX_EQUATION_, SUBTRACT),
	NAME(VGX_EQUATION_, REVERSE_SUBTRACT), NAME(VGX_EQUATION_, MIN), NAME(VGX_EQUATION_, MAX),
	{ 0 }
};

static const struct field blend_fields[] = {
	SCALAR(vgx_blend, enable, UNSIGNED),
	SCALAR(vgx_blend, mask, HEX),
	VECTOR(vgx_blend, equation, ENUM, equation_names),
	VECTOR(vgx_blend, src, ENUM, blend_names),
	VECTOR(vgx_blend, dst, ENUM, blend_names),
	{ 0 }
};

static const struct field target_fields[] = {
	SCALAR(vgx_render_target, plane, RECORD, plane_fields),
	SCALAR(vgx_render_target, blend, RECORD, blend_fields),
	SCALAR(vgx_render_target, layer_pitch, UNSIGNED),
	{ 0 }
};

static const struct name output_flags[] = {
	NAME(VGX_TARGETS_, DEPTH), NAME(VGX_TARGETS_, STENCIL), NAME(VGX_TARGETS_, TWO_SIDED),
	NAME(VGX_TARGETS_, COUNT), NAME(VGX_TARGETS_, MULTISAMPLED),
	NAME(VGX_TARGETS_, ALPHA_TO_COVERAGE), NAME(VGX_TARGETS_, ALPHA_TO_ONE),
	{ 0 }
};

static const struct field output_fields[] = {
	SCALAR(vgx_output_state, flags, FLAGS, output_flags),
	SCALAR(vgx_output_state, width, UNSIGNED),
	SCALAR(vgx_output_state, height, UNSIGNED),
	VECTOR(vgx_output_state, blend_color, REAL),
	SCALAR(vgx_output_state, back, RECORD, face_fields),
	SCALAR(vgx_output_state, last_layer, UNSIGNED),
	SCALAR(vgx_output_state, samples_off, HEX),
	SCALAR(vgx_output_state, depth_stencil, RECORD, target_fields),
	RECORDS(vgx_output_state, color, target_fields),
	{ 0 }
};

static const struct field capture_fields[] = {
	SCALAR(vgx_capture_buffer, address, HEX),
	SCALAR(vgx_capture_buffer, cursor, HEX),
	SCALAR(vgx_capture_buffer, size, UNSIGNED),
	SCALAR(vgx_capture_buffer, values, UNSIGNED),
	VECTOR(vgx_capture_buffer, output, UNSIGNED),
	{ 0 }
};

static const struct name primitive_flags[] = { NAME(VGX_PRIMITIVES_, COUNT), { 0 } };

static const struct field primitive_fields[] = {
	SCALAR(vgx_primitive_state, flags, FLAGS, primitive_flags),
	VECTOR(vgx_primitive_state, input, UNSIGNED),
	RECORDS(vgx_primitive_state, capture, capture_fields),
	{ 0 }
};

static const struct field cursor_fields[] = {
	SCALAR(vgx_cursor, primitive, UNSIGNED),
	SCALAR(vgx_cursor, block, HEX),
	{ 0 }
};

static const struct field tally_fields[] = {
	SCALAR(vgx_tally_state, samples, UNSIGNED),
	SCALAR(vgx_tally_state, primitives, UNSIGNED),
	SCALAR(vgx_tally_state, captured, UNSIGNED),
	SCALAR(vgx_tally_state, run_length, UNSIGNED),
	SCALAR(vgx_tally_state, next_primitive, UNSIGNED),
	SCALAR(vgx_tally_state, piece, UNSIGNED),
	RECORDS(vgx_tally_state, cursor, cursor_fields),
	{ 0 }
};

const struct field program_state_fields[] = {
	RECORDS(vgx_program_state, stage, stage_fields),
	SCALAR(vgx_program_state, window, RECORD, window_fields),
	RECORDS(vgx_program_state, link, link_fields),
	SCALAR(vgx_program_state, output, RECORD, output_fields),
	SCALAR(vgx_program_state, primitives, RECORD, primitive_fields),
	SCALAR(vgx_program_state, tally, RECORD, tally_fields),
	{ 0 }
};

static const struct name draw_program_flags[] = { NAME(VGX_DRAW_, RESTARTS), { 0 } };

const struct field draw_program_fields[] = {
	SCALAR(vgx_pkt_draw_program, indices, HEX),
	SCALAR(vgx_pkt_draw_program, count, UNSIGNED),
	SCALAR(vgx_pkt_draw_program, index_size, UNSIGNED),
	SCALAR(vgx_pkt_draw_program, base, UNSIGNED),
	SCALAR(vgx_pkt_draw_program, flags, FLAGS, draw_program_flags),
	SCALAR(vgx_pkt_draw_program, restart, HEX),
	SCALAR(vgx_pkt_draw_program, last_instance, UNSIGNED),
	SCALAR(vgx_pkt_draw_program, base_instance, UNSIGNED),
	{ 0 }
};

const struct field skip_fields[] = {
	SCALAR(vgx_pkt_skip, address, HEX),
	SCALAR(vgx_pkt_skip, size, UNSIGNED),
	{ 0 }
};

static const struct field rows_fields[] = {
	SCALAR(vgx_rows, address, HEX),
	SCALAR(vgx_rows, pitch, SIGNED),
	{ 0 }
};

const struct field fill_fields[] = {
	SCALAR(vgx_pkt_fill, dst, RECORD, rows_fields),
	SCALAR(vgx_pkt_fill, row_bytes, UNSIGNED),
	SCALAR(vgx_pkt_fill, rows, UNSIGNED),
	VECTOR(vgx_pkt_fill, value, HEX),
	VECTOR(vgx_pkt_fill, mask, HEX),
	{ 0 }
};

const struct field copy_rows_fields[] = {
	SCALAR(vgx_pkt_copy_rows, dst, RECORD, rows_fields),
	SCALAR(vgx_pkt_copy_rows, src, RECORD, rows_fields),
	SCALAR(vgx_pkt_copy_rows, row_bytes, UNSIGNED),
	SCALAR(vgx_pkt_copy_rows, rows, UNSIGNED),
	{ 0 }
};

const struct field blit_fields[] = {
	SCALAR(vgx_pkt_blit, dst, RECORD, plane_fields),
	SCALAR(vgx_pkt_blit, src, RECORD, view_fields),
	SCALAR(vgx_pkt_blit, width, UNSIGNED),
	SCALAR(vgx_pkt_blit, height, UNSIGNED),
	VECTOR(vgx_pkt_blit, origin, REAL),
	VECTOR(vgx_pkt_blit, step, REAL),
	{ 0 }
};
