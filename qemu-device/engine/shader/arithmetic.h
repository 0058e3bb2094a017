/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The instructions whose result follows from their sources alone. */
#ifndef VGX_SHADER_ARITHMETIC_H
#define VGX_SHADER_ARITHMETIC_H

#include "engine/shader/functions.h"
#include "engine/shader/program.h"

/* Sets each vector of the result to @expression of a, b and c, of @type. */
#define EACH(type, expression) do { \
    const VgxFloats *from_a = file + op->src[0].vector; \
    const VgxFloats *from_b = file + op->src[1].vector; \
    const VgxFloats *from_c = file + op->src[2].vector; \
    size_t step_a = op->src[0].step, step_b = op->src[1].step; \
    size_t step_c = op->src[2].step; \
    VgxFloats *to = file + op->dst, *end = to + vectors; \
    do { \
        __attribute__((unused)) type a = (type)from_a[0], \
                                     b = (type)from_b[0], \
                                     c = (type)from_c[0]; \
        *to = (VgxFloats)(expression); \
        from_a += step_a; \
        from_b += step_b; \
        from_c += step_c; \
    } while (++to < end); \
} while (0)

#define FLOATS(expression) EACH(VgxFloats, expression)
#define INTS(expression) EACH(VgxInts, expression)
#define UINTS(expression) EACH(VgxUints, expression)

/*
 * FLOATS() for the cheapest instructions, where the loop would cost as much as
 * the work. @steps is a constant, and but for ANY_STEPS the group is whole.
 * Only an instruction's own @sources can have a step.
 */
#define ANY_STEPS 0
#define UNROLLED(sources, expression) do { \
    const VgxFloats *p = file + op->src[0].vector, u = p[0]; \
    const VgxFloats *q = file + op->src[1].vector, v = q[0]; \
    const VgxFloats *r = file + op->src[2].vector, w = r[0]; \
    VgxFloats *out = file + op->dst; \
    if (steps == ANY_STEPS) { \
        FLOATS(expression); \
        break; \
    } \
    if (steps >> (sources)) { \
        break; \
    } \
    _Pragma("GCC unroll 8") \
    for (size_t i = 0; i < VGX_GROUP_VECTORS; i++) { \
        __attribute__((unused)) VgxFloats a = steps & 1 ? p[i] : u, \
                                          b = steps & 2 ? q[i] : v, \
                                          c = steps & 4 ? r[i] : w; \
        out[i] = (VgxFloats)(expression); \
    } \
} while (0)

VGX_INLINE bool compute_cheap(const VgxOp *op, VgxFloats *file, size_t vectors,
                              unsigned steps)
{
    switch (op->op) {
    case VGX_I_MOV:
        UNROLLED(1, a);
        break;
    case VGX_I_SELECT:
        UNROLLED(3, vf_select((VgxInts)a == 0, c, b));
        break;
    case VGX_I_ADD:
        UNROLLED(2, a + b);
        break;
    case VGX_I_SUB:
        UNROLLED(2, a - b);
        break;
    case VGX_I_MUL:
        UNROLLED(2, a * b);
        break;
    case VGX_I_MUL_ADD:
        UNROLLED(3, a * b + c);
        break;
    case VGX_I_MUL_SUB:
        UNROLLED(3, a * b - c);
        break;
    case VGX_I_SUB_MUL:
        UNROLLED(3, c - a * b);
        break;
    case VGX_I_MIX:
        UNROLLED(3, a * (1.0f - c) + b * c);
        break;
    case VGX_I_MIN:
        UNROLLED(2, op_min(a, b));
        break;
    case VGX_I_MAX:
        UNROLLED(2, op_max(a, b));
        break;
    case VGX_I_SATURATE:
        UNROLLED(1, vf_clamp(a, 0, 1));
        break;
    case VGX_I_FLOOR:
        UNROLLED(1, op_floor(a));
        break;
    case VGX_I_FRACT:
        UNROLLED(1, a - op_floor(a));
        break;
    case VGX_I_LT:
        UNROLLED(2, a < b);
        break;
    case VGX_I_GE:
        UNROLLED(2, a >= b);
        break;
    default:
        return false;
    }
    return true;
}

/* As one function, these take minutes to compile with a sanitiser. */
#define WHOLE(steps) \
    static bool compute_whole_##steps(const VgxOp *op, VgxFloats *file) \
    { \
        return compute_cheap(op, file, VGX_GROUP_VECTORS, steps); \
    }

