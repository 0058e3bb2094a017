/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The packets that write rectangles of linear memory. Each checks its own
 * arguments, and may be interrupted. *@done counts the rows that are finished.
 */
#ifndef VGX_TEXEL_BLIT_H
#define VGX_TEXEL_BLIT_H

#include "engine/texel/byte-map.h"
#include "engine/texel/texture.h"

bool vgx_fill(VgxCore *core, const struct vgx_pkt_fill *packet, uint64_t *done);
bool vgx_copy_rows(VgxCore *core, const struct vgx_pkt_copy_rows *packet,
                   uint64_t *done);
bool vgx_blit(VgxCore *core, VgxPageCache *cache, uint32_t flags,
              const struct vgx_pkt_blit *packet, uint64_t *done);

typedef bool VgxRowTask(const void *opaque, uint32_t row);

/* @cost is about the bytes that could be copied in the time of one row. */
bool vgx_for_rows(VgxCore *core, uint32_t rows, uint32_t cost, VgxRowTask *task,
                  const void *opaque, uint64_t *done);

typedef enum VgxBlitMethod {
    VGX_BLIT_BY_BITS,           /* the texels stay as they are */
    VGX_BLIT_BY_BYTES,          /* their bytes are rearranged */
    VGX_BLIT_BY_FLOATS,
} VgxBlitMethod;

typedef struct VgxBlit {
    VgxCore *core;
    const struct vgx_pkt_blit *packet;
    VgxTexture src;
    VgxFormat format;
    VgxBlitMethod method;
    VgxByteMap map;             /* for VGX_BLIT_BY_BYTES */
    bool resolves;
    bool unscaled;              /* a row is consecutive texels of the source */
    bool merges;                /* not every bit is written */
    uint32_t bits[4];
} VgxBlit;

/* Kernel: @opaque is a VgxBlit. */
VgxRowTask vgx_blit_row_portable, vgx_blit_row_avx2;

#endif
