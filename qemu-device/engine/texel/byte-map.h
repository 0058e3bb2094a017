/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Converts between formats whose channels are plain bytes. */
#ifndef VGX_TEXEL_BYTE_MAP_H
#define VGX_TEXEL_BYTE_MAP_H

#include "engine/texel/format.h"

#define VGX_NO_BYTE 0x80

typedef struct VgxByteMap {
    uint32_t order;             /* for each byte its source, or VGX_NO_BYTE */
    uint32_t set;
} VgxByteMap;

#define VGX_ORDER(a, b, c, d) ((a) | (b) << 8 | (c) << 16 | (uint32_t)(d) << 24)
#define VGX_UNCHANGED ((VgxByteMap){ .order = VGX_ORDER(0, 1, 2, 3) })

/* @swizzle is as a format's, for the texels that become those of @to. */
static inline VgxByteMap vgx_byte_map(const VgxFormat *to,
                                      const uint8_t swizzle[4])
{
    VgxByteMap map = { 0 };

    for (unsigned c = 0; c < 4; c++) {
        uint32_t from = c < to->channels ? to->source[c] : VGX_SWIZZLE_ZERO;

        from = from < 4 ? swizzle[from] : from;
        map.order |= (from < 4 ? from : VGX_NO_BYTE) << 8 * c;
        map.set |= from == VGX_SWIZZLE_ONE ? 0xffU << 8 * c : 0;
    }
    return map;
}

VGX_INLINE VgxUints vgx_map_bytes(VgxByteMap map, VgxUints texels)
{
#ifdef VGX_BUILD_AVX2
    return px_shuffle(texels, map.order) | map.set;
#else
    VgxUints out = vu_splat(map.set);

    for (unsigned c = 0; c < 4; c++) {
        unsigned from = map.order >> 8 * c & 0xff;

        if (!(from & VGX_NO_BYTE)) {
            out |= (texels >> 8 * from & 0xff) << 8 * c;
        }
    }
    return out;
#endif
}

/* For texels of four bytes on both sides. */
VGX_INLINE void vgx_map_texels(VgxByteMap map, uint8_t *to, const uint8_t *from,
                               size_t count)
{
    size_t at = 0, size = 4 * count;
    VgxUints rest = { 0 };

#pragma GCC unroll 4
    for (; at + sizeof(rest) <= size; at += sizeof(rest)) {
        vi_store(to + at,
                 (VgxInts)vgx_map_bytes(map, (VgxUints)vi_load(from + at)));
    }
    if (at < size) {
        memcpy(&rest, from + at, size - at);
        rest = vgx_map_bytes(map, rest);
        memcpy(to + at, &rest, size - at);
    }
}

#endif