WHOLE(1)
WHOLE(2)
WHOLE(3)
WHOLE(4)
WHOLE(5)
WHOLE(6)
WHOLE(7)

static bool (*const compute_whole[])(const VgxOp *op, VgxFloats *file) = {
    NULL, compute_whole_1, compute_whole_2, compute_whole_3, compute_whole_4,
    compute_whole_5, compute_whole_6, compute_whole_7,
};

/* Returns false if it is no instruction of this kind. */
VGX_INLINE bool compute(const VgxOp *op, VgxFloats *file, size_t vectors)
{
    if (vectors == VGX_GROUP_VECTORS && op->steps &&
        compute_whole[op->steps](op, file)) {
        return true;
    }
    switch (op->op) {
    case VGX_I_DIV:
        FLOATS(a / b);
        break;
    case VGX_I_SIGN:
        FLOATS(op_sign(a));
        break;
    case VGX_I_CEIL:
        FLOATS(-op_floor(-a));
        break;
    case VGX_I_TRUNC:
        FLOATS(op_trunc(a));
        break;
    case VGX_I_ROUND:
        FLOATS(op_round(a));
        break;
    case VGX_I_SQRT:
        FLOATS(vf_sqrt(a));
        break;
    case VGX_I_RSQRT:
        FLOATS(1.0f / vf_sqrt(a));
        break;
    case VGX_I_EXP2:
        FLOATS(op_exp2(a));
        break;
    case VGX_I_LOG2:
        FLOATS(op_log2(a));
        break;
    case VGX_I_POW:
        FLOATS(op_pow(a, b));
        break;
    case VGX_I_SIN:
        FLOATS(sine(a, 0));
        break;
    case VGX_I_COS:
        FLOATS(sine(a, 0.5f));
        break;
    case VGX_I_DDX:
        FLOATS(quad_change_in_x(a));
        break;
    case VGX_I_DDY:
        FLOATS(quad_change_in_y(a));
        break;
    case VGX_I_EQ:
        FLOATS(a == b);
        break;
    case VGX_I_NE:
        FLOATS(a != b);
        break;
    case VGX_I_ILT:
        INTS(a < b);
        break;
    case VGX_I_IGE:
        INTS(a >= b);
        break;
    case VGX_I_IEQ:
        INTS(a == b);
        break;
    case VGX_I_INE:
        INTS(a != b);
        break;
    case VGX_I_ULT:
        UINTS(a < b);
        break;
    case VGX_I_UGE:
        UINTS(a >= b);
        break;
    case VGX_I_IADD:
        UINTS(a + b);
        break;
    case VGX_I_ISUB:
        UINTS(a - b);
        break;
    case VGX_I_IMUL:
        UINTS(a * b);
        break;
    case VGX_I_IDIV:
        INTS(op_idiv(a, b));
        break;
    case VGX_I_UDIV:
        UINTS(op_udiv(a, b));
        break;
    case VGX_I_IMIN:
        INTS(vi_min(a, b));
        break;
    case VGX_I_IMAX:
        INTS(vi_max(a, b));
        break;
    case VGX_I_UMIN:
        UINTS(vu_select(a < b, a, b));
        break;
    case VGX_I_UMAX:
        UINTS(vu_select(a < b, b, a));
        break;
    case VGX_I_AND:
        UINTS(a & b);
        break;
    case VGX_I_OR:
        UINTS(a | b);
        break;
    case VGX_I_XOR:
        UINTS(a ^ b);
        break;
    case VGX_I_SHL:
        UINTS(a << (b & 31));
        break;
    case VGX_I_ISHR:
        INTS(a >> (b & 31));
        break;
    case VGX_I_USHR:
        UINTS(a >> (b & 31));
        break;
    case VGX_I_F2H:
        FLOATS(vu_to_halves(a));
        break;
    case VGX_I_H2F:
        UINTS(vf_from_halves(a));
        break;
    case VGX_I_F2I:
        FLOATS(op_f2i(a));
        break;
    case VGX_I_F2U:
        FLOATS(op_f2u(a));
        break;
    case VGX_I_I2F:
        INTS(vf_from_ints(a));
        break;
    case VGX_I_U2F:
        UINTS(op_u2f(a));
        break;
    default:
        return compute_cheap(op, file, vectors, ANY_STEPS);
    }
    return true;
}

#endif
