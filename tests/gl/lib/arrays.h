/* SPDX-License-Identifier: MIT */
/* The six vertex arrays and their data types, as section 2.8 and the extensions have them. */
#ifndef ARRAYS_H
#define ARRAYS_H

#include "harness.h"

enum array {
	ARRAY_VERTEX,
	ARRAY_NORMAL,
	ARRAY_COLOR,
	ARRAY_INDEX,
	ARRAY_TEXCOORD,
	ARRAY_EDGE_FLAG,
	ARRAY_COUNT
};

/* A size of zero stands for an array that is off. */
struct format {
	GLint size;
	GLenum type;
};

struct array_info {
	const char *name;
	GLenum cap;
	int min_size, max_size;
	GLenum types[9];	/* up to a zero */
	bool normalized;
	/* Zero where there is no such state. */
	GLenum size_query, type_query, stride_query, count_query, pointer_query, parallel_query;
};

extern const struct array_info arrays[ARRAY_COUNT];

/* The sizes and types of table 2.4, numbered. @number wraps around. */
int format_count(enum array array);
struct format format_at(enum array array, int number);

void array_pointer(enum array array, struct format format, GLsizei stride, const void *pointer);
void array_pointer_ext(enum array array, struct format format, GLsizei stride, GLsizei count,
		       const void *pointer);
void array_pointer_parallel(enum array array, struct format format, const void **pointers);
/* Specifies and enables an array. */
void use_array(enum array array, GLint size, GLenum type, GLsizei stride, const void *pointer);

int type_size(GLenum type);
const char *type_name(GLenum type);
/* @to may be unaligned. */
void type_store(GLenum type, void *to, double value);
/* Maps a @fraction from 0 to 1 onto the range of @type, or onto -1 to 1 for floating point. */
double type_spread(GLenum type, double fraction);
/* Table 2.6. */
double type_normalize(GLenum type, double value);

#endif
