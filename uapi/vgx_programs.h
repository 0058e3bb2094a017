/* SPDX-License-Identifier: MIT */
/*
 * The part of the context record that VGX_FEATURE_PROGRAMS adds. The rules of
 * vgx_state.h hold. A draw with programs also obeys these parts of the rest:
 *
 *   arrays, current.attrib	all sixteen, with no special meaning
 *   raster			all but VGX_RASTER_FLAT, for which there are links
 *   fragment			the scissor, stencil and depth tests, and the logic op
 *
 * A program, a table of textures or a buffer is read at the first draw after
 * its address is set, after a packet that writes memory, or after a pause.
 */
#ifndef VGX_PROGRAMS_H
#define VGX_PROGRAMS_H

#include "vgx_images.h"
#include "vgx_isa.h"

#define VGX_STAGE_SLOTS			3
#define VGX_CLIP_DISTANCES		8
#define VGX_MAX_SPRITE_SIZE		1024	/* of a point; larger is clamped */

/* What is done to an attribute's components after the fetch. */
enum vgx_conversion {
	VGX_CONVERSION_NONE,
	VGX_CONVERSION_FIXED,		/* INT, with 16 bits of fraction */
	VGX_CONVERSION_HALF,		/* USHORT, which holds a 16-bit float */
	VGX_CONVERSION_SNORM,		/* BYTE, SHORT or INT, as VGX_NUMBER_SNORM */
	VGX_CONVERSION_INTEGER,		/* 8 or 16 bits, or all 32 as FLOAT; w defaults to 1 */
	VGX_CONVERSION_PACKED,		/* one FLOAT, whose bits are a texel */
};

/* Words past @size read as zero. */
struct vgx_buffer {
	__u64 address;
	__u32 size;			/* up to VGX_MAX_BUFFER_SIZE */
	__u32 reserved;
};

struct vgx_stage_state {
	__u64 program;			/* address of a struct vgx_program; 0 for no geometry */
	__u32 reserved0[14];
	__u64 textures;			/* address of a table of struct vgx_texture */
	__u32 texture_count;		/* further ones are VGX_VIEW_NONE */
	__u32 reserved1[13];
	struct vgx_buffer buffer[VGX_MAX_BUFFERS];
};

/* Of pixel centres on a level edge, those at its high-y end are inside. */
#define VGX_WINDOW_HIGH_EDGE		0x01
/* The first vertex of a line or a triangle gives the flat values, and not the last. */
#define VGX_WINDOW_FIRST_PROVOKES	0x02
/* VGX_OUTPUT_POINT_SIZE counts, and not raster.point_size. */
#define VGX_WINDOW_POINT_SIZE		0x04
/* Points are squares of their exact size, and obey the links' @sprite. */
#define VGX_WINDOW_SPRITES		0x08
/* Multisampled targets are covered at their samples. Nothing is smoothed then. */
#define VGX_WINDOW_MULTISAMPLE		0x10
/* There are no near and far planes, and depth is clamped to the window's range. */
#define VGX_WINDOW_DEPTH_CLAMP		0x20
/* VGX_OUTPUT_LAYER of the provoking vertex counts, and not layer 0. */
#define VGX_WINDOW_LAYER		0x40
/* Primitives end after the capture. */
#define VGX_WINDOW_DISCARD		0x80

/* Window coordinates are normalised device coordinates times @scale, plus @offset. */
struct vgx_window_state {
	__u32 flags;
	__u32 clip_enables;		/* a bit for each VGX_OUTPUT_DISTANCE */
	float scale[3];
	float offset[3];
	__u32 reserved[24];
};

/* Below these are the numbers of the varyings that reach the window. A missing one is zero. */
enum vgx_link_source {
	VGX_LINK_ZERO = VGX_MAX_VARYINGS,
	VGX_LINK_ONE,
	VGX_LINK_SPRITE_X,		/* from 0 to 1 across a sprite, and otherwise zero */
	VGX_LINK_SPRITE_Y,
	VGX_LINK_SPRITE_Y_DOWN,		/* one minus that */
	VGX_LINK_PRIMITIVE,		/* VGX_SYSTEM_PRIMITIVE, of the draw itself */
};

#define VGX_LINK_FLAT			0x1
#define VGX_LINK_LINEAR			0x2	/* it is clipped as if without perspective */

/* Where one varying of the fragment program comes from, as enum vgx_link_source. */
struct vgx_link {
	__u8 front;			/* also for lines, and points that are no sprites */
	__u8 back;
	__u8 sprite;
	__u8 flags;
};

/* These go on from enum vgx_stencil_op, for draws with programs. */
#define VGX_STENCIL_INCR_WRAP		6
#define VGX_STENCIL_DECR_WRAP		7

struct vgx_stencil_face {
	__u32 func;
	__u32 ref;
	__u32 value_mask;
	__u32 write_mask;
	__u32 op[3];
};

