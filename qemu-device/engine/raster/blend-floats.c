/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: writes a block to a target of any format, with any blending. */
#include "engine/raster/queue.h"
#include "engine/texel/lanes.h"

/* What the factors are made of. */
typedef struct Terms {
    VgxColors src, second, dst, constant;
} Terms;

static VgxFloats weigh(const Terms *t, unsigned factor, int c, VgxFloats value)
{
    VgxFloats weight;

    /* An odd factor is one minus the factor before it. */
    switch (factor & ~1U) {
    case VGX_BLEND_ZERO:
        return factor == VGX_BLEND_ONE ? value : vf_splat(0);
    case VGX_BLEND_SRC_COLOR:
        weight = t->src.at[c];
        break;
    case VGX_BLEND_SRC_ALPHA:
        weight = t->src.at[3];
        break;
    case VGX_BLEND_DST_ALPHA:
        weight = t->dst.at[3];
        break;
    case VGX_BLEND_DST_COLOR:
        weight = t->dst.at[c];
        break;
    case VGX_BLEND_CONSTANT_COLOR:
        weight = t->constant.at[c];
        break;
    case VGX_BLEND_CONSTANT_ALPHA:
        weight = t->constant.at[3];
        break;
    case VGX_BLEND_SRC1_COLOR:
        weight = t->second.at[c];
        break;
    case VGX_BLEND_SRC1_ALPHA:
        weight = t->second.at[3];
        break;
    default:
        weight = c == 3 ? vf_splat(1) :
                          vf_min(t->src.at[3], 1.0f - t->dst.at[3]);
        break;
    }
    return value * (factor & 1 ? 1.0f - weight : weight);
}

static VgxFloats combine(const struct vgx_blend *blend, const Terms *t, int c)
{
    VgxFloats src = weigh(t, blend->src[c / 3], c, t->src.at[c]);
    VgxFloats dst = weigh(t, blend->dst[c / 3], c, t->dst.at[c]);

    switch (blend->equation[c / 3]) {
    case VGX_EQUATION_ADD:
        return src + dst;
    case VGX_EQUATION_SUBTRACT:
        return src - dst;
    case VGX_EQUATION_REVERSE_SUBTRACT:
        return dst - src;
    case VGX_EQUATION_MIN:
        return vf_min(t->src.at[c], t->dst.at[c]);
    default:
        return vf_max(t->src.at[c], t->dst.at[c]);
    }
}

static void blend(const VgxRaster *raster, const VgxColorTarget *target,
                  const VgxTexels *stored, VgxColors *color,
                  const VgxColors *second)
{
    const float *constant = raster->state->programs.output.blend_color;
    unsigned number = target->format.number;
    float least = number == VGX_NUMBER_SNORM ? -1 : 0;
    Terms t;

    t.src = *color;
    t.second = *second;
    VGX_KERNEL(vgx_unpack)(&target->format, stored, &t.dst);
    for (int c = 0; c < 4; c++) {
        t.constant.at[c] = vf_splat(constant[c]);
        if (number != VGX_NUMBER_FLOAT) {
            t.src.at[c] = vf_clamp(t.src.at[c], least, 1);
            t.second.at[c] = vf_clamp(t.second.at[c], least, 1);
            t.constant.at[c] = vf_clamp(t.constant.at[c], least, 1);
        }
    }
    for (int c = 0; c < 4; c++) {
        color->at[c] = combine(&target->blend, &t, c);
    }
}

void VGX_KERNEL(vgx_write_floats)(const VgxRaster *raster,
                                  const VgxColorTarget *target,
                                  VgxBlock block, VgxInts live,
                                  VgxColors *color, const VgxColors *second)
{
    size_t bytes = target->format.bytes;
    VgxTexels stored, fresh;

    vgx_load_block(&stored, block, bytes);
    if (target->blend.enable) {
        blend(raster, target, &stored, color, second);
    }
    if (target->kept) {
        VgxColors old;

        VGX_KERNEL(vgx_unpack)(&target->format, &stored, &old);
        for (int c = 0; c < 4; c++) {
            color->at[c] = target->kept >> c & 1 ? old.at[c] : color->at[c];
        }
    }
    VGX_KERNEL(vgx_pack)(&target->format, color, &fresh);
    for (size_t w = 0; 4 * w < bytes; w++) {
        if (target->bytes.logic_op) {
            fresh.word[w] = px_logic_op(target->bytes.op, fresh.word[w],
                                        stored.word[w]);
        }
        stored.word[w] = vu_merge((VgxUints)live & target->bits[w],
                                  fresh.word[w], stored.word[w]);
    }
    vgx_store_block(&stored, block, bytes);
}
