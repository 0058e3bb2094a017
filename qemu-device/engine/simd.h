/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Eight-lane vectors. A kernel file is compiled twice, once for any CPU and
 * once with -mavx2, and names its entry points with VGX_KERNEL(). Both builds
 * do the same IEEE operations in the same order, without contraction or
 * approximate instructions, so their results are equal bit for bit.
 */
#ifndef VGX_SIMD_H
#define VGX_SIMD_H

#include <stdint.h>
#include <string.h>

#ifdef VGX_BUILD_AVX2
#include <immintrin.h>
#define VGX_KERNEL(name) name##_avx2
#else
#define VGX_KERNEL(name) name##_portable
#endif

/* The build of a kernel that @core uses. */
#ifdef VGX_HAVE_AVX2
#define VGX_PICK(core, name) \
    ((core)->config.avx2 ? &name##_avx2 : &name##_portable)
#else
#define VGX_PICK(core, name) (&name##_portable)
#endif

#define VGX_LANES 8
#define VGX_INLINE \
    static inline __attribute__((always_inline))
#define VGX_ALIGNED __attribute__((aligned(32)))

typedef float VgxFloats __attribute__((vector_size(32)));
typedef int32_t VgxInts __attribute__((vector_size(32)));
typedef uint32_t VgxUints __attribute__((vector_size(32)));

VGX_INLINE VgxFloats vf_splat(float x)
{
    return (VgxFloats){ x, x, x, x, x, x, x, x };
}

VGX_INLINE VgxInts vi_splat(int32_t x)
{
    return (VgxInts){ x, x, x, x, x, x, x, x };
}

VGX_INLINE VgxInts vi_lanes(void)
{
    return (VgxInts){ 0, 1, 2, 3, 4, 5, 6, 7 };
}

VGX_INLINE VgxFloats vf_load(const void *p)
{
    VgxFloats v;

    memcpy(&v, p, sizeof(v));
    return v;
}

VGX_INLINE VgxInts vi_load(const void *p)
{
    return (VgxInts)vf_load(p);
}

VGX_INLINE void vf_store(void *p, VgxFloats v)
{
    memcpy(p, &v, sizeof(v));
}

VGX_INLINE void vi_store(void *p, VgxInts v)
{
    memcpy(p, &v, sizeof(v));
}

/* A mask has all bits or none in each lane, as comparisons give them. */
VGX_INLINE VgxInts vi_select(VgxInts mask, VgxInts yes, VgxInts no)
{
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)mask);
#else
    return (mask & yes) | (~mask & no);
#endif
}

VGX_INLINE VgxFloats vf_select(VgxInts mask, VgxFloats yes, VgxFloats no)
{
    return (VgxFloats)vi_select(mask, (VgxInts)yes, (VgxInts)no);
}

/* The sign bit of each lane, lane 0 in bit 0. */
VGX_INLINE unsigned vi_bits(VgxInts mask)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_movemask_ps((__m256)mask);
#else
    unsigned bits = 0;

    for (int i = 0; i < VGX_LANES; i++) {
        bits |= (unsigned)(mask[i] < 0) << i;
    }
    return bits;
#endif
}

/* The bits that any lane has. */
VGX_INLINE uint32_t vi_union(VgxInts v)
{
    v |= __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3);
    v |= __builtin_shufflevector(v, v, 2, 3, 0, 1, 6, 7, 4, 5);
    return v[0] | v[1];
}

