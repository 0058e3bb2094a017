/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Eight words from anywhere in a table of pages. A place counts words. */
#ifndef VGX_TEXEL_WORDS_H
#define VGX_TEXEL_WORDS_H

#include "engine/texel/vector.h"

#define VGX_PAGE_WORDS (VGX_PAGE_SIZE / 4)

/* Going through memory beats taking a vector's lanes out singly. */
typedef struct VgxPlaces {
    uint32_t page[VGX_LANES], offset[VGX_LANES];
} VgxPlaces;

VGX_INLINE void vgx_split_places(VgxPlaces *places, VgxInts place)
{
    vi_store(places->page, (VgxInts)((VgxUints)place / VGX_PAGE_WORDS));
    vi_store(places->offset, (VgxInts)((VgxUints)place % VGX_PAGE_WORDS));
    __asm__("" : "+m"(*places));
}

VGX_INLINE const uint32_t *texel_at(uint8_t *const *pages,
                                    const VgxPlaces *places, int lane)
{
    return (uint32_t *)pages[places->page[lane]] + places->offset[lane];
}

VGX_INLINE VgxUints vgx_read_words(uint8_t *const *pages, const VgxPlaces *p)
{
#ifdef VGX_BUILD_AVX2
    __m256i word[VGX_LANES];

#pragma GCC unroll 8
    for (int i = 0; i < VGX_LANES; i++) {
        word[i] = _mm256_set1_epi32(*texel_at(pages, p, i));
    }
#pragma GCC unroll 4
    for (int i = 0; i < VGX_LANES; i += 2) {
        word[i] = _mm256_blend_epi32(word[i], word[i + 1], 0xaa);
    }
    return (VgxUints)_mm256_blend_epi32(
        _mm256_blend_epi32(word[0], word[2], 0xcc),
        _mm256_blend_epi32(word[4], word[6], 0xcc), 0xf0);
#else
    VgxUints words = { 0 };

    for (int i = 0; i < VGX_LANES; i++) {
        words[i] = *texel_at(pages, p, i);
    }
    return words;
#endif
}

VGX_INLINE VgxUints vgx_words_at(uint8_t *const *pages, VgxInts place)
{
    VgxPlaces p;

    vgx_split_places(&p, place);
    return vgx_read_words(pages, &p);
}

#ifdef VGX_BUILD_AVX2
/* Two texels each for lanes @i, @i + 1, @i + 4 and @i + 5. */
VGX_INLINE __m256 fetch_four_pairs(uint8_t *const *pages, const VgxPlaces *p,
                                   int i)
{
    return vi_load_four_pairs(texel_at(pages, p, i), texel_at(pages, p, i + 1),
                              texel_at(pages, p, i + 4),
                              texel_at(pages, p, i + 5));
}
#endif

/* Words and their right-hand neighbours in the same page. */
VGX_INLINE void vgx_read_pairs(uint8_t *const *pages, const VgxPlaces *p,
                               VgxUints out[2])
{
#ifdef VGX_BUILD_AVX2
    __m256 a = fetch_four_pairs(pages, p, 0), b = fetch_four_pairs(pages, p, 2);

    out[0] = (VgxUints)_mm256_shuffle_ps(a, b, 0x88);
    out[1] = (VgxUints)_mm256_shuffle_ps(a, b, 0xdd);
#else
    out[0] = out[1] = vu_splat(0);
    for (int i = 0; i < VGX_LANES; i++) {
        out[0][i] = texel_at(pages, p, i)[0];
        out[1][i] = texel_at(pages, p, i)[1];
    }
#endif
}

VGX_INLINE void vgx_pairs_at(uint8_t *const *pages, VgxInts place,
                             VgxUints out[2])
{
    VgxPlaces p;

    vgx_split_places(&p, place);
    vgx_read_pairs(pages, &p, out);
}

#endif
