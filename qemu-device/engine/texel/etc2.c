/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The blocks of ETC2 and EAC (appendix C.1 of OpenGL ES 3.0). */
#include <stdlib.h>

#include "engine/texel/blocks.h"
#include "uapi/vgx_math.h"

#define DIFFERENTIAL_BIT 33     /* in a punched block, it means opaque */
#define FLIP_BIT 32
#define CLEAR_CODE 2

typedef struct Color {
    int at[3];
} Color;

static uint64_t load(const uint8_t *block)
{
    return __builtin_bswap64(VGX_LOAD(uint64_t, block));
}

static int field(uint64_t bits, unsigned high, unsigned low)
{
    return bits >> low & ((2U << (high - low)) - 1);
}

static int bit(uint64_t bits, unsigned which)
{
    return bits >> which & 1;
}

static int clamp(int value, int low, int high)
{
    return MIN(MAX(value, low), high);
}

static int to_byte(int value, unsigned bits)
{
    return value << (8 - bits) | value >> (2 * bits - 8);
}

static uint32_t shifted(Color color, unsigned bits, int by)
{
    uint32_t texel = VGX_ALPHA_BITS;

    for (int c = 0; c < 3; c++) {
        texel |= clamp(to_byte(color.at[c], bits) + by, 0, 255) << 8 * c;
    }
    return texel;
}

static const uint8_t distances[8] = { 3, 6, 11, 16, 23, 32, 41, 64 };

static uint32_t t_mode(uint64_t b, int code)
{
    Color lone = { {
        field(b, 60, 59) << 2 | field(b, 57, 56), field(b, 55, 52),
        field(b, 51, 48)
    } };
    Color spread = { { field(b, 47, 44), field(b, 43, 40), field(b, 39, 36) } };
    int distance = distances[field(b, 35, 34) << 1 | bit(b, 32)];

    return code ? shifted(spread, 4, (2 - code) * distance) :
                  shifted(lone, 4, 0);
}

static uint32_t h_mode(uint64_t b, int code)
{
    int first = field(b, 62, 56) << 5 | field(b, 52, 51) << 3 |
                field(b, 49, 47);
    int second = field(b, 46, 35), own = code < 2 ? first : second;
    int distance = distances[bit(b, 34) << 2 | bit(b, 32) << 1 |
                             (first >= second)];

    return shifted((Color){ { own >> 8, own >> 4 & 15, own & 15 } }, 4,
                   code % 2 ? -distance : distance);
}

static uint32_t planar_mode(uint64_t b, int x, int y)
{
    const Color origin = { {
        field(b, 62, 57), bit(b, 56) << 6 | field(b, 54, 49),
        bit(b, 48) << 5 | field(b, 44, 43) << 3 | field(b, 41, 39)
    } };
    const Color across = { {
        field(b, 38, 34) << 1 | bit(b, 32), field(b, 31, 25), field(b, 24, 19)
    } };
    const Color up = { { field(b, 18, 13), field(b, 12, 6), field(b, 5, 0) } };
    Color color;

    for (int c = 0; c < 3; c++) {
        unsigned bits = c == 1 ? 7 : 6;

        color.at[c] = clamp(((4 - x - y) * to_byte(origin.at[c], bits) +
                             x * to_byte(across.at[c], bits) +
                             y * to_byte(up.at[c], bits) + 2) / 4, 0, 255);
    }
    return shifted(color, 8, 0);
}

/* A channel of the second half's colour. Outside five bits, it picks a mode. */
static int with_difference(uint64_t b, int c)
{
    return field(b, 63 - 8 * c, 59 - 8 * c) +
           (field(b, 58 - 8 * c, 56 - 8 * c) ^ 4) - 4;
}

