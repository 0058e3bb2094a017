/* SPDX-License-Identifier: MIT */
/*
 * The GL state that the library keeps, in GL's own tokens. What the device can
 * change, with the lights and the texgen planes, is in the context record alone.
 */
#ifndef VGL_CONTEXT_MODES_H
#define VGL_CONTEXT_MODES_H

#include "base/values.h"

#define VGL_MATRIX_STACK_DEPTH	32
#define VGL_ATTRIB_STACK_DEPTH	16
#define VGL_NAME_STACK_DEPTH	64
#define VGL_LIST_NESTING	64

/* Arrays by texture target are indexed by its dimensions less one. */
#define VGL_TEXTURE_TARGETS	2

/* The parts of the context record that vgl_validate() has to derive again. */
#define VGL_DIRTY_TRANSFORM	0x01
#define VGL_DIRTY_LIGHTING	0x02
#define VGL_DIRTY_TEXGEN	0x04
#define VGL_DIRTY_EVAL		0x08
#define VGL_DIRTY_RASTER	0x10
#define VGL_DIRTY_FRAGMENT	0x20
#define VGL_DIRTY_PIXEL		0x40
#define VGL_DIRTY_TEXTURE	0x80
#define VGL_DIRTY_FRAMEBUFFER	0x100
#define VGL_DIRTY_ALL		0x1ff

struct vgl_unit {
	bool enabled[VGL_TEXTURE_TARGETS];
	GLuint binding[VGL_TEXTURE_TARGETS];
	bool gen_enabled[4];
	GLenum gen_mode[4];
	GLenum env_mode;
	float env_color[4];
};

/* What PushAttrib can save. */
struct vgl_state {
	GLint viewport[4];
	float depth_range[2];
	GLenum matrix_mode;
	bool normalize;
	bool clip_plane[VGX_MAX_CLIP_PLANES];

	bool lighting;
	bool light[VGX_MAX_LIGHTS];
	bool local_viewer;
	bool two_side;
	bool color_material;
	GLenum color_material_face;
	GLenum color_material_mode;
	float scene_ambient[4];
	GLenum shade_model;

	bool point_smooth;
	bool line_smooth;
	bool line_stipple;
	bool polygon_smooth;
	bool polygon_stipple;
	bool cull_face;
	bool polygon_offset[3];		/* by enum vgx_polygon_mode */
	float point_size;
	float line_width;
	GLint line_pattern;
	GLint line_repeat;
	GLenum cull_face_mode;
	GLenum front_face;
	GLenum polygon_mode[2];
	float offset_factor;
	float offset_units;
	uint32_t polygon_pattern[32];

	struct vgl_unit unit[VGX_MAX_TEXTURE_UNITS];

	bool fog;
	GLenum fog_mode;
	float fog_color[4];
	float fog_index;
	float fog_density;
	float fog_start;
	float fog_end;

	bool scissor_test;
	bool alpha_test;
	bool stencil_test;
	bool depth_test;
	bool blend;
	bool dither;
	bool index_logic_op;
	bool color_logic_op;
	GLint scissor[4];
	GLenum alpha_func;
	float alpha_ref;
	GLenum stencil_func;
	GLint stencil_ref;
	GLuint stencil_value_mask;
	GLenum stencil_op[3];
	GLenum depth_func;
	GLenum blend_src;
	GLenum blend_dst;
	GLenum blend_src_alpha;
	GLenum blend_dst_alpha;
	GLenum logic_op;

	GLenum draw_buffer;
	GLenum read_buffer;
	bool color_mask[4];
	bool depth_mask;
	GLuint index_mask;
	GLuint stencil_mask;
	float clear_color[4];
	float clear_accum[4];
	float clear_index;
	float clear_depth;
	GLint clear_stencil;

	bool map_color;
	bool map_stencil;
	GLint index_shift;
	GLint index_offset;
	float pixel_scale[5];
	float pixel_bias[5];
	float zoom[2];

	bool auto_normal;
	bool map[2][VGX_MAP_TARGETS];
	GLint grid1_segments;
	GLint grid2_segments[2];
	float grid1_domain[2];
	float grid2_domain[4];

	GLenum hint[GL_FOG_HINT - GL_PERSPECTIVE_CORRECTION_HINT + 1];
	GLuint list_base;
};

struct vgl_pixel_store {
	bool swap_bytes;
	bool lsb_first;
	GLint row_length;
	GLint skip_rows;
	GLint skip_pixels;
	GLint alignment;
};

#endif
