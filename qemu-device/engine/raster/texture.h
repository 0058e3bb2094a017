/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the fixed pipeline's two ways to filter have in common. */
#ifndef VGX_RASTER_TEXTURE_H
#define VGX_RASTER_TEXTURE_H

#include "engine/raster/queue.h"

/* It is never negative. */
VGX_INLINE VgxInts vgx_find_lod(VgxFloats scale2)
{
    return vi_round(vf_log2(vf_clamp(scale2, 1, 0x1p30f)) *
                    (VGX_WEIGHT_ONE / 2.0f));
}

/* A level that exists, and as a fraction the weight of the next. */
VGX_INLINE VgxInts vgx_choose_lod(const VgxSampler *sampler, VgxInts lod)
{
    lod = vi_min(lod, vi_splat((sampler->levels - 1) * VGX_WEIGHT_ONE));
    if (sampler->mipmap == VGX_MIPMAP_NEAREST) {
        lod = (lod + VGX_WEIGHT_ONE / 2 - 1) & -VGX_WEIGHT_ONE;
    }
    return lod;
}

/* vgx_sample(), for a sampler that is plain. */
void VGX_KERNEL(vgx_sample_linear)(const VgxSampler *sampler,
                                   const VgxTexcoords *at, unsigned vectors,
                                   VgxUints *texels);

#endif
