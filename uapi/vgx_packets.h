/* SPDX-License-Identifier: MIT */
/*
 * Command packets. A stream is a sequence of little-endian 32-bit words, and a
 * packet is a header word and its payload. Payloads are only 4-byte aligned,
 * so copy the structures in and out. Addresses are device addresses, of any
 * alignment unless they name a surface or a context record.
 *
 * Packets take effect in order. Unused argument bits and reserved fields are
 * zero, and lengths are exact, so that later versions can give them a meaning.
 */
#ifndef VGX_PACKETS_H
#define VGX_PACKETS_H

#include "vgx_state.h"

#define VGX_MAX_PAYLOAD			0xfff	/* words */
#define VGX_MAX_CALL_DEPTH		2

#define VGX_HEADER(op, words, arg)	((__u32)(op) | (__u32)(words) << 8 | (__u32)(arg) << 20)
#define VGX_HEADER_OP(header)		((header) & 0xff)
#define VGX_HEADER_WORDS(header)	((header) >> 8 & 0xfff)
#define VGX_HEADER_ARG(header)		((header) >> 20)

/* The argument that names a member of the context record: its offset in words. */
#define VGX_STATE_WORD(member)		(__builtin_offsetof(struct vgx_state, member) / 4)

/*
 * The packets up to VGX_OP_INDEX_RANGE need no context. Those marked P are
 * allowed while a primitive is open; others are VGX_FAULT_SEQUENCE there.
 */
enum vgx_opcode {
	/* P. Any payload, ignored. A stream can carry its own data in one. */
	VGX_OP_NOP = 0x01,
	/* P. vgx_pkt_address, page aligned. Stores the old record and loads this. */
	VGX_OP_CONTEXT = 0x02,
	/* P. vgx_pkt_range. Runs another stream and returns. */
	VGX_OP_CALL = 0x03,
	/* P. vgx_pkt_address, then words to write there. */
	VGX_OP_WRITE = 0x04,
	/* P. vgx_pkt_copy. Where the two overlap, the result is undefined. */
	VGX_OP_COPY = 0x05,
	/* P. vgx_pkt_convert. */
	VGX_OP_CONVERT = 0x06,
	/* P. vgx_pkt_index_range. */
	VGX_OP_INDEX_RANGE = 0x07,

	/* P. Argument: VGX_STATE_WORD(). The payload is written there. */
	VGX_OP_SET_STATE = 0x10,
	/* P. Argument: VGX_STATE_WORD(). vgx_pkt_range, to or from memory. */
	VGX_OP_STORE_STATE = 0x11,
	VGX_OP_LOAD_STATE = 0x12,
	/* Argument: VGX_STATE_WORD() of a matrix. vgx_pkt_matrix, then operands. */
	VGX_OP_MATRIX = 0x13,
	/* Argument: VGX_STATE_WORD() of four floats. vgx_pkt_set_eye. */
	VGX_OP_SET_EYE = 0x14,

	/* Argument: enum vgx_primitive. Opens a primitive. */
	VGX_OP_BEGIN = 0x20,
	/* P. Closes it. */
	VGX_OP_END = 0x21,
	/* P. Argument: VGX_VALUE(). The packed components, padded to a word. */
	VGX_OP_VALUE = 0x22,
	/* P. Argument: VGX_VALUE(). vgx_pkt_address of the packed components. */
	VGX_OP_VALUE_AT = 0x23,
	/* P. One word, an index. Acts as glArrayElement does. */
	VGX_OP_ELEMENT = 0x24,
	/* P without VGX_DRAW_BEGIN. Argument: a primitive and VGX_DRAW_*. vgx_pkt_draw. */
	VGX_OP_DRAW = 0x25,
	/* As VGX_OP_DRAW. vgx_pkt_draw_indexed. */
	VGX_OP_DRAW_INDEXED = 0x26,
	/* Argument: enum vgx_type. vgx_pkt_rect. */
	VGX_OP_RECT = 0x27,
	/* P. Argument: 1 or 2 dimensions. vgx_pkt_eval_point. */
	VGX_OP_EVAL_POINT = 0x28,
	/* Argument: 1 or 2 dimensions. vgx_pkt_eval_mesh. */
	VGX_OP_EVAL_MESH = 0x29,
	/* One float. Acts as glPassThrough does. */
	VGX_OP_PASS_THROUGH = 0x2a,
	/* The name stack, bottom first. After a hit, writes its record. */
	VGX_OP_HIT_RECORD = 0x2b,

