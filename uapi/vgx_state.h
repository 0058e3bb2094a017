/* SPDX-License-Identifier: MIT */
/*
 * The context record: all the state of one rendering context. It lives in
 * guest memory, and VGX_OP_CONTEXT names it. The device loads it then, changes
 * its copy as packets say, and stores it when the job ends without a fault.
 *
 * Fields mean what OpenGL 1.1 says of the state with the same name. Enumerants
 * keep the order of their GL tokens. A field is checked when a packet first
 * needs it, and a bad one is VGX_FAULT_STATE. Reserved fields and bits are
 * written as zero, which will always mean today's behaviour. A record of zeros
 * is valid, but it is not GL's initial state.
 *
 * The device itself changes the fields marked "live", so the record is the
 * only true copy of them.
 */
#ifndef VGX_STATE_H
#define VGX_STATE_H

#include "vgx_programs.h"

#define VGX_STATE_SIZE			0x4000

/* Slots are what the record has room for. Maxima are what this version uses. */
#define VGX_TEXTURE_UNIT_SLOTS		8
#define VGX_MAX_TEXTURE_UNITS		1
#define VGX_ATTRIB_SLOTS		16
#define VGX_CLIP_PLANE_SLOTS		8
#define VGX_MAX_CLIP_PLANES		6
#define VGX_MAX_LIGHTS			8
#define VGX_LEVEL_SLOTS			16
#define VGX_MAX_LEVELS			13
#define VGX_MAX_DRAW_BUFFERS		4
#define VGX_MAX_SURFACE_SIZE		4096	/* without a texture's border */
#define VGX_MAX_POINT_SIZE		64	/* and line width; larger is clamped */
#define VGX_MAX_EVAL_ORDER		30
#define VGX_MAX_PIXEL_MAP		256
#define VGX_SUBPIXEL_BITS		8

/*
 * A surface is a render target or one level of a texture, border included. It
 * starts on a page and is made of tiles of 32x32 32-bit pixels, one page each.
 * Tiles, and the pixels in a tile, run left to right and then bottom to top.
 *
 *   colour, texture	red in bits 7:0, then green, blue and alpha
 *   depth and stencil	depth in bits 31:8, stencil in bits 7:0
 *   accumulation	two surfaces of signed 16-bit pairs, 32767 being 1.0:
 *			red (low) and green, then blue (low) and alpha
 *
 * A texel holds what glGetTexImage returns for the base format, except that
 * luminance is repeated in green and blue, and intensity in all four.
 *
 * With VGX_FEATURE_SMALL_SURFACES a texture level, or a vgx_surface_at, may
 * start at column x of a tile if x + width <= 32, and at row y if y + height <=
 * 32. Along the other axis it may be long, and has that offset in each page. The
 * device touches no pixel outside it, so other surfaces can share its pages.
 */
#define VGX_TILE_SHIFT			5
#define VGX_TILE_SIZE			32

static inline __u32 vgx_tiles(__u32 pixels)
{
	return (pixels + VGX_TILE_SIZE - 1) >> VGX_TILE_SHIFT;
}

static inline __u64 vgx_surface_bytes(__u32 width, __u32 height)
{
	return (__u64)vgx_tiles(width) * vgx_tiles(height) * VGX_TILE_SIZE * VGX_TILE_SIZE * 4;
}

/* Bytes from the start of a tile to one of its pixels. */
static inline __u32 vgx_tile_offset(__u32 x, __u32 y)
{
	return (y * VGX_TILE_SIZE + x) * 4;
}

