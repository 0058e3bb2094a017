/* SPDX-License-Identifier: MIT */
/*
 * The instruction set of the programs, for VGX_FEATURE_PROGRAMS.
 * It is scalar: a value is 32 bits, which each instruction takes as a float, an
 * integer or a truth value. Zero is false, and comparisons give ~0 for true.
 *
 * Up to VGX_GROUP_LANES invocations run together, one in each lane. Control
 * flow turns lanes off, but only MERGE, STORE_INDEXED, EMIT, CUT, DISCARD, BREAK
 * and CONTINUE heed that. Other instructions may write any value to those lanes.
 * Documentation/shaders.rst has the rules.
 */
#ifndef VGX_ISA_H
#define VGX_ISA_H

#include <linux/types.h>

#define VGX_GROUP_LANES			64
#define VGX_MAX_INSTRUCTIONS		32768
#define VGX_MAX_REGISTERS		4096
#define VGX_MAX_UNIFORMS		32767
#define VGX_MAX_NESTING			64
/* The most that the instructions of a group may cost together. */
#define VGX_PROGRAM_BUDGET		0x100000

#define VGX_MAX_ATTRIBUTES		16
#define VGX_MAX_VARYINGS		192	/* single values */
#define VGX_MAX_TEXTURES		16	/* for each stage */
#define VGX_MAX_BUFFERS			16	/* likewise */
#define VGX_MAX_BUFFER_SIZE		0x10000
#define VGX_MAX_TARGETS			8
#define VGX_MAX_EMITTED			256	/* vertices, for one primitive */

enum vgx_stage {
	VGX_STAGE_VERTEX,
	VGX_STAGE_FRAGMENT,
	VGX_STAGE_GEOMETRY,
	VGX_STAGES,
};

/* An operand is the number of a register, or this plus that of a uniform. */
#define VGX_UNIFORM			0x8000
/* Stands for an operand that an instruction lacks, and for an output that is zero. */
#define VGX_NO_OPERAND			0xffff

/* Of geometry programs too. */
enum vgx_vertex_output {
	VGX_OUTPUT_POSITION = 0,	/* four, in clip coordinates */
	VGX_OUTPUT_DISTANCE = 4,	/* eight; a vertex with a negative one is outside */
	VGX_OUTPUT_POINT_SIZE = 12,
	VGX_OUTPUT_EDGE_FLAG = 13,	/* a float */
	VGX_OUTPUT_LAYER = 14,		/* an integer; one that the targets lack is 0 */
	VGX_OUTPUT_VARYING = 16,
	VGX_VERTEX_OUTPUTS = VGX_OUTPUT_VARYING + VGX_MAX_VARYINGS,
};

enum vgx_fragment_output {
	VGX_OUTPUT_DEPTH = 0,		/* without it, the interpolated depth counts */
	VGX_OUTPUT_COLOR = 8,		/* four for each target */
	VGX_FRAGMENT_OUTPUTS = VGX_OUTPUT_COLOR + 4 * VGX_MAX_TARGETS,
};

/* The first five are for fragment programs, and the last is for geometry programs. */
enum vgx_system_value {
	VGX_SYSTEM_X,			/* of the pixel's centre */
	VGX_SYSTEM_Y,
	VGX_SYSTEM_Z,
	VGX_SYSTEM_INVERSE_W,
	VGX_SYSTEM_FRONT,		/* a truth value */
	VGX_SYSTEM_VERTEX,		/* the number of its element */
	VGX_SYSTEM_INSTANCE,		/* from zero */
	VGX_SYSTEM_PRIMITIVE,		/* from zero in each instance */
	VGX_SYSTEM_VALUES,
};