	/* Argument: VGX_CLEAR_*. vgx_pkt_clear. Obeys the scissor and the masks. */
	VGX_OP_CLEAR = 0x30,
	/* Argument: enum vgx_accum_op. One float. */
	VGX_OP_ACCUM = 0x31,
	/* vgx_pkt_bitmap. */
	VGX_OP_BITMAP = 0x32,
	/* vgx_image, drawn at the raster position. */
	VGX_OP_DRAW_PIXELS = 0x33,
	/* vgx_pkt_read_pixels. */
	VGX_OP_READ_PIXELS = 0x34,
	/* Argument: the RGBA, DEPTH or STENCIL enum vgx_image_format. vgx_rect. */
	VGX_OP_COPY_PIXELS = 0x35,
	/* vgx_pkt_tex_image, through the pixel transfer operations. */
	VGX_OP_TEX_IMAGE = 0x36,
	/* vgx_pkt_copy_tex_image, through the pixel transfer operations. */
	VGX_OP_COPY_TEX_IMAGE = 0x37,
	/*
	 * P. vgx_pkt_tex_image. Reads a texture or a colour buffer as
	 * glGetTexImage does. It depends on no state.
	 */
	VGX_OP_READ_SURFACE = 0x38,

	/* The rest need VGX_FEATURE_PROGRAMS. */
	/* Argument: enum vgx_primitive. vgx_pkt_draw_program: one whole primitive. */
	VGX_OP_DRAW_PROGRAM = 0x40,
	/* P. Argument: enum vgx_counter. vgx_pkt_address, for 64 bits. */
	VGX_OP_WRITE_COUNTER = 0x41,
	/* P. Argument: enum vgx_condition. vgx_pkt_skip. It needs no context. */
	VGX_OP_SKIP = 0x42,
	/* P. These three need no context. vgx_pkt_fill. */
	VGX_OP_FILL = 0x48,
	/* vgx_pkt_copy_rows. Where the two overlap, the result is undefined. */
	VGX_OP_COPY_ROWS = 0x49,
	/* Argument: VGX_BLIT_*. vgx_pkt_blit. Likewise. */
	VGX_OP_BLIT = 0x4a,
};

struct vgx_pkt_address {
	__u64 address;
};

struct vgx_pkt_range {
	__u64 address;
	__u32 size;			/* in bytes, a multiple of 4 */
	__u32 reserved;
};

struct vgx_pkt_copy {
	__u64 dst;
	__u64 src;
	__u64 size;
};

#define VGX_CONVERT_NORMALIZE		0x1	/* by table 2.6 */
#define VGX_CONVERT_CLAMP		0x2	/* to [0, 1] */

/* Converts up to VGX_MAX_PIXEL_MAP packed values to floats. */
struct vgx_pkt_convert {
	__u64 dst;
	__u64 src;
	__u32 count;
	__u16 type;
	__u16 flags;
};

/* Writes the least and the greatest index as two words; ~0 and 0 of none. */
struct vgx_pkt_index_range {
	__u64 dst;
	__u64 indices;
	__u32 count;
	__u32 type;			/* UBYTE, USHORT or UINT */
};

/* The operands are those of the GL command. */
enum vgx_matrix_op {
	VGX_MATRIX_IDENTITY,		/* none */
	VGX_MATRIX_LOAD,		/* 16 */
	VGX_MATRIX_MULTIPLY,		/* 16 */
	VGX_MATRIX_TRANSLATE,		/* 3 */
	VGX_MATRIX_SCALE,		/* 3 */
	VGX_MATRIX_ROTATE,		/* 4 */
	VGX_MATRIX_FRUSTUM,		/* 6 */
	VGX_MATRIX_ORTHO,		/* 6 */
};

struct vgx_pkt_matrix {
	__u8 op;
	__u8 type;			/* FLOAT or DOUBLE */
	__u8 indirect;			/* 1: a vgx_pkt_address follows instead */
	__u8 reserved;
};