enum vgx_type {
	VGX_TYPE_BYTE,
	VGX_TYPE_UBYTE,
	VGX_TYPE_SHORT,
	VGX_TYPE_USHORT,
	VGX_TYPE_INT,
	VGX_TYPE_UINT,
	VGX_TYPE_FLOAT,
	VGX_TYPE_DOUBLE,
	VGX_TYPE_BITMAP,	/* from here on, images only */
	/* VGX_FEATURE_PACKED_PIXELS: a whole pixel in one value, as in OpenGL 1.2. */
	VGX_TYPE_UBYTE_3_3_2,
	VGX_TYPE_USHORT_4_4_4_4,
	VGX_TYPE_USHORT_5_5_5_1,
	VGX_TYPE_UINT_8_8_8_8,
	VGX_TYPE_UINT_10_10_10_2,
	VGX_TYPE_UBYTE_2_3_3_REV,
	VGX_TYPE_USHORT_5_6_5,
	VGX_TYPE_USHORT_5_6_5_REV,
	VGX_TYPE_USHORT_4_4_4_4_REV,
	VGX_TYPE_USHORT_1_5_5_5_REV,
	VGX_TYPE_UINT_8_8_8_8_REV,
	VGX_TYPE_UINT_2_10_10_10_REV,
};

/* Bytes in one value of a type up to VGX_TYPE_DOUBLE. */
static inline __u32 vgx_type_size(__u32 type)
{
	return type == VGX_TYPE_DOUBLE ? 8 : type == VGX_TYPE_FLOAT ? 4 : 1U << (type >> 1);
}

/* Bytes in one pixel of a packed type, or zero for any other type. */
static inline __u32 vgx_packed_bytes(__u32 type)
{
	switch (type) {
	case VGX_TYPE_UBYTE_3_3_2:
	case VGX_TYPE_UBYTE_2_3_3_REV:
		return 1;
	case VGX_TYPE_USHORT_4_4_4_4:
	case VGX_TYPE_USHORT_5_5_5_1:
	case VGX_TYPE_USHORT_5_6_5:
	case VGX_TYPE_USHORT_5_6_5_REV:
	case VGX_TYPE_USHORT_4_4_4_4_REV:
	case VGX_TYPE_USHORT_1_5_5_5_REV:
		return 2;
	case VGX_TYPE_UINT_8_8_8_8:
	case VGX_TYPE_UINT_10_10_10_2:
	case VGX_TYPE_UINT_8_8_8_8_REV:
	case VGX_TYPE_UINT_2_10_10_10_REV:
		return 4;
	default:
		return 0;
	}
}

/* Its components, which the image's format must match, or zero likewise. */
static inline __u32 vgx_packed_components(__u32 type)
{
	if (vgx_packed_bytes(type) == 1 || type == VGX_TYPE_USHORT_5_6_5 ||
	    type == VGX_TYPE_USHORT_5_6_5_REV)
		return 3;
	return vgx_packed_bytes(type) ? 4 : 0;
}

enum vgx_attrib {
	VGX_ATTRIB_POSITION,
	VGX_ATTRIB_NORMAL,
	VGX_ATTRIB_COLOR,
	VGX_ATTRIB_INDEX,
	VGX_ATTRIB_EDGE_FLAG,
	VGX_ATTRIB_TEXCOORD0 = 8,	/* and one more for each further unit */
};

/*
 * The format of an attribute value: a type, 1 to 4 components, and whether
 * integers are scaled by table 2.6. Missing components are (0, 0, 0, 1).
 */
#define VGX_FORMAT_NORMALIZED		0x20
#define VGX_FORMAT_MASK			0x3f
#define VGX_FORMAT(type, size)		((type) | ((size) - 1) << 3)
#define VGX_FORMAT_TYPE(format)		((format) & 7)
#define VGX_FORMAT_SIZE(format)		(((format) >> 3 & 3) + 1)

/**
 * struct vgx_array - Where the elements of one attribute lie
 * @address: Of each component of element @first. Any alignment.
 * @limit: Bytes that may be read from each address on.
 * @stride: Bytes from one element to the next. Zero repeats one element.
 * @first: The lowest element.
 * @format: VGX_FORMAT().
 * @conversion: An enum vgx_conversion. It counts only in a draw with programs.
 * @divisor: Likewise. If it is not zero, so many instances share an element.
 * @packed: For VGX_CONVERSION_PACKED, a VGX_TEXEL_FORMAT() of four bytes. Its
 *	integers become floats.
 *
 * Every component that @format names reads as zero in an element below @first
 * or past @limit, and no memory is touched for it.
 */
