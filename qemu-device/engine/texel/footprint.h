/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The linear filter of both pipelines, for texels of four bytes. Finding the
 * texels and reading them are each a long chain of dependent steps. So callers
 * find the footprints of several vectors before they read any, and the host's
 * CPU can work on several chains at once.
 */
#ifndef VGX_TEXEL_FOOTPRINT_H
#define VGX_TEXEL_FOOTPRINT_H

#include "engine/texel/words.h"

/* Levels of detail are fixed-point numbers, and so are filter weights. */
#define VGX_WEIGHT_BITS 8
#define VGX_WEIGHT_ONE (1 << VGX_WEIGHT_BITS)

/* Within this of a texel's centre, the filter gives that texel alone. */
static inline float vgx_texel_reach(const struct vgx_sampler *sampler)
{
    return sampler->flags & VGX_SAMPLER_MIN_LINEAR ?
           0.5f / VGX_WEIGHT_ONE : 0.5f;
}

/* 2x2 texels for each lane. */
typedef struct VgxFootprint {
    VgxPlaces left[2];          /* in the lower and the upper row */
    VgxInts aside;              /* from there to the right, in words */
    VgxWords across, up;        /* as px_byte_fraction() gives them */
    bool paired;                /* each right one follows in the same page */
} VgxFootprint;

VGX_INLINE VgxWide vgx_mix_footprint(const VgxFootprint *f,
                                     VgxUints texel[2][2])
{
    return px_lerp(
        px_lerp(px_widen(texel[0][0]), px_widen(texel[0][1]), f->across),
        px_lerp(px_widen(texel[1][0]), px_widen(texel[1][1]), f->across),
        f->up);
}

/* Inline, its addresses would be worked out, and spilled, for pairs too. */
static __attribute__((noinline, unused))
void vgx_read_apart(uint8_t *const *pages, const VgxFootprint *f,
                    VgxUints texel[2][2])
{
#pragma GCC unroll 2
    for (int row = 0; row < 2; row++) {
        const VgxPlaces *left = &f->left[row];

        texel[row][0] = vgx_read_words(pages, left);
        texel[row][1] = vgx_words_at(pages,
                                     vi_load(left->page) * (int)VGX_PAGE_WORDS +
                                     vi_load(left->offset) + f->aside);
    }
}

VGX_INLINE VgxWide vgx_filter_footprint(uint8_t *const *pages,
                                        const VgxFootprint *f)
{
    VgxUints pairs[2][2], apart[2][2];

    if (__builtin_expect(!f->paired, 0)) {
        vgx_read_apart(pages, f, apart);
        return vgx_mix_footprint(f, apart);
    }
    vgx_read_pairs(pages, &f->left[0], pairs[0]);
    vgx_read_pairs(pages, &f->left[1], pairs[1]);
    return vgx_mix_footprint(f, pairs);
}

#endif