/* These go on from enum vgx_blend_factor. An odd one is one minus the one before. */
#define VGX_BLEND_CONSTANT_COLOR		12
#define VGX_BLEND_ONE_MINUS_CONSTANT_COLOR	13
#define VGX_BLEND_CONSTANT_ALPHA		14
#define VGX_BLEND_ONE_MINUS_CONSTANT_ALPHA	15
/* The second source is the colour that the program gives for target 1. */
#define VGX_BLEND_SRC1_COLOR			16
#define VGX_BLEND_ONE_MINUS_SRC1_COLOR		17
#define VGX_BLEND_SRC1_ALPHA			18
#define VGX_BLEND_ONE_MINUS_SRC1_ALPHA		19

enum vgx_blend_equation {
	VGX_EQUATION_ADD,
	VGX_EQUATION_SUBTRACT,
	VGX_EQUATION_REVERSE_SUBTRACT,
	VGX_EQUATION_MIN,
	VGX_EQUATION_MAX,
};

/* Each pair is for colour, then for alpha. */
struct vgx_blend {
	__u8 enable;
	__u8 mask;			/* red, green, blue, alpha from bit 0 */
	__u8 equation[2];
	__u8 src[2];
	__u8 dst[2];
};

/*
 * An address of zero means that there is none. A texel has 1, 2, 4, 8 or 16
 * bytes, and the address and the pitches are multiples of four texels. The device
 * may rewrite what lies beside a fragment, up to such a multiple.
 */
struct vgx_render_target {
	struct vgx_plane plane;
	struct vgx_blend blend;		/* not for depth and stencil; integers have only a mask */
	__u32 layer_pitch;
	__u32 reserved[9];
};

#define VGX_TARGETS_DEPTH		0x1
#define VGX_TARGETS_STENCIL		0x2
/* @back is for polygons that face away. Otherwise all use fragment.stencil_*. */
#define VGX_TARGETS_TWO_SIDED		0x4
/* Samples that pass the depth test are counted. */
#define VGX_TARGETS_COUNT		0x8
#define VGX_TARGETS_MULTISAMPLED	0x10
/* These two count only with VGX_WINDOW_MULTISAMPLE, as @samples_off does. */
#define VGX_TARGETS_ALPHA_TO_COVERAGE	0x20
#define VGX_TARGETS_ALPHA_TO_ONE	0x40

struct vgx_output_state {
	__u32 flags;
	__u32 width;			/* both up to VGX_MAX_IMAGE_SIDE */
	__u32 height;
	float blend_color[4];
	struct vgx_stencil_face back;
	__u32 last_layer;		/* with their samples, up to VGX_MAX_IMAGE_DEPTH layers */
	__u32 samples_off;		/* a bit for each that is never covered */
	__u32 reserved[16];
	/* 8_24, with stencil first; or a float in 32; or in 32_32, with stencil after it. */
	struct vgx_render_target depth_stencil;
	struct vgx_render_target color[VGX_MAX_TARGETS];
};

#define VGX_CAPTURE_BUFFERS		4
#define VGX_MAX_CAPTURED		64

/**
 * struct vgx_capture_buffer - Where transform feedback goes
 * @address: Of its start.
 * @cursor: Address of a word with the bytes in use, which the device advances.
 * @size: In bytes. A primitive is captured only if every buffer has room for it.
 * @values: How many words each vertex takes. With zero there is no buffer.
 * @reserved: Zero.
 * @output: An enum vgx_vertex_output for each word. One that is lacking gives zero.
 */
struct vgx_capture_buffer {
	__u64 address;
	__u64 cursor;
	__u32 size;
	__u32 values;
	__u32 reserved[2];
	__u8 output[VGX_MAX_CAPTURED];
};

/* Primitives are counted, as they are whenever there is a buffer. */
#define VGX_PRIMITIVES_COUNT		0x1

/* What happens to whole primitives, between assembly and clipping. */
struct vgx_primitive_state {
	__u32 flags;
	__u32 reserved[11];
	/* For each INPUT of the geometry program, an output of the vertex program. */
	__u8 input[VGX_VERTEX_OUTPUTS];
	struct vgx_capture_buffer capture[VGX_CAPTURE_BUFFERS];
};

/* The bands of 32 rows are numbered modulo this. */
#define VGX_CURSORS			32

/* Where a band goes on after a pause in a draw with a heavy fragment program. */
struct vgx_cursor {
	__u32 primitive;		/* counted from zero */
	__u32 block;			/* its y, times 65536, plus its x */
};

/* All live. No packet writes it directly. */
struct vgx_tally_state {
	__u64 samples;
	__u64 primitives;
	__u64 captured;
	/* Of a draw that has paused. */
	__u32 run_length;		/* elements since the last restart */
	__u32 next_primitive;
	__u32 piece;			/* elements to take at a time */
	__u32 reserved[7];
	struct vgx_cursor cursor[VGX_CURSORS];	/* while assembly.resume is set */
};

struct vgx_program_state {
	struct vgx_stage_state stage[VGX_STAGE_SLOTS];
	struct vgx_window_state window;
	struct vgx_link link[VGX_MAX_VARYINGS];
	struct vgx_output_state output;
	struct vgx_primitive_state primitives;
	__u32 reserved[112];
	struct vgx_tally_state tally;
};

#endif