/* Lane j of vector i becomes lane i of vector j. It may work in place. */
VGX_INLINE void vi_transpose(VgxInts to[VGX_LANES],
                             const VgxInts from[VGX_LANES])
{
    VgxInts a[VGX_LANES], b[VGX_LANES];

#pragma GCC unroll 4
    for (int i = 0; i < VGX_LANES; i += 2) {
        a[i] = __builtin_shufflevector(from[i], from[i + 1],
                                       0, 8, 1, 9, 4, 12, 5, 13);
        a[i + 1] = __builtin_shufflevector(from[i], from[i + 1],
                                           2, 10, 3, 11, 6, 14, 7, 15);
    }
#pragma GCC unroll 4
    for (int i = 0; i < VGX_LANES; i += 2) {
        VgxInts x = a[(i & 4) + (i & 2) / 2], y = a[(i & 4) + (i & 2) / 2 + 2];

        b[i] = __builtin_shufflevector(x, y, 0, 1, 8, 9, 4, 5, 12, 13);
        b[i + 1] = __builtin_shufflevector(x, y, 2, 3, 10, 11, 6, 7, 14, 15);
    }
#pragma GCC unroll 4
    for (int i = 0; i < VGX_LANES / 2; i++) {
        to[i] = __builtin_shufflevector(b[i], b[i + 4],
                                        0, 1, 2, 3, 8, 9, 10, 11);
        to[i + 4] = __builtin_shufflevector(b[i], b[i + 4],
                                            4, 5, 6, 7, 12, 13, 14, 15);
    }
}

/* These two give @b where either is NaN. */
VGX_INLINE VgxFloats vf_min(VgxFloats a, VgxFloats b)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_min_ps(a, b);
#else
    return vf_select(a < b, a, b);
#endif
}

VGX_INLINE VgxFloats vf_max(VgxFloats a, VgxFloats b)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_max_ps(a, b);
#else
    return vf_select(a > b, a, b);
#endif
}

/* NaN becomes @low. */
VGX_INLINE VgxFloats vf_clamp(VgxFloats v, float low, float high)
{
    return vf_min(vf_max(v, vf_splat(low)), vf_splat(high));
}

VGX_INLINE VgxInts vi_min(VgxInts a, VgxInts b)
{
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_min_epi32((__m256i)a, (__m256i)b);
#else
    return vi_select(a < b, a, b);
#endif
}

VGX_INLINE VgxInts vi_max(VgxInts a, VgxInts b)
{
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_max_epi32((__m256i)a, (__m256i)b);
#else
    return vi_select(a > b, a, b);
#endif
}

VGX_INLINE VgxFloats vf_abs(VgxFloats v)
{
    return (VgxFloats)((VgxInts)v & 0x7fffffff);
}

VGX_INLINE VgxFloats vf_sqrt(VgxFloats v)
{
#ifdef VGX_BUILD_AVX2
    return _mm256_sqrt_ps(v);
#else
    for (int i = 0; i < VGX_LANES; i++) {
        v[i] = __builtin_sqrtf(v[i]);
    }
    return v;
#endif
}

VGX_INLINE VgxFloats vf_from_ints(VgxInts v)
{
    return __builtin_convertvector(v, VgxFloats);
}

/* Towards zero. Clamp first: the value must fit. */
VGX_INLINE VgxInts vi_truncate(VgxFloats v)
{
    return __builtin_convertvector(v, VgxInts);
}

/* To the nearest, ties to even. Clamp first: the magnitude is below 2^22. */
VGX_INLINE VgxInts vi_round(VgxFloats v)
{
    const VgxFloats magic = vf_splat(0x1.8p23f);

    return (VgxInts)(v + magic) - (VgxInts)magic;
}

/* Each lane of @a, followed by that of @b. */
VGX_INLINE void vi_store_pairs(void *p, VgxInts a, VgxInts b)
{
    vi_store(p, __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
    vi_store((VgxInts *)p + 1,
             __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15));
}

#ifdef VGX_BUILD_AVX2
/* Two words from each of four places. Blends cost less than insertions. */
VGX_INLINE __m256 vi_load_four_pairs(const void *a, const void *b,
                                     const void *c, const void *d)
{
    return (__m256)_mm256_blend_epi32(
        _mm256_blend_epi32(_mm256_broadcastq_epi64(_mm_loadu_si64(a)),
                           _mm256_broadcastq_epi64(_mm_loadu_si64(b)), 0x0c),
        _mm256_blend_epi32(_mm256_broadcastq_epi64(_mm_loadu_si64(c)),
                           _mm256_broadcastq_epi64(_mm_loadu_si64(d)), 0xc0),
        0xf0);
}
#endif

