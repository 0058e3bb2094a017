/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: the usual texture, which is filtered linearly and shows no border.
 * Each lane has a level of its own, so a vector takes one pass or two.
 */
#include "engine/raster/texture.h"

#define BATCH VGX_SHEET_BATCH

typedef struct Axis {
    VgxInts last, at[2];
    VgxWords weight;
} Axis;

/* @tiled promises that it repeats. */
VGX_INLINE Axis find_texels(const VgxAxis *base, VgxInts level, VgxFloats s,
                            bool tiled)
{
    VgxInts last = vi_splat(base->last) >> level;
    VgxInts u = vi_round_large(s * vf_from_ints((last + 1) * VGX_WEIGHT_ONE)) -
                VGX_WEIGHT_ONE / 2;
    VgxInts kept = tiled || base->wrap_bits >= 0 ? last : vi_splat(-1);
    Axis axis = {
        .last = last,
        .weight = px_byte_fraction(u),
    };

#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        VgxInts at = ((u >> VGX_WEIGHT_BITS) + i) & kept;

        axis.at[i] = tiled ? at : vi_min(vi_max(at, vi_splat(0)), last);
    }
    return axis;
}

VGX_INLINE void find_footprint(const VgxSampler *sampler, VgxInts level,
                               VgxInts start, VgxFloats s, VgxFloats t,
                               bool tiled, VgxFootprint *restrict f)
{
    Axis x = find_texels(&sampler->level[0].axis[0], level, s, tiled);
    Axis y = find_texels(&sampler->level[0].axis[1], level, t, tiled);
    VgxInts across = (x.last >> VGX_TILE_SHIFT) + 1;
    VgxInts page = start + (x.at[0] >> VGX_TILE_SHIFT);

#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        vi_store(f->left[i].page, page + (y.at[i] >> VGX_TILE_SHIFT) * across);
        vi_store(f->left[i].offset, (y.at[i] & VGX_TILE_MASK) * VGX_TILE_SIZE +
                                    (x.at[0] & VGX_TILE_MASK));
    }
    f->aside = VGX_PLACE_COLUMN(x.at[1]) - VGX_PLACE_COLUMN(x.at[0]);
    f->paired = vi_bits(f->aside == 1) == 0xff;
    f->across = x.weight;
    f->up = y.weight;
}

VGX_INLINE void sample_base(const VgxSampler *sampler, const VgxTexcoords *at,
                            unsigned first, unsigned count, bool tiled,
                            VgxUints *restrict texels)
{
    VgxFootprint footprint[BATCH];

    for (unsigned i = 0; i < count; i++) {
        find_footprint(sampler, vi_splat(0), vi_splat(0),
                       vgx_wrap(at->s[first + i], tiled || sampler->repeat[0]),
                       vgx_wrap(at->t[first + i], tiled || sampler->repeat[1]),
                       tiled, &footprint[i]);
    }
    for (unsigned i = 0; i < count; i++) {
        texels[first + i] = px_narrow(
            vgx_filter_footprint(sampler->level[0].surface.pages,
                                 &footprint[i]));
    }
}

VGX_INLINE void sample_levels(const VgxSampler *sampler, const VgxTexcoords *at,
                              unsigned first, unsigned count, bool tiled,
                              VgxUints *restrict texels)
{
    VgxInts lod[BATCH], last = vi_splat(sampler->levels - 1);
    VgxFootprint footprint[BATCH][2];
    bool between[BATCH];

    for (unsigned i = 0; i < count; i++) {
        lod[i] = vgx_choose_lod(sampler, vgx_find_lod(at->scale2[first + i]));
    }
    for (unsigned i = 0; i < count; i++) {
        VgxFloats s = vgx_wrap(at->s[first + i], tiled || sampler->repeat[0]);
        VgxFloats t = vgx_wrap(at->t[first + i], tiled || sampler->repeat[1]);
        VgxInts level = lod[i] >> VGX_WEIGHT_BITS;

        lod[i] &= VGX_WEIGHT_ONE - 1;
        between[i] = vi_bits(lod[i] > 0);
        find_footprint(sampler, level, vi_look_up(sampler->start, level), s, t,
                       tiled, &footprint[i][0]);
        if (between[i]) {
            level = vi_min(level + 1, last);
            find_footprint(sampler, level, vi_look_up(sampler->start, level), s,
                           t, tiled, &footprint[i][1]);
        }
    }
    for (unsigned i = 0; i < count; i++) {
        VgxWide color = vgx_filter_footprint(sampler->pages, &footprint[i][0]);

        if (between[i]) {
            color = px_lerp(color, vgx_filter_footprint(sampler->pages,
                                                        &footprint[i][1]),
                            px_byte_fraction(lod[i]));
        }
        texels[first + i] = px_narrow(color);
    }
}

VGX_INLINE void sample_sheet(const VgxSampler *sampler, const VgxTexcoords *at,
                             unsigned first, unsigned count,
                             VgxUints *restrict texels)
{
    VgxFloats s[BATCH], t[BATCH];
    VgxInts lod[BATCH];

    for (unsigned i = 0; sampler->needs_lod && i < count; i++) {
        lod[i] = vgx_choose_lod(sampler, vgx_find_lod(at->scale2[first + i]));
    }
    for (unsigned i = 0; i < count; i++) {
        s[i] = vgx_wrap(at->s[first + i], sampler->repeat[0]);
        t[i] = vgx_wrap(at->t[first + i], sampler->repeat[1]);
    }
    VGX_KERNEL(vgx_filter_sheet)(&sampler->sheet, s, t,
                                 sampler->needs_lod ? lod : NULL, count,
                                 texels + first);
}

void VGX_KERNEL(vgx_sample_linear)(const VgxSampler *sampler,
                                   const VgxTexcoords *at, unsigned vectors,
                                   VgxUints *texels)
{
    bool tiled = sampler->repeat[0] && sampler->repeat[1];

    for (unsigned first = 0; first < vectors; first += BATCH) {
        unsigned count = MIN(vectors - first, BATCH);

        if (sampler->sheet.pairs) {
            sample_sheet(sampler, at, first, count, texels);
        } else if (sampler->needs_lod && tiled) {
            sample_levels(sampler, at, first, count, true, texels);
        } else if (sampler->needs_lod) {
            sample_levels(sampler, at, first, count, false, texels);
        } else if (tiled) {
            sample_base(sampler, at, first, count, true, texels);
        } else {
            sample_base(sampler, at, first, count, false, texels);
        }
    }
}
