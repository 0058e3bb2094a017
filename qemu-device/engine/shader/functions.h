/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The instructions that are more than one operator. They take any value, and
 * use only exact operations, so that all hosts agree.
 */
#ifndef VGX_SHADER_FUNCTIONS_H
#define VGX_SHADER_FUNCTIONS_H

#include <float.h>

#include "engine/texel/format.h"

VGX_INLINE VgxFloats with_sign_of(VgxFloats size, VgxFloats sign)
{
    return (VgxFloats)((VgxInts)size | ((VgxInts)sign & INT32_MIN));
}

VGX_INLINE VgxFloats op_round(VgxFloats a)
{
    VgxFloats size = vf_abs(a);

    return vf_select(size < 0x1p23f, with_sign_of(size + 0x1p23f - 0x1p23f, a),
                     a);
}

VGX_INLINE VgxFloats op_floor(VgxFloats a)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_floor_ps(a);
#else
    VgxFloats near = op_round(a);

    return vf_select(near > a, near - 1.0f, near);
#endif
}

VGX_INLINE VgxFloats op_trunc(VgxFloats a)
{
    return with_sign_of(op_floor(vf_abs(a)), a);
}

VGX_INLINE VgxFloats op_sign(VgxFloats a)
{
    return vf_select(vf_abs(a) > 0.0f, with_sign_of(vf_splat(1), a),
                     vf_splat(0));
}

/* Of a number and a NaN, these two give the number. */
VGX_INLINE VgxFloats op_min(VgxFloats a, VgxFloats b)
{
    return vf_select(b >= -INFINITY, vf_min(a, b), a);
}

VGX_INLINE VgxFloats op_max(VgxFloats a, VgxFloats b)
{
    return vf_select(b >= -INFINITY, vf_max(a, b), a);
}

/* At 128 the exponent runs over into that of infinity. */
VGX_INLINE VgxFloats op_exp2(VgxFloats a)
{
    return (VgxFloats)((VgxInts)vf_exp2_within(vf_clamp(a, -126, 128)) &
                       (a >= -126.0f));
}

VGX_INLINE VgxFloats op_log2(VgxFloats a)
{
    VgxFloats special = vf_select(a >= FLT_MIN, a,
                                  vf_select(a >= 0.0f, vf_splat(-INFINITY),
                                            vf_splat(NAN)));

    return vf_select((a >= FLT_MIN) & (a < INFINITY), vf_log2(a), special);
}

VGX_INLINE VgxFloats op_pow(VgxFloats a, VgxFloats b)
{
    return vf_select(b == 0.0f, vf_splat(1), op_exp2(op_log2(a) * b));
}

/* The sine of @a plus @phase half turns. */
VGX_INLINE VgxFloats sine(VgxFloats a, float phase)
{
    VgxFloats x = vf_clamp(a, -0x1p23f, 0x1p23f);
    VgxInts halves = vi_round(x * 0.318309886f + phase);
    VgxFloats n = vf_from_ints(halves) - phase;
    /* Pi in three parts, of which the first two multiply exactly. */
    VgxFloats r = x - n * 3.140625f - n * 0.000967502594f -
                  n * 0.000000150995799f;
    VgxFloats r2, value;

    r = vf_clamp(r, -1.6f, 1.6f);
    r2 = r * r;
    value = r + r * r2 * (-1 / 6.0f + r2 * (1 / 120.0f + r2 * (-1 / 5040.0f +
            r2 * (1 / 362880.0f - r2 * 0.0000000246f))));
    return (VgxFloats)((VgxUints)vf_clamp(value, -1, 1) ^
                       (VgxUints)halves << 31);
}

VGX_INLINE VgxInts op_f2i(VgxFloats a)
{
    return vi_truncate(vf_clamp(a, -0x1p31f, 0x1.fffffep30f)) &
           (a >= -INFINITY);
}

VGX_INLINE VgxInts op_f2u(VgxFloats a)
{
    VgxFloats x = vf_clamp(a, 0, 0x1.fffffep31f);
    VgxInts high = x >= 0x1p31f;

    return vi_truncate(vf_select(high, x - 0x1p31f, x)) | (high & INT32_MIN);
}

VGX_INLINE VgxFloats op_u2f(VgxUints a)
{
    return vf_from_ints((VgxInts)(a >> 16)) * 65536.0f +
           vf_from_ints((VgxInts)(a & 0xffff));
}

/* Division by zero gives all ones. */
VGX_INLINE VgxUints op_udiv(VgxUints a, VgxUints b)
{
    VgxUints none = (VgxUints)(b == 0);

    return a / (b | none) | none;
}

VGX_INLINE VgxUints op_idiv(VgxInts a, VgxInts b)
{
    VgxUints a_sign = (VgxUints)(a >> 31), b_sign = (VgxUints)(b >> 31);
    VgxUints sign = a_sign ^ b_sign;

    return (op_udiv(((VgxUints)a ^ a_sign) - a_sign,
                    ((VgxUints)b ^ b_sign) - b_sign) ^ sign) - sign;
}

#endif
