/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The matrix commands of section 2.10.2 of the GL specification. */
#include <math.h>
#include <string.h>

#include "matrix.h"

#define AT(row, column) ((column) * 4 + (row))

static const double identity[16] = {
    [AT(0, 0)] = 1, [AT(1, 1)] = 1, [AT(2, 2)] = 1, [AT(3, 3)] = 1,
};

int vgx_matrix_operands(uint32_t op)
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

    return op < VGX_COUNT(operands) ? operands[op] : -1;
}

static void multiply(float out[16], const float a[16], const double b[16])
{
    float product[16];

    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            product[AT(row, column)] =
                (float)(a[AT(row, 0)] * b[AT(0, column)] +
                        a[AT(row, 1)] * b[AT(1, column)] +
                        a[AT(row, 2)] * b[AT(2, column)] +
                        a[AT(row, 3)] * b[AT(3, column)]);
        }
    }
    memcpy(out, product, sizeof(product));
}

void vgx_matrix_product(float out[16], const float a[16], const float b[16])
{
    double wide[16];

    for (int i = 0; i < 16; i++) {
        wide[i] = b[i];
    }
    multiply(out, a, wide);
}

static void rotation(double m[16], double degrees, const double axis[3])
{
    double length = sqrt(axis[0] * axis[0] + axis[1] * axis[1] +
                         axis[2] * axis[2]);
    double s = sin(degrees * (M_PI / 180)), c = cos(degrees * (M_PI / 180));

    if (!(length > 0)) {
        return;
    }
    /* Quarter turns are common, and should leave pixel edges where they are. */
    if (fmod(degrees, 90) == 0) {
        s = round(s);
        c = round(c);
    }
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        double u = axis[i] / length, v = axis[j] / length;
        double w = axis[k] / length;

        m[AT(i, i)] = u * u * (1 - c) + c;
        m[AT(i, j)] = u * v * (1 - c) - w * s;
        m[AT(j, i)] = u * v * (1 - c) + w * s;
    }
}

/* @box is left, right, bottom, top, near, far. */
static void projection(double m[16], const double box[6], bool perspective)
{
    double near = box[4], far = box[5];

    for (size_t i = 0; i < 2; i++) {
        double size = box[2 * i + 1] - box[2 * i];
        double sum = box[2 * i + 1] + box[2 * i];

        m[AT(i, i)] = (perspective ? 2 * near : 2) / size;
        m[AT(i, perspective ? 2 : 3)] = (perspective ? sum : -sum) / size;
    }
    if (perspective) {
        m[AT(2, 2)] = -(far + near) / (far - near);
        m[AT(2, 3)] = -2 * far * near / (far - near);
        m[AT(3, 2)] = -1;
        m[AT(3, 3)] = 0;
    } else {
        m[AT(2, 2)] = -2 / (far - near);
        m[AT(2, 3)] = -(far + near) / (far - near);
    }
}

void vgx_matrix_apply(float matrix[16], enum vgx_matrix_op op,
                      const double *operand)
{
    double m[16];

    memcpy(m, identity, sizeof(m));
    switch (op) {
    case VGX_MATRIX_IDENTITY:
    case VGX_MATRIX_LOAD:
        for (int i = 0; i < 16; i++) {
            matrix[i] = (float)(op == VGX_MATRIX_LOAD ? operand[i] : m[i]);
        }
        return;
    case VGX_MATRIX_MULTIPLY:
        memcpy(m, operand, sizeof(m));
        break;
    case VGX_MATRIX_TRANSLATE:
    case VGX_MATRIX_SCALE:
        for (int i = 0; i < 3; i++) {
            m[AT(i, op == VGX_MATRIX_SCALE ? i : 3)] = operand[i];
        }
        break;
    case VGX_MATRIX_ROTATE:
        rotation(m, operand[0], operand + 1);
        break;
    case VGX_MATRIX_FRUSTUM:
    case VGX_MATRIX_ORTHO:
        projection(m, operand, op == VGX_MATRIX_FRUSTUM);
        break;
    }
    multiply(matrix, matrix, m);
}

static double cofactor(const float m[16], int row, int column)
{
    /* Taking the other rows and columns cyclically permutes them evenly. */
    int r0 = (row + 1) % 4, r1 = (row + 2) % 4, r2 = (row + 3) % 4;
    const float *a = &m[AT(0, (column + 1) % 4)];
    const float *b = &m[AT(0, (column + 2) % 4)];
    const float *c = &m[AT(0, (column + 3) % 4)];
    double minor = a[r0] * ((double)b[r1] * c[r2] - (double)b[r2] * c[r1]) +
                   a[r1] * ((double)b[r2] * c[r0] - (double)b[r0] * c[r2]) +
                   a[r2] * ((double)b[r0] * c[r1] - (double)b[r1] * c[r0]);

    return (row + column) % 2 ? -minor : minor;
}

void vgx_matrix_inverse(double out[16], const float matrix[16])
{
    double determinant = 0;

    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            out[AT(column, row)] = cofactor(matrix, row, column);
        }
        determinant += matrix[AT(row, 0)] * out[AT(0, row)];
    }
    for (int i = 0; i < 16; i++) {
        out[i] = determinant != 0 ? out[i] / determinant : identity[i];
    }
}

void vgx_to_eye(float out[4], const float modelview[16],
                enum vgx_eye_kind kind, const float value[4])
{
    int size = kind == VGX_EYE_DIRECTION ? 3 : 4;
    double inverse[16];

    if (kind == VGX_EYE_PLANE) {
        vgx_matrix_inverse(inverse, modelview);
    }
    out[3] = 0;
    for (int i = 0; i < size; i++) {
        double sum = 0;

        for (int k = 0; k < size; k++) {
            sum += value[k] * (kind == VGX_EYE_PLANE ? inverse[AT(k, i)] :
                               modelview[AT(i, k)]);
        }
        out[i] = (float)sum;
    }
}