/**
 * struct vgx_program - The start of a program
 * @stage: An enum vgx_stage.
 * @registers: How many it uses. Each has a value for each lane.
 * @uniforms: How many it uses. Each has one value for a whole draw.
 * @literals: How many words follow this structure. They are the first uniforms.
 * @outputs: How many operands follow those, padded to a word with
 *	VGX_NO_OPERAND. They are read when the program ends, or at each EMIT.
 * @preamble: How many of the instructions run once for a draw. They come first,
 *	and have only uniforms as operands. No other writes a uniform.
 * @instructions: How many follow the outputs.
 * @primitive: What a geometry program emits: VGX_POINTS, VGX_LINE_STRIP or
 *	VGX_TRIANGLE_STRIP. Zero in other programs.
 * @emitted: The most vertices that it emits. Further ones are dropped. Likewise.
 * @reserved: Zero.
 */
struct vgx_program {
	__u16 stage;
	__u16 registers;
	__u16 uniforms;
	__u16 literals;
	__u16 outputs;
	__u16 preamble;
	__u32 instructions;
	__u16 primitive;
	__u16 emitted;
	__u32 reserved[3];
};

struct vgx_instruction {
	__u8 op;
	__u8 reserved;
	__u16 index;			/* zero unless the operation takes one */
	__u16 dst;
	__u16 src[3];
};

/* In bytes, from the start of a program. */
static inline __u64 vgx_outputs_offset(const struct vgx_program *program)
{
	return sizeof(*program) + 4ULL * program->literals;
}

static inline __u64 vgx_instructions_offset(const struct vgx_program *program)
{
	return vgx_outputs_offset(program) + (program->outputs + 1ULL) / 2 * 4;
}

static inline __u64 vgx_program_size(const struct vgx_program *program)
{
	return vgx_instructions_offset(program) +
	       (__u64)program->instructions * sizeof(struct vgx_instruction);
}

/* Where an instruction may stand. */
#define VGX_IN_PREAMBLE			0x1
#define VGX_IN_VERTEX			0x2
#define VGX_IN_FRAGMENT			0x4
#define VGX_IN_GEOMETRY			0x8
#define VGX_IN_BODY			(VGX_IN_VERTEX | VGX_IN_FRAGMENT | VGX_IN_GEOMETRY)
#define VGX_IN_ANY			(VGX_IN_PREAMBLE | VGX_IN_BODY)

/* What bounds an index: it is below this. */
#define VGX_INDEX_NONE			1
#define VGX_INDEX_ATTRIBUTE		(4 * VGX_MAX_ATTRIBUTES)
#define VGX_INDEX_VARYING		VGX_MAX_VARYINGS
#define VGX_INDEX_INPUT			VGX_VERTEX_OUTPUTS
#define VGX_INDEX_SYSTEM		VGX_SYSTEM_VALUES
#define VGX_INDEX_BUFFER		VGX_MAX_BUFFERS
#define VGX_INDEX_TEXTURE		VGX_MAX_TEXTURES
#define VGX_INDEX_ARGUMENTS		4
#define VGX_INDEX_LENGTH		(VGX_MAX_REGISTERS + 1)

/*
 * Each operation: its number, its name, the registers that it writes from dst
 * on, its sources, its index, its places and its cost.
 */
