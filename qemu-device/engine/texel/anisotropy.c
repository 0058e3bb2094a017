/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: the mean of several lookups along the longer gradient, at a finer
 * level of detail (EXT_texture_filter_anisotropic).
 */
#include "engine/texel/cube.h"

typedef struct Footprint {
    VgxFloats along[3][VGX_GROUP_VECTORS];
    VgxFloats samples[VGX_GROUP_VECTORS];
    VgxFloats lod[VGX_GROUP_VECTORS];
} Footprint;

static void measure(const VgxTexture *texture, const VgxLookup *lookup,
                    size_t i, Footprint *print)
{
    VgxFloats given[2][3], change[2][3], at[3], x, y, longer, ratio;
    bool cube = texture->shape == VGX_VIEW_CUBE;

    vgx_gradients(lookup, i, given);
    memcpy(change, given, sizeof(change));
    if (cube) {
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = vgx_operand_at(lookup->coordinate[axis], i);
        }
        vgx_choose_face(at, change);
    }
    x = vgx_span(texture, change[0], texture->axes);
    y = vgx_span(texture, change[1], texture->axes);
    longer = vf_max(x, y);

    /* Samples that are less than a texel apart would add nothing. */
    ratio = vf_sqrt(longer / vf_max(vf_min(x, y), vf_splat(1)));
    print->samples[i] = vf_floor(vf_clamp(ratio + 0.9f, 1,
                                          (float)texture->sampler.anisotropy));
    print->lod[i] = vgx_operand_at(lookup->lod, i) +
        vgx_lod_of_span(longer / (print->samples[i] * print->samples[i]));
    for (int axis = 0; axis < 3; axis++) {
        print->along[axis][i] = !cube && axis >= texture->axes ? vf_splat(0) :
                                vf_select(x > y, given[0][axis],
                                          given[1][axis]);
    }
}

/* Places sample @n of each lane, and returns the lanes that have one. */
static uint64_t place(const VgxLookup *lookup, const Footprint *print, float n,
                      VgxFloats at[3][VGX_GROUP_VECTORS])
{
    uint64_t lanes = 0;

    for (size_t i = 0; i < lookup->vectors; i++) {
        VgxFloats share = (n + 0.5f) / print->samples[i] - 0.5f;

        for (int axis = 0; axis < 3; axis++) {
            at[axis][i] = vgx_operand_at(lookup->coordinate[axis], i) +
                          print->along[axis][i] * share;
        }
        lanes |= (uint64_t)vi_bits(print->samples[i] > n) << VGX_LANES * i;
    }
    return lanes & lookup->lanes;
}

void VGX_KERNEL(vgx_look_along)(const VgxTexture *texture,
                                const VgxLookup *lookup)
{
    VgxFloats at[3][VGX_GROUP_VECTORS];
    VgxFloats sample[4 * VGX_GROUP_VECTORS] = { 0 };
    VgxFloats sum[4 * VGX_GROUP_VECTORS] = { 0 };
    VgxLookup one = *lookup;
    Footprint print;

    for (size_t i = 0; i < lookup->vectors; i++) {
        measure(texture, lookup, i, &print);
    }
    one.detail = VGX_DETAIL_GIVEN;
    one.lod = (VgxOperand){ print.lod, 1 };
    one.out = sample;
    for (int axis = 0; axis < 3; axis++) {
        one.coordinate[axis] = (VgxOperand){ at[axis], 1 };
    }
    for (int n = 0; (one.lanes = place(lookup, &print, (float)n, at)); n++) {
        VGX_KERNEL(vgx_look_up)(texture, &one);
        for (size_t i = 0; i < lookup->vectors; i++) {
            for (size_t v = i; v < VGX_COUNT(sum); v += VGX_GROUP_VECTORS) {
                sum[v] += vf_select(print.samples[i] > (float)n, sample[v],
                                    vf_splat(0));
            }
        }
    }
    for (size_t i = 0; i < lookup->vectors; i++) {
        for (size_t v = i; v < VGX_COUNT(sum); v += VGX_GROUP_VECTORS) {
            lookup->out[v] = sum[v] / print.samples[i];
        }
    }
}
