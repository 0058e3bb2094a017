/* SPDX-License-Identifier: MIT */
/* Tables that describe the structures of uapi/, and a printer that follows them. */
#ifndef DECODE_FIELDS_H
#define DECODE_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vgx_packets.h"

/* A list of these ends with an empty one. */
struct name {
	uint32_t value;
	const char *text;
};

#define NAME(prefix, text) { prefix##text, #text }

enum field_kind {
	UNSIGNED,
	SIGNED,
	HEX,
	REAL,
	ENUM,
	FLAGS,
	FORMAT,				/* VGX_FORMAT() */
	TEXEL_FORMAT,
	RECORD,
};

/* A list of these is in order of offset, leaves out what is reserved, and ends with zeros. */
struct field {
	const char *name;
	size_t offset;
	size_t size;
	size_t row;			/* bytes for each index, if it is printed with one */
	size_t unit;			/* bytes in one value */
	enum field_kind kind;
	const void *table;		/* of names, or of a RECORD's fields */
};

#define MEMBER(type, member) (((struct type *)0)->member)
#define FIELD(type, member, row, unit, ...) \
	{ #member, offsetof(struct type, member), sizeof(MEMBER(type, member)), row, \
	  sizeof(MEMBER(type, unit)), .kind = __VA_ARGS__ }

/* The last arguments are the kind and, if it has one, the table. */
#define SCALAR(type, member, ...) FIELD(type, member, 0, member, __VA_ARGS__)
#define VECTOR(type, member, ...) FIELD(type, member, 0, member[0], __VA_ARGS__)
#define VECTORS(type, member, ...) \
	FIELD(type, member, sizeof(MEMBER(type, member[0])), member[0][0], __VA_ARGS__)
#define RECORDS(type, member, fields) \
	FIELD(type, member, sizeof(MEMBER(type, member[0])), member[0], RECORD, fields)

extern const struct name type_names[];
extern const struct name primitive_names[];
extern const struct name polygon_mode_names[];
extern const struct name base_format_names[];
extern const struct name compare_names[];
extern const struct name stencil_op_names[];
extern const struct name blend_names[];
extern const struct name layout_names[];
extern const struct name number_names[];
extern const struct field program_state_fields[];
extern const struct field state_fields[];

/* Prints one value, with a space before it. */
void print_value(enum field_kind kind, const struct name *names, uint64_t value);
/* Prints a line of values, which are @unit bytes each. */
void print_values(const char *label, enum field_kind kind, const void *data, size_t size,
		  size_t unit);
/* Prints a line for each field in @size bytes that start at @offset of a structure. */
void print_fields(const struct field *fields, size_t offset, const void *data, size_t size);
/* Prints the name of the member at @offset, with a space before it. */
void print_member(const struct field *fields, size_t offset);

#endif
