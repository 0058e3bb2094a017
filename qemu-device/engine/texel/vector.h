/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Vector arithmetic on pixels. A pixel is four bytes in one lane, and a block
 * is 4x2 pixels with the lower row in lanes 0 to 3.
 */
#ifndef VGX_TEXEL_VECTOR_H
#define VGX_TEXEL_VECTOR_H

#include "engine/simd.h"
#include "engine/texel/pixel.h"

typedef uint16_t VgxWords __attribute__((vector_size(32)));
typedef uint64_t VgxPairs __attribute__((vector_size(32)));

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

/* Brings any coordinate into [0, 1]. From 2^23 on a float has no fraction. */
VGX_INLINE VgxFloats vgx_wrap(VgxFloats s, bool repeat)
{
    if (!repeat) {
        return vf_clamp(s, 0, 1);
    }
    s = vf_clamp(s, -0x1p23f, 0x1p23f);
    return s - vf_floor(s);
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

/*
 * A block as two quads of 2x2 pixels, each with its lower row first, which is
 * how fragment programs have them. It also turns them back.
 */
VGX_INLINE VgxFloats block_quads(VgxFloats v)
{
    return (VgxFloats)__builtin_shufflevector((VgxPairs)v, (VgxPairs)v,
                                              0, 2, 1, 3);
}

/* Differences within each quad. */
VGX_INLINE VgxFloats quad_change_in_x(VgxFloats v)
{
    return __builtin_shufflevector(v, v, 1, 1, 3, 3, 5, 5, 7, 7) -
           __builtin_shufflevector(v, v, 0, 0, 2, 2, 4, 4, 6, 6);
}

VGX_INLINE VgxFloats quad_change_in_y(VgxFloats v)
{
    return __builtin_shufflevector(v, v, 2, 3, 2, 3, 6, 7, 6, 7) -
           __builtin_shufflevector(v, v, 0, 1, 0, 1, 4, 5, 4, 5);
}

/*
 * Differences from the first pixel of eight quads. Those of vector i are in
 * lanes i and i + 4.
 */
VGX_INLINE void quads_changes(const VgxFloats v[4], VgxFloats *in_x,
                              VgxFloats *in_y)
{
    VgxFloats lower[2], upper[2], first;

#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        lower[i] = __builtin_shufflevector(v[2 * i], v[2 * i + 1],
                                           0, 8, 1, 9, 4, 12, 5, 13);
        upper[i] = __builtin_shufflevector(v[2 * i], v[2 * i + 1],
                                           2, 10, 3, 11, 6, 14, 7, 15);
    }
    first = __builtin_shufflevector(lower[0], lower[1],
                                    0, 1, 8, 9, 4, 5, 12, 13);
    *in_x = __builtin_shufflevector(lower[0], lower[1],
                                    2, 3, 10, 11, 6, 7, 14, 15) - first;
    *in_y = __builtin_shufflevector(upper[0], upper[1],
                                    0, 1, 8, 9, 4, 5, 12, 13) - first;
}

/* Gives each pixel of those eight quads the value of its own. */
VGX_INLINE void quads_spread(VgxInts v, VgxInts out[4])
{
    out[0] = __builtin_shufflevector(v, v, 0, 0, 0, 0, 4, 4, 4, 4);
    out[1] = __builtin_shufflevector(v, v, 1, 1, 1, 1, 5, 5, 5, 5);
    out[2] = __builtin_shufflevector(v, v, 2, 2, 2, 2, 6, 6, 6, 6);
    out[3] = __builtin_shufflevector(v, v, 3, 3, 3, 3, 7, 7, 7, 7);
}

/* A mask from the low eight bits. */
VGX_INLINE VgxInts vi_from_bits(unsigned bits)
{
    const VgxInts lane_bits = { 1, 2, 4, 8, 16, 32, 64, 128 };

    return (vi_splat(bits) & lane_bits) == lane_bits;
}

/* The two rows of a block. Where it has only one, they are the same. */
typedef struct VgxBlock {
    void *lower, *upper;
} VgxBlock;

static inline VgxBlock block_of_tile(uint32_t *p)
{
    return (VgxBlock){ p, p + VGX_TILE_SIZE };
}

VGX_INLINE VgxUints block_load(VgxBlock block)
{
#ifdef VGX_BUILD_AVX2
    return (VgxUints)_mm256_loadu2_m128i(block.upper, block.lower);
#else
    uint32_t lanes[VGX_LANES];

    memcpy(lanes, block.lower, 16);
    memcpy(lanes + 4, block.upper, 16);
    return (VgxUints)vi_load(lanes);
#endif
}

