/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernels: single texels by their numbers, and the sizes of levels. */
#include "engine/texel/texture.h"

static void put(const VgxLookup *lookup, size_t i, const VgxColors *colors)
{
    for (size_t c = 0; c < 4; c++) {
        lookup->out[c * VGX_GROUP_VECTORS + i] = colors->at[c];
    }
}

/* Those of @lanes that lie inside the level take their texel. */
static void fetch_from(const VgxTexture *texture, const VgxImageLevel *level,
                       const VgxUints given[3], VgxInts lanes, VgxColors *out)
{
    VgxTexels texels;
    VgxColors colors;
    VgxInts at[3];

    for (int axis = 0; axis < 3; axis++) {
        lanes &= given[axis] < (uint32_t)level->size[axis];
    }
    for (int axis = 0; axis < 3; axis++) {
        at[axis] = (VgxInts)given[axis] & lanes;
    }
    VGX_KERNEL(vgx_gather)(texture, level, at, &texels);
    VGX_KERNEL(vgx_unpack)(&texture->format, &texels, &colors);
    for (int c = 0; c < 4; c++) {
        out->at[c] = vf_select(lanes, colors.at[c], out->at[c]);
    }
}

static uint32_t count_levels(const VgxTexture *texture)
{
    return texture->shape == VGX_VIEW_NONE ? 0 : texture->levels;
}

void VGX_KERNEL(vgx_fetch_texels)(const VgxTexture *texture,
                                  const VgxLookup *lookup)
{
    for (size_t i = 0; i < lookup->vectors; i++) {
        VgxUints levels = (VgxUints)vgx_operand_at(lookup->lod, i), at[3];
        unsigned wanted = lookup->lanes >> VGX_LANES * i &
                          vi_bits(levels < count_levels(texture));
        VgxColors colors = { 0 };

        for (int axis = 0; axis < 3; axis++) {
            at[axis] = (VgxUints)vgx_operand_at(lookup->coordinate[axis], i);
            if (lookup->offset) {
                at[axis] += (VgxUints)vgx_operand_at(lookup->offset[axis], i);
            }
        }
        while (wanted) {
            uint32_t level = levels[vgx_first_lane(wanted)];

            fetch_from(texture, &texture->level[level], at, levels == level,
                       &colors);
            wanted &= ~vi_bits(levels == level);
        }
        put(lookup, i, &colors);
    }
}

void VGX_KERNEL(vgx_measure_levels)(const VgxTexture *texture,
                                    const VgxLookup *lookup)
{
    uint32_t count = count_levels(texture);

    for (size_t i = 0; i < lookup->vectors; i++) {
        VgxUints levels = (VgxUints)vgx_operand_at(lookup->coordinate[0], i);
        VgxColors sizes = { .at[3] = (VgxFloats)vu_splat(count) };

        for (unsigned left = vi_bits(levels < count); left;) {
            uint32_t level = levels[vgx_first_lane(left)];

            for (int axis = 0; axis < 3; axis++) {
                sizes.at[axis] = vf_select(levels == level,
                    (VgxFloats)vi_splat(texture->level[level].size[axis]),
                    sizes.at[axis]);
            }
            left &= ~vi_bits(levels == level);
        }
        put(lookup, i, &sizes);
    }
}
