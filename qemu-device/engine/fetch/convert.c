/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernels: every format to floats, eight elements at a time. */
#include "fetch.h"
#include "format.h"

typedef int8_t Bytes __attribute__((vector_size(8)));
typedef uint8_t Ubytes __attribute__((vector_size(8)));
typedef int16_t Shorts __attribute__((vector_size(16)));
typedef uint16_t Ushorts __attribute__((vector_size(16)));
typedef double Doubles __attribute__((vector_size(64)));

#ifdef VGX_BUILD_AVX2

/* The first four words of an element, or its four doubles as floats. */
VGX_INLINE __m128 load_row(const uint8_t *element, unsigned type)
{
    return type == VGX_TYPE_DOUBLE ?
           _mm256_cvtpd_ps(_mm256_loadu_pd((const double *)element)) :
           _mm_loadu_ps((const float *)element);
}

/* The compiler drops the shuffles of the words that a format does not use. */
VGX_INLINE void load_words(const uint8_t *source, size_t stride, unsigned type,
                           VgxInts word[4])
{
    __m256 row[4], low[2], high[2];

#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        row[i] = _mm256_set_m128(load_row(source + (i + 4) * stride, type),
                                 load_row(source + i * stride, type));
    }
    low[0] = _mm256_unpacklo_ps(row[0], row[1]);
    low[1] = _mm256_unpacklo_ps(row[2], row[3]);
    high[0] = _mm256_unpackhi_ps(row[0], row[1]);
    high[1] = _mm256_unpackhi_ps(row[2], row[3]);
    word[0] = (VgxInts)_mm256_shuffle_ps(low[0], low[1], 0x44);
    word[1] = (VgxInts)_mm256_shuffle_ps(low[0], low[1], 0xee);
    word[2] = (VgxInts)_mm256_shuffle_ps(high[0], high[1], 0x44);
    word[3] = (VgxInts)_mm256_shuffle_ps(high[0], high[1], 0xee);
}

#define WIDEN(vector, instruction, source) \
    (VgxInts)instruction(sizeof(vector) == 8 ? \
                         _mm_loadl_epi64((const void *)(source)) : \
                         _mm_loadu_si128((const void *)(source)))

#else

VGX_INLINE void load_words(const uint8_t *source, size_t stride, unsigned type,
                           VgxInts word[4])
{
#pragma GCC unroll 4
    for (size_t w = 0; w < 4; w++) {
        VgxFloats lanes = { 0 };

#pragma GCC unroll 8
        for (size_t i = 0; i < VGX_LANES; i++) {
            const uint8_t *element = source + i * stride;

            lanes[i] = type == VGX_TYPE_DOUBLE ?
                       (float)VGX_LOAD(double, element + w * 8) :
                       VGX_LOAD(float, element + w * 4);
        }
        word[w] = (VgxInts)lanes;
    }
}

#define WIDEN(vector, instruction, source) \
    __builtin_convertvector(VGX_LOAD(vector, source), VgxInts)

#endif

/* Eight packed values, each widened to a word. */
VGX_INLINE VgxInts load_packed(const uint8_t *source, unsigned type)
{
    switch (type) {
    case VGX_TYPE_BYTE:
        return WIDEN(Bytes, _mm256_cvtepi8_epi32, source);
    case VGX_TYPE_UBYTE:
        return WIDEN(Ubytes, _mm256_cvtepu8_epi32, source);
    case VGX_TYPE_SHORT:
        return WIDEN(Shorts, _mm256_cvtepi16_epi32, source);
    case VGX_TYPE_USHORT:
        return WIDEN(Ushorts, _mm256_cvtepu16_epi32, source);
    case VGX_TYPE_DOUBLE:
        return (VgxInts)__builtin_convertvector(VGX_LOAD(Doubles, source),
                                                VgxFloats);
    default:
        return vi_load(source);
    }
}

/* One component of eight elements, widened to a word. */
VGX_INLINE VgxInts extract(const VgxInts word[4], unsigned type,
                           unsigned component)
{
    unsigned bits = MIN(vgx_type_size(type), 4) * 8;
    unsigned at = component * bits;
    VgxUints top = (VgxUints)word[at / 32] << (32 - bits - at % 32);

    return type == VGX_TYPE_BYTE || type == VGX_TYPE_SHORT ?
           (VgxInts)top >> (32 - bits) : (VgxInts)(top >> (32 - bits));
}

/* The same operations as vgx_decode_component(). */
VGX_INLINE VgxFloats to_floats(VgxInts word, uint32_t format)
{
    bool scale = format & VGX_FORMAT_NORMALIZED;
    VgxFloats c = vf_from_ints(word);

    switch (VGX_FORMAT_TYPE(format)) {
    case VGX_TYPE_BYTE:
        return scale ? (c + 0.5f) / 127.5f : c;
    case VGX_TYPE_UBYTE:
        return scale ? c / 255.0f : c;
    case VGX_TYPE_SHORT:
        return scale ? (c + 0.5f) / 32767.5f : c;
    case VGX_TYPE_USHORT:
        return scale ? c / 65535.0f : c;
    case VGX_TYPE_INT:
        return scale ? (c + 0.5f) / 0x1p31f : c;
    case VGX_TYPE_UINT:
        /* Both halves are exact, so the sum rounds once. */
        c = vf_from_ints((VgxInts)((VgxUints)word >> 16)) * 65536.0f +
            vf_from_ints(word & 0xffff);
        return scale ? c / 0x1p32f : c;
    default:
        return (VgxFloats)word;
    }
}