struct vgx_array {
	__u64 address[4];
	__u64 limit;
	__u32 stride;
	__u32 first;
	__u32 format;
	__u32 conversion;
	__u32 divisor;
	__u32 packed;
};

struct vgx_array_state {
	__u32 enables;			/* a bit for each enum vgx_attrib */
	__u32 reserved[15];
	struct vgx_array array[VGX_ATTRIB_SLOTS];
};

#define VGX_TRANSFORM_NORMALIZE		0x1

/* Matrices are column-major. Planes are in eye coordinates. */
struct vgx_transform_state {
	float modelview[16];				/* live */
	float projection[16];				/* live */
	float clip_plane[VGX_CLIP_PLANE_SLOTS][4];	/* live */
	__u32 flags;
	__u32 clip_enables;
	__s32 viewport[4];		/* x, y; width, height up to VGX_MAX_SURFACE_SIZE */
	float depth_range[2];
	__u32 reserved[56];
};

struct vgx_light {
	float ambient[4];
	float diffuse[4];
	float specular[4];
	float position[4];		/* live */
	float spot_direction[4];	/* live; the fourth is unused */
	float spot_exponent;
	float spot_cutoff;
	float attenuation[3];		/* constant, linear, quadratic */
	__u32 reserved[7];
};

enum vgx_material_color {
	VGX_MATERIAL_AMBIENT,
	VGX_MATERIAL_DIFFUSE,
	VGX_MATERIAL_SPECULAR,
	VGX_MATERIAL_EMISSION,
};

struct vgx_material {
	float color[4][4];		/* by enum vgx_material_color */
	float shininess;
	float indexes[3];		/* kept, and not used */
	__u32 reserved[12];
};

#define VGX_LIGHTING_ENABLE		0x1
#define VGX_LIGHTING_LOCAL_VIEWER	0x2
#define VGX_LIGHTING_TWO_SIDE		0x4

struct vgx_lighting_state {
	__u32 flags;
	__u32 light_enables;
	/*
	 * Bit 4 * face + enum vgx_material_color, the front being face 0. These
	 * colours follow the current colour, whatever is written to them.
	 */
	__u32 color_material;
	__u32 reserved0;
	float ambient[4];
	__u32 reserved1[56];
	struct vgx_material material[2];	/* live */
	struct vgx_light light[VGX_MAX_LIGHTS];
};

enum vgx_texgen_mode {
	VGX_TEXGEN_EYE_LINEAR,
	VGX_TEXGEN_OBJECT_LINEAR,
	VGX_TEXGEN_SPHERE_MAP,
};

/* The per-vertex half of a texture unit. */
struct vgx_texcoord_state {
	float matrix[16];		/* live */
	float object_plane[4][4];
	float eye_plane[4][4];		/* live */
	__u32 gen_mode[4];
	__u32 gen_enables;		/* s, t, r, q from bit 0 */
	__u32 reserved[11];
};

struct vgx_raster_pos {
	float window[4];		/* window x, y, z and clip w */
	float color[4];
	float distance;
	float index;
	__u32 valid;
	__u32 reserved[21];
	float texcoord[VGX_TEXTURE_UNIT_SLOTS][4];
};

/* All live. An edge flag is true unless its first component is zero. */
struct vgx_current_state {
	float attrib[VGX_ATTRIB_SLOTS][4];
	struct vgx_raster_pos raster;
};

enum vgx_map_target {
	VGX_MAP_COLOR_4,
	VGX_MAP_INDEX,
	VGX_MAP_NORMAL,
	VGX_MAP_TEXTURE_COORD_1,
	VGX_MAP_TEXTURE_COORD_2,
	VGX_MAP_TEXTURE_COORD_3,
	VGX_MAP_TEXTURE_COORD_4,
	VGX_MAP_VERTEX_3,
	VGX_MAP_VERTEX_4,
	VGX_MAP_TARGETS,
};

