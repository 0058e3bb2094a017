/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: texture filtering (sections 3.8.1 and 3.8.2), in integers. */
#include "engine/raster/texture.h"

/* The two texels that a linear filter reads along one axis. */
typedef struct Pair {
    VgxInts at[2];              /* counting the border */
    VgxInts outside[2];
    VgxWords weight;
} Pair;

VGX_INLINE VgxInts row_place(const VgxLevel *level, VgxInts y)
{
    return VGX_PLACE_ROW((int32_t)level->surface.across, y);
}

VGX_INLINE VgxInts nearest_texel(const VgxAxis *axis, VgxFloats s)
{
    return vi_min(vi_truncate(s * axis->size), vi_splat(axis->last)) +
           axis->border;
}

VGX_INLINE VgxUints nearest(const VgxLevel *level, VgxFloats s, VgxFloats t)
{
    VgxInts x = nearest_texel(&level->axis[0], s);
    VgxInts y = nearest_texel(&level->axis[1], t);

    return vgx_words_at(level->surface.pages,
                        row_place(level, y) + VGX_PLACE_COLUMN(x));
}

/* @tiled promises that the axis repeats and has no border. */
VGX_INLINE Pair linear_texels(const VgxAxis *axis, VgxFloats s, bool tiled)
{
    VgxInts u = vi_round_large(s * (axis->size * VGX_WEIGHT_ONE)) -
                VGX_WEIGHT_ONE / 2;
    Pair pair = { .weight = px_byte_fraction(u) };

#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        VgxInts at = ((u >> VGX_WEIGHT_BITS) + i) & axis->wrap_bits;

        if (!tiled) {
            VgxInts held = vi_min(vi_max(at, vi_splat(axis->low)),
                                  vi_splat(axis->high));

            pair.outside[i] = held != at;
            at = held + axis->border;
        }
        pair.at[i] = at;
    }
    return pair;
}

VGX_INLINE void put_border(const VgxSampler *sampler, const Pair *x,
                           const Pair *y, VgxUints texel[2][2])
{
    int32_t in_x = -sampler->border_color_at[0];
    int32_t in_y = -sampler->border_color_at[1];

#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        texel[i / 2][i % 2] = vu_select(
            (x->outside[i % 2] & in_x) | (y->outside[i / 2] & in_y),
            vu_splat(sampler->border_color), texel[i / 2][i % 2]);
    }
}

VGX_INLINE VgxUints linear(const VgxSampler *sampler, const VgxLevel *level,
                           VgxFloats s, VgxFloats t, bool tiled)
{
    uint8_t *const *pages = level->surface.pages;
    Pair x = linear_texels(&level->axis[0], s, tiled);
    Pair y = linear_texels(&level->axis[1], t, tiled);
    VgxInts left = VGX_PLACE_COLUMN(x.at[0]), right = VGX_PLACE_COLUMN(x.at[1]);
    VgxInts lower = row_place(level, y.at[0]);
    VgxInts upper = row_place(level, y.at[1]);
    VgxUints texel[2][2];

    if (vi_bits(right == left + 1) == 0xff) {
        vgx_pairs_at(pages, lower + left, texel[0]);
        vgx_pairs_at(pages, upper + left, texel[1]);
    } else {
        texel[0][0] = vgx_words_at(pages, lower + left);
        texel[0][1] = vgx_words_at(pages, lower + right);
        texel[1][0] = vgx_words_at(pages, upper + left);
        texel[1][1] = vgx_words_at(pages, upper + right);
    }
    if (!tiled && vi_bits(x.outside[0] | x.outside[1] |
                          y.outside[0] | y.outside[1])) {
        put_border(sampler, &x, &y, texel);
    }
    return px_narrow(px_lerp(
        px_lerp(px_widen(texel[0][0]), px_widen(texel[0][1]), x.weight),
        px_lerp(px_widen(texel[1][0]), px_widen(texel[1][1]), x.weight),
        y.weight));
}

static bool is_tiled(const VgxSampler *sampler)
{
    return sampler->repeat[0] && sampler->repeat[1] &&
           !sampler->level[0].axis[0].border;
}

static VgxUints filter(const VgxSampler *sampler, int32_t level, bool is_linear,
                       VgxFloats s, VgxFloats t)
{
    if (!is_linear) {
        return nearest(&sampler->level[level], s, t);
    }
    if (is_tiled(sampler)) {
        return linear(sampler, &sampler->level[level], s, t, true);
    }
    return linear(sampler, &sampler->level[level], s, t, false);
}

/*
 * Gives each of the @wanted lanes a texel of its own level, where -1 stands for
 * magnification. Most often one pass serves them all.
 */
VGX_INLINE VgxUints filter_levels(const VgxSampler *sampler, VgxInts levels,
                                  unsigned wanted, VgxFloats s, VgxFloats t)
{
    VgxUints texels = { 0 };

    while (wanted) {
        int32_t level = levels[vgx_first_lane(wanted)];
        VgxInts same = levels == level;
        bool is_linear = level < 0 ? sampler->mag_linear : sampler->min_linear;

        texels = vu_select(same,
                           filter(sampler, MAX(level, 0), is_linear, s, t),
                           texels);
        wanted &= ~vi_bits(same);
    }
    return texels;
}

VGX_INLINE VgxUints filter_by_lod(const VgxSampler *sampler, VgxFloats s,
                                  VgxFloats t, VgxFloats scale2)
{
    VgxInts lod = vgx_find_lod(scale2);
    VgxInts magnified = lod <= sampler->mag_limit, level, weight;
    VgxUints texels, next;
    unsigned between;

    lod = vgx_choose_lod(sampler, lod);
    level = lod >> VGX_WEIGHT_BITS | magnified;
    weight = lod & (VGX_WEIGHT_ONE - 1) & ~magnified;
    texels = filter_levels(sampler, level, 0xff, s, t);
    between = vi_bits(weight > 0);
    if (!between) {
        return texels;
    }
    next = filter_levels(sampler, level + 1, between, s, t);
    return px_narrow(px_lerp(px_widen(texels), px_widen(next),
                             px_byte_fraction(weight)));
}

typedef enum Method {
    BY_LOD,
    NEAREST,
    LINEAR,
} Method;

VGX_INLINE void sample_as(const VgxSampler *sampler, const VgxTexcoords *at,
                          unsigned vectors, VgxUints *restrict texels,
                          Method method)
{
    const VgxLevel level = sampler->level[0];

    for (unsigned i = 0; i < vectors; i++) {
        VgxFloats s = vgx_wrap(at->s[i], sampler->repeat[0]);
        VgxFloats t = vgx_wrap(at->t[i], sampler->repeat[1]);

        if (method == BY_LOD) {
            texels[i] = filter_by_lod(sampler, s, t, at->scale2[i]);
        } else if (method == NEAREST) {
            texels[i] = nearest(&level, s, t);
        } else {
            texels[i] = linear(sampler, &level, s, t, false);
        }
    }
}

void VGX_KERNEL(vgx_sample)(const VgxSampler *sampler, const VgxTexcoords *at,
                            unsigned vectors, VgxUints *texels)
{
    if (sampler->plain) {
        VGX_KERNEL(vgx_sample_linear)(sampler, at, vectors, texels);
    } else if (sampler->needs_lod) {
        sample_as(sampler, at, vectors, texels, BY_LOD);
    } else if (!sampler->mag_linear) {
        sample_as(sampler, at, vectors, texels, NEAREST);
    } else {
        sample_as(sampler, at, vectors, texels, LINEAR);
    }
}
