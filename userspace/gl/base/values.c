// SPDX-License-Identifier: MIT
#include <math.h>

#include "base/values.h"

unsigned int vgl_count(GLenum pname)
{
	switch (pname) {
	case GL_AMBIENT:
	case GL_DIFFUSE:
	case GL_SPECULAR:
	case GL_EMISSION:
	case GL_AMBIENT_AND_DIFFUSE:
	case GL_POSITION:
	case GL_LIGHT_MODEL_AMBIENT:
	case GL_OBJECT_PLANE:
	case GL_EYE_PLANE:
	case GL_TEXTURE_BORDER_COLOR:
	case GL_TEXTURE_ENV_COLOR:
	case GL_FOG_COLOR:
		return 4;
	case GL_SPOT_DIRECTION:
	case GL_COLOR_INDEXES:
		return 3;
	default:
		return 1;
	}
}

/* To the nearest, whatever the caller's rounding mode. */
static GLint round_to_int(double value)
{
	if (isnan(value))
		return 0;
	return (GLint)round(fmin(fmax(value, INT32_MIN), INT32_MAX));
}

float vgl_float(struct vgl_values values, size_t i)
{
	if (values.type == VGX_TYPE_FLOAT)
		return ((const GLfloat *)values.data)[i];
	if (values.type == VGX_TYPE_DOUBLE)
		return (float)((const GLdouble *)values.data)[i];
	return (float)((const GLint *)values.data)[i];
}

GLint vgl_int(struct vgl_values values)
{
	if (values.type == VGX_TYPE_INT)
		return *(const GLint *)values.data;
	return round_to_int(vgl_float(values, 0));
}

bool vgl_bool(struct vgl_values values)
{
	return vgl_float(values, 0) != 0;
}

void vgl_floats(float *dst, struct vgl_values values, unsigned int count, bool color)
{
	const GLint *integers = values.data;

	for (unsigned int i = 0; i < count; i++) {
		if (values.count && i >= values.count)
			dst[i] = 0;
		else if (color && values.type == VGX_TYPE_INT)
			dst[i] = (float)((2.0 * integers[i] + 1) / UINT32_MAX);
		else
			dst[i] = vgl_float(values, i);
	}
}

void vgl_clamped_color(float *dst, struct vgl_values values)
{
	vgl_floats(dst, values, 4, true);
	for (unsigned int i = 0; i < 4; i++)
		dst[i] = vgl_clamp(dst[i], 0, 1);
}

static void put_real(struct vgl_result result, unsigned int i, double value)
{
	if (result.type == VGX_TYPE_FLOAT)
		((GLfloat *)result.data)[i] = (GLfloat)value;
	else if (result.type == VGX_TYPE_DOUBLE)
		((GLdouble *)result.data)[i] = value;
	else
		((GLboolean *)result.data)[i] = value != 0;
}

void vgl_put_int(struct vgl_result result, unsigned int i, GLint value)
{
	if (result.type == VGX_TYPE_INT)
		((GLint *)result.data)[i] = value;
	else
		put_real(result, i, value);
}

void vgl_put_floats(struct vgl_result result, const float *values, unsigned int count, bool color)
{
	for (unsigned int i = 0; i < count; i++) {
		double value = values[i];

		if (result.type != VGX_TYPE_INT)
			put_real(result, i, value);
		else if (color)	/* table 2.6 inverted; ties go up, so that 0.0 gives 0 */
			vgl_put_int(result, i, round_to_int(floor(value * UINT32_MAX / 2)));
		else
			vgl_put_int(result, i, round_to_int(value));
	}
}