/* Control points are packed floats, and v varies fastest. Map1 has no v. */
struct vgx_map {
	__u64 address;
	__u32 order[2];
	float domain[2][2];		/* u1, u2; v1, v2 */
};

struct vgx_grid {
	__s32 segments;
	float from;
	float to;
};

#define VGX_EVAL_AUTO_NORMAL		0x1

struct vgx_eval_state {
	__u32 flags;
	__u32 enables[2];		/* Map1, Map2: a bit for each target */
	struct vgx_grid grid1;
	struct vgx_grid grid2[2];
	struct vgx_map map[2][VGX_MAP_TARGETS];
	__u32 reserved[100];
};

enum vgx_render_mode {
	VGX_RENDER,
	VGX_FEEDBACK,
	VGX_SELECT,
};

enum vgx_feedback_type {
	VGX_FEEDBACK_2D,
	VGX_FEEDBACK_3D,
	VGX_FEEDBACK_3D_COLOR,
	VGX_FEEDBACK_3D_COLOR_TEXTURE,
	VGX_FEEDBACK_4D_COLOR_TEXTURE,
};

/* Feedback and selection write what chapter 5 says, GL's tokens included. */
struct vgx_feedback_state {
	__u32 render_mode;
	__u32 type;
	__u64 address;
	__u32 capacity;			/* in 32-bit values */
	__u32 count;			/* live: values produced; stops at capacity + 1 */
	__u32 hit_records;		/* live */
	__u32 hit;			/* live */
	float hit_depth[2];		/* live: least, greatest */
	__u32 reserved[22];
};

enum vgx_polygon_mode {
	VGX_POLYGON_POINT,
	VGX_POLYGON_LINE,
	VGX_POLYGON_FILL,
};

#define VGX_RASTER_FLAT			0x001
#define VGX_RASTER_FRONT_CW		0x002
#define VGX_RASTER_CULL_FRONT		0x004
#define VGX_RASTER_CULL_BACK		0x008
#define VGX_RASTER_OFFSET_POINT		0x010	/* shifted left by a polygon mode */
#define VGX_RASTER_OFFSET_LINE		0x020
#define VGX_RASTER_OFFSET_FILL		0x040
#define VGX_RASTER_POINT_SMOOTH		0x080
#define VGX_RASTER_LINE_SMOOTH		0x100
#define VGX_RASTER_POLYGON_SMOOTH	0x200
#define VGX_RASTER_LINE_STIPPLE		0x400
#define VGX_RASTER_POLYGON_STIPPLE	0x800

struct vgx_raster_state {
	__u32 flags;
	__u32 polygon_mode[2];		/* front, back */
	float offset_factor;
	float offset_units;
	float point_size;
	float line_width;
	__u32 line_stipple;
	__u32 line_repeat;		/* clamped to 1..256 */
	__u32 reserved[23];
	__u32 polygon_stipple[32];	/* bit x of word y */
};

enum vgx_compare {
	VGX_NEVER,
	VGX_LESS,
	VGX_EQUAL,
	VGX_LEQUAL,
	VGX_GREATER,
	VGX_NOTEQUAL,
	VGX_GEQUAL,
	VGX_ALWAYS,
};

enum vgx_stencil_op {
	VGX_STENCIL_KEEP,
	VGX_STENCIL_REPLACE,
	VGX_STENCIL_INCR,
	VGX_STENCIL_DECR,
	VGX_STENCIL_ZERO,
	VGX_STENCIL_INVERT,
};

enum vgx_blend_factor {
	VGX_BLEND_ZERO,
	VGX_BLEND_ONE,
	VGX_BLEND_SRC_COLOR,
	VGX_BLEND_ONE_MINUS_SRC_COLOR,
	VGX_BLEND_SRC_ALPHA,
	VGX_BLEND_ONE_MINUS_SRC_ALPHA,
	VGX_BLEND_DST_ALPHA,
	VGX_BLEND_ONE_MINUS_DST_ALPHA,
	VGX_BLEND_DST_COLOR,
	VGX_BLEND_ONE_MINUS_DST_COLOR,
	VGX_BLEND_SRC_ALPHA_SATURATE,
};

