// SPDX-License-Identifier: MIT
/* The packets of vgx_packets.h. */
#include "opcodes.h"

const struct name value_target_names[] = {
	NAME(VGX_ATTRIB_, POSITION), NAME(VGX_ATTRIB_, NORMAL), NAME(VGX_ATTRIB_, COLOR),
	NAME(VGX_ATTRIB_, INDEX), NAME(VGX_ATTRIB_, EDGE_FLAG), NAME(VGX_ATTRIB_, TEXCOORD0),
	NAME(VGX_VALUE_, RASTER_POS), NAME(VGX_VALUE_, EVAL_COORD1), NAME(VGX_VALUE_, EVAL_COORD2),
	{ 0 }
};

const struct name draw_flags[] = {
	NAME(VGX_DRAW_, BEGIN), NAME(VGX_DRAW_, END),
	{ 0 }
};

static const struct field address_fields[] = {
	SCALAR(vgx_pkt_address, address, HEX),
	{ 0 }
};

static const struct field range_fields[] = {
	SCALAR(vgx_pkt_range, address, HEX),
	SCALAR(vgx_pkt_range, size, UNSIGNED),
	{ 0 }
};

static const struct field copy_fields[] = {
	SCALAR(vgx_pkt_copy, dst, HEX),
	SCALAR(vgx_pkt_copy, src, HEX),
	SCALAR(vgx_pkt_copy, size, UNSIGNED),
	{ 0 }
};

static const struct name convert_flags[] = {
	NAME(VGX_CONVERT_, NORMALIZE), NAME(VGX_CONVERT_, CLAMP),
	{ 0 }
};

static const struct field convert_fields[] = {
	SCALAR(vgx_pkt_convert, dst, HEX),
	SCALAR(vgx_pkt_convert, src, HEX),
	SCALAR(vgx_pkt_convert, count, UNSIGNED),
	SCALAR(vgx_pkt_convert, type, ENUM, type_names),
	SCALAR(vgx_pkt_convert, flags, FLAGS, convert_flags),
	{ 0 }
};

static const struct field index_range_fields[] = {
	SCALAR(vgx_pkt_index_range, dst, HEX),
	SCALAR(vgx_pkt_index_range, indices, HEX),
	SCALAR(vgx_pkt_index_range, count, UNSIGNED),
	SCALAR(vgx_pkt_index_range, type, ENUM, type_names),
	{ 0 }
};

static const struct name matrix_names[] = {
	NAME(VGX_MATRIX_, IDENTITY), NAME(VGX_MATRIX_, LOAD), NAME(VGX_MATRIX_, MULTIPLY),
	NAME(VGX_MATRIX_, TRANSLATE), NAME(VGX_MATRIX_, SCALE), NAME(VGX_MATRIX_, ROTATE),
	NAME(VGX_MATRIX_, FRUSTUM), NAME(VGX_MATRIX_, ORTHO),
	{ 0 }
};

static const struct field matrix_fields[] = {
	SCALAR(vgx_pkt_matrix, op, ENUM, matrix_names),
	SCALAR(vgx_pkt_matrix, type, ENUM, type_names),
	SCALAR(vgx_pkt_matrix, indirect, UNSIGNED),
	{ 0 }
};

static const struct name eye_names[] = {
	NAME(VGX_EYE_, POINT), NAME(VGX_EYE_, DIRECTION), NAME(VGX_EYE_, PLANE),
	{ 0 }
};

static const struct field set_eye_fields[] = {
	SCALAR(vgx_pkt_set_eye, kind, ENUM, eye_names),
	VECTOR(vgx_pkt_set_eye, value, REAL),
	{ 0 }
};

static const struct field draw_fields[] = {
	SCALAR(vgx_pkt_draw, first, UNSIGNED),
	SCALAR(vgx_pkt_draw, count, UNSIGNED),
	{ 0 }
};

static const struct field draw_indexed_fields[] = {
	SCALAR(vgx_pkt_draw_indexed, indices, HEX),
	SCALAR(vgx_pkt_draw_indexed, count, UNSIGNED),
	SCALAR(vgx_pkt_draw_indexed, type, ENUM, type_names),
	SCALAR(vgx_pkt_draw_indexed, base, UNSIGNED),
	{ 0 }
};

static const struct field corners_fields[] = {
	VECTOR(vgx_pkt_rect, corner, HEX),
	{ 0 }
};

static const struct field eval_point_fields[] = {
	VECTOR(vgx_pkt_eval_point, index, SIGNED),
	{ 0 }
};

