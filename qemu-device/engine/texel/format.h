/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The formats of linear images, and eight texels in either of their forms. */
#ifndef VGX_TEXEL_FORMAT_H
#define VGX_TEXEL_FORMAT_H

#include "engine/texel/vector.h"

typedef struct VgxFormat {
    uint32_t given;
    uint8_t layout;
    uint8_t number;
    uint8_t bytes;
    uint8_t channels;
    uint8_t curved;             /* so many first channels are sRGB */
    float one;                  /* for integers, the bits of their 1 */
    bool plain_bytes;           /* every channel is a UNORM byte */
    uint8_t shift[4], bits[4];  /* of each channel, which lies in one word */
    uint8_t swizzle[4];         /* for each component */
    uint8_t source[4];          /* for each channel, or VGX_SWIZZLE_ONE */
} VgxFormat;

/* As they are stored, and padded with zeros to whole words. */
typedef struct VgxTexels {
    VgxUints word[4];
} VgxTexels;

/* Components, or channels that have become floats or 32-bit integers. */
typedef struct VgxColors {
    VgxFloats at[4];
} VgxColors;

/* Returns false if there is no such format. */
bool vgx_format_init(VgxFormat *format, uint32_t given);
/* The bits of a texel that a set of channels takes. */
void vgx_channel_bits(const VgxFormat *format, unsigned channels,
                      uint32_t bits[4]);

static inline bool vgx_is_compressed(const VgxFormat *format)
{
    return format->layout >= VGX_LAYOUT_COMPRESSED;
}

static inline bool vgx_is_integer(const VgxFormat *format)
{
    return format->number >= VGX_NUMBER_UINT;
}

static inline unsigned vgx_format_words(const VgxFormat *format)
{
    return vgx_is_compressed(format) ? 1 : (format->bytes + 3) / 4;
}

/* The linear value of each sRGB byte. */
extern float vgx_srgb_table[256];

VGX_INLINE void vgx_swizzle(const VgxFormat *format, const VgxColors *channels,
                            VgxColors *components)
{
    for (int c = 0; c < 4; c++) {
        unsigned from = format->swizzle[c];

        components->at[c] = from < 4 ? channels->at[from] :
            vf_splat(from == VGX_SWIZZLE_ONE ? format->one : 0);
    }
}

/* The low 16 bits of each lane. */
VGX_INLINE VgxFloats vf_from_halves(VgxUints half)
{
    VgxUints magnitude = (half & 0x7fff) << 13;
    VgxUints scaled = (VgxUints)((VgxFloats)magnitude * 0x1p112f);

    scaled |= (VgxUints)((VgxInts)magnitude >= 0x7c00 << 13) & 0x7f800000;
    return (VgxFloats)(scaled | (half & 0x8000) << 16);
}

/* The sign and payload of a computed NaN depend on the host and the build. */
VGX_INLINE VgxFloats vf_one_nan(VgxFloats value)
{
    return vf_select(vf_abs(value) >= 0.0f, value,
                     (VgxFloats)vu_splat(0x7fc00000));
}

/* To the nearest, ties to even. */
VGX_INLINE VgxUints vu_to_halves(VgxFloats value)
{
    VgxFloats size = vf_abs(value);
    VgxUints bits = (VgxUints)size;
    VgxUints normal = (bits - (112U << 23) + 0xfff + (bits >> 13 & 1)) >> 13;
    /* A sum with one half has the spacing of the smallest halves. */
    VgxUints small = (VgxUints)(size + 0.5f) - (VgxUints)vf_splat(0.5f);
    VgxUints huge = vu_select(size >= 0.0f, vu_splat(0x7c00), vu_splat(0x7e00));

    return vu_select(size < 0x1p16f,
                     vu_select(size < 1 / 0x1p14f, small, normal),
                     huge) | ((VgxUints)vf_one_nan(value) >> 16 & 0x8000);
}

/* Kernels, for other kernels. */
void VGX_KERNEL(vgx_unpack)(const VgxFormat *format, const VgxTexels *texels,
                            VgxColors *components);
void VGX_KERNEL(vgx_pack)(const VgxFormat *format, const VgxColors *components,
                          VgxTexels *texels);

#endif
