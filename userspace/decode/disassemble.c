// SPDX-License-Identifier: MIT
/* Prints a program by the table of vgx_isa.h. */
#include <inttypes.h>
#include <string.h>

#include "decode.h"
#include "vgx_isa.h"

#define MAX_INDENT 16

static void print_operand(const struct vgx_program *program, unsigned int operand)
{
	const uint32_t *literals = (const uint32_t *)(program + 1);
	unsigned int uniform = operand - VGX_UNIFORM;
	float number;

	if (operand < VGX_UNIFORM) {
		printf(" r%u%s", operand, operand < program->registers ? "" : "?");
		return;
	}
	if (uniform >= program->literals) {
		printf(" u%u%s", uniform, uniform < program->uniforms ? "" : "?");
		return;
	}

	/* Small integers and masks make poor floats. */
	memcpy(&number, &literals[uniform], sizeof(number));
	if (__builtin_isnormal(number))
		printf(" %#.7g", number);
	else
		printf(" %#" PRIx32, literals[uniform]);
}

static void print_instruction(const struct vgx_program *program, const struct vgx_instruction *in,
			      int *depth)
{
	const struct vgx_instruction_info *info = vgx_instruction_info(in->op);

	if (*depth && (in->op == VGX_I_ELSE || in->op == VGX_I_END_IF || in->op == VGX_I_END_LOOP))
		--*depth;
	printf("%*s", 2 * (*depth < MAX_INDENT ? *depth : MAX_INDENT), "");
	*depth += in->op == VGX_I_IF || in->op == VGX_I_ELSE || in->op == VGX_I_LOOP;

	if (!info->name) {
		printf(" operation %#x?\n", in->op);
		return;
	}
	if (info->results) {
		print_operand(program, in->dst);
		printf(" =");
	}
	printf(" %s", info->name);
	if (in->index || info->indices > 1)
		printf("[%u%s]", in->index, in->index < info->indices ? "" : "?");
	for (unsigned int i = 0; i < info->sources; i++)
		print_operand(program, in->src[i]);
	putchar('\n');
}

const char *print_program(const void *code, size_t size, uint64_t address)
{
	const struct vgx_program *program = code;
	const struct vgx_instruction *instructions;
	const uint16_t *outputs;
	int depth = 0;

	if (size < sizeof(*program) || size != vgx_program_size(program))
		return "the dump has a program of the wrong size";
	outputs = (const uint16_t *)((const char *)code + vgx_outputs_offset(program));
	instructions = (const void *)((const char *)code + vgx_instructions_offset(program));

	printf("%s program at %#" PRIx64 ", %u registers, %u uniforms\n",
	       program->stage == VGX_STAGE_VERTEX ? "vertex" :
	       program->stage == VGX_STAGE_FRAGMENT ? "fragment" :
	       program->stage == VGX_STAGE_GEOMETRY ? "geometry" : "unknown?",
	       address, program->registers, program->uniforms);
	if (program->stage == VGX_STAGE_GEOMETRY)
		printf("emits up to %u vertices of primitive %u\n", program->emitted,
		       program->primitive);
	for (uint32_t i = 0; i < program->instructions; i++) {
		printf("%s%6" PRIu32 ":", i < program->preamble ? "once" : "    ", i);
		print_instruction(program, &instructions[i], &depth);
	}
	for (unsigned int i = 0; i < program->outputs; i++) {
		if (outputs[i] == VGX_NO_OPERAND)
			continue;
		printf("output %u =", i);
		print_operand(program, outputs[i]);
		putchar('\n');
	}
	return NULL;
}