/* How a value goes to eye coordinates, by the modelview matrix M. */
enum vgx_eye_kind {
	VGX_EYE_POINT,			/* M v */
	VGX_EYE_DIRECTION,		/* by the upper left 3x3 of M */
	VGX_EYE_PLANE,			/* v M^-1 */
};

struct vgx_pkt_set_eye {
	__u32 kind;
	float value[4];
};

enum vgx_primitive {
	VGX_POINTS,
	VGX_LINES,
	VGX_LINE_LOOP,
	VGX_LINE_STRIP,
	VGX_TRIANGLES,
	VGX_TRIANGLE_STRIP,
	VGX_TRIANGLE_FAN,
	VGX_QUADS,
	VGX_QUAD_STRIP,
	VGX_POLYGON,
	/* The rest are for VGX_OP_DRAW_PROGRAM. */
	VGX_LINES_ADJACENCY,
	VGX_LINE_STRIP_ADJACENCY,
	VGX_TRIANGLES_ADJACENCY,
	VGX_TRIANGLE_STRIP_ADJACENCY,
};

/*
 * A value goes to an enum vgx_attrib or to one of these. A position, or an
 * evaluated one, makes a vertex in an open primitive and is ignored otherwise.
 */
enum vgx_value_target {
	VGX_VALUE_RASTER_POS = VGX_ATTRIB_SLOTS,	/* not in an open primitive */
	VGX_VALUE_EVAL_COORD1,
	VGX_VALUE_EVAL_COORD2,
};

#define VGX_VALUE(target, format)	((target) << 6 | (format))
#define VGX_VALUE_TARGET(arg)		((arg) >> 6)

/*
 * A draw adds array elements to the open primitive, so a long one can be split
 * anywhere. It leaves the current attributes as they are, and it draws nothing
 * when the position array is off. The primitive counts only with BEGIN.
 */
#define VGX_DRAW_PRIMITIVE_MASK		0x0f
#define VGX_DRAW_BEGIN			0x10
#define VGX_DRAW_END			0x20

/* Element numbers are computed modulo 2^32. */
struct vgx_pkt_draw {
	__u32 first;
	__u32 count;
};

struct vgx_pkt_draw_indexed {
	__u64 indices;
	__u32 count;
	__u32 type;			/* UBYTE, USHORT or UINT */
	__u32 base;			/* added to each index */
	__u32 reserved;
};

/* Addresses of two opposite corners, each an x and a y. */
struct vgx_pkt_rect {
	__u64 corner[2];
};

/* In one dimension, the second of each pair is ignored. */
struct vgx_pkt_eval_point {
	__s32 index[2];
};

struct vgx_pkt_eval_mesh {
	__u32 mode;			/* enum vgx_polygon_mode */
	__s32 from[2];
	__s32 to[2];
};

#define VGX_CLEAR_COLOR			0x1
#define VGX_CLEAR_DEPTH			0x2
#define VGX_CLEAR_STENCIL		0x4
#define VGX_CLEAR_ACCUM			0x8

struct vgx_pkt_clear {
	float color[4];
	float accum[4];
	float depth;
	__u32 stencil;
};

enum vgx_accum_op {
	VGX_ACCUM_ACCUM,
	VGX_ACCUM_LOAD,
	VGX_ACCUM_RETURN,
	VGX_ACCUM_MULT,
	VGX_ACCUM_ADD,
};

enum vgx_image_format {
	VGX_IMAGE_COLOR_INDEX,
	VGX_IMAGE_STENCIL,
	VGX_IMAGE_DEPTH,
	VGX_IMAGE_RED,
	VGX_IMAGE_GREEN,
	VGX_IMAGE_BLUE,
	VGX_IMAGE_ALPHA,
	VGX_IMAGE_RGB,
	VGX_IMAGE_RGBA,
	VGX_IMAGE_LUMINANCE,
	VGX_IMAGE_LUMINANCE_ALPHA,
	VGX_IMAGE_BGR,
	VGX_IMAGE_BGRA,
};

#define VGX_IMAGE_SWAP_BYTES		0x1
#define VGX_IMAGE_LSB_FIRST		0x2

#define VGX_MAX_IMAGE_SIZE		0x100000

/*
 * Pixels in linear memory. Bytes and bits between the rows are never written.
 * A packed type goes with RGB or BGR, or with RGBA or BGRA, by its components.
 */
