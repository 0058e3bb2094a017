// SPDX-License-Identifier: MIT
#include "arrays.h"

#define QUERIES(array)							\
	.cap = GL_##array##_ARRAY,					\
	.stride_query = GL_##array##_ARRAY_STRIDE,			\
	.count_query = GL_##array##_ARRAY_COUNT_EXT,			\
	.pointer_query = GL_##array##_ARRAY_POINTER

const struct array_info arrays[ARRAY_COUNT] = {
	[ARRAY_VERTEX] = {
		.name = "vertex", .min_size = 2, .max_size = 4,
		.types = { GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE },
		QUERIES(VERTEX),
		.size_query = GL_VERTEX_ARRAY_SIZE,
		.type_query = GL_VERTEX_ARRAY_TYPE,
		.parallel_query = GL_VERTEX_ARRAY_PARALLEL_POINTERS_INTEL,
	},
	[ARRAY_NORMAL] = {
		.name = "normal", .min_size = 3, .max_size = 3, .normalized = true,
		.types = { GL_BYTE, GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE },
		QUERIES(NORMAL),
		.type_query = GL_NORMAL_ARRAY_TYPE,
		.parallel_query = GL_NORMAL_ARRAY_PARALLEL_POINTERS_INTEL,
	},
	[ARRAY_COLOR] = {
		.name = "colour", .min_size = 3, .max_size = 4, .normalized = true,
		.types = { GL_BYTE, GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_SHORT, GL_INT,
			   GL_UNSIGNED_INT, GL_FLOAT, GL_DOUBLE },
		QUERIES(COLOR),
		.size_query = GL_COLOR_ARRAY_SIZE,
		.type_query = GL_COLOR_ARRAY_TYPE,
		.parallel_query = GL_COLOR_ARRAY_PARALLEL_POINTERS_INTEL,
	},
	[ARRAY_INDEX] = {
		.name = "index", .min_size = 1, .max_size = 1,
		.types = { GL_SHORT, GL_INT, GL_UNSIGNED_BYTE, GL_FLOAT, GL_DOUBLE },
		QUERIES(INDEX),
		.type_query = GL_INDEX_ARRAY_TYPE,
	},
	[ARRAY_TEXCOORD] = {
		.name = "texcoord", .min_size = 1, .max_size = 4,
		.types = { GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE },
		QUERIES(TEXTURE_COORD),
		.size_query = GL_TEXTURE_COORD_ARRAY_SIZE,
		.type_query = GL_TEXTURE_COORD_ARRAY_TYPE,
		.parallel_query = GL_TEXTURE_COORD_ARRAY_PARALLEL_POINTERS_INTEL,
	},
	[ARRAY_EDGE_FLAG] = {
		.name = "edge flag", .min_size = 1, .max_size = 1,
		.types = { GL_UNSIGNED_BYTE },
		QUERIES(EDGE_FLAG),
	},
};

static int type_count(enum array array)
{
	int count = 1;

	while (arrays[array].types[count])
		count++;
	return count;
}

int format_count(enum array array)
{
	return (arrays[array].max_size - arrays[array].min_size + 1) * type_count(array);
}

struct format format_at(enum array array, int number)
{
	number %= format_count(array);
	return (struct format){ arrays[array].min_size + number / type_count(array),
				arrays[array].types[number % type_count(array)] };
}

void array_pointer(enum array array, struct format format, GLsizei stride, const void *pointer)
{
	if (array == ARRAY_VERTEX)
		glVertexPointer(format.size, format.type, stride, pointer);
	else if (array == ARRAY_NORMAL)
		glNormalPointer(format.type, stride, pointer);
	else if (array == ARRAY_COLOR)
		glColorPointer(format.size, format.type, stride, pointer);
	else if (array == ARRAY_INDEX)
		glIndexPointer(format.type, stride, pointer);
	else if (array == ARRAY_TEXCOORD)
		glTexCoordPointer(format.size, format.type, stride, pointer);
	else
		glEdgeFlagPointer(stride, pointer);
}

void array_pointer_ext(enum array array, struct format format, GLsizei stride, GLsizei count,
		       const void *pointer)
{
	if (array == ARRAY_VERTEX)
		glVertexPointerEXT(format.size, format.type, stride, count, pointer);
	else if (array == ARRAY_NORMAL)
		glNormalPointerEXT(format.type, stride, count, pointer);
	else if (array == ARRAY_COLOR)
		glColorPointerEXT(format.size, format.type, stride, count, pointer);
	else if (array == ARRAY_INDEX)
		glIndexPointerEXT(format.type, stride, count, pointer);
	else if (array == ARRAY_TEXCOORD)
		glTexCoordPointerEXT(format.size, format.type, stride, count, pointer);
	else
		glEdgeFlagPointerEXT(stride, count, pointer);
}

void array_pointer_parallel(enum array array, struct format format, const void **pointers)
{
	if (array == ARRAY_VERTEX)
		glVertexPointervINTEL(format.size, format.type, pointers);
	else if (array == ARRAY_NORMAL)
		glNormalPointervINTEL(format.type, pointers);
	else if (array == ARRAY_COLOR)
		glColorPointervINTEL(format.size, format.type, pointers);
	else
		glTexCoordPointervINTEL(format.size, format.type, pointers);
}

void use_array(enum array array, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
	array_pointer(array, (struct format){ size, type }, stride, pointer);
	glEnableClientState(arrays[array].cap);
}

static const struct type_info {
	const char *name;
	int size;
	double min, max;	/* both zero for floating point */
} types[] = {
	[GL_BYTE - GL_BYTE] = { "byte", 1, INT8_MIN, INT8_MAX },
	[GL_UNSIGNED_BYTE - GL_BYTE] = { "ubyte", 1, 0, UINT8_MAX },
	[GL_SHORT - GL_BYTE] = { "short", 2, INT16_MIN, INT16_MAX },
	[GL_UNSIGNED_SHORT - GL_BYTE] = { "ushort", 2, 0, UINT16_MAX },
	[GL_INT - GL_BYTE] = { "int", 4, INT32_MIN, INT32_MAX },
	[GL_UNSIGNED_INT - GL_BYTE] = { "uint", 4, 0, UINT32_MAX },
	[GL_FLOAT - GL_BYTE] = { "float", 4, 0, 0 },
	[GL_DOUBLE - GL_BYTE] = { "double", 8, 0, 0 },
};

int type_size(GLenum type)
{
	return types[type - GL_BYTE].size;
}

const char *type_name(GLenum type)
{
	return types[type - GL_BYTE].name;
}

void type_store(GLenum type, void *to, double value)
{
	if (type == GL_DOUBLE)
		memcpy(to, &value, sizeof(value));
	else if (type == GL_FLOAT)
		memcpy(to, &(float){ (float)value }, sizeof(float));
	else	/* The guest is little-endian. */
		memcpy(to, &(int64_t){ (int64_t)value }, type_size(type));
}

double type_spread(GLenum type, double fraction)
{
	const struct type_info *info = &types[type - GL_BYTE];

	if (!info->max)
		return (float)(2 * fraction - 1);
	return round(info->min + fraction * (info->max - info->min));
}

double type_normalize(GLenum type, double value)
{
	const struct type_info *info = &types[type - GL_BYTE];

	if (!info->max)
		return value;
	return (info->min ? 2 * value + 1 : value) / (info->max - info->min);
}
