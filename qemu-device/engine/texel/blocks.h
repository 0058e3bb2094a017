/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Texel (x, y) of a compressed block, with the bits that its layout lists. */
#ifndef VGX_TEXEL_BLOCKS_H
#define VGX_TEXEL_BLOCKS_H

#include "engine/texel/format.h"

typedef uint32_t VgxBlockDecoder(const VgxFormat *format, const uint8_t *block,
                                 unsigned x, unsigned y);

VgxBlockDecoder vgx_s3tc_texel, vgx_rgtc_texel, vgx_etc2_texel, vgx_eac_texel;

static inline VgxBlockDecoder *vgx_block_decoder(const VgxFormat *format)
{
    return format->layout <= VGX_LAYOUT_DXT5 ? vgx_s3tc_texel :
           format->layout <= VGX_LAYOUT_RGTC2 ? vgx_rgtc_texel :
           format->layout <= VGX_LAYOUT_ETC2_EAC ? vgx_etc2_texel :
                                                   vgx_eac_texel;
}

#endif
