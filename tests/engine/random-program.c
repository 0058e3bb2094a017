// SPDX-License-Identifier: GPL-2.0-or-later
/* Random programs that use every instruction, and never a value that is not defined. */
#include <stdbool.h>
#include <string.h>

#include "program-scene.h"

#define BELOW(limit) test_random_below(g->random, limit)

/* The registers: variables, room for one result, a counter for each loop, and the position. */
#define VARIABLES	8
#define RESULT		VARIABLES
#define COUNTER		(RESULT + 4)
#define DEPTH		3
#define POSITION	(COUNTER + DEPTH)
#define REGISTERS	(POSITION + 4)

#define LITERALS	12
#define DERIVED		4
#define INTEGER(n)	(VGX_UNIFORM + (n))	/* up to 4 */
#define NONE		VGX_NO_OPERAND

#define MAX_INSTRUCTIONS 160

struct generator {
	struct test_random *random;
	unsigned int place, uniforms, count;
	struct vgx_instruction code[MAX_INSTRUCTIONS + 64];
};

static void add(struct generator *g, unsigned int op, unsigned int index, unsigned int dst,
		unsigned int a, unsigned int b)
{
	g->code[g->count++] = (struct vgx_instruction) { op, 0, index, dst, { a, b, NONE } };
}

static unsigned int any_source(struct generator *g)
{
	if (g->place == VGX_IN_PREAMBLE || !BELOW(4))
		return VGX_UNIFORM + BELOW(g->uniforms);
	return BELOW(VARIABLES);
}

static bool is_plain(const struct generator *g, unsigned int op, unsigned int depth)
{
	bool needs_neighbours = op == VGX_I_DDX || op == VGX_I_DDY || op == VGX_I_TEX;

	return (vgx_instruction_info(op)->places & g->place) && !(depth && needs_neighbours) &&
	       op != VGX_I_MERGE && op < VGX_I_IF;
}

static bool takes_integers(const struct vgx_instruction *in)
{
	return in->op == VGX_I_TEX_FETCH || in->op == VGX_I_TEX_SIZE || in->op == VGX_I_INPUT ||
	       (in->op == VGX_I_ARGUMENTS && in->index == 3);
}

/* Returns how many results it has from @dst on. */
static unsigned int add_plain(struct generator *g, unsigned int dst, unsigned int depth)
{
	const struct vgx_instruction_info *info;
	struct vgx_instruction in;

	do {
		in.op = BELOW(3) ? BELOW(VGX_INSTRUCTION_SLOTS) :
			BELOW(2) ? VGX_I_ARGUMENTS + BELOW(6) : VGX_I_ADD + BELOW(8);
	} while (!is_plain(g, in.op, depth));
	info = vgx_instruction_info(in.op);
	in = (struct vgx_instruction) { in.op, 0, BELOW(info->indices),
					info->results ? dst : NONE };
	for (unsigned int i = 0; i < 3; i++)
		in.src[i] = i < info->sources ? any_source(g) : NONE;

	if (in.op == VGX_I_LOAD_INDEXED || in.op == VGX_I_STORE_INDEXED) {
		in.index = VARIABLES;
		in.src[1] = BELOW(2) ? INTEGER(BELOW(5)) : in.src[1];
		*(in.op == VGX_I_LOAD_INDEXED ? &in.src[0] : &in.dst) = 0;
	} else if (in.op == VGX_I_SYSTEM) {
		in.index = g->place == VGX_IN_FRAGMENT ? BELOW(VGX_SYSTEM_FRONT + 1) :
			   g->place == VGX_IN_VERTEX ? VGX_SYSTEM_VERTEX + BELOW(2) :
						       VGX_SYSTEM_PRIMITIVE;
	} else if (in.op >= VGX_I_TEX || in.op == VGX_I_CONSTANT) {
		in.index %= SCENE_TEXTURES + 1;
	} else if (in.op >= VGX_I_ATTRIBUTE && in.op <= VGX_I_INPUT) {
		in.index %= in.op == VGX_I_ATTRIBUTE ? 4 * SCENE_ATTRIBUTES : SCENE_VARYINGS;
	}
	for (unsigned int i = 0; takes_integers(&in) && i < info->sources; i++)
		in.src[i] = BELOW(8) ? INTEGER(BELOW(3)) : in.src[i];

	/* Arguments are read at the lookup, which must not be skipped. */
	g->code[g->count++] = in;
	if (in.op == VGX_I_ARGUMENTS) {
		add(g, VGX_I_TEX_LOD + BELOW(3), BELOW(SCENE_TEXTURES), dst, BELOW(VARIABLES),
		    BELOW(VARIABLES));
		g->code[g->count - 1].src[2] = any_source(g);
		return 4;
	}
	return in.op == VGX_I_STORE_INDEXED ? 0 : info->results;
}

static void add_condition(struct generator *g, unsigned int op)
{
	add(g, VGX_I_LT, 0, RESULT, any_source(g), any_source(g));
	add(g, op, 0, NONE, BELOW(8) ? RESULT : INTEGER(BELOW(2)), NONE);
}

static void add_statements(struct generator *g, unsigned int depth, bool in_loop);

static void add_vertex(struct generator *g, unsigned int corner)
{
	for (unsigned int i = 0; i < 4; i++)
		add(g, VGX_I_INPUT, i, POSITION + i, INTEGER(corner), NONE);
	add(g, VGX_I_EMIT, 0, NONE, NONE, NONE);
	if (!BELOW(6))
		add(g, VGX_I_CUT, 0, NONE, NONE, NONE);
}