enum vgx_fog_mode {
	VGX_FOG_EXP,
	VGX_FOG_EXP2,
	VGX_FOG_LINEAR,
};

#define VGX_FRAGMENT_FOG		0x01
#define VGX_FRAGMENT_SCISSOR		0x02
#define VGX_FRAGMENT_ALPHA_TEST		0x04
#define VGX_FRAGMENT_STENCIL_TEST	0x08
#define VGX_FRAGMENT_DEPTH_TEST		0x10
#define VGX_FRAGMENT_BLEND		0x20
#define VGX_FRAGMENT_LOGIC_OP		0x40
#define VGX_FRAGMENT_DEPTH_WRITE	0x80
#define VGX_FRAGMENT_BLEND_SEPARATE	0x100	/* needs VGX_FEATURE_BLEND_SEPARATE */

struct vgx_fragment_state {
	__u32 flags;
	__u32 fog_mode;
	float fog_density;
	float fog_start;
	float fog_end;
	float fog_color[4];
	__s32 scissor[4];		/* x, y, width, height */
	__u32 alpha_func;
	float alpha_ref;
	__u32 stencil_func;
	__u32 stencil_ref;		/* of these three, the low 8 bits count */
	__u32 stencil_value_mask;
	__u32 stencil_write_mask;
	__u32 stencil_op[3];		/* fail, depth fail, depth pass */
	__u32 depth_func;
	__u32 blend_src;		/* any factor may stand on either side */
	__u32 blend_dst;
	__u32 logic_op;			/* the GL token less GL_CLEAR */
	__u32 color_mask;		/* red, green, blue, alpha from bit 0 */
	__u32 blend_src_alpha;		/* these two count only with BLEND_SEPARATE */
	__u32 blend_dst_alpha;
	__u32 reserved[35];
};

/* Without ALPHA, alpha reads as 1. Without DEPTH or STENCIL, the test passes. */
#define VGX_TARGET_ALPHA		0x1
#define VGX_TARGET_DEPTH		0x2
#define VGX_TARGET_STENCIL		0x4

/* Surfaces of one size. An address of zero means that there is none. */
struct vgx_target {
	__u32 width;
	__u32 height;
	__u32 flags;
	__u32 reserved0;
	__u64 color[VGX_MAX_DRAW_BUFFERS];
	__u64 depth_stencil;
	__u64 accum[2];
	__u32 reserved1[14];
};

struct vgx_framebuffer_state {
	struct vgx_target draw;		/* every colour surface is drawn to */
	struct vgx_target read;		/* color[0] is the read buffer */
};

enum vgx_texture_target {
	VGX_TEXTURE_OFF,		/* disabled or incomplete */
	VGX_TEXTURE_1D,			/* its surfaces are one pixel high */
	VGX_TEXTURE_2D,
};

enum vgx_base_format {
	VGX_BASE_ALPHA,
	VGX_BASE_RGB,
	VGX_BASE_RGBA,
	VGX_BASE_LUMINANCE,
	VGX_BASE_LUMINANCE_ALPHA,
	VGX_BASE_INTENSITY,
};

enum vgx_filter {
	VGX_NEAREST,
	VGX_LINEAR,
	VGX_NEAREST_MIPMAP_NEAREST,
	VGX_LINEAR_MIPMAP_NEAREST,
	VGX_NEAREST_MIPMAP_LINEAR,
	VGX_LINEAR_MIPMAP_LINEAR,
};

enum vgx_wrap {
	VGX_WRAP_CLAMP,
	VGX_WRAP_REPEAT,
	VGX_WRAP_CLAMP_TO_EDGE,
};

