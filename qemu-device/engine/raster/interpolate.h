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

/* The value at the first corner of eight triangles, and the way to the rest. */
VGX_INLINE VgxLinears vgx_gather_linears(const float *values,
                                         const uint16_t *const corner[3])
{
    VgxFloats base = vf_gather(values, corner[0]);

    return (VgxLinears){
        base,
        { vf_gather(values, corner[1]) - base,
          vf_gather(values, corner[2]) - base },
    };
}

/* The base of a triangle's depth on the screen, with any polygon offset. */
VGX_INLINE VgxFloats vgx_offset_depth(const VgxRaster *raster, VgxLinears z)
{
    const struct vgx_raster_state *state = &raster->state->raster;
    VgxFloats slope = vf_max(vf_abs(z.step[0]), vf_abs(z.step[1]));

    if (!(state->flags & VGX_RASTER_OFFSET_FILL)) {
        return z.base;
    }
    return z.base + (slope * state->offset_factor +
                     VGX_DEPTH_RESOLUTION * state->offset_units);
}

/* A primitive's weight @n, which is zero at the first vertex. */
VGX_INLINE VgxLinears vgx_weight(const VgxPrimitive *p, int n)
{
    return vgx_linears(&(VgxLinear){ 0, { p->weight[n][0], p->weight[n][1] } });
}

VGX_INLINE void find_depths_as(const VgxRaster *raster, VgxQueue *restrict q,
                               bool programmable, bool one_primitive)
{
    const VgxPrimitive only = *q->primitive[0];

    for (size_t i = 0, count = q->count; i < count; i++) {
        const VgxPrimitive *p = one_primitive ? &only : q->primitive[i];
        VgxFloats at[2], z;

        vgx_locate(q, i, p, at);
        z = vgx_evaluate(vgx_linears(&p->z), at);
        q->z[i] = programmable ? vgx_depth_value(raster, z) : vi_to_depth(z);
    }
}

/* The depths of all the queue's entries. */
VGX_INLINE void vgx_find_depths(const VgxRaster *raster, VgxQueue *q,
                                bool programmable)
{
    if (vgx_one_primitive(q, 0, q->count)) {
        find_depths_as(raster, q, programmable, true);
    } else {
        find_depths_as(raster, q, programmable, false);
    }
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

/*
 * Fills eight lanes from @lane on. Without @projective q is one. @lod needs the
 * derivatives.
 */
VGX_INLINE void vgx_interpolate_texcoords(const VgxSampler *sampler,
                                          VgxTexcoords *out, size_t lane,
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
    vf_store((float *)out->s + lane, s);
    vf_store((float *)out->t + lane, t);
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
    vf_store((float *)out->scale2 + lane, vf_max(scale2[0], scale2[1]));
}

#endif
