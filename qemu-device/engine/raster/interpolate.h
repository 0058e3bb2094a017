/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Perspective-correct interpolation (equation 3.4), eight fragments at once. */
#ifndef VGX_RASTER_INTERPOLATE_H
#define VGX_RASTER_INTERPOLATE_H

#include "engine/raster/queue.h"

/* A VgxLinear for each lane. */
typedef struct VgxLinears {
    VgxFloats base, step[2];
} VgxLinears;

VGX_INLINE VgxLinears vgx_linears(const VgxLinear *value)
{
    return (VgxLinears){
        vf_splat(value->base),
        { vf_splat(value->step[0]), vf_splat(value->step[1]) },
    };
}

VGX_INLINE VgxFloats vgx_change(VgxLinears value, const VgxFloats by[2])
{
    return value.step[0] * by[0] + value.step[1] * by[1];
}

VGX_INLINE VgxFloats vgx_evaluate(VgxLinears value, const VgxFloats at[2])
{
    return value.base + vgx_change(value, at);
}

/* The pixel centres of a block, measured from the first vertex. */
VGX_INLINE void vgx_locate(const VgxQueue *q, unsigned i,
                           const VgxFloats corner[2], VgxFloats at[2])
{
    at[0] = vf_from_ints(vi_splat(q->x[i])) + corner[0];
    at[1] = vf_from_ints(vi_splat(q->y[i])) + corner[1];
}

VGX_INLINE void vgx_locate_corner(const VgxPrimitive *p, VgxFloats corner[2])
{
    corner[0] = vf_from_ints(block_columns()) + (0.5f - p->origin[0]);
    corner[1] = vf_from_ints(block_rows()) + (0.5f - p->origin[1]);
}

/* The corrected weights of the second and the third vertex. */
typedef struct VgxWeights {
    VgxFloats at[2];
    VgxFloats along[2][2];      /* their derivatives in x, then in y */
} VgxWeights;

/*
 * Finds the derivatives, given those of the weights over w and of 1 / w
 * itself, which are constant on the screen.
 */
VGX_INLINE void vgx_derive_weights(VgxWeights *weights, VgxLinears first,
                                   VgxLinears second, VgxLinears inverse_w,
                                   VgxFloats w)
{
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        weights->along[axis][0] =
            (first.step[axis] - weights->at[0] * inverse_w.step[axis]) * w;
        weights->along[axis][1] =
            (second.step[axis] - weights->at[1] * inverse_w.step[axis]) * w;
    }
}

/* Fills entry @i. Without @projective q is one; @lod needs the derivatives. */
VGX_INLINE void vgx_interpolate_texcoords(const VgxSampler *sampler,
                                          VgxTexcoords *out, unsigned i,
                                          const VgxLinears stq[3],
                                          const VgxWeights *weights,
                                          bool projective, bool lod)
{
    VgxFloats s = vgx_evaluate(stq[0], weights->at);
    VgxFloats t = vgx_evaluate(stq[1], weights->at);
    VgxFloats inverse_q = vf_splat(1), scale2[2];

    if (projective) {
        inverse_q /= vgx_evaluate(stq[2], weights->at);
        s *= inverse_q;
        t *= inverse_q;
    }
    out->s[i] = s;
    out->t[i] = t;
    if (!lod) {
        return;
    }
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        VgxFloats du = vgx_change(stq[0], weights->along[axis]);
        VgxFloats dv = vgx_change(stq[1], weights->along[axis]);

        if (projective) {
            VgxFloats dq = vgx_change(stq[2], weights->along[axis]);

            du = (du - s * dq) * inverse_q;
            dv = (dv - t * dq) * inverse_q;
        }
        du *= sampler->extent[0];
        dv *= sampler->extent[1];
        scale2[axis] = du * du + dv * dv;
    }
    out->scale2[i] = vf_max(scale2[0], scale2[1]);
}

#endif