VGX_INLINE void convert_strided(const uint8_t *source, size_t stride,
                                unsigned count, float *out, uint32_t format)
{
    for (size_t i = 0; i < count; i += VGX_LANES) {
        VgxInts word[4];

        load_words(source + i * stride, stride, VGX_FORMAT_TYPE(format), word);
#pragma GCC unroll 4
        for (size_t c = 0; c < VGX_FORMAT_SIZE(format); c++) {
            vf_store(out + c * VGX_BATCH_SLOTS + i,
                     to_floats(extract(word, VGX_FORMAT_TYPE(format), c),
                               format));
        }
    }
}

VGX_INLINE void prefetch(const VgxAhead *ahead, size_t line)
{
    __builtin_prefetch(ahead->page[line % VGX_PREFETCH_PAGES] +
                       line / VGX_PREFETCH_PAGES * VGX_CACHE_LINE);
}

VGX_INLINE void convert_packed(const uint8_t *source, unsigned count,
                               float *out, const VgxAhead *ahead,
                               uint32_t format)
{
    const size_t size = vgx_format_bytes(format);
    const size_t per_line = VGX_CACHE_LINE / size;
    size_t i = 0, line = ahead->line;

    for (; i + per_line <= count; i += per_line) {
        prefetch(ahead, line++);
#pragma GCC unroll 8
        for (size_t j = 0; j < per_line; j += VGX_LANES) {
            vf_store(out + i + j,
                     to_floats(load_packed(source + (i + j) * size,
                                           VGX_FORMAT_TYPE(format)), format));
        }
    }
    for (; i < count; i += VGX_LANES) {
        vf_store(out + i, to_floats(load_packed(source + i * size,
                                                VGX_FORMAT_TYPE(format)),
                                    format));
    }
}

#define FORMAT(type, size, scale) \
    (VGX_FORMAT(VGX_TYPE_##type, size) | (scale) * VGX_FORMAT_NORMALIZED)

#define DEFINE_strided(name, format) \
    static void name(const uint8_t *source, size_t stride, unsigned count, \
                     float *out) \
    { \
        convert_strided(source, stride, count, out, format); \
    }

#define DEFINE_packed(name, format) \
    static void name(const uint8_t *source, unsigned count, float *out, \
                     const VgxAhead *ahead) \
    { \
        convert_packed(source, count, out, ahead, format); \
    }

#define DEFINE(kind, type, size, scale) \
    DEFINE_##kind(kind##_##type##_##size##_##scale, FORMAT(type, size, scale))

#define ENTRY(kind, type, size, scale) \
    .kind[FORMAT(type, size, scale)] = kind##_##type##_##size##_##scale,

#define EACH_SIZE(X, type, scale) \
    X(packed, type, 1, scale) X(strided, type, 1, scale) \
    X(strided, type, 2, scale) X(strided, type, 3, scale) \
    X(strided, type, 4, scale)

#define EACH_TYPE(X, scale) \
    EACH_SIZE(X, BYTE, scale) EACH_SIZE(X, UBYTE, scale) \
    EACH_SIZE(X, SHORT, scale) EACH_SIZE(X, USHORT, scale) \
    EACH_SIZE(X, INT, scale) EACH_SIZE(X, UINT, scale) \
    EACH_SIZE(X, FLOAT, scale) EACH_SIZE(X, DOUBLE, scale)

EACH_TYPE(DEFINE, 0)
EACH_TYPE(DEFINE, 1)

static void copy_lines(uint8_t *to, const uint8_t *from, size_t lines,
                       const VgxAhead *ahead)
{
    for (size_t at = 0, line = ahead->line; lines--; at += VGX_CACHE_LINE) {
        prefetch(ahead, line++);
        vi_store(to + at, vi_load(from + at));
        vi_store(to + at + sizeof(VgxInts),
                 vi_load(from + at + sizeof(VgxInts)));
    }
}

VGX_INLINE void widen(VgxIndexList *list, uint32_t type, uint32_t base,
                      unsigned count)
{
    /* Flipping the top bit makes signed comparisons order unsigned values. */
    VgxInts least = vi_splat(INT32_MAX), greatest = vi_splat(INT32_MIN);
    const uint8_t *bytes = (const uint8_t *)list->index;

    /* Backwards, since the wide indices overwrite the narrow ones. */
    for (size_t group = (count + VGX_LANES - 1) / VGX_LANES; group--;) {
        size_t i = group * VGX_LANES;
        VgxInts raw = load_packed(bytes + i * vgx_type_size(type), type);
        VgxInts index = (VgxInts)((VgxUints)raw + base);

        vi_store(list->index + i, index);
        least = vi_min(least, index ^ INT32_MIN);
        greatest = vi_max(greatest, index ^ INT32_MIN);
    }
    list->least = UINT32_MAX;
    list->greatest = 0;
    for (int i = 0; i < VGX_LANES; i++) {
        list->least = MIN(list->least, (uint32_t)(least[i] ^ INT32_MIN));
        list->greatest = MAX(list->greatest,
                             (uint32_t)(greatest[i] ^ INT32_MIN));
    }
}

static void widen_indices(VgxIndexList *list, uint32_t type, uint32_t base,
                          unsigned count)
{
    if (type == VGX_TYPE_UBYTE) {
        widen(list, VGX_TYPE_UBYTE, base, count);
    } else if (type == VGX_TYPE_USHORT) {
        widen(list, VGX_TYPE_USHORT, base, count);
    } else {
        widen(list, VGX_TYPE_UINT, base, count);
    }
}

const VgxFetchKernels
    VGX_KERNEL(vgx_fetch_kernels) = {
    EACH_TYPE(ENTRY, 0)
    EACH_TYPE(ENTRY, 1)
    .copy_lines = copy_lines,
    .widen_indices = widen_indices,
};
