/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The blocks of S3TC, and of RGTC, which takes over its alpha. */
#include "engine/texel/blocks.h"
#include "uapi/vgx_math.h"

/* Red, green and blue in fields of 16 bits, which leave room for sums. */
static uint64_t widen(uint64_t color)
{
    uint64_t red = color >> 11, green = color >> 5 & 63, blue = color & 31;

    return (red << 3 | red >> 2) | (green << 2 | green >> 4) << 16 |
           (blue << 3 | blue >> 2) << 32;
}

static uint32_t narrow(uint64_t sum, uint32_t divisor)
{
    return (uint16_t)sum / divisor | (uint16_t)(sum >> 16) / divisor << 8 |
           (uint16_t)(sum >> 32) / divisor << 16 | VGX_ALPHA_BITS;
}

static uint32_t color_of(const uint8_t *block, unsigned texel, bool may_cut)
{
    uint64_t bits = VGX_LOAD(uint64_t, block);
    uint16_t first = bits, second = bits >> 16;
    unsigned code = bits >> (32 + 2 * texel) & 3;
    uint64_t a = widen(first), b = widen(second);

    if (code < 2) {
        return narrow(code ? b : a, 1);
    }
    if (may_cut && first <= second) {
        return code == 2 ? narrow(a + b, 2) : 0;
    }
    return narrow(a + b + (code == 2 ? a : b), 3);
}

/* From 0 or -@most, to @most. */
static int32_t interpolated(uint64_t bits, unsigned texel, bool is_signed,
                            int32_t most)
{
    int32_t first = is_signed ? (int8_t)bits : (uint8_t)bits;
    int32_t second = is_signed ? (int8_t)(bits >> 8) : (uint8_t)(bits >> 8);
    int32_t code = bits >> (16 + 3 * texel) & 7;
    int32_t steps = first > second ? 7 : 5;
    int32_t weight = code == 1 ? steps : MAX(code - 1, 0);

    if (code > steps) {
        return code == 7 ? most : is_signed ? -most : 0;
    }
    return (MAX(first, -127) * (steps - weight) + MAX(second, -127) * weight) *
           most / (steps * (is_signed ? 127 : 255));
}

uint32_t vgx_s3tc_texel(const VgxFormat *format, const uint8_t *block,
                        unsigned x, unsigned y)
{
    uint64_t bits = VGX_LOAD(uint64_t, block);
    unsigned texel = 4 * y + x;
    uint32_t alpha;

    if (format->layout == VGX_LAYOUT_DXT1) {
        return color_of(block, texel, true);
    }
    alpha = format->layout == VGX_LAYOUT_DXT3 ? (bits >> 4 * texel & 15) * 17 :
            (uint32_t)interpolated(bits, texel, false, UINT8_MAX);
    return (color_of(block + 8, texel, false) & VGX_RGB_BITS) | alpha << 24;
}

uint32_t vgx_rgtc_texel(const VgxFormat *format, const uint8_t *block,
                        unsigned x, unsigned y)
{
    bool is_signed = format->number == VGX_NUMBER_SNORM;
    uint32_t texel = 0;

    for (size_t c = 0; c < MIN(format->channels, 2); c++) {
        uint32_t value = interpolated(VGX_LOAD(uint64_t, block + 8 * c),
                                      4 * y + x, is_signed,
                                      is_signed ? INT16_MAX : UINT16_MAX);

        texel |= (value & UINT16_MAX) << 16 * c;
    }
    return texel;
}
