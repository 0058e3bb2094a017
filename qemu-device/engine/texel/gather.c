/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: reads eight texels of any format. */
#include "engine/texel/blocks.h"
#include "engine/texel/texture.h"
#include "engine/texel/words.h"
#include "uapi/vgx_math.h"

#define MOST_BYTES 16

/* The bytes of a texel or block, which are copied to @spare if need be. */
VGX_INLINE const uint8_t *locate(const VgxTexture *texture, uint32_t offset,
                                 uint8_t spare[MOST_BYTES])
{
    if ((offset & VGX_PAGE_MASK) + MOST_BYTES <= VGX_PAGE_SIZE) {
        return vgx_byte_at(texture->pages, offset);
    }
    memset(spare, 0, MOST_BYTES);
    for (unsigned i = 0; i < texture->format.bytes; i++) {
        spare[i] = *vgx_byte_at(texture->pages, offset + i);
    }
    return spare;
}

static void gather_blocks(const VgxTexture *texture, VgxUints offset,
                          const VgxInts at[3], VgxTexels *texels)
{
    VgxBlockDecoder *decode = vgx_block_decoder(&texture->format);

    for (int i = 0; i < VGX_LANES; i++) {
        uint8_t spare[MOST_BYTES];

        texels->word[0][i] = decode(&texture->format,
                                    locate(texture, offset[i], spare),
                                    at[0][i] & 3, at[1][i] & 3);
    }
}

static void gather_anywhere(const VgxTexture *texture, VgxUints offset,
                            VgxTexels *texels)
{
    unsigned words = vgx_format_words(&texture->format);

    for (int i = 0; i < VGX_LANES; i++) {
        uint8_t spare[MOST_BYTES];
        const uint8_t *bytes = locate(texture, offset[i], spare);

        for (size_t w = 0; w < words; w++) {
            texels->word[w][i] = VGX_LOAD(uint32_t, bytes + 4 * w);
        }
    }
}

void VGX_KERNEL(vgx_gather)(const VgxTexture *texture,
                            const VgxImageLevel *level, const VgxInts at[3],
                            VgxTexels *texels)
{
    const VgxFormat *format = &texture->format;
    unsigned shift = vgx_is_compressed(format) ? 2 : 0;
    unsigned last = vgx_format_words(format) - 1;
    VgxUints offset = ((VgxUints)at[0] >> shift) * format->bytes +
                      ((VgxUints)at[1] >> shift) * level->pitch +
                      (VgxUints)at[2] * level->layer_pitch + level->offset;

    if (shift) {
        gather_blocks(texture, offset, at, texels);
        return;
    }
    if (texture->aligned) {
        for (unsigned w = 0; w <= last; w++) {
            texels->word[w] = vgx_words_at(texture->pages,
                                           (VgxInts)(offset / 4 + w));
        }
        texels->word[0] >>= offset % 4 * 8;
    } else {
        gather_anywhere(texture, offset, texels);
    }
    texels->word[last] &= ~0U >> (-format->bytes % 4U * 8);
}