static const struct field eval_mesh_fields[] = {
	SCALAR(vgx_pkt_eval_mesh, mode, ENUM, polygon_mode_names),
	VECTOR(vgx_pkt_eval_mesh, from, SIGNED),
	VECTOR(vgx_pkt_eval_mesh, to, SIGNED),
	{ 0 }
};

static const struct name clear_flags[] = {
	NAME(VGX_CLEAR_, COLOR), NAME(VGX_CLEAR_, DEPTH), NAME(VGX_CLEAR_, STENCIL),
	NAME(VGX_CLEAR_, ACCUM),
	{ 0 }
};

static const struct field clear_fields[] = {
	VECTOR(vgx_pkt_clear, color, REAL),
	VECTOR(vgx_pkt_clear, accum, REAL),
	SCALAR(vgx_pkt_clear, depth, REAL),
	SCALAR(vgx_pkt_clear, stencil, UNSIGNED),
	{ 0 }
};

static const struct name accum_names[] = {
	NAME(VGX_ACCUM_, ACCUM), NAME(VGX_ACCUM_, LOAD), NAME(VGX_ACCUM_, RETURN),
	NAME(VGX_ACCUM_, MULT), NAME(VGX_ACCUM_, ADD),
	{ 0 }
};

static const struct name image_names[] = {
	NAME(VGX_IMAGE_, COLOR_INDEX), NAME(VGX_IMAGE_, STENCIL), NAME(VGX_IMAGE_, DEPTH),
	NAME(VGX_IMAGE_, RED), NAME(VGX_IMAGE_, GREEN), NAME(VGX_IMAGE_, BLUE),
	NAME(VGX_IMAGE_, ALPHA), NAME(VGX_IMAGE_, RGB), NAME(VGX_IMAGE_, RGBA),
	NAME(VGX_IMAGE_, LUMINANCE), NAME(VGX_IMAGE_, LUMINANCE_ALPHA), NAME(VGX_IMAGE_, BGR),
	NAME(VGX_IMAGE_, BGRA),
	{ 0 }
};

static const struct name image_flags[] = {
	NAME(VGX_IMAGE_, SWAP_BYTES), NAME(VGX_IMAGE_, LSB_FIRST),
	{ 0 }
};

static const struct field image_fields[] = {
	SCALAR(vgx_image, address, HEX),
	SCALAR(vgx_image, stride, SIGNED),
	SCALAR(vgx_image, width, UNSIGNED),
	SCALAR(vgx_image, height, UNSIGNED),
	SCALAR(vgx_image, format, ENUM, image_names),
	SCALAR(vgx_image, type, ENUM, type_names),
	SCALAR(vgx_image, flags, FLAGS, image_flags),
	SCALAR(vgx_image, first_bit, UNSIGNED),
	{ 0 }
};

static const struct field rect_fields[] = {
	SCALAR(vgx_rect, x, SIGNED),
	SCALAR(vgx_rect, y, SIGNED),
	SCALAR(vgx_rect, width, UNSIGNED),
	SCALAR(vgx_rect, height, UNSIGNED),
	{ 0 }
};

static const struct field bitmap_fields[] = {
	SCALAR(vgx_pkt_bitmap, image, RECORD, image_fields),
	VECTOR(vgx_pkt_bitmap, origin, REAL),
	VECTOR(vgx_pkt_bitmap, move, REAL),
	{ 0 }
};

static const struct field read_pixels_fields[] = {
	SCALAR(vgx_pkt_read_pixels, image, RECORD, image_fields),
	SCALAR(vgx_pkt_read_pixels, x, SIGNED),
	SCALAR(vgx_pkt_read_pixels, y, SIGNED),
	{ 0 }
};

static const struct field surface_fields[] = {
	SCALAR(vgx_surface_at, address, HEX),
	SCALAR(vgx_surface_at, width, UNSIGNED),
	SCALAR(vgx_surface_at, height, UNSIGNED),
	SCALAR(vgx_surface_at, x, UNSIGNED),
	SCALAR(vgx_surface_at, y, UNSIGNED),
	SCALAR(vgx_surface_at, base_format, ENUM, base_format_names),
	{ 0 }
};

static const struct field tex_image_fields[] = {
	SCALAR(vgx_pkt_tex_image, surface, RECORD, surface_fields),
	SCALAR(vgx_pkt_tex_image, image, RECORD, image_fields),
	{ 0 }
};

static const struct field copy_tex_image_fields[] = {
	SCALAR(vgx_pkt_copy_tex_image, surface, RECORD, surface_fields),
	SCALAR(vgx_pkt_copy_tex_image, source, RECORD, rect_fields),
	{ 0 }
};