enum vgx_env_mode {
	VGX_ENV_MODULATE,
	VGX_ENV_DECAL,
	VGX_ENV_BLEND,
	VGX_ENV_REPLACE,
};

/* The per-fragment half of a texture unit. */
struct vgx_texture_state {
	__u32 target;
	__u32 base_format;
	__u32 size_log2[3];		/* of level 0, without the border */
	__u32 border;			/* 0 or 1 */
	__u32 min_filter;
	__u32 mag_filter;
	__u32 wrap[3];
	__u32 env_mode;
	float border_color[4];
	float env_color[4];
	__u32 reserved[44];
	__u64 level[VGX_LEVEL_SLOTS];	/* all down to 1x1 if min_filter needs them */
};

enum vgx_pixel_map {
	VGX_PIXEL_MAP_I_TO_I,
	VGX_PIXEL_MAP_S_TO_S,
	VGX_PIXEL_MAP_I_TO_R,
	VGX_PIXEL_MAP_I_TO_G,
	VGX_PIXEL_MAP_I_TO_B,
	VGX_PIXEL_MAP_I_TO_A,
	VGX_PIXEL_MAP_R_TO_R,
	VGX_PIXEL_MAP_G_TO_G,
	VGX_PIXEL_MAP_B_TO_B,
	VGX_PIXEL_MAP_A_TO_A,
	VGX_PIXEL_MAPS,
};

#define VGX_PIXEL_MAP_COLOR		0x1
#define VGX_PIXEL_MAP_STENCIL		0x2

struct vgx_pixel_state {
	__u32 flags;
	__s32 index_shift;
	__s32 index_offset;
	float scale[5];			/* red, green, blue, alpha, depth */
	float bias[5];
	float zoom[2];
	__u32 reserved0;
	__u64 maps;			/* address of float[VGX_PIXEL_MAPS][VGX_MAX_PIXEL_MAP] */
	__u32 map_size[VGX_PIXEL_MAPS];	/* zero stands for one entry of 0.0 */
	__u32 reserved1[36];
};

/* A transformed vertex of a primitive that is still open. */
struct vgx_saved_vertex {
	float clip[4];
	float eye[4];
	float color[2][4];
	float edge_flag;
	__u32 reserved[15];
	float texcoord[VGX_TEXTURE_UNIT_SLOTS][4];
};

/*
 * Where drawing goes on after a pause among the pixels of some vertices. The job
 * sends those vertices again, and drops what they make before this place.
 * Documentation/raster.rst says what counts as a primitive here.
 */
struct vgx_resume_point {
	__u32 primitive;		/* counted from one; zero if nothing is to be dropped */
	__u32 row;			/* the lowest window y that it has yet to draw */
};

/* All live. It lets a primitive span packets and jobs. Start it as zeros. */
struct vgx_assembly_state {
	__u32 open;
	__u32 mode;
	__u32 count;			/* vertices so far; large counts keep only their phase */
	__u32 stipple_counter;
	struct vgx_resume_point resume;	/* VGX_OP_CONTEXT zeroes it */
	__u32 reserved[58];
	struct vgx_saved_vertex first;
	struct vgx_saved_vertex last[3];	/* the newest is last[2] */
};

struct vgx_state {
	struct vgx_array_state arrays;
	struct vgx_current_state current;
	struct vgx_transform_state transform;
	struct vgx_lighting_state lighting;
	struct vgx_texcoord_state texcoord[VGX_TEXTURE_UNIT_SLOTS];
	struct vgx_eval_state eval;
	struct vgx_feedback_state feedback;
	struct vgx_raster_state raster;
	struct vgx_fragment_state fragment;
	struct vgx_framebuffer_state framebuffer;
	struct vgx_texture_state texture[VGX_TEXTURE_UNIT_SLOTS];
	struct vgx_pixel_state pixel;
	struct vgx_assembly_state assembly;	/* no packet writes it directly */
	/* The device touches this part only in a job that has a packet for it. */
	struct vgx_program_state programs;
};

#endif
