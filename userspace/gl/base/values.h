/* SPDX-License-Identifier: MIT */
/* Parameters and query results of any GL type, and the conversions between them. */
#ifndef VGL_BASE_VALUES_H
#define VGL_BASE_VALUES_H

#include <GL/vgx_ext.h>

#include "base/util.h"
#include "vgx_state.h"

/* Most values that a pname stands for. */
#define VGL_MAX_COUNT 4

#define VGL_TYPE(value) _Generic((value),					\
	GLbyte : VGX_TYPE_BYTE, GLubyte : VGX_TYPE_UBYTE,			\
	GLshort : VGX_TYPE_SHORT, GLushort : VGX_TYPE_USHORT,			\
	GLint : VGX_TYPE_INT, GLuint : VGX_TYPE_UINT,				\
	GLfloat : VGX_TYPE_FLOAT, GLdouble : VGX_TYPE_DOUBLE)

struct vgl_values {
	const void *data;
	uint32_t type;		/* enum vgx_type */
	uint32_t count;		/* zero for a vector, which is as long as is needed */
};

/* VGX_TYPE_UBYTE stands for GLboolean. */
struct vgl_result {
	void *data;
	uint32_t type;
};

/* How many values @pname takes in a command that sets or gets parameters. */
unsigned int vgl_count(GLenum pname);

/* Whether they are not a scalar that is given for a vector. */
static inline bool vgl_values_suit(struct vgl_values values, GLenum pname)
{
	return !values.count || vgl_count(pname) == 1;
}

/* These read INT, FLOAT or DOUBLE values. */
float vgl_float(struct vgl_values values, size_t i);
GLint vgl_int(struct vgl_values values);
bool vgl_bool(struct vgl_values values);
/* Integer colours are scaled by table 2.6. A scalar is padded with zeros, as Mesa does. */
void vgl_floats(float *dst, struct vgl_values values, unsigned int count, bool color);
void vgl_clamped_color(float *dst, struct vgl_values values);

/* The conversions of section 6.1.2. */
void vgl_put_int(struct vgl_result result, unsigned int i, GLint value);
void vgl_put_floats(struct vgl_result result, const float *values, unsigned int count, bool color);

/* The enum vgx_type of a token, or -1 unless its bit is in @allowed. */
static inline int vgl_type(GLenum token, uint32_t allowed)
{
	uint32_t type;

	if (token >= GL_BYTE && token <= GL_FLOAT)
		type = token - GL_BYTE;
	else if (token == GL_DOUBLE)
		type = VGX_TYPE_DOUBLE;
	else if (token == GL_BITMAP)
		type = VGX_TYPE_BITMAP;
	else
		return -1;
	return allowed & BIT(type) ? (int)type : -1;
}

static inline uint32_t vgl_format(uint32_t type, uint32_t size, uint32_t flags)
{
	return VGX_FORMAT(type, size) | (type < VGX_TYPE_FLOAT ? flags : 0);
}

static inline uint32_t vgl_format_bytes(uint32_t format)
{
	return VGX_FORMAT_SIZE(format) * vgx_type_size(VGX_FORMAT_TYPE(format));
}

/* The place of @token in @tokens, or -1. */
static inline int vgl_find_token(const GLenum *tokens, size_t count, GLenum token)
{
	for (size_t i = 0; i < count; i++) {
		if (tokens[i] == token)
			return (int)i;
	}
	return -1;
}

/* Bit 0 for the front and bit 1 for the back, or zero if @face is no face. */
static inline uint32_t vgl_faces(GLenum face)
{
	return vgl_flag(face == GL_FRONT || face == GL_FRONT_AND_BACK, 1) |
	       vgl_flag(face == GL_BACK || face == GL_FRONT_AND_BACK, 2);
}

#endif