static void add_loop(struct generator *g, unsigned int depth)
{
	add(g, VGX_I_MOV, 0, COUNTER + depth, INTEGER(0), NONE);
	add(g, VGX_I_LOOP, 0, NONE, NONE, NONE);
	add(g, VGX_I_IADD, 0, COUNTER + depth, COUNTER + depth, INTEGER(1));
	add(g, VGX_I_IGE, 0, RESULT, COUNTER + depth, INTEGER(4));
	add(g, VGX_I_BREAK, 0, NONE, RESULT, NONE);
	add_statements(g, depth + 1, true);
	add(g, VGX_I_END_LOOP, 0, NONE, NONE, NONE);
}

static void add_branches(struct generator *g, unsigned int depth, bool in_loop)
{
	add_condition(g, VGX_I_IF);
	add_statements(g, depth + 1, in_loop);
	if (BELOW(2)) {
		add(g, VGX_I_ELSE, 0, NONE, NONE, NONE);
		add_statements(g, depth + 1, in_loop);
	}
	add(g, VGX_I_END_IF, 0, NONE, NONE, NONE);
}

static void add_statements(struct generator *g, unsigned int depth, bool in_loop)
{
	for (int left = 1 + BELOW(depth ? 4 : 16); left && g->count < MAX_INSTRUCTIONS; left--) {
		unsigned int kind = BELOW(24);

		if (kind < 2 && depth < DEPTH) {
			add_branches(g, depth, in_loop);
		} else if (kind == 2 && depth < DEPTH) {
			add_loop(g, depth);
		} else if (kind < 8 && in_loop) {
			add_condition(g, VGX_I_BREAK + BELOW(2));
		} else if (kind == 8 && g->place == VGX_IN_FRAGMENT) {
			add_condition(g, VGX_I_DISCARD);
		} else if (kind < 12 && g->place == VGX_IN_GEOMETRY) {
			add_vertex(g, BELOW(3));
		} else {
			for (unsigned int i = add_plain(g, RESULT, depth); i--;)
				add(g, VGX_I_MERGE, 0, BELOW(VARIABLES), RESULT + i, NONE);
		}
	}
}

static unsigned int choose_output(struct generator *g, unsigned int number)
{
	if (g->place != VGX_IN_FRAGMENT && number < 4)
		return POSITION + number;
	if (g->place != VGX_IN_FRAGMENT && number == VGX_OUTPUT_LAYER)
		return INTEGER(BELOW(3));
	if (g->place == VGX_IN_FRAGMENT && number < VGX_OUTPUT_COLOR)
		return number || BELOW(4) ? NONE : BELOW(VARIABLES);
	return BELOW(16) ? any_source(g) : NONE;
}

/* Gives each variable its first value. */
static void add_start(struct generator *g)
{
	for (unsigned int i = 0; i < VARIABLES; i++) {
		if (g->place == VGX_IN_VERTEX)
			add(g, VGX_I_ATTRIBUTE, 4 + i, i, NONE, NONE);
		else if (g->place == VGX_IN_GEOMETRY)
			add(g, VGX_I_INPUT, i, i, INTEGER(0), NONE);
		else
			add(g, VGX_I_VARYING, i % SCENE_VARYINGS, i, NONE, NONE);
	}
	for (unsigned int i = 0; g->place == VGX_IN_VERTEX && i < 4; i++)
		add(g, VGX_I_ATTRIBUTE, i, POSITION + i, NONE, NONE);
	for (unsigned int i = 0; g->place == VGX_IN_GEOMETRY && i < 3; i++)
		add_vertex(g, i);
}

size_t random_program(struct test_random *random, enum vgx_stage stage, void *code)
{
	struct generator generator = { random, VGX_IN_PREAMBLE, LITERALS }, *g = &generator;
	struct vgx_program *header = code;
	uint32_t *literals = (uint32_t *)(header + 1);
	uint16_t *outputs = (uint16_t *)(literals + LITERALS);
	static const uint8_t made[] = { VGX_POINTS, VGX_LINE_STRIP, VGX_TRIANGLE_STRIP };
	bool geometry = stage == VGX_STAGE_GEOMETRY;

	for (unsigned int i = 0; i < LITERALS; i++) {
		float number = test_random_float(random, -2, 2);

		memcpy(&literals[i], &number, sizeof(number));
		literals[i] = i < 5 ? i : literals[i];
	}
	for (; g->uniforms < LITERALS + DERIVED; g->uniforms++)
		add_plain(g, VGX_UNIFORM + g->uniforms, 0);

	g->place = geometry ? VGX_IN_GEOMETRY :
		   stage == VGX_STAGE_VERTEX ? VGX_IN_VERTEX : VGX_IN_FRAGMENT;
	add_start(g);
	add_statements(g, 0, false);

	*header = (struct vgx_program) {
		.stage = stage, .registers = REGISTERS, .uniforms = g->uniforms,
		.outputs = stage == VGX_STAGE_FRAGMENT ? VGX_OUTPUT_COLOR + 8 :
							 VGX_OUTPUT_VARYING + SCENE_VARYINGS,
		.primitive = geometry ? made[BELOW(3)] : 0,
		.emitted = !geometry ? 0 : BELOW(3) ? BELOW(9) : VGX_MAX_EMITTED,
		.literals = LITERALS, .preamble = DERIVED, .instructions = g->count,
	};
	for (unsigned int i = 0; i < header->outputs; i++)
		outputs[i] = choose_output(g, i);
	memcpy((char *)code + vgx_instructions_offset(header), g->code,
	       g->count * sizeof(*g->code));
	return vgx_program_size(header);
}
