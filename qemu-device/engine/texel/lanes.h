/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Consecutive texels in host memory, to lanes and back. */
#ifndef VGX_TEXEL_LANES_H
#define VGX_TEXEL_LANES_H

#include "engine/texel/format.h"

#define VGX_MAX_TEXEL_BYTES 16

VGX_INLINE void vgx_load_lanes_as(VgxTexels *texels, const uint8_t *from,
                                  size_t bytes)
{
#pragma GCC unroll 4
    for (size_t at = 0; at < bytes; at += 4) {
        VgxUints word = { 0 };

#pragma GCC unroll 8
        for (size_t i = 0; i < VGX_LANES; i++) {
            uint32_t lane = 0;

            memcpy(&lane, from + i * bytes + at, MIN(bytes - at, 4));
            word[i] = lane;
        }
        texels->word[at / 4] = word;
    }
}

VGX_INLINE void vgx_store_lanes_as(const VgxTexels *texels, uint8_t *to,
                                   size_t bytes)
{
#pragma GCC unroll 4
    for (size_t at = 0; at < bytes; at += 4) {
#pragma GCC unroll 8
        for (size_t i = 0; i < VGX_LANES; i++) {
            uint32_t lane = texels->word[at / 4][i];

            memcpy(to + i * bytes + at, &lane, MIN(bytes - at, 4));
        }
    }
}

/* Calls @function with a constant for each size of texel. */
#define VGX_BY_TEXEL_SIZE(function, texels, memory, bytes) do { \
    switch (bytes) { \
    case 1: \
        function(texels, memory, 1); \
        break; \
    case 2: \
        function(texels, memory, 2); \
        break; \
    case 3: \
        function(texels, memory, 3); \
        break; \
    case 6: \
        function(texels, memory, 6); \
        break; \
    case 8: \
        function(texels, memory, 8); \
        break; \
    case 12: \
        function(texels, memory, 12); \
        break; \
    default: \
        function(texels, memory, 16); \
    } \
} while (0)

static inline void vgx_load_lanes(VgxTexels *texels, const uint8_t *from,
                                  size_t bytes)
{
    if (bytes == 4) {
        texels->word[0] = (VgxUints)vi_load(from);
    } else {
        VGX_BY_TEXEL_SIZE(vgx_load_lanes_as, texels, from, bytes);
    }
}

static inline void vgx_store_lanes(const VgxTexels *texels, uint8_t *to,
                                   size_t bytes)
{
    if (bytes == 4) {
        vi_store(to, (VgxInts)texels->word[0]);
    } else {
        VGX_BY_TEXEL_SIZE(vgx_store_lanes_as, texels, to, bytes);
    }
}

static inline void vgx_load_block(VgxTexels *texels, VgxBlock block,
                                  size_t bytes)
{
    uint8_t memory[VGX_LANES * VGX_MAX_TEXEL_BYTES];

    if (bytes == 4) {
        texels->word[0] = block_load(block);
        return;
    }
    memcpy(memory, block.lower, 4 * bytes);
    memcpy(memory + 4 * bytes, block.upper, 4 * bytes);
    vgx_load_lanes(texels, memory, bytes);
}

/* The lower row is written last. */
static inline void vgx_store_block(const VgxTexels *texels, VgxBlock block,
                                   size_t bytes)
{
    uint8_t memory[VGX_LANES * VGX_MAX_TEXEL_BYTES];

    if (bytes == 4) {
        block_store(block, texels->word[0]);
        return;
    }
    vgx_store_lanes(texels, memory, bytes);
    memcpy(block.upper, memory + 4 * bytes, 4 * bytes);
    memcpy(block.lower, memory, 4 * bytes);
}

#endif
