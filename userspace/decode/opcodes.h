/* SPDX-License-Identifier: MIT */
#ifndef DECODE_OPCODES_H
#define DECODE_OPCODES_H

#include "fields.h"

enum argument {
	ARG_NONE,
	ARG_NUMBER,
	ARG_ENUM,
	ARG_FLAGS,
	ARG_STATE,			/* VGX_STATE_WORD() */
	ARG_VALUE,			/* VGX_VALUE() */
	ARG_DRAW,
};

/* What follows the fixed part of a payload. */
enum rest {
	REST_NONE,
	REST_WORDS,
	REST_STATE,
	REST_OPERANDS,
	REST_COMPONENTS,
};

struct opcode {
	const char *name;		/* NULL if there is no such packet */
	enum argument argument;
	const struct name *names;
	size_t size;
	const struct field *fields;
	enum rest rest;
};

extern const struct opcode opcodes[256];
extern const struct name value_target_names[];
extern const struct name draw_flags[];
extern const struct field draw_program_fields[];
extern const struct field skip_fields[];
extern const struct field fill_fields[];
extern const struct field copy_rows_fields[];
extern const struct field blit_fields[];

#endif
