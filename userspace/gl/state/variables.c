// SPDX-License-Identifier: MIT
/* The state tables of chapter 6, which Get, Enable and PopAttrib all work from. */
#include "context/context.h"
#include "state/variables.h"

#define STATE_RUN(pname, pnames, kind, count, member, groups, dirty) \
	{ pname, pnames, kind, count, VGL_IN_STATE, offsetof(struct vgl_state, member), \
	  groups, dirty }
#define STATE(pname, kind, count, member, groups, dirty) \
	STATE_RUN(pname, 1, kind, count, member, groups, dirty)
#define CAPS(pname, pnames, member, groups, dirty) \
	STATE_RUN(pname, pnames, VGL_CAP, 1, member, GL_ENABLE_BIT | (groups), dirty)
#define CAP(pname, member, groups, dirty) CAPS(pname, 1, member, groups, dirty)
#define CONTEXT_RUN(pname, pnames, kind, member) \
	{ pname, pnames, kind, 1, VGL_IN_CONTEXT, offsetof(struct vgl_context, member), 0, 0 }
#define CONTEXT(pname, kind, member) CONTEXT_RUN(pname, 1, kind, member)
#define RECORD(pname, kind, count, member) \
	{ pname, 1, kind, count, VGL_IN_RECORD, VGL_RECORD(member), 0, 0 }
#define CONSTANTS(pname, pnames, value) { pname, pnames, VGL_INT, 1, VGL_CONSTANT, value, 0, 0 }
#define CONSTANT(pname, value) CONSTANTS(pname, 1, value)

#define ARRAY(pname, id, member) CONTEXT(pname, VGL_INT, arrays.array[id].member)
#define TRANSFORM	VGL_DIRTY_TRANSFORM
#define LIGHTING	VGL_DIRTY_LIGHTING
#define TEXGEN		VGL_DIRTY_TEXGEN
#define EVAL		VGL_DIRTY_EVAL
#define RASTER		VGL_DIRTY_RASTER
#define FRAGMENT	VGL_DIRTY_FRAGMENT
#define PIXEL		VGL_DIRTY_PIXEL
#define TEXTURE		VGL_DIRTY_TEXTURE
#define FRAMEBUFFER	VGL_DIRTY_FRAMEBUFFER

