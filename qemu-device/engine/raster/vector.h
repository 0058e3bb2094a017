/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Vector arithmetic on pixels. A pixel is four bytes in one lane, and a block
 * is 4x2 pixels of a tile with the lower row in lanes 0 to 3.
 */
#ifndef VGX_RASTER_VECTOR_H
#define VGX_RASTER_VECTOR_H

#include "engine/simd.h"
#include "engine/raster/pixel.h"

typedef uint16_t VgxWords __attribute__((vector_size(32)));

/* Pixels with room for products: red and blue, then green and alpha. */
typedef struct VgxWide {
    VgxWords even, odd;
} VgxWide;

VGX_INLINE VgxUints vu_splat(uint32_t x)
{
    return (VgxUints){ x, x, x, x, x, x, x, x };
}

VGX_INLINE VgxUints vu_select(VgxInts mask, VgxUints yes, VgxUints no)
{
    return (VgxUints)vi_select(mask, (VgxInts)yes, (VgxInts)no);
}

/* The same, bit by bit. */
VGX_INLINE VgxUints vu_merge(VgxUints bits, VgxUints yes, VgxUints no)
{
    return no ^ ((yes ^ no) & bits);
}

/* The first of the lanes that @bits names. */
VGX_INLINE unsigned vgx_first_lane(unsigned bits)
{
    return __builtin_ctz(bits);
}

/* To the nearest, ties to even, for values from 0 to 2^24. */
VGX_INLINE VgxInts vi_round_large(VgxFloats v)
{
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_cvtps_epi32(v);
#else
    return vi_truncate(vf_select(v < 0x1p23f, v + 0x1p23f - 0x1p23f, v));
#endif
}

/* Clamp first: the value must fit an integer. */
VGX_INLINE VgxFloats vf_floor(VgxFloats v)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_floor_ps(v);
#else
    VgxInts whole = vi_truncate(v);

    return vf_from_ints(whole + (vf_from_ints(whole) > v));
#endif
}

VGX_INLINE VgxInts vi_to_depth(VgxFloats z)
{
    return vi_round_large(vf_clamp(z, 0.0f, 1.0f) * (float)VGX_DEPTH_MAX);
}

VGX_INLINE VgxUints vu_to_byte(VgxFloats v)
{
    return (VgxUints)vi_round_large(vf_clamp(v, 0.0f, 1.0f) * 255.0f);
}

VGX_INLINE VgxInts block_columns(void)
{
    return (VgxInts){ 0, 1, 2, 3, 0, 1, 2, 3 };
}

VGX_INLINE VgxInts block_rows(void)
{
    return (VgxInts){ 0, 0, 0, 0, 1, 1, 1, 1 };
}

VGX_INLINE VgxUints block_load(const uint32_t *p)
{
#ifdef VGX_BUILD_AVX2
    return (VgxUints)_mm256_loadu2_m128i((const void *)(p + VGX_TILE_SIZE),
                                         (const void *)p);
#else
    uint32_t lanes[VGX_LANES];

    memcpy(lanes, p, 16);
    memcpy(lanes + 4, p + VGX_TILE_SIZE, 16);
    return (VgxUints)vi_load(lanes);
#endif
}

VGX_INLINE void block_store(uint32_t *p, VgxUints v)
{
#ifdef VGX_BUILD_AVX2
    _mm256_storeu2_m128i((void *)(p + VGX_TILE_SIZE), (void *)p, (__m256i)v);
#else
    memcpy(p, &v, 16);
    memcpy(p + VGX_TILE_SIZE, (uint8_t *)&v + 16, 16);
#endif
}

VGX_INLINE VgxWide px_widen(VgxUints pixels)
{
    return (VgxWide){ (VgxWords)pixels & 0xff, (VgxWords)pixels >> 8 };
}

VGX_INLINE VgxUints px_narrow(VgxWide wide)
{
    return (VgxUints)(wide.even | wide.odd << 8);
}

/* A value below 2^16 in both halves of its lane. */
VGX_INLINE VgxWords px_weight(VgxUints value)
{
    return (VgxWords)(value | value << 16);
}

#ifdef VGX_BUILD_AVX2
/* Each byte of @order names the byte of a pixel that takes its place. */
VGX_INLINE VgxUints px_shuffle(VgxUints pixels, uint32_t order)
{
    VgxUints from = (VgxUints)block_columns() * 0x04040404 + order;

    return (VgxUints)_mm256_shuffle_epi8((__m256i)pixels, (__m256i)from);
}
#endif

/* Alpha in all four bytes. */
VGX_INLINE VgxUints px_alphas(VgxUints pixels)
{
#ifdef VGX_BUILD_AVX2
    return px_shuffle(pixels, 0x03030303);
#else
    VgxWords alpha = px_weight(pixels >> 24);

    return px_narrow((VgxWide){ alpha, alpha });
#endif
}

/* Rounds to the nearest, for values up to 255 * 255. */
VGX_INLINE VgxWords vw_divide_255(VgxWords v)
{
    v += 128;
#ifdef VGX_BUILD_AVX2
    return (VgxWords)_mm256_mulhi_epu16((__m256i)v, _mm256_set1_epi16(257));
#else
    return (v + (v >> 8)) >> 8;
#endif
}

/* In these three, a byte of 255 stands for one. */
VGX_INLINE VgxUints px_multiply(VgxUints a, VgxUints b)
{
    VgxWide x = px_widen(a), y = px_widen(b);

    return px_narrow((VgxWide){ vw_divide_255(x.even * y.even),
                                vw_divide_255(x.odd * y.odd) });
}

/* (1 - weight) * from + weight * to */
VGX_INLINE VgxUints px_mix(VgxUints from, VgxUints to, VgxUints weight)
{
    VgxWide a = px_widen(from), b = px_widen(to), w = px_widen(weight);

    return px_narrow((VgxWide){
        vw_divide_255(a.even * (w.even ^ 0xff) + b.even * w.even),
        vw_divide_255(a.odd * (w.odd ^ 0xff) + b.odd * w.odd),
    });
}

/* Saturates. */
VGX_INLINE VgxUints px_add(VgxUints a, VgxUints b)
{
#ifdef VGX_BUILD_AVX2
    return (VgxUints)_mm256_adds_epu8((__m256i)a, (__m256i)b);
#else
    VgxWide x = px_widen(a), y = px_widen(b);
    VgxWords even = x.even + y.even, odd = x.odd + y.odd;

    return px_narrow((VgxWide){ (even | -(even >> 8)) & 0xff,
                                (odd | -(odd >> 8)) & 0xff });
#endif
}

/* Here the weight is in 256ths. The sums wrap, but the result fits. */
VGX_INLINE VgxWide px_lerp(VgxWide from, VgxWide to, VgxWords weight)
{
    return (VgxWide){
        ((from.even << 8) + (to.even - from.even) * weight + 128) >> 8,
        ((from.odd << 8) + (to.odd - from.odd) * weight + 128) >> 8,
    };
}

/* The lanes in which "a func b" holds, for an enum vgx_compare. */
VGX_INLINE VgxInts vi_compare(uint32_t func, VgxInts a, VgxInts b)
{
    switch (func) {
    case VGX_NEVER:
        return vi_splat(0);
    case VGX_LESS:
        return a < b;
    case VGX_EQUAL:
        return a == b;
    case VGX_LEQUAL:
        return a <= b;
    case VGX_GREATER:
        return a > b;
    case VGX_NOTEQUAL:
        return a != b;
    case VGX_GEQUAL:
        return a >= b;
    default:
        return vi_splat(-1);
    }
}

#endif