/* Plain loads: the gather instructions are no faster on current CPUs. */
VGX_INLINE void vi_gather_pairs(const int32_t (*table)[2],
                                const uint16_t *index, size_t step,
                                VgxInts *first, VgxInts *second)
{
#ifdef VGX_BUILD_AVX2
    __m256 a = vi_load_four_pairs(table[index[0]], table[index[step]],
                                  table[index[4 * step]],
                                  table[index[5 * step]]);
    __m256 b = vi_load_four_pairs(table[index[2 * step]],
                                  table[index[3 * step]],
                                  table[index[6 * step]],
                                  table[index[7 * step]]);

    *first = (VgxInts)_mm256_shuffle_ps(a, b, 0x88);
    *second = (VgxInts)_mm256_shuffle_ps(a, b, 0xdd);
#else
    *first = *second = vi_splat(0);
    for (size_t i = 0; i < VGX_LANES; i++) {
        (*first)[i] = table[index[i * step]][0];
        (*second)[i] = table[index[i * step]][1];
    }
#endif
}

VGX_INLINE VgxFloats vf_gather(const float *table, const uint16_t *index)
{
    return (VgxFloats){
        table[index[0]], table[index[1]], table[index[2]], table[index[3]],
        table[index[4]], table[index[5]], table[index[6]], table[index[7]],
    };
}

/* From a table of sixteen. */
VGX_INLINE VgxInts vi_look_up(const int32_t table[16], VgxInts index)
{
#ifdef VGX_BUILD_AVX2
    return vi_select(index << 28,
        (VgxInts)_mm256_permutevar8x32_ps(vf_load(table + 8), (__m256i)index),
        (VgxInts)_mm256_permutevar8x32_ps(vf_load(table), (__m256i)index));
#else
    for (int i = 0; i < VGX_LANES; i++) {
        index[i] = table[index[i]];
    }
    return index;
#endif
}

/* For positive normal numbers. The error is a few units in the last place. */
VGX_INLINE VgxFloats vf_log2(VgxFloats v)
{
    /* Split off a factor in [sqrt(1/2), sqrt(2)), and use atanh's series. */
    VgxUints bits = (VgxUints)v;
    VgxInts exponent = (VgxInts)(bits - 0x3f3504f3) >> 23;
    VgxFloats m = (VgxFloats)(bits - ((VgxUints)exponent << 23));
    VgxFloats t = (m - 1.0f) / (m + 1.0f);
    VgxFloats t2 = t * t;

    return vf_from_ints(exponent) +
           t * (2.88539008f + t2 * (0.961796694f +
                t2 * (0.577078016f + t2 * 0.412198583f)));
}

/* Clamp first, to -126 and 128. */
VGX_INLINE VgxFloats vf_exp2_within(VgxFloats x)
{
    /* The sum is rounded, and has the whole part in its low bits. */
    VgxFloats whole = x + 0x1.8p23f;
    VgxFloats f = x - (whole - 0x1.8p23f);
    VgxFloats power = 1.0f + f * (0.693147181f + f * (0.240226507f +
                      f * (0.0555041087f + f * (0.00961812911f +
                      f * (0.00133335581f + f * 0.000154035304f)))));

    return (VgxFloats)((VgxUints)power + ((VgxUints)whole << 23));
}

/* The exponent is clamped to the range of normal numbers. */
VGX_INLINE VgxFloats vf_exp2(VgxFloats v)
{
    return vf_exp2_within(vf_clamp(v, -100.0f, 126.0f));
}

#endif
