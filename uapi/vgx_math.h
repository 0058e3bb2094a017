/* SPDX-License-Identifier: MIT */
/*
 * What the packets that set live state compute. The device uses these
 * functions, and so can a library that answers queries without asking it. The
 * results have the same bits if both are built with -ffp-contract=off.
 *
 * Matrices are column-major, and are computed in double precision. The kernel
 * does not include this file.
 */
#ifndef VGX_MATH_H
#define VGX_MATH_H

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "vgx_packets.h"

#define VGX_MAX_MATRIX_OPERANDS		16
#define VGX_AT(row, column)		((column) * 4 + (row))

/* The value at an address of any alignment. */
#define VGX_LOAD(type, bytes) \
	(((const struct { type value; } __attribute__((__packed__, __may_alias__)) *) \
	  (bytes))->value)

/* What a component is when a format does not name it. */
static inline float vgx_default_component(unsigned int component)
{
	return component == 3 ? 1.0F : 0.0F;
}

/* Table 2.6 of the GL specification, if @format is normalised. */
static inline float vgx_decode_component(__u32 format, const __u8 *bytes)
{
	bool scale = format & VGX_FORMAT_NORMALIZED;
	float c;

	switch (VGX_FORMAT_TYPE(format)) {
	case VGX_TYPE_BYTE:
		c = VGX_LOAD(__s8, bytes);
		return scale ? (c + 0.5F) / 127.5F : c;
	case VGX_TYPE_UBYTE:
		c = *bytes;
		return scale ? c / 255.0F : c;
	case VGX_TYPE_SHORT:
		c = VGX_LOAD(__s16, bytes);
		return scale ? (c + 0.5F) / 32767.5F : c;
	case VGX_TYPE_USHORT:
		c = VGX_LOAD(__u16, bytes);
		return scale ? c / 65535.0F : c;
	case VGX_TYPE_INT:
		c = (float)VGX_LOAD(__s32, bytes);
		return scale ? (c + 0.5F) / 0x1p31F : c;
	case VGX_TYPE_UINT:
		c = (float)VGX_LOAD(__u32, bytes);
		return scale ? c / 0x1p32F : c;
	case VGX_TYPE_FLOAT:
		return VGX_LOAD(float, bytes);
	default:
		return (float)VGX_LOAD(double, bytes);
	}
}

/* Converts packed components, and supplies the missing ones. */
static inline void vgx_decode_value(__u32 format, const __u8 *bytes, float value[4])
{
	size_t step = vgx_type_size(VGX_FORMAT_TYPE(format));

	for (unsigned int c = 0; c < 4; c++)
		value[c] = c < VGX_FORMAT_SIZE(format) ?
			   vgx_decode_component(format, bytes + c * step) :
			   vgx_default_component(c);
}

/* How many operands an enum vgx_matrix_op takes, or -1 if there is no such. */
static inline int vgx_matrix_operands(__u32 op)
{
	static const int operands[] = {
		[VGX_MATRIX_IDENTITY] = 0,
		[VGX_MATRIX_LOAD] = 16,
		[VGX_MATRIX_MULTIPLY] = 16,
		[VGX_MATRIX_TRANSLATE] = 3,
		[VGX_MATRIX_SCALE] = 3,
		[VGX_MATRIX_ROTATE] = 4,
		[VGX_MATRIX_FRUSTUM] = 6,
		[VGX_MATRIX_ORTHO] = 6,
	};

	return op <= VGX_MATRIX_ORTHO ? operands[op] : -1;
}

static inline void vgx_matrix_identity(double m[16])
{
	for (int i = 0; i < 16; i++)
		m[i] = i % 5 == 0;
}