struct vgx_image {
	__u64 address;			/* of the first pixel of the bottom row */
	__s64 stride;			/* bytes to the row above; may be negative */
	__u32 width;			/* both up to VGX_MAX_IMAGE_SIZE */
	__u32 height;
	__u8 format;
	__u8 type;			/* any but DOUBLE; BITMAP only for indices */
	__u8 flags;
	__u8 first_bit;			/* BITMAP: bits to skip in each row, 0 to 7 */
	__u32 reserved;
};

struct vgx_rect {
	__s32 x;
	__s32 y;
	__u32 width;			/* both up to VGX_MAX_IMAGE_SIZE */
	__u32 height;
};

/* The image is COLOR_INDEX and BITMAP. The raster position then moves. */
struct vgx_pkt_bitmap {
	struct vgx_image image;
	float origin[2];
	float move[2];
};

/* Pixels outside the read target are left as they are in memory. */
struct vgx_pkt_read_pixels {
	struct vgx_image image;
	__s32 x;
	__s32 y;
};

/* A place in a surface. The size and the place count any border. */
struct vgx_surface_at {
	__u64 address;
	__u32 width;
	__u32 height;
	__u32 x;
	__u32 y;
	__u32 base_format;
	__u32 reserved;
};

/* The image must lie inside the surface. */
struct vgx_pkt_tex_image {
	struct vgx_surface_at surface;
	struct vgx_image image;
};

/* Texels whose source lies outside the read target are left as they are. */
struct vgx_pkt_copy_tex_image {
	struct vgx_surface_at surface;
	struct vgx_rect source;
};

/* An index that equals @restart, before @base is added, ends a primitive. */
#define VGX_DRAW_RESTARTS		0x1

struct vgx_pkt_draw_program {
	__u64 indices;
	__u32 count;
	__u32 index_size;		/* 1, 2 or 4; zero if there are no indices */
	__u32 base;			/* the first element, or added to each index */
	__u32 flags;
	__u32 restart;
	__u32 last_instance;		/* one less than their number */
	__u32 base_instance;		/* the first element of arrays with a divisor */
	__u32 reserved;
};

enum vgx_counter {
	VGX_COUNTER_SAMPLES,		/* these three are in programs.tally */
	VGX_COUNTER_PRIMITIVES,
	VGX_COUNTER_CAPTURED,
	VGX_COUNTER_TIME,		/* nanoseconds, which stand still while the machine does */
};

enum vgx_condition {
	VGX_IF_EQUAL,
	VGX_IF_UNEQUAL,
};

/* Compares two 64-bit numbers, and perhaps passes over what follows in this stream. */
struct vgx_pkt_skip {
	__u64 address;			/* of the first, which the second follows */
	__u32 size;			/* in bytes, a multiple of 4 */
	__u32 reserved;
};

#define VGX_MAX_ROWS			0x1000000
#define VGX_MAX_ROW_BYTES		0x20000

struct vgx_rows {
	__u64 address;
	__s32 pitch;			/* may be negative */
	__u32 reserved;
};

/* A byte takes the bits of @mask from @value, both at its address modulo 16. */
struct vgx_pkt_fill {
	struct vgx_rows dst;
	__u32 row_bytes;
	__u32 rows;
	__u32 value[4];
	__u32 mask[4];
};

struct vgx_pkt_copy_rows {
	struct vgx_rows dst;
	struct vgx_rows src;
	__u32 row_bytes;
	__u32 rows;
};

#define VGX_BLIT_CHANNELS		0x0f	/* a bit for each that is written */
#define VGX_BLIT_LINEAR			0x10	/* the filter */
#define VGX_BLIT_RESOLVE		0x20	/* the mean of the first VGX_SAMPLES layers */

/*
 * Texel (x, y) of @dst is sampled at origin + (x + 0.5, y + 0.5) * step, in
 * texels of the view's first level, which is clamped to its edges. Between equal
 * formats, the nearest filter keeps every bit.
 */
struct vgx_pkt_blit {
	struct vgx_plane dst;		/* not compressed, and of any alignment */
	struct vgx_view src;		/* 2D or 3D */
	__u32 width;			/* both up to VGX_MAX_IMAGE_SIDE */
	__u32 height;
	float origin[3];
	float step[2];
	__u32 reserved[3];
};

#endif