/* The lower row is written last. */
VGX_INLINE void block_store(VgxBlock block, VgxUints v)
{
#ifdef VGX_BUILD_AVX2
    _mm_storeu_si128(block.upper, _mm256_extracti128_si256((__m256i)v, 1));
    _mm_storeu_si128(block.lower, _mm256_castsi256_si128((__m256i)v));
#else
    memcpy(block.upper, (uint8_t *)&v + 16, 16);
    memcpy(block.lower, &v, 16);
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
/* Each byte of @order names a pixel's byte for its place, or with 0x80 zero. */
VGX_INLINE VgxUints px_shuffle(VgxUints pixels, uint32_t order)
{
    VgxUints from = (VgxUints)block_columns() * 0x04040404 + order;

    return (VgxUints)_mm256_shuffle_epi8((__m256i)pixels, (__m256i)from);
}
#endif

/* vu_to_byte() of four channels. */
VGX_INLINE VgxUints px_pack(const VgxFloats channel[4])
{
#ifdef VGX_BUILD_AVX2
    /* Packing saturates, and a NaN has become the least integer by then. */
    __m256i v[4], rows;

#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        v[c] = _mm256_cvtps_epi32(vf_min(vf_splat(1), channel[c]) * 255.0f);
    }
    rows = _mm256_packus_epi16(_mm256_packs_epi32(v[0], v[1]),
                               _mm256_packs_epi32(v[2], v[3]));
    return (VgxUints)_mm256_shuffle_epi8(
        rows, (__m256i)(block_columns() * 0x01010101 + 0x0c080400));
#else
    return vu_to_byte(channel[0]) | vu_to_byte(channel[1]) << 8 |
           vu_to_byte(channel[2]) << 16 | vu_to_byte(channel[3]) << 24;
#endif
}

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

/* In these four, a byte of 255 stands for one. */
VGX_INLINE VgxUints px_multiply(VgxUints a, VgxUints b)
{
    VgxWide x = px_widen(a), y = px_widen(b);

    return px_narrow((VgxWide){ vw_divide_255(x.even * y.even),
                                vw_divide_255(x.odd * y.odd) });
}

/* (1 - weight) * from + weight * to */
VGX_INLINE VgxUints px_mix_wide(VgxWide from, VgxWide to, VgxWide weight)
{
    return px_narrow((VgxWide){
        vw_divide_255(from.even * (weight.even ^ 0xff) + to.even * weight.even),
        vw_divide_255(from.odd * (weight.odd ^ 0xff) + to.odd * weight.odd),
    });
}

VGX_INLINE VgxUints px_mix(VgxUints from, VgxUints to, VgxUints weight)
{
    return px_mix_wide(px_widen(from), px_widen(to), px_widen(weight));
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

/* The form for px_lerp(), of the 256ths in each lane's low byte. */
VGX_INLINE VgxWords px_byte_fraction(VgxInts weight)
{
#ifdef VGX_BUILD_AVX2
    return (VgxWords)px_shuffle((VgxUints)weight, 0x00800080) >> 1;
#else
    return px_weight((VgxUints)weight & 0xff) << 7;
#endif
}

/* The same for up to 256, which just fails to fit, and comes out the same. */
VGX_INLINE VgxWords px_fraction(VgxInts weight)
{
    return px_weight((VgxUints)vi_min(weight << 7, vi_splat(0x7fff)));
}

/* Rounds to the nearest, ties upward. The sums wrap, but the result fits. */
VGX_INLINE VgxWords vw_lerp(VgxWords from, VgxWords to, VgxWords fraction)
{
#ifdef VGX_BUILD_AVX2
    return from + (VgxWords)_mm256_mulhrs_epi16((__m256i)(to - from),
                                                (__m256i)fraction);
#else
    return ((from << 8) + (to - from) * ((fraction + 1) >> 7) + 128) >> 8;
#endif
}

VGX_INLINE VgxWide px_lerp(VgxWide from, VgxWide to, VgxWords fraction)
{
    return (VgxWide){ vw_lerp(from.even, to.even, fraction),
                      vw_lerp(from.odd, to.odd, fraction) };
}

/* The number of an operation is its truth table. */
VGX_INLINE VgxUints px_logic_op(uint32_t op, VgxUints src, VgxUints dst)
{
    return (src & dst & -(op & 1)) | (src & ~dst & -(op >> 1 & 1)) |
           (~src & dst & -(op >> 2 & 1)) | (~src & ~dst & -(op >> 3 & 1));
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
