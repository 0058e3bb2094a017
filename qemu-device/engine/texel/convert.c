/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernels: texels of any format to floats, and back. */
#include "engine/texel/format.h"

/* A float has no room for more bits of a normalised integer. */
#define MOST_BITS 24
/* Those of a half, without its sign. */
#define HALF_BITS 15

static VgxFloats unpack_channel(const VgxFormat *format, unsigned c,
                                const VgxTexels *texels)
{
    unsigned bits = format->bits[c], kept = MIN(bits, MOST_BITS);
    VgxUints top = texels->word[format->shift[c] / 32] <<
                   (32 - bits - format->shift[c] % 32);
    VgxUints value = top >> (32 - kept);
    VgxFloats linear = { 0 };

    if (format->layout == VGX_LAYOUT_9_9_9_5) {
        return vf_from_ints((VgxInts)value) *
               (VgxFloats)(((texels->word[0] >> 27) + 127 - 24) << 23);
    }
    if (format->number == VGX_NUMBER_FLOAT) {
        return bits == 32 ? (VgxFloats)top :
               vf_from_halves(value << (HALF_BITS - MIN(bits, HALF_BITS)));
    }
    if (format->number == VGX_NUMBER_UINT) {
        return (VgxFloats)(top >> (32 - bits));
    }
    if (format->number == VGX_NUMBER_SINT) {
        return (VgxFloats)((VgxInts)top >> (32 - bits));
    }
    if (format->number == VGX_NUMBER_SNORM) {
        return vf_max(vf_from_ints((VgxInts)top >> (32 - kept)) /
                      (float)((1 << (kept - 1)) - 1), vf_splat(-1));
    }
    if (c >= format->curved) {
        return vf_from_ints((VgxInts)value) / (float)((1 << kept) - 1);
    }
#pragma GCC unroll 8
    for (int i = 0; i < VGX_LANES; i++) {
        linear[i] = vgx_srgb_table[value[i]];
    }
    return linear;
}

void VGX_KERNEL(vgx_unpack)(const VgxFormat *format, const VgxTexels *texels,
                            VgxColors *components)
{
    VgxColors channels;

    for (unsigned c = 0; c < format->channels; c++) {
        channels.at[c] = unpack_channel(format, c, texels);
    }
    vgx_swizzle(format, &channels, components);
}

/* Halves with no sign and fewer bits. A finite value stays finite. */
static VgxUints to_small_floats(VgxFloats value, unsigned bits)
{
    unsigned dropped = HALF_BITS - bits;
    VgxInts half = (VgxInts)vu_to_halves(vf_clamp(value, 0, 65000));
    VgxInts finite = vi_min(half + (1 << (dropped - 1)), vi_splat(0x7bff));
    VgxInts other = vi_select(value > 0.0f, vi_splat(0x7c00), vi_splat(0x7e00));

    return (VgxUints)vi_select(value < INFINITY, finite, other) >> dropped;
}

static VgxUints to_integers(const VgxFormat *format, VgxUints value,
                            unsigned bits)
{
    uint32_t mask = ~0U >> (32 - bits);
    VgxInts most = vi_splat((int32_t)(mask >> 1));

    if (format->number == VGX_NUMBER_UINT) {
        return vu_select(value > mask, vu_splat(mask), value);
    }
    return (VgxUints)vi_max(vi_min((VgxInts)value, most), ~most) & mask;
}

static VgxFloats to_srgb(VgxFloats linear)
{
    VgxFloats value = vf_clamp(linear, 1 / 0x1p20f, 1);

    return vf_select(value < 0.0031308f, value * 12.92f,
                     vf_exp2(vf_log2(value) / 2.4f) * 1.055f - 0.055f);
}

static VgxUints pack_channel(const VgxFormat *format, unsigned c,
                             VgxFloats value)
{
    unsigned bits = format->bits[c], kept = MIN(bits, MOST_BITS);
    VgxUints whole;

    if (format->number == VGX_NUMBER_FLOAT) {
        return bits == 32 ? (VgxUints)vf_one_nan(value) :
               bits == 16 ? vu_to_halves(value) : to_small_floats(value, bits);
    }
    if (vgx_is_integer(format)) {
        return to_integers(format, (VgxUints)value, bits);
    }
    if (format->number == VGX_NUMBER_SNORM) {
        VgxInts negative = value < 0.0f;

        whole = (VgxUints)vi_round_large(vf_clamp(vf_abs(value), 0, 1) *
                                         (float)((1 << (kept - 1)) - 1));
        whole = vu_select(negative, -whole, whole);
        return whole << (32 - kept) >> (32 - bits);
    }
    whole = (VgxUints)vi_round_large(
        vf_clamp(c < format->curved ? to_srgb(value) : value, 0, 1) *
        (float)((1 << kept) - 1));
    return bits > kept ? whole << 8 | whole >> 16 : whole;
}

static VgxFloats source_of(const VgxFormat *format, const VgxColors *components,
                           unsigned channel)
{
    unsigned from = format->source[channel];

    return from < 4 ? components->at[from] : vf_splat(format->one);
}

/* Section 3.8.3 of OpenGL 3.3. */
static VgxUints share_exponent(const VgxFormat *format,
                               const VgxColors *components)
{
    VgxFloats value[3], largest = vf_splat(1 / 0x1p16f), scale;
    VgxUints exponent, texel;

    for (int c = 0; c < 3; c++) {
        value[c] = vf_clamp(source_of(format, components, c), 0, 65408);
        largest = vf_max(largest, value[c]);
    }
    /* Rounded to nine bits, it may reach the next power of two. */
    exponent = (((VgxUints)largest + (1 << 14)) >> 23) - (127 - 16);
    scale = (VgxFloats)((127 + 24 - exponent) << 23);
    texel = exponent << 27;
    for (int c = 0; c < 3; c++) {
        texel |= (VgxUints)vi_round(value[c] * scale) << 9 * c;
    }
    return texel;
}

void VGX_KERNEL(vgx_pack)(const VgxFormat *format, const VgxColors *components,
                          VgxTexels *texels)
{
    if (format->layout == VGX_LAYOUT_9_9_9_5) {
        texels->word[0] = share_exponent(format, components);
        return;
    }
    for (unsigned i = 0; i < vgx_format_words(format); i++) {
        texels->word[i] = vu_splat(0);
    }
    for (unsigned c = 0; c < format->channels; c++) {
        VgxFloats value = source_of(format, components, c);

        texels->word[format->shift[c] / 32] |=
            pack_channel(format, c, value) << format->shift[c] % 32;
    }
}
