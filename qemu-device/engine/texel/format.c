/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking a VGX_TEXEL_FORMAT(), and spelling it out. */
#include "engine/texel/format.h"

float vgx_srgb_table[256];

/* With the engine's own functions, so that all hosts agree. */
static void __attribute__((constructor)) fill_srgb_table(void)
{
    for (int i = 0; i < 255; i++) {
        float value = (float)i / 255;
        VgxFloats base = vf_splat((value + 0.055f) / 1.055f);

        vgx_srgb_table[i] = value <= 0.04045f ? value / 12.92f :
                            vf_exp2(vf_log2(base) * 2.4f)[0];
    }
    vgx_srgb_table[255] = 1;
}

static bool number_suits(const VgxFormat *format, unsigned bits)
{
    if (format->layout == VGX_LAYOUT_11_11_10 ||
        format->layout == VGX_LAYOUT_9_9_9_5) {
        return format->number == VGX_NUMBER_FLOAT;
    }
    switch (format->number) {
    case VGX_NUMBER_UNORM:
        return true;
    case VGX_NUMBER_SNORM:
        return vgx_is_compressed(format) ? bits == 16 : bits > 1;
    case VGX_NUMBER_FLOAT:
        return !vgx_is_compressed(format) && (bits == 16 || bits == 32);
    case VGX_NUMBER_SRGB:
        return bits == 8;
    case VGX_NUMBER_UINT:
    case VGX_NUMBER_SINT:
        return !vgx_is_compressed(format);
    default:
        return false;
    }
}

bool vgx_format_init(VgxFormat *format, uint32_t given)
{
    const struct vgx_layout_info *info =
        vgx_layout_info(VGX_TEXEL_LAYOUT(given));
    unsigned shift = 0;

    *format = (VgxFormat){
        .given = given,
        .layout = VGX_TEXEL_LAYOUT(given),
        .number = VGX_TEXEL_NUMBER(given),
        .bytes = info->bytes,
        .plain_bytes = VGX_TEXEL_NUMBER(given) == VGX_NUMBER_UNORM,
    };
    for (int c = 0; c < 4 && info->bits[c]; c++) {
        if (!number_suits(format, info->bits[c])) {
            return false;
        }
        format->plain_bytes &= info->bits[c] == 8;
        format->shift[c] = shift;
        format->bits[c] = info->bits[c];
        format->source[c] = VGX_SWIZZLE_ONE;
        format->channels++;
        shift += info->bits[c];
    }
    format->one = vgx_is_integer(format) ? ((VgxFloats)vi_splat(1))[0] : 1;
    if (format->number == VGX_NUMBER_SRGB) {
        format->curved = format->channels - !(format->channels % 2);
    }
    for (int c = 3; c >= 0; c--) {
        unsigned from = VGX_TEXEL_SWIZZLE(given, c);

        if (from < format->channels) {
            format->source[from] = c;
        } else if (from != VGX_SWIZZLE_ZERO && from != VGX_SWIZZLE_ONE) {
            return false;
        }
        format->swizzle[c] = from;
    }
    return format->channels;
}

void vgx_channel_bits(const VgxFormat *format, unsigned channels,
                      uint32_t bits[4])
{
    memset(bits, 0, 4 * sizeof(*bits));
    for (unsigned c = 0; c < format->channels; c++) {
        if (channels >> c & 1) {
            bits[format->shift[c] / 32] |=
                ~0U >> (32 - format->bits[c]) << format->shift[c] % 32;
        }
    }
}
