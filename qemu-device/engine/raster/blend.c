/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: blending, logical operations and the colour mask. */
#include "engine/raster/queue.h"

typedef enum Method {
    REPLACE,
    OVER,                       /* SRC_ALPHA with ONE_MINUS_SRC_ALPHA */
    BLEND,
    LOGIC_OP,
} Method;

/* Tables 4.1 and 4.2. */
VGX_INLINE VgxUints weigh(VgxUints color, uint32_t factor, VgxUints src,
                          VgxUints dst)
{
    VgxUints weight;

    /* An odd factor is one minus the factor before it. */
    switch (factor & ~1U) {
    case VGX_BLEND_ZERO:
        return factor == VGX_BLEND_ONE ? color : vu_splat(0);
    case VGX_BLEND_SRC_COLOR:
        weight = src;
        break;
    case VGX_BLEND_SRC_ALPHA:
        weight = px_alphas(src);
        break;
    case VGX_BLEND_DST_ALPHA:
        weight = px_alphas(dst);
        break;
    case VGX_BLEND_DST_COLOR:
        weight = dst;
        break;
    default:
        weight = (VgxUints)vi_min((VgxInts)(src >> 24), (VgxInts)(~dst >> 24));
        weight = px_alphas(weight << 24) | VGX_ALPHA_BITS;
        break;
    }
    return px_multiply(color, weight ^ -(factor & 1));
}

/* The number of an operation is its truth table. */
VGX_INLINE VgxUints logic_op(uint32_t op, VgxUints src, VgxUints dst)
{
    return (src & dst & -(op & 1)) | (src & ~dst & -(op >> 1 & 1)) |
           (~src & dst & -(op >> 2 & 1)) | (~src & ~dst & -(op >> 3 & 1));
}

VGX_INLINE void write_as(const VgxRaster *raster, const VgxQueue *q,
                         uint8_t *const *pages, Method method)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    uint32_t src_factor = f->blend_src, dst_factor = f->blend_dst;
    uint32_t op = f->logic_op, bits = raster->ops.color_bits;
    uint32_t opaque = raster->target.flags & VGX_TARGET_ALPHA ? 0 :
                                                                VGX_ALPHA_BITS;

    for (unsigned i = 0, count = q->count; i < count; i++) {
        uint32_t *p = vgx_pixel_at(pages, q->place[i]);
        VgxUints stored = block_load(p), dst = stored | opaque;
        VgxUints color = q->color[i];

        if (method == OVER) {
            color = px_mix(dst, color, px_alphas(color));
        } else if (method == BLEND) {
            color = px_add(weigh(color, src_factor, color, dst),
                           weigh(dst, dst_factor, color, dst));
        } else if (method == LOGIC_OP) {
            color = logic_op(op, color, dst);
        }
        block_store(p, vu_merge((VgxUints)q->live[i] & bits, color, stored));
    }
}

void VGX_KERNEL(vgx_write_colors)(const VgxRaster *raster, const VgxQueue *q)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;

    for (unsigned i = 0; raster->ops.color_bits && i < raster->target.colors;
         i++) {
        uint8_t *const *pages = raster->target.color[i].pages;

        if (raster->ops.logic_op) {
            write_as(raster, q, pages, LOGIC_OP);
        } else if (!raster->ops.blend) {
            write_as(raster, q, pages, REPLACE);
        } else if (f->blend_src == VGX_BLEND_SRC_ALPHA &&
                   f->blend_dst == VGX_BLEND_ONE_MINUS_SRC_ALPHA) {
            write_as(raster, q, pages, OVER);
        } else {
            write_as(raster, q, pages, BLEND);
        }
    }
}