static const struct vgl_variable variables[] = {
	/* Table 6.5 */
	RECORD(GL_CURRENT_COLOR, VGL_SCALED, 4, current.attrib[VGX_ATTRIB_COLOR]),
	RECORD(GL_CURRENT_INDEX, VGL_FLOAT, 1, current.attrib[VGX_ATTRIB_INDEX]),
	RECORD(GL_CURRENT_TEXTURE_COORDS, VGL_FLOAT, 4, current.attrib[VGX_ATTRIB_TEXCOORD0]),
	RECORD(GL_CURRENT_NORMAL, VGL_SCALED, 3, current.attrib[VGX_ATTRIB_NORMAL]),
	RECORD(GL_CURRENT_RASTER_POSITION, VGL_FLOAT, 4, current.raster.window),
	RECORD(GL_CURRENT_RASTER_DISTANCE, VGL_FLOAT, 1, current.raster.distance),
	RECORD(GL_CURRENT_RASTER_COLOR, VGL_SCALED, 4, current.raster.color),
	RECORD(GL_CURRENT_RASTER_INDEX, VGL_FLOAT, 1, current.raster.index),
	RECORD(GL_CURRENT_RASTER_TEXTURE_COORDS, VGL_FLOAT, 4, current.raster.texcoord),
	RECORD(GL_CURRENT_RASTER_POSITION_VALID, VGL_INT, 1, current.raster.valid),
	RECORD(GL_EDGE_FLAG, VGL_FLAG, 1, current.attrib[VGX_ATTRIB_EDGE_FLAG]),

	/* Table 6.6, and the array extensions */
	CONTEXT_RUN(GL_VERTEX_ARRAY, VGL_ARRAYS, VGL_CAP, arrays.enabled),
	ARRAY(GL_VERTEX_ARRAY_SIZE, VGL_VERTEX, size),
	ARRAY(GL_VERTEX_ARRAY_TYPE, VGL_VERTEX, type),
	ARRAY(GL_VERTEX_ARRAY_STRIDE, VGL_VERTEX, stride),
	ARRAY(GL_VERTEX_ARRAY_COUNT_EXT, VGL_VERTEX, count),
	ARRAY(GL_NORMAL_ARRAY_TYPE, VGL_NORMAL, type),
	ARRAY(GL_NORMAL_ARRAY_STRIDE, VGL_NORMAL, stride),
	ARRAY(GL_NORMAL_ARRAY_COUNT_EXT, VGL_NORMAL, count),
	ARRAY(GL_COLOR_ARRAY_SIZE, VGL_COLOR, size),
	ARRAY(GL_COLOR_ARRAY_TYPE, VGL_COLOR, type),
	ARRAY(GL_COLOR_ARRAY_STRIDE, VGL_COLOR, stride),
	ARRAY(GL_COLOR_ARRAY_COUNT_EXT, VGL_COLOR, count),
	ARRAY(GL_INDEX_ARRAY_TYPE, VGL_INDEX, type),
	ARRAY(GL_INDEX_ARRAY_STRIDE, VGL_INDEX, stride),
	ARRAY(GL_INDEX_ARRAY_COUNT_EXT, VGL_INDEX, count),
	ARRAY(GL_TEXTURE_COORD_ARRAY_SIZE, VGL_TEXCOORD, size),
	ARRAY(GL_TEXTURE_COORD_ARRAY_TYPE, VGL_TEXCOORD, type),
	ARRAY(GL_TEXTURE_COORD_ARRAY_STRIDE, VGL_TEXCOORD, stride),
	ARRAY(GL_TEXTURE_COORD_ARRAY_COUNT_EXT, VGL_TEXCOORD, count),
	ARRAY(GL_EDGE_FLAG_ARRAY_STRIDE, VGL_EDGE_FLAG, stride),
	ARRAY(GL_EDGE_FLAG_ARRAY_COUNT_EXT, VGL_EDGE_FLAG, count),
	CONTEXT(GL_PARALLEL_ARRAYS_INTEL, VGL_CAP, arrays.parallel),
	CONTEXT(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, VGL_INT, arrays.lock_first),
	CONTEXT(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, VGL_INT, arrays.lock_count),
	CONSTANTS(GL_MAX_ELEMENTS_VERTICES_EXT, 2, INT32_MAX),

	/* Table 6.7 */
	RECORD(GL_MODELVIEW_MATRIX, VGL_FLOAT, 16, transform.modelview),
	RECORD(GL_PROJECTION_MATRIX, VGL_FLOAT, 16, transform.projection),
	RECORD(GL_TEXTURE_MATRIX, VGL_FLOAT, 16, texcoord[0].matrix),
	STATE(GL_VIEWPORT, VGL_INT, 4, viewport, GL_VIEWPORT_BIT, TRANSFORM),
	STATE(GL_DEPTH_RANGE, VGL_SCALED, 2, depth_range, GL_VIEWPORT_BIT, TRANSFORM),
	CONTEXT_RUN(GL_MODELVIEW_STACK_DEPTH, 3, VGL_INT, matrix_depth),
	STATE(GL_MATRIX_MODE, VGL_INT, 1, matrix_mode, GL_TRANSFORM_BIT, 0),
	CAP(GL_NORMALIZE, normalize, GL_TRANSFORM_BIT, TRANSFORM),
	CAPS(GL_CLIP_PLANE0, VGX_MAX_CLIP_PLANES, clip_plane, GL_TRANSFORM_BIT, TRANSFORM),

	/* Tables 6.8 and 6.9 */
	STATE(GL_FOG_COLOR, VGL_SCALED, 4, fog_color, GL_FOG_BIT, FRAGMENT),
	STATE(GL_FOG_INDEX, VGL_FLOAT, 1, fog_index, GL_FOG_BIT, 0),
	STATE(GL_FOG_DENSITY, VGL_FLOAT, 1, fog_density, GL_FOG_BIT, FRAGMENT),
	STATE(GL_FOG_START, VGL_FLOAT, 1, fog_start, GL_FOG_BIT, FRAGMENT),
	STATE(GL_FOG_END, VGL_FLOAT, 1, fog_end, GL_FOG_BIT, FRAGMENT),
	STATE(GL_FOG_MODE, VGL_INT, 1, fog_mode, GL_FOG_BIT, FRAGMENT),
	CAP(GL_FOG, fog, GL_FOG_BIT, FRAGMENT),
	STATE(GL_SHADE_MODEL, VGL_INT, 1, shade_model, GL_LIGHTING_BIT, RASTER),
	CAP(GL_LIGHTING, lighting, GL_LIGHTING_BIT, LIGHTING),
	CAP(GL_COLOR_MATERIAL, color_material, GL_LIGHTING_BIT, LIGHTING),
	STATE(GL_COLOR_MATERIAL_PARAMETER, VGL_INT, 1, color_material_mode, GL_LIGHTING_BIT, 0),
	STATE(GL_COLOR_MATERIAL_FACE, VGL_INT, 1, color_material_face, GL_LIGHTING_BIT, 0),
	STATE(GL_LIGHT_MODEL_AMBIENT, VGL_SCALED, 4, scene_ambient, GL_LIGHTING_BIT, LIGHTING),
	STATE(GL_LIGHT_MODEL_LOCAL_VIEWER, VGL_BOOL, 1, local_viewer, GL_LIGHTING_BIT, LIGHTING),
	STATE(GL_LIGHT_MODEL_TWO_SIDE, VGL_BOOL, 1, two_side, GL_LIGHTING_BIT, LIGHTING),
	CAPS(GL_LIGHT0, VGX_MAX_LIGHTS, light, GL_LIGHTING_BIT, LIGHTING),

	/* Table 6.10 */
	STATE(GL_POINT_SIZE, VGL_FLOAT, 1, point_size, GL_POINT_BIT, RASTER),
	CAP(GL_POINT_SMOOTH, point_smooth, GL_POINT_BIT, RASTER),
	STATE(GL_LINE_WIDTH, VGL_FLOAT, 1, line_width, GL_LINE_BIT, RASTER),
	CAP(GL_LINE_SMOOTH, line_smooth, GL_LINE_BIT, RASTER),
	STATE(GL_LINE_STIPPLE_PATTERN, VGL_INT, 1, line_pattern, GL_LINE_BIT, RASTER),
	STATE(GL_LINE_STIPPLE_REPEAT, VGL_INT, 1, line_repeat, GL_LINE_BIT, RASTER),
	CAP(GL_LINE_STIPPLE, line_stipple, GL_LINE_BIT, RASTER),
	CAP(GL_CULL_FACE, cull_face, GL_POLYGON_BIT, RASTER),
	STATE(GL_CULL_FACE_MODE, VGL_INT, 1, cull_face_mode, GL_POLYGON_BIT, RASTER),
	STATE(GL_FRONT_FACE, VGL_INT, 1, front_face, GL_POLYGON_BIT, RASTER),
	CAP(GL_POLYGON_SMOOTH, polygon_smooth, GL_POLYGON_BIT, RASTER),
	STATE(GL_POLYGON_MODE, VGL_INT, 2, polygon_mode, GL_POLYGON_BIT, RASTER),
	STATE(GL_POLYGON_OFFSET_FACTOR, VGL_FLOAT, 1, offset_factor, GL_POLYGON_BIT, RASTER),
	STATE(GL_POLYGON_OFFSET_UNITS, VGL_FLOAT, 1, offset_units, GL_POLYGON_BIT, RASTER),
	CAPS(GL_POLYGON_OFFSET_POINT, 2, polygon_offset, GL_POLYGON_BIT, RASTER),
	CAP(GL_POLYGON_OFFSET_FILL, polygon_offset[VGX_POLYGON_FILL], GL_POLYGON_BIT, RASTER),
	STATE(0, VGL_INT, 32, polygon_pattern, GL_POLYGON_STIPPLE_BIT, RASTER),
	CAP(GL_POLYGON_STIPPLE, polygon_stipple, GL_POLYGON_BIT, RASTER),

	/* Tables 6.11 and 6.12 */
	CAPS(GL_TEXTURE_1D, VGL_TEXTURE_TARGETS, unit[0].enabled, GL_TEXTURE_BIT, TEXTURE),
	STATE_RUN(GL_TEXTURE_BINDING_1D, VGL_TEXTURE_TARGETS, VGL_INT, 1, unit[0].binding,
		  GL_TEXTURE_BIT, TEXTURE),
	STATE(0, VGL_INT, 1, unit[0].env_mode, GL_TEXTURE_BIT, TEXTURE),
	STATE(0, VGL_SCALED, 4, unit[0].env_color, GL_TEXTURE_BIT, TEXTURE),
	CAPS(GL_TEXTURE_GEN_S, 4, unit[0].gen_enabled, GL_TEXTURE_BIT, TEXGEN),
	STATE(0, VGL_INT, 4, unit[0].gen_mode, GL_TEXTURE_BIT, TEXGEN),

	/* Table 6.13 */
	CAP(GL_SCISSOR_TEST, scissor_test, GL_SCISSOR_BIT, FRAGMENT),
	STATE(GL_SCISSOR_BOX, VGL_INT, 4, scissor, GL_SCISSOR_BIT, FRAGMENT),
	CAP(GL_ALPHA_TEST, alpha_test, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_ALPHA_TEST_FUNC, VGL_INT, 1, alpha_func, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_ALPHA_TEST_REF, VGL_SCALED, 1, alpha_ref, GL_COLOR_BUFFER_BIT, FRAGMENT),
	CAP(GL_STENCIL_TEST, stencil_test, GL_STENCIL_BUFFER_BIT, FRAGMENT),
	STATE(GL_STENCIL_FUNC, VGL_INT, 1, stencil_func, GL_STENCIL_BUFFER_BIT, FRAGMENT),
	STATE(GL_STENCIL_VALUE_MASK, VGL_INT, 1, stencil_value_mask, GL_STENCIL_BUFFER_BIT,
	      FRAGMENT),
	STATE(GL_STENCIL_REF, VGL_INT, 1, stencil_ref, GL_STENCIL_BUFFER_BIT, FRAGMENT),
	STATE_RUN(GL_STENCIL_FAIL, 3, VGL_INT, 1, stencil_op, GL_STENCIL_BUFFER_BIT, FRAGMENT),
	CAP(GL_DEPTH_TEST, depth_test, GL_DEPTH_BUFFER_BIT, FRAGMENT),
	STATE(GL_DEPTH_FUNC, VGL_INT, 1, depth_func, GL_DEPTH_BUFFER_BIT, FRAGMENT),
	CAP(GL_BLEND, blend, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_BLEND_SRC, VGL_INT, 1, blend_src, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_BLEND_DST, VGL_INT, 1, blend_dst, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_BLEND_SRC_RGB_EXT, VGL_INT, 1, blend_src, 0, 0),
	STATE(GL_BLEND_DST_RGB_EXT, VGL_INT, 1, blend_dst, 0, 0),
	STATE(GL_BLEND_SRC_ALPHA_EXT, VGL_INT, 1, blend_src_alpha, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_BLEND_DST_ALPHA_EXT, VGL_INT, 1, blend_dst_alpha, GL_COLOR_BUFFER_BIT, FRAGMENT),
	CAP(GL_DITHER, dither, GL_COLOR_BUFFER_BIT, 0),
	CAP(GL_INDEX_LOGIC_OP, index_logic_op, GL_COLOR_BUFFER_BIT, 0),
	CAP(GL_COLOR_LOGIC_OP, color_logic_op, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_LOGIC_OP_MODE, VGL_INT, 1, logic_op, GL_COLOR_BUFFER_BIT, FRAGMENT),

	/* Table 6.14 */
	STATE(GL_DRAW_BUFFER, VGL_INT, 1, draw_buffer, GL_COLOR_BUFFER_BIT, FRAMEBUFFER),
	STATE(GL_INDEX_WRITEMASK, VGL_INT, 1, index_mask, GL_COLOR_BUFFER_BIT, 0),
	STATE(GL_COLOR_WRITEMASK, VGL_BOOL, 4, color_mask, GL_COLOR_BUFFER_BIT, FRAGMENT),
	STATE(GL_DEPTH_WRITEMASK, VGL_BOOL, 1, depth_mask, GL_DEPTH_BUFFER_BIT, FRAGMENT),
	STATE(GL_STENCIL_WRITEMASK, VGL_INT, 1, stencil_mask, GL_STENCIL_BUFFER_BIT, FRAGMENT),
	STATE(GL_COLOR_CLEAR_VALUE, VGL_SCALED, 4, clear_color, GL_COLOR_BUFFER_BIT, 0),
	STATE(GL_INDEX_CLEAR_VALUE, VGL_FLOAT, 1, clear_index, GL_COLOR_BUFFER_BIT, 0),
	STATE(GL_DEPTH_CLEAR_VALUE, VGL_SCALED, 1, clear_depth, GL_DEPTH_BUFFER_BIT, 0),
	STATE(GL_STENCIL_CLEAR_VALUE, VGL_INT, 1, clear_stencil, GL_STENCIL_BUFFER_BIT, 0),
	STATE(GL_ACCUM_CLEAR_VALUE, VGL_SCALED, 4, clear_accum, GL_ACCUM_BUFFER_BIT, 0),

	/* Tables 6.15 and 6.16 */
	CONTEXT(GL_UNPACK_SWAP_BYTES, VGL_BOOL, unpack.swap_bytes),
	CONTEXT(GL_UNPACK_LSB_FIRST, VGL_BOOL, unpack.lsb_first),
	CONTEXT(GL_UNPACK_ROW_LENGTH, VGL_INT, unpack.row_length),
	CONTEXT(GL_UNPACK_SKIP_ROWS, VGL_INT, unpack.skip_rows),
	CONTEXT(GL_UNPACK_SKIP_PIXELS, VGL_INT, unpack.skip_pixels),
	CONTEXT(GL_UNPACK_ALIGNMENT, VGL_INT, unpack.alignment),
	CONTEXT(GL_PACK_SWAP_BYTES, VGL_BOOL, pack.swap_bytes),
	CONTEXT(GL_PACK_LSB_FIRST, VGL_BOOL, pack.lsb_first),
	CONTEXT(GL_PACK_ROW_LENGTH, VGL_INT, pack.row_length),
	CONTEXT(GL_PACK_SKIP_ROWS, VGL_INT, pack.skip_rows),
	CONTEXT(GL_PACK_SKIP_PIXELS, VGL_INT, pack.skip_pixels),
	CONTEXT(GL_PACK_ALIGNMENT, VGL_INT, pack.alignment),
	STATE(GL_MAP_COLOR, VGL_BOOL, 1, map_color, GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_MAP_STENCIL, VGL_BOOL, 1, map_stencil, GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_INDEX_SHIFT, VGL_INT, 1, index_shift, GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_INDEX_OFFSET, VGL_INT, 1, index_offset, GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_RED_SCALE, VGL_FLOAT, 1, pixel_scale[0], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_GREEN_SCALE, VGL_FLOAT, 1, pixel_scale[1], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_BLUE_SCALE, VGL_FLOAT, 1, pixel_scale[2], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_ALPHA_SCALE, VGL_FLOAT, 1, pixel_scale[3], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_DEPTH_SCALE, VGL_FLOAT, 1, pixel_scale[4], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_RED_BIAS, VGL_FLOAT, 1, pixel_bias[0], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_GREEN_BIAS, VGL_FLOAT, 1, pixel_bias[1], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_BLUE_BIAS, VGL_FLOAT, 1, pixel_bias[2], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_ALPHA_BIAS, VGL_FLOAT, 1, pixel_bias[3], GL_PIXEL_MODE_BIT, PIXEL),
	STATE(GL_DEPTH_BIAS, VGL_FLOAT, 1, pixel_bias[4], GL_PIXEL_MODE_BIT, PIXEL),
	STATE_RUN(GL_ZOOM_X, 2, VGL_FLOAT, 1, zoom, GL_PIXEL_MODE_BIT, PIXEL),
	CONTEXT_RUN(GL_PIXEL_MAP_I_TO_I_SIZE, VGX_PIXEL_MAPS, VGL_INT, pixel_map_size),
	STATE(GL_READ_BUFFER, VGL_INT, 1, read_buffer, GL_PIXEL_MODE_BIT, FRAMEBUFFER),

	/* Tables 6.17 and 6.18 */
	CAPS(GL_MAP1_COLOR_4, VGX_MAP_TARGETS, map[0], GL_EVAL_BIT, EVAL),
	CAPS(GL_MAP2_COLOR_4, VGX_MAP_TARGETS, map[1], GL_EVAL_BIT, EVAL),
	STATE(GL_MAP1_GRID_DOMAIN, VGL_FLOAT, 2, grid1_domain, GL_EVAL_BIT, EVAL),
	STATE(GL_MAP2_GRID_DOMAIN, VGL_FLOAT, 4, grid2_domain, GL_EVAL_BIT, EVAL),
	STATE(GL_MAP1_GRID_SEGMENTS, VGL_INT, 1, grid1_segments, GL_EVAL_BIT, EVAL),
	STATE(GL_MAP2_GRID_SEGMENTS, VGL_INT, 2, grid2_segments, GL_EVAL_BIT, EVAL),
	CAP(GL_AUTO_NORMAL, auto_normal, GL_EVAL_BIT, EVAL),
	STATE_RUN(GL_PERSPECTIVE_CORRECTION_HINT, 5, VGL_INT, 1, hint, GL_HINT_BIT, 0),

	/* Tables 6.19 to 6.21. The ranges of sizes are in get.c. */
	CONSTANT(GL_MAX_LIGHTS, VGX_MAX_LIGHTS),
	CONSTANT(GL_MAX_CLIP_PLANES, VGX_MAX_CLIP_PLANES),
	CONSTANT(GL_MAX_MODELVIEW_STACK_DEPTH, VGL_MATRIX_STACK_DEPTH),
	CONSTANT(GL_MAX_PROJECTION_STACK_DEPTH, VGL_MATRIX_STACK_DEPTH),
	CONSTANT(GL_MAX_TEXTURE_STACK_DEPTH, VGL_MATRIX_STACK_DEPTH),
	CONSTANT(GL_SUBPIXEL_BITS, VGX_SUBPIXEL_BITS),
	CONSTANT(GL_MAX_TEXTURE_SIZE, VGX_MAX_SURFACE_SIZE),
	CONSTANT(GL_MAX_PIXEL_MAP_TABLE, VGX_MAX_PIXEL_MAP),
	CONSTANT(GL_MAX_NAME_STACK_DEPTH, VGL_NAME_STACK_DEPTH),
	CONSTANT(GL_MAX_LIST_NESTING, VGL_LIST_NESTING),
	CONSTANT(GL_MAX_EVAL_ORDER, VGX_MAX_EVAL_ORDER),
	CONSTANT(GL_MAX_ATTRIB_STACK_DEPTH, VGL_ATTRIB_STACK_DEPTH),
	CONSTANT(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, VGL_ATTRIB_STACK_DEPTH),
	CONSTANT(GL_AUX_BUFFERS, 0),
	CONSTANT(GL_RGBA_MODE, GL_TRUE),
	CONSTANT(GL_INDEX_MODE, GL_FALSE),
	CONTEXT(GL_DOUBLEBUFFER, VGL_BOOL, framebuffer.draw.visual.double_buffer),
	CONSTANT(GL_STEREO, GL_FALSE),
	CONTEXT(GL_RED_BITS, VGL_INT, framebuffer.color_bits),
	CONTEXT(GL_GREEN_BITS, VGL_INT, framebuffer.color_bits),
	CONTEXT(GL_BLUE_BITS, VGL_INT, framebuffer.color_bits),
	CONTEXT(GL_ALPHA_BITS, VGL_INT, framebuffer.alpha_bits),
	CONSTANT(GL_INDEX_BITS, 0),
	CONTEXT(GL_DEPTH_BITS, VGL_INT, framebuffer.depth_bits),
	CONTEXT(GL_STENCIL_BITS, VGL_INT, framebuffer.stencil_bits),
	CONTEXT(GL_ACCUM_RED_BITS, VGL_INT, framebuffer.accum_bits),
	CONTEXT(GL_ACCUM_GREEN_BITS, VGL_INT, framebuffer.accum_bits),
	CONTEXT(GL_ACCUM_BLUE_BITS, VGL_INT, framebuffer.accum_bits),
	CONTEXT(GL_ACCUM_ALPHA_BITS, VGL_INT, framebuffer.accum_bits),

	/* Table 6.22 */
	STATE(GL_LIST_BASE, VGL_INT, 1, list_base, GL_LIST_BIT, 0),
	CONTEXT(GL_LIST_INDEX, VGL_INT, list.name),
	CONTEXT(GL_LIST_MODE, VGL_INT, list.mode),
	CONTEXT(GL_ATTRIB_STACK_DEPTH, VGL_INT, attrib_depth),
	CONTEXT(GL_CLIENT_ATTRIB_STACK_DEPTH, VGL_INT, client_depth),
	CONTEXT(GL_NAME_STACK_DEPTH, VGL_INT, feedback.names),
	CONTEXT(GL_RENDER_MODE, VGL_INT, feedback.render_mode),
	CONTEXT(GL_SELECTION_BUFFER_SIZE, VGL_INT, feedback.select.size),
	CONTEXT(GL_FEEDBACK_BUFFER_SIZE, VGL_INT, feedback.feedback.size),
	CONTEXT(GL_FEEDBACK_BUFFER_TYPE, VGL_INT, feedback.type),

	/* SGIX_datapipe */
	CONTEXT(GL_ADDRESS_SPACE, VGL_INT, pipe.space),
	CONTEXT(GL_ADDRESS_CLASSES, VGL_INT, pipe.classes),
	CONSTANT(GL_DATAPIPE_MAX, VGL_HEADS),
	CONSTANT(GL_MEMORY, GL_GEOMETRY_BIT | GL_IMAGE_BIT),
	CONSTANTS(GL_DATAPIPE_0, VGL_HEADS, GL_GEOMETRY_BIT | GL_IMAGE_BIT),
};

