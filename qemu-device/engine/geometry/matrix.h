/* SPDX-License-Identifier: GPL-2.0-or-later */
/* 4x4 matrices, column-major. They are computed in double precision. */
#ifndef VGX_MATRIX_H
#define VGX_MATRIX_H

#include "engine/core.h"

#define VGX_MAX_MATRIX_OPERANDS 16

/* How many operands an enum vgx_matrix_op takes, or -1 if there is no such. */
int vgx_matrix_operands(uint32_t op);
void vgx_matrix_apply(float matrix[16], enum vgx_matrix_op op,
                      const double *operand);

void vgx_matrix_product(float out[16], const float a[16], const float b[16]);
/* A singular matrix gives the identity: GL leaves the result undefined. */
void vgx_matrix_inverse(double out[16], const float matrix[16]);

void vgx_to_eye(float out[4], const float modelview[16],
                enum vgx_eye_kind kind, const float value[4]);

#endif
