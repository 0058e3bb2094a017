/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: blending, logical operations and the colour mask. */
#include "engine/raster/queue.h"

typedef enum Method {
    REPLACE,
    OVER,                       /* SRC_ALPHA with ONE_MINUS_SRC_ALPHA */
    OVER_ALPHA_ONE,             /* the same, but ONE for the source's alpha */
    BLEND,
    SEPARATE,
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

VGX_INLINE VgxUints blend(VgxUints src, VgxUints dst, uint32_t src_factor,
                          uint32_t dst_factor)
{
    return px_add(weigh(src, src_factor, src, dst),
                  weigh(dst, dst_factor, src, dst));
}

/* Some entries of a queue, and where they go. */
typedef struct Writes {
    const VgxQueue *q;
    unsigned first, end;
    uint8_t *const *pages;
    const VgxBlock *blocks;
} Writes;

VGX_INLINE void write_as(Writes w, const VgxByteOps *given, Method method)
{
    const VgxByteOps ops = *given;

    for (unsigned i = w.first; i < w.end; i++) {
        VgxBlock block = vgx_queue_block(w.q, i, w.pages, w.blocks);
        VgxUints stored = block_load(block), dst = stored | ops.opaque;
        VgxUints color = w.q->color[i];

        if (method == OVER) {
            color = px_mix(dst, color, px_alphas(color));
        } else if (method == OVER_ALPHA_ONE) {
            color = px_mix(dst, color | VGX_ALPHA_BITS, px_alphas(color));
        } else if (method == BLEND) {
            color = blend(color, dst, ops.src[0], ops.dst[0]);
        } else if (method == SEPARATE) {
            color = vu_merge(vu_splat(VGX_ALPHA_BITS),
                             blend(color, dst, ops.src[1], ops.dst[1]),
                             blend(color, dst, ops.src[0], ops.dst[0]));
        } else if (method == LOGIC_OP) {
            color = px_logic_op(ops.op, color, dst);
        }
        if (w.blocks) {
            color |= ops.opaque;
        }
        block_store(block, vu_merge((VgxUints)w.q->live[i] & ops.bits, color,
                                    stored));
    }
}

VGX_INLINE void write_with(Writes w, const VgxByteOps *ops)
{
    bool over = ops->src[0] == VGX_BLEND_SRC_ALPHA &&
                ops->dst[0] == VGX_BLEND_ONE_MINUS_SRC_ALPHA &&
                ops->dst[1] == ops->dst[0];

    if (ops->logic_op) {
        write_as(w, ops, LOGIC_OP);
    } else if (!ops->blend) {
        write_as(w, ops, REPLACE);
    } else if (over && ops->src[1] == VGX_BLEND_SRC_ALPHA) {
        write_as(w, ops, OVER);
    } else if (over && ops->src[1] == VGX_BLEND_ONE) {
        write_as(w, ops, OVER_ALPHA_ONE);
    } else if (ops->src[1] == ops->src[0] && ops->dst[1] == ops->dst[0]) {
        write_as(w, ops, BLEND);
    } else {
        write_as(w, ops, SEPARATE);
    }
}

void VGX_KERNEL(vgx_write_colors)(const VgxRaster *raster, const VgxQueue *q)
{
    for (unsigned i = 0; raster->ops.color_bits && i < raster->target.colors;
         i++) {
        write_with((Writes){
            q, 0, q->count, raster->target.color[i].pages, NULL
        }, &raster->ops.bytes);
    }
}

void VGX_KERNEL(vgx_write_bytes)(const VgxColorTarget *target,
                                 const VgxQueue *q, unsigned first,
                                 unsigned end, const VgxBlock *blocks)
{
    write_with((Writes){ q, first, end, NULL, blocks }, &target->bytes);
}