/* An open-addressed hash table with an entry for each pname. */
#define SLOT_BITS 9
static struct vgl_variable by_pname[1 << SLOT_BITS];

static size_t variable_size(const struct vgl_variable *variable)
{
	bool is_bool = variable->kind == VGL_CAP || variable->kind == VGL_BOOL;

	return variable->count * (is_bool ? sizeof(bool) : sizeof(GLint));
}

static struct vgl_variable *slot_of(GLenum pname)
{
	uint32_t slot = pname * 0x9e3779b1 >> (32 - SLOT_BITS);

	while (by_pname[slot].pname && by_pname[slot].pname != pname)
		slot = (slot + 1) % ARRAY_SIZE(by_pname);
	return &by_pname[slot];
}

void vgl_index_variables(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		struct vgl_variable variable = variables[i];

		for (unsigned int n = 0; variable.pname && n < variable.pnames; n++) {
			*slot_of(variable.pname) = variable;
			variable.pname++;
			if (variable.home != VGL_CONSTANT)
				variable.offset += variable_size(&variable);
		}
	}
}

const struct vgl_variable *vgl_variable(GLenum pname)
{
	const struct vgl_variable *variable = slot_of(pname);

	return variable->pname ? variable : NULL;
}

/* Returns whether that changed it. */
static bool copy_variable(void *dst, const void *src, const struct vgl_variable *variable)
{
	size_t end = variable->offset + variable->pnames * variable_size(variable);
	const uint8_t *from = src;
	uint8_t *to = dst;

	for (size_t at = variable->offset; at < end; at++) {
		if (to[at] != from[at]) {
			vgl_copy(to + at, from + at, end - at);
			return true;
		}
	}
	return false;
}

uint32_t vgl_copy_groups(struct vgl_state *dst, const struct vgl_state *src, GLbitfield groups)
{
	uint32_t dirty = 0;

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const struct vgl_variable *variable = &variables[i];

		if (variable->groups & groups && copy_variable(dst, src, variable))
			dirty |= variable->dirty;
	}
	return dirty;
}