static uint32_t halves_mode(uint64_t b, int half, int code, bool differential,
                            bool opaque)
{
    static const uint8_t modifiers[8][2] = {
        { 2, 8 }, { 5, 17 }, { 9, 29 }, { 13, 42 },
        { 18, 60 }, { 24, 80 }, { 33, 106 }, { 47, 183 },
    };
    int size = modifiers[field(b, 39 - 3 * half, 37 - 3 * half)][code % 2];
    Color color;

    for (int c = 0; c < 3; c++) {
        unsigned top = 63 - 8 * c;

        color.at[c] = !differential ? field(b << 4 * half, top, top - 3) :
                      half ? with_difference(b, c) : field(b, top, top - 4);
    }
    return shifted(color, differential ? 5 : 4,
                   !code && !opaque ? 0 : code < 2 ? size : -size);
}

static uint32_t color_of(uint64_t b, unsigned x, unsigned y, bool punched)
{
    bool differential = punched || bit(b, DIFFERENTIAL_BIT);
    bool opaque = !punched || bit(b, DIFFERENTIAL_BIT);
    int code = bit(b, 16 + 4 * x + y) << 1 | bit(b, 4 * x + y);
    int mode = differential ? 0 : 3;

    while (mode < 3 && (unsigned)with_difference(b, mode) < 32) {
        mode++;
    }
    if (mode == 2) {
        return planar_mode(b, x, y);
    }
    if (!opaque && code == CLEAR_CODE) {
        return 0;
    }
    if (mode < 2) {
        return mode ? h_mode(b, code) : t_mode(b, code);
    }
    return halves_mode(b, (bit(b, FLIP_BIT) ? y : x) / 2, code, differential,
                       opaque);
}

static int eac_modifier(uint64_t b, unsigned x, unsigned y)
{
    static const uint8_t sizes[16][4] = {
        { 2, 5, 8, 14 }, { 2, 6, 9, 12 }, { 1, 4, 7, 12 }, { 1, 3, 5, 12 },
        { 2, 5, 7, 11 }, { 2, 6, 8, 10 }, { 3, 6, 7, 10 }, { 2, 4, 7, 10 },
        { 1, 5, 7, 9 }, { 1, 4, 7, 9 }, { 1, 3, 7, 9 }, { 1, 4, 6, 9 },
        { 2, 3, 6, 9 }, { 0, 1, 2, 9 }, { 3, 5, 7, 8 }, { 2, 4, 6, 8 },
    };
    unsigned low = 45 - 3 * (4 * x + y);
    int size = sizes[field(b, 51, 48)][field(b, low + 1, low)];

    return bit(b, low + 2) ? size : -size - 1;
}

uint32_t vgx_etc2_texel(const VgxFormat *format, const uint8_t *block,
                        unsigned x, unsigned y)
{
    uint64_t b = load(block);
    uint32_t alpha;

    if (format->layout != VGX_LAYOUT_ETC2_EAC) {
        return color_of(b, x, y, format->layout == VGX_LAYOUT_ETC2_PUNCHED);
    }
    alpha = clamp(field(b, 63, 56) + field(b, 55, 52) * eac_modifier(b, x, y),
                  0, 255);
    return (color_of(load(block + 8), x, y, false) & VGX_RGB_BITS) |
           alpha << 24;
}

static uint16_t eac_channel(uint64_t b, unsigned x, unsigned y, bool is_signed)
{
    int change = MAX(8 * field(b, 55, 52), 1) * eac_modifier(b, x, y);
    int value, size;

    if (!is_signed) {
        value = clamp(8 * field(b, 63, 56) + 4 + change, 0, 2047);
        return value << 5 | value >> 6;
    }
    value = 8 * MAX((field(b, 63, 56) ^ 128) - 128, -127) + change;
    size = MIN(abs(value), 1023);
    size = size << 5 | size >> 5;
    return value < 0 ? -size : size;
}

uint32_t vgx_eac_texel(const VgxFormat *format, const uint8_t *block,
                       unsigned x, unsigned y)
{
    uint32_t texel = 0;

    for (size_t c = 0; c < MIN(format->channels, 2); c++) {
        texel |= (uint32_t)eac_channel(load(block + 8 * c), x, y,
                                       format->number == VGX_NUMBER_SNORM) <<
                 16 * c;
    }
    return texel;
}