/* @b differs from the identity only in its first @size rows and columns. */
static inline void vgx_matrix_multiply(float out[16], const float a[16], const double b[16],
				       int size)
{
	for (int row = 0; row < 4; row++) {
		double x = a[VGX_AT(row, 0)], y = a[VGX_AT(row, 1)];
		double z = a[VGX_AT(row, 2)], w = a[VGX_AT(row, 3)];

		for (int column = 0; column < size; column++) {
			const double *v = &b[VGX_AT(0, column)];
			double sum = x * v[0] + y * v[1] + z * v[2];

			out[VGX_AT(row, column)] = (float)(size == 4 ? sum + w * v[3] : sum);
		}
	}
}

static inline void vgx_matrix_product(float out[16], const float a[16], const float b[16])
{
	double wide[16];

	for (int i = 0; i < 16; i++)
		wide[i] = b[i];
	vgx_matrix_multiply(out, a, wide, 4);
}

static inline void vgx_matrix_rotate(float matrix[16], double degrees, const double axis[3])
{
	double length = sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
	double s = sin(degrees * (M_PI / 180)), c = cos(degrees * (M_PI / 180));
	double unit[3], m[16];

	if (!(length > 0))
		return;
	/* Quarter turns are common, and should leave pixel edges where they are. */
	if (fmod(degrees, 90) == 0) {
		s = round(s);
		c = round(c);
	}
	for (int i = 0; i < 3; i++)
		unit[i] = axis[i] / length;
	for (int i = 0; i < 3; i++) {
		int j = (i + 1) % 3;
		double u = unit[i], v = unit[j], w = unit[(i + 2) % 3];

		m[VGX_AT(i, i)] = u * u * (1 - c) + c;
		m[VGX_AT(i, j)] = u * v * (1 - c) - w * s;
		m[VGX_AT(j, i)] = u * v * (1 - c) + w * s;
	}
	vgx_matrix_multiply(matrix, matrix, m, 3);
}

/* @box is left, right, bottom, top, near, far. */
static inline void vgx_matrix_project(float matrix[16], const double box[6], bool perspective)
{
	double near = box[4], far = box[5], m[16];

	vgx_matrix_identity(m);
	for (size_t i = 0; i < 2; i++) {
		double size = box[2 * i + 1] - box[2 * i];
		double sum = box[2 * i + 1] + box[2 * i];

		m[VGX_AT(i, i)] = (perspective ? 2 * near : 2) / size;
		m[VGX_AT(i, perspective ? 2 : 3)] = (perspective ? sum : -sum) / size;
	}
	if (perspective) {
		m[VGX_AT(2, 2)] = -(far + near) / (far - near);
		m[VGX_AT(2, 3)] = -2 * far * near / (far - near);
		m[VGX_AT(3, 2)] = -1;
		m[VGX_AT(3, 3)] = 0;
	} else {
		m[VGX_AT(2, 2)] = -2 / (far - near);
		m[VGX_AT(2, 3)] = -(far + near) / (far - near);
	}
	vgx_matrix_multiply(matrix, matrix, m, 4);
}

/* VGX_OP_MATRIX, which is section 2.10.2 of the GL specification. @packet is valid. */
static inline void vgx_matrix_apply(float m[16], struct vgx_pkt_matrix packet, const __u8 *operands)
{
	size_t count = vgx_matrix_operands(packet.op);
	double v[VGX_MAX_MATRIX_OPERANDS] = { 0 };

	for (size_t i = 0; i < count; i++)
		v[i] = packet.type == VGX_TYPE_DOUBLE ? VGX_LOAD(double, operands + 8 * i) :
							VGX_LOAD(float, operands + 4 * i);
	switch (packet.op) {
	case VGX_MATRIX_IDENTITY:
		for (int i = 0; i < 16; i++)
			m[i] = i % 5 ? 0.0F : 1.0F;
		break;
	case VGX_MATRIX_LOAD:
		for (int i = 0; i < 16; i++)
			m[i] = (float)v[i];
		break;
	case VGX_MATRIX_MULTIPLY:
		vgx_matrix_multiply(m, m, v, 4);
		break;
	case VGX_MATRIX_TRANSLATE:
		for (int i = 0; i < 4; i++)
			m[12 + i] = (float)(m[i] * v[0] + m[4 + i] * v[1] + m[8 + i] * v[2] +
					    m[12 + i]);
		break;
	case VGX_MATRIX_SCALE:
		for (int i = 0; i < 12; i++)
			m[i] = (float)(m[i] * v[i / 4]);
		break;
	case VGX_MATRIX_ROTATE:
		vgx_matrix_rotate(m, v[0], v + 1);
		break;
	default:
		vgx_matrix_project(m, v, packet.op == VGX_MATRIX_FRUSTUM);
	}
}

