/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernels: object coordinates to clip codes and window coordinates. */
#include <math.h>

#include "batch.h"
#include "vector.h"

static void fill(float *column, float value, unsigned start, unsigned end)
{
    for (size_t slot = start; slot < end; slot += VGX_LANES) {
        vf_store(column + slot, vf_splat(value));
    }
}

VGX_INLINE VgxInts snap(const VgxPipeline *p, VgxFloats window)
{
    return vi_round(vf_clamp(window, -p->guard_band, p->guard_band) *
                    (float)(1 << VGX_SUBPIXEL_BITS));
}

VGX_INLINE VgxInts user_codes(const VgxPipeline *p, VgxBatch *batch,
                              size_t slot)
{
    VgxInts code = vi_splat(0);

    for (uint32_t left = p->clip_enables; left; left &= left - 1) {
        int plane = __builtin_ctz(left);
        VgxFloats distance = p->stage ?
            vf_load(batch->out[VGX_OUTPUT_DISTANCE + plane] + slot) :
            v4_dot(p->state->transform.clip_plane[plane],
                   v4_load(&batch->out[VGX_OUT_EYE], slot));

        code |= (distance < 0.0f) & (1 << (VGX_CLIP_USER_SHIFT + plane));
    }
    return code;
}

VGX_INLINE VgxInts project_group(const VgxPipeline *p, VgxBatch *batch,
                                 size_t slot, VgxVec4 clip)
{
    VgxFloats inverse_w = 1.0f / clip.w;
    VgxFloats x = clip.x * inverse_w * p->scale[0] + p->offset[0];
    VgxFloats y = clip.y * inverse_w * p->scale[1] + p->offset[1];
    VgxFloats z = clip.z * inverse_w * p->scale[2] + p->offset[2];
    VgxFloats side = vf_max(vf_abs(clip.x), vf_abs(clip.y));
    VgxFloats size = vf_abs(clip.x) + vf_abs(clip.y) + vf_abs(clip.z) +
                     vf_abs(clip.w);
    VgxInts finite = size < INFINITY;
    VgxInts guarded = (vf_max(vf_abs(x), vf_abs(y)) < vgx_guard_plane(p)) &
                      (clip.w > 0.0f);
    VgxInts code = vi_splat(0);

    /* Most groups are wholly inside. */
    if (vi_bits(finite & guarded & (vf_max(side, vf_abs(clip.z)) <= clip.w)) !=
        0xff) {
        code = ((clip.x < -clip.w) & 0x01) | ((clip.x > clip.w) & 0x02) |
               ((clip.y < -clip.w) & 0x04) | ((clip.y > clip.w) & 0x08) |
               ((clip.z < -clip.w) & 0x10) | ((clip.z > clip.w) & 0x20) |
               (~guarded & (int)VGX_CLIP_GUARD) |
               (~finite & (int)VGX_CLIP_INVALID);
    }
    if (p->depth_clamp) {
        code &= ~(int)VGX_CLIP_DEPTH;
    } else {
        z = vf_clamp(z, 0.0f, 1.0f);
    }
    if (p->clip_enables) {
        code |= user_codes(p, batch, slot);
    }
    vi_store_pairs(batch->at + slot, snap(p, x), snap(p, y));
    vf_store(batch->z + slot, z);
    vf_store(batch->inverse_w + slot, inverse_w);
    vi_store(batch->code + slot, code);
    return code;
}

VGX_INLINE uint32_t run(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                        unsigned end, bool from_object)
{
    VgxInts codes = vi_splat(0);
    uint32_t all = 0;

    for (size_t slot = start; slot < end; slot += VGX_LANES) {
        VgxVec4 clip;

        if (from_object) {
            VgxVec4 object = v4_load(batch->in.attrib[VGX_ATTRIB_POSITION],
                                     slot);

            clip = v4_transform(p->mvp, object);
            v4_store(&batch->out[VGX_OUT_CLIP], slot, clip);
            if (p->eye) {
                v4_store(&batch->out[VGX_OUT_EYE], slot,
                         v4_transform(p->state->transform.modelview, object));
            }
        } else {
            clip = v4_load(&batch->out[VGX_OUT_CLIP], slot);
        }
        codes |= project_group(p, batch, slot, clip) &
                 (vi_lanes() < (int)(end - slot));
    }
    for (int i = 0; i < VGX_LANES; i++) {
        all |= codes[i];
    }
    return all;
}

static uint32_t transform(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                          unsigned end)
{
    return run(p, batch, start, end, true);
}

static uint32_t project(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                        unsigned end)
{
    return run(p, batch, start, end, false);
}

const VgxTransformKernels
    VGX_KERNEL(vgx_transform_kernels) = {
    .fill = fill,
    .transform = transform,
    .project = project,
};