#define VGX_INSTRUCTIONS(X) \
	X(0x01, MOV,		1, 1, NONE,		ANY,		1) \
	X(0x02, MERGE,		1, 1, NONE,		BODY,		2) \
	X(0x03, SELECT,		1, 3, NONE,		ANY,		1) \
	X(0x04, LOAD_INDEXED,	1, 2, LENGTH,		BODY,		8) \
	X(0x05, STORE_INDEXED,	1, 2, LENGTH,		BODY,		8) \
	X(0x06, CONSTANT,	1, 1, BUFFER,		ANY,		8) \
	X(0x07, ATTRIBUTE,	1, 0, ATTRIBUTE,	VERTEX,		1) \
	X(0x08, VARYING,	1, 0, VARYING,		FRAGMENT,	2) \
	X(0x09, SYSTEM,		1, 0, SYSTEM,		BODY,		1) \
	X(0x0a, LINEAR,		1, 0, VARYING,		FRAGMENT,	2) \
	X(0x0b, CENTROID,	1, 0, VARYING,		FRAGMENT,	2) \
	X(0x0c, LINEAR_CENTROID, 1, 0, VARYING,		FRAGMENT,	2) \
	X(0x0d, FLAT,		1, 0, VARYING,		FRAGMENT,	1) \
	X(0x0e, INPUT,		1, 1, INPUT,		GEOMETRY,	16) \
	X(0x10, ADD,		1, 2, NONE,		ANY,		1) \
	X(0x11, SUB,		1, 2, NONE,		ANY,		1) \
	X(0x12, MUL,		1, 2, NONE,		ANY,		1) \
	X(0x13, DIV,		1, 2, NONE,		ANY,		2) \
	X(0x14, MUL_ADD,	1, 3, NONE,		ANY,		1) \
	X(0x15, MUL_SUB,	1, 3, NONE,		ANY,		1) \
	X(0x16, SUB_MUL,	1, 3, NONE,		ANY,		1) \
	X(0x17, MIX,		1, 3, NONE,		ANY,		1) \
	X(0x18, MIN,		1, 2, NONE,		ANY,		1) \
	X(0x19, MAX,		1, 2, NONE,		ANY,		1) \
	X(0x1a, SATURATE,	1, 1, NONE,		ANY,		1) \
	X(0x1b, SIGN,		1, 1, NONE,		ANY,		1) \
	X(0x1c, FLOOR,		1, 1, NONE,		ANY,		1) \
	X(0x1d, CEIL,		1, 1, NONE,		ANY,		1) \
	X(0x1e, TRUNC,		1, 1, NONE,		ANY,		1) \
	X(0x1f, ROUND,		1, 1, NONE,		ANY,		1) \
	X(0x20, FRACT,		1, 1, NONE,		ANY,		1) \
	X(0x21, SQRT,		1, 1, NONE,		ANY,		3) \
	X(0x22, RSQRT,		1, 1, NONE,		ANY,		4) \
	X(0x23, EXP2,		1, 1, NONE,		ANY,		6) \
	X(0x24, LOG2,		1, 1, NONE,		ANY,		6) \
	X(0x25, POW,		1, 2, NONE,		ANY,		12) \
	X(0x26, SIN,		1, 1, NONE,		ANY,		6) \
	X(0x27, COS,		1, 1, NONE,		ANY,		6) \
	X(0x28, DDX,		1, 1, NONE,		FRAGMENT,	1) \
	X(0x29, DDY,		1, 1, NONE,		FRAGMENT,	1) \
	X(0x30, LT,		1, 2, NONE,		ANY,		1) \
	X(0x31, GE,		1, 2, NONE,		ANY,		1) \
	X(0x32, EQ,		1, 2, NONE,		ANY,		1) \
	X(0x33, NE,		1, 2, NONE,		ANY,		1) \
	X(0x34, ILT,		1, 2, NONE,		ANY,		1) \
	X(0x35, IGE,		1, 2, NONE,		ANY,		1) \
	X(0x36, IEQ,		1, 2, NONE,		ANY,		1) \
	X(0x37, INE,		1, 2, NONE,		ANY,		1) \
	X(0x38, ULT,		1, 2, NONE,		ANY,		1) \
	X(0x39, UGE,		1, 2, NONE,		ANY,		1) \
	X(0x40, IADD,		1, 2, NONE,		ANY,		1) \
	X(0x41, ISUB,		1, 2, NONE,		ANY,		1) \
	X(0x42, IMUL,		1, 2, NONE,		ANY,		1) \
	X(0x43, IDIV,		1, 2, NONE,		ANY,		24) \
	X(0x44, UDIV,		1, 2, NONE,		ANY,		24) \
	X(0x45, IMIN,		1, 2, NONE,		ANY,		1) \
	X(0x46, IMAX,		1, 2, NONE,		ANY,		1) \
	X(0x47, UMIN,		1, 2, NONE,		ANY,		1) \
	X(0x48, UMAX,		1, 2, NONE,		ANY,		1) \
	X(0x49, AND,		1, 2, NONE,		ANY,		1) \
	X(0x4a, OR,		1, 2, NONE,		ANY,		1) \
	X(0x4b, XOR,		1, 2, NONE,		ANY,		1) \
	X(0x4c, SHL,		1, 2, NONE,		ANY,		1) \
	X(0x4d, ISHR,		1, 2, NONE,		ANY,		1) \
	X(0x4e, USHR,		1, 2, NONE,		ANY,		1) \
	X(0x50, F2I,		1, 1, NONE,		ANY,		1) \
	X(0x51, F2U,		1, 1, NONE,		ANY,		2) \
	X(0x52, I2F,		1, 1, NONE,		ANY,		1) \
	X(0x53, U2F,		1, 1, NONE,		ANY,		2) \
	X(0x54, F2H,		1, 1, NONE,		ANY,		4) \
	X(0x55, H2F,		1, 1, NONE,		ANY,		2) \
	X(0x60, ARGUMENTS,	0, 3, ARGUMENTS,	BODY,		1) \
	X(0x61, TEX,		4, 3, TEXTURE,		FRAGMENT,	96) \
	X(0x62, TEX_LOD,	4, 3, TEXTURE,		BODY,		96) \
	X(0x63, TEX_GRAD,	4, 3, TEXTURE,		BODY,		96) \
	X(0x64, TEX_FETCH,	4, 3, TEXTURE,		BODY,		96) \
	X(0x65, TEX_SIZE,	4, 1, TEXTURE,		BODY,		32) \
	X(0x68, EMIT,		0, 0, NONE,		GEOMETRY,	96) \
	X(0x69, CUT,		0, 0, NONE,		GEOMETRY,	1) \
	X(0x70, IF,		0, 1, NONE,		BODY,		1) \
	X(0x71, ELSE,		0, 0, NONE,		BODY,		1) \
	X(0x72, END_IF,		0, 0, NONE,		BODY,		1) \
	X(0x73, LOOP,		0, 0, NONE,		BODY,		1) \
	X(0x74, BREAK,		0, 1, NONE,		BODY,		1) \
	X(0x75, CONTINUE,	0, 1, NONE,		BODY,		1) \
	X(0x76, END_LOOP,	0, 0, NONE,		BODY,		1) \
	X(0x77, DISCARD,	0, 1, NONE,		FRAGMENT,	1)

#define VGX_INSTRUCTION_NUMBER(number, name, ...) VGX_I_##name = (number),

enum vgx_instruction_op {
	VGX_INSTRUCTIONS(VGX_INSTRUCTION_NUMBER)
	VGX_INSTRUCTION_SLOTS = 0x80
};

struct vgx_instruction_info {
	const char *name;		/* NULL if there is no such operation */
	__u8 results;
	__u8 sources;
	__u16 indices;
	__u8 places;
	__u8 cost;
};

/* C++ has no designators for arrays. It can expand the list itself. */
#ifndef __cplusplus

#define VGX_INSTRUCTION_INFO(number, name, results, sources, index, places, cost) \
	[number] = { #name, results, sources, VGX_INDEX_##index, VGX_IN_##places, cost },

static inline const struct vgx_instruction_info *vgx_instruction_info(unsigned int op)
{
	static const struct vgx_instruction_info table[VGX_INSTRUCTION_SLOTS] = {
		VGX_INSTRUCTIONS(VGX_INSTRUCTION_INFO)
	};

	return &table[op < VGX_INSTRUCTION_SLOTS ? op : 0];
}

#endif /* __cplusplus */

#endif