static inline double vgx_matrix_cofactor(const float m[16], int row, int column)
{
	/* Taking the other rows and columns cyclically permutes them evenly. */
	int r0 = (row + 1) % 4, r1 = (row + 2) % 4, r2 = (row + 3) % 4;
	const float *a = &m[VGX_AT(0, (column + 1) % 4)];
	const float *b = &m[VGX_AT(0, (column + 2) % 4)];
	const float *c = &m[VGX_AT(0, (column + 3) % 4)];
	double minor = a[r0] * ((double)b[r1] * c[r2] - (double)b[r2] * c[r1]) +
		       a[r1] * ((double)b[r2] * c[r0] - (double)b[r0] * c[r2]) +
		       a[r2] * ((double)b[r0] * c[r1] - (double)b[r1] * c[r0]);

	return (row + column) % 2 ? -minor : minor;
}

/* A singular matrix gives the identity: GL leaves the result undefined. */
static inline void vgx_matrix_inverse(double out[16], const float matrix[16])
{
	double determinant = 0;

	for (int row = 0; row < 4; row++) {
		for (int column = 0; column < 4; column++)
			out[VGX_AT(column, row)] = vgx_matrix_cofactor(matrix, row, column);
		determinant += matrix[VGX_AT(row, 0)] * out[VGX_AT(0, row)];
	}
	if (determinant == 0) {
		vgx_matrix_identity(out);
		return;
	}
	for (int i = 0; i < 16; i++)
		out[i] /= determinant;
}

/* VGX_OP_SET_EYE. */
static inline void vgx_to_eye(float out[4], const float modelview[16],
			      const struct vgx_pkt_set_eye *packet)
{
	int size = packet->kind == VGX_EYE_DIRECTION ? 3 : 4;
	bool plane = packet->kind == VGX_EYE_PLANE;
	double inverse[16];

	if (plane)
		vgx_matrix_inverse(inverse, modelview);
	out[3] = 0;
	for (int i = 0; i < size; i++) {
		double sum = 0;

		for (int k = 0; k < size; k++)
			sum += packet->value[k] *
			       (plane ? inverse[VGX_AT(k, i)] : modelview[VGX_AT(i, k)]);
		out[i] = (float)sum;
	}
}

/* Window coordinates are normalised device coordinates times @scale, plus @offset. */
static inline void vgx_viewport_map(const struct vgx_transform_state *state, float scale[3],
				    float offset[3])
{
	for (int i = 0; i < 2; i++) {
		scale[i] = (float)state->viewport[i + 2] / 2;
		offset[i] = (float)state->viewport[i] + scale[i];
	}
	scale[2] = (state->depth_range[1] - state->depth_range[0]) / 2;
	offset[2] = (state->depth_range[1] + state->depth_range[0]) / 2;
}

/* What the raster position and feedback give for a vertex. */
static inline void vgx_to_window(float window[4], const float clip[4], const float scale[3],
				 const float offset[3])
{
	for (int i = 0; i < 3; i++) {
		double device = clip[3] != 0 ? (double)clip[i] / clip[3] : 0;

		window[i] = (float)(device * scale[i] + offset[i]);
	}
	window[3] = clip[3];
}

#endif
