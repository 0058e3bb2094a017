// SPDX-License-Identifier: MIT
/* Prints packets. What the device would refuse is marked with a question mark. */
#include <inttypes.h>
#include <string.h>

#include "decode.h"
#include "opcodes.h"

void print_header(uint32_t header)
{
	const struct opcode *op = &opcodes[VGX_HEADER_OP(header)];
	uint32_t arg = VGX_HEADER_ARG(header);

	if (op->name)
		printf(" %s", op->name);
	else
		printf(" opcode 0x%02x?", VGX_HEADER_OP(header));

	switch (op->argument) {
	case ARG_NONE:
		if (arg)
			printf(" %#x?", arg);
		break;
	case ARG_NUMBER:
		print_value(UNSIGNED, NULL, arg);
		break;
	case ARG_ENUM:
		print_value(ENUM, op->names, arg);
		break;
	case ARG_FLAGS:
		print_value(FLAGS, op->names, arg);
		break;
	case ARG_STATE:
		print_member(state_fields, (size_t)arg * 4);
		break;
	case ARG_VALUE:
		print_value(ENUM, value_target_names, VGX_VALUE_TARGET(arg));
		print_value(FORMAT, NULL, arg & VGX_FORMAT_MASK);
		break;
	case ARG_DRAW:
		if (arg & VGX_DRAW_BEGIN)
			print_value(ENUM, primitive_names, arg & VGX_DRAW_PRIMITIVE_MASK);
		if (arg & ~VGX_DRAW_PRIMITIVE_MASK)
			print_value(FLAGS, draw_flags, arg & ~VGX_DRAW_PRIMITIVE_MASK);
		break;
	}
}

static void print_operands(const uint8_t *payload, size_t size)
{
	struct vgx_pkt_matrix matrix;
	size_t unit;

	memcpy(&matrix, payload, sizeof(matrix));
	payload += sizeof(matrix);
	unit = matrix.indirect || matrix.type == VGX_TYPE_DOUBLE ? 8 : 4;
	if (size % unit)
		print_values("wrong length? words", HEX, payload, size, 4);
	else if (matrix.indirect)
		print_values("address", HEX, payload, size, unit);
	else if (size)
		print_values("operands", REAL, payload, size, unit);
}

static void print_components(uint32_t format, const uint8_t *payload, size_t size)
{
	uint32_t type = VGX_FORMAT_TYPE(format);
	size_t unit = vgx_type_size(type), used = unit * VGX_FORMAT_SIZE(format);
	enum field_kind kind = type >= VGX_TYPE_FLOAT ? REAL : type & 1 ? UNSIGNED : SIGNED;

	if (size == (used + 3) / 4 * 4)
		print_values("components", kind, payload, used, unit);
	else
		print_values("wrong length? words", HEX, payload, size, 4);
}

static void print_payload(uint32_t header, const uint8_t *payload, size_t size)
{
	const struct opcode *op = &opcodes[VGX_HEADER_OP(header)];

	if (op->name && (op->rest ? size < op->size : size != op->size)) {
		print_values("wrong length? words", HEX, payload, size, 4);
		return;
	}
	if (op->fields)
		print_fields(op->fields, 0, payload, op->size);
	size -= op->size;

	if (op->rest == REST_STATE)
		print_fields(state_fields, (size_t)VGX_HEADER_ARG(header) * 4, payload, size);
	else if (op->rest == REST_OPERANDS)
		print_operands(payload, size);
	else if (op->rest == REST_COMPONENTS)
		print_components(VGX_HEADER_ARG(header), payload, size);
	else if (size)
		print_values("words", HEX, payload + op->size, size, 4);
}

void print_stream(const uint32_t *words, size_t count, uint64_t address, uint64_t culprit)
{
	for (size_t at = 0; at < count; at += 1 + VGX_HEADER_WORDS(words[at])) {
		size_t length = VGX_HEADER_WORDS(words[at]), left = count - at - 1;

		printf("0x%010" PRIx64 ":", address + at * 4);
		print_header(words[at]);
		puts(address + at * 4 == culprit ? "  <-- fault" : "");
		if (length <= left) {
			print_payload(words[at], (const uint8_t *)&words[at + 1], length * 4);
		} else {
			printf("\t\tcut short after %zu of %zu words\n", left, length);
			print_values("words", HEX, &words[at + 1], left * 4, 4);
		}
	}
}