static const struct field index_fields[] = {
	{ "index", .size = 4, .unit = 4, .kind = UNSIGNED },
	{ 0 }
};

static const struct field float_fields[] = {
	{ "value", .size = 4, .unit = 4, .kind = REAL },
	{ 0 }
};

static const struct name counter_names[] = {
	NAME(VGX_COUNTER_, SAMPLES), NAME(VGX_COUNTER_, PRIMITIVES), NAME(VGX_COUNTER_, CAPTURED),
	NAME(VGX_COUNTER_, TIME),
	{ 0 }
};

static const struct name condition_names[] = {
	NAME(VGX_, IF_EQUAL), NAME(VGX_, IF_UNEQUAL),
	{ 0 }
};

static const struct name blit_flags[] = {
	{ 0x1, "X" }, { 0x2, "Y" }, { 0x4, "Z" }, { 0x8, "W" }, NAME(VGX_BLIT_, LINEAR),
	NAME(VGX_BLIT_, RESOLVE),
	{ 0 }
};

#define OP(op, ...) \
	[VGX_OP_##op] = { .name = #op, __VA_ARGS__ }
#define PAYLOAD(type, list) .size = sizeof(type), .fields = (list)
#define PKT(name) PAYLOAD(struct vgx_pkt_##name, name##_fields)
#define ENUM_ARG(list) .argument = ARG_ENUM, .names = (list)

const struct opcode opcodes[256] = {
	OP(NOP, .rest = REST_WORDS),
	OP(CONTEXT, PKT(address)),
	OP(CALL, PKT(range)),
	OP(WRITE, PKT(address), .rest = REST_WORDS),
	OP(COPY, PKT(copy)),
	OP(CONVERT, PKT(convert)),
	OP(INDEX_RANGE, PKT(index_range)),

	OP(SET_STATE, .argument = ARG_STATE, .rest = REST_STATE),
	OP(STORE_STATE, .argument = ARG_STATE, PKT(range)),
	OP(LOAD_STATE, .argument = ARG_STATE, PKT(range)),
	OP(MATRIX, .argument = ARG_STATE, PKT(matrix), .rest = REST_OPERANDS),
	OP(SET_EYE, .argument = ARG_STATE, PKT(set_eye)),

	OP(BEGIN, ENUM_ARG(primitive_names)),
	OP(END),
	OP(VALUE, .argument = ARG_VALUE, .rest = REST_COMPONENTS),
	OP(VALUE_AT, .argument = ARG_VALUE, PKT(address)),
	OP(ELEMENT, PAYLOAD(__u32, index_fields)),
	OP(DRAW, .argument = ARG_DRAW, PKT(draw)),
	OP(DRAW_INDEXED, .argument = ARG_DRAW, PKT(draw_indexed)),
	OP(RECT, ENUM_ARG(type_names), PAYLOAD(struct vgx_pkt_rect, corners_fields)),
	OP(EVAL_POINT, .argument = ARG_NUMBER, PKT(eval_point)),
	OP(EVAL_MESH, .argument = ARG_NUMBER, PKT(eval_mesh)),
	OP(PASS_THROUGH, PAYLOAD(float, float_fields)),
	OP(HIT_RECORD, .rest = REST_WORDS),

	OP(CLEAR, .argument = ARG_FLAGS, .names = clear_flags, PKT(clear)),
	OP(ACCUM, ENUM_ARG(accum_names), PAYLOAD(float, float_fields)),
	OP(BITMAP, PKT(bitmap)),
	OP(DRAW_PIXELS, PAYLOAD(struct vgx_image, image_fields)),
	OP(READ_PIXELS, PKT(read_pixels)),
	OP(COPY_PIXELS, ENUM_ARG(image_names), PAYLOAD(struct vgx_rect, rect_fields)),
	OP(TEX_IMAGE, PKT(tex_image)),
	OP(COPY_TEX_IMAGE, PKT(copy_tex_image)),
	OP(READ_SURFACE, PKT(tex_image)),

	OP(DRAW_PROGRAM, ENUM_ARG(primitive_names), PKT(draw_program)),
	OP(WRITE_COUNTER, ENUM_ARG(counter_names), PKT(address)),
	OP(SKIP, ENUM_ARG(condition_names), PKT(skip)),
	OP(FILL, PKT(fill)),
	OP(COPY_ROWS, PKT(copy_rows)),
	OP(BLIT, .argument = ARG_FLAGS, .names = blit_flags, PKT(blit)),
};
