/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: the stencil and depth tests (sections 4.1.4 and 4.1.5). */
#include "engine/raster/queue.h"
#include "engine/texel/lanes.h"

VGX_INLINE VgxInts apply_stencil_op(uint32_t op, VgxInts value, int32_t ref)
{
    switch (op) {
    case VGX_STENCIL_KEEP:
        return value;
    case VGX_STENCIL_REPLACE:
        return vi_splat(ref);
    case VGX_STENCIL_INCR:
        return vi_min(value + 1, vi_splat(VGX_STENCIL_BITS));
    case VGX_STENCIL_DECR:
        return vi_max(value - 1, vi_splat(0));
    case VGX_STENCIL_ZERO:
        return vi_splat(0);
    case VGX_STENCIL_INCR_WRAP:
        return value + 1;
    case VGX_STENCIL_DECR_WRAP:
        return value - 1;
    default:
        return ~value;
    }
}

VGX_INLINE VgxInts depth_passes(uint32_t func, VgxInts z, VgxUints stored)
{
    return vi_compare(func, z, (VgxInts)(stored >> VGX_DEPTH_SHIFT));
}

VGX_INLINE VgxUints put_depth(VgxInts lanes, VgxInts z, VgxUints stored)
{
    return vu_merge((VgxUints)lanes & VGX_DEPTH_BITS,
                    (VgxUints)z << VGX_DEPTH_SHIFT, stored);
}

/* Tests entry @i against a block's values, and updates them. */
VGX_INLINE void test_both(const VgxRaster *raster, VgxQueue *restrict q,
                          unsigned i, const struct vgx_stencil_face *face,
                          VgxInts *depth, VgxInts *stencil)
{
    int32_t ref = face->ref & VGX_STENCIL_BITS;
    int32_t compared = face->value_mask & VGX_STENCIL_BITS;
    uint32_t written = face->write_mask & VGX_STENCIL_BITS;
    VgxInts old = *stencil & (int)VGX_STENCIL_BITS;
    VgxInts passed = vi_compare(face->func, vi_splat(ref & compared),
                                old & compared);
    VgxInts value = apply_stencil_op(face->op[2], old, ref);
    VgxInts live = q->live[i] & passed;

    if (raster->ops.depth_test) {
        VgxInts visible = vi_compare(raster->state->fragment.depth_func,
                                     q->z[i], *depth);

        value = vi_select(visible, value,
                          apply_stencil_op(face->op[1], old, ref));
        live &= visible;
    }
    if (raster->ops.depth_write) {
        *depth = vi_select(live, q->z[i], *depth);
    }
    value = vi_select(passed, value, apply_stencil_op(face->op[0], old, ref));
    *stencil = (VgxInts)vu_merge((VgxUints)q->live[i] & written,
                                 (VgxUints)value, (VgxUints)*stencil);
    q->live[i] = live;
}

static void test_stencil_and_depth(const VgxRaster *raster,
                                   VgxQueue *restrict q, unsigned first,
                                   unsigned end, const VgxBlock *blocks)
{
    uint8_t *const *pages = raster->target.depth_stencil.pages;

    for (unsigned i = first; i < end; i++) {
        VgxBlock block = vgx_queue_block(q, i, pages, blocks);
        VgxUints stored = block_load(block);
        VgxInts depth = (VgxInts)(stored >> VGX_DEPTH_SHIFT);
        VgxInts stencil = (VgxInts)(stored & VGX_STENCIL_BITS);

        test_both(raster, q, i,
                  &raster->ops.stencil[blocks && q->primitive[i]->back], &depth,
                  &stencil);
        block_store(block,
                    (VgxUints)depth << VGX_DEPTH_SHIFT | (VgxUints)stencil);
    }
}

static void test_floats(const VgxRaster *raster, VgxQueue *restrict q,
                        unsigned first, unsigned end, const VgxBlock *blocks)
{
    static const struct vgx_stencil_face no_stencil = { .func = VGX_ALWAYS };
    const VgxPlane *plane = &raster->targets.depth_stencil;
    const VgxFragmentOps *ops = &raster->ops;

    for (unsigned i = first; i < end; i++) {
        VgxBlock block = blocks[i];
        VgxTexels stored = { 0 };

        vgx_load_block(&stored, block, plane->bytes);
        test_both(raster, q, i, !ops->stencil_test ? &no_stencil :
                  &ops->stencil[q->primitive[i]->back],
                  (VgxInts *)&stored.word[0], (VgxInts *)&stored.word[1]);
        if (ops->depth_write || ops->stencil_test) {
            vgx_store_block(&stored, block, plane->bytes);
        }
    }
}

VGX_INLINE void test_depth_as(const VgxRaster *raster, VgxQueue *restrict q,
                              unsigned first, unsigned end, uint32_t func,
                              const VgxBlock *blocks)
{
    uint8_t *const *pages = raster->target.depth_stencil.pages;
    bool write = raster->ops.depth_write;

    for (unsigned i = first; i < end; i++) {
        VgxBlock block = vgx_queue_block(q, i, pages, blocks);
        VgxUints stored = block_load(block);
        VgxInts z = q->z[i], live = q->live[i] & depth_passes(func, z, stored);

        q->live[i] = live;
        if (write) {
            block_store(block, put_depth(live, z, stored));
        }
    }
}

VGX_INLINE void test_in(const VgxRaster *raster, VgxQueue *q, unsigned first,
                        unsigned end, const VgxBlock *blocks)
{
    uint32_t func = raster->state->fragment.depth_func;

    if (raster->ops.stencil_test) {
        test_stencil_and_depth(raster, q, first, end, blocks);
    } else if (func == VGX_LESS) {
        test_depth_as(raster, q, first, end, VGX_LESS, blocks);
    } else if (func == VGX_LEQUAL) {
        test_depth_as(raster, q, first, end, VGX_LEQUAL, blocks);
    } else {
        test_depth_as(raster, q, first, end, func, blocks);
    }
}

void VGX_KERNEL(vgx_test)(const VgxRaster *raster, VgxQueue *q, unsigned first,
                          unsigned end)
{
    VgxBlock blocks[VGX_QUEUE_SIZE];

    if (!raster->ops.depth_test && !raster->ops.stencil_test) {
        return;
    }
    if (!raster->core->programmable) {
        test_in(raster, q, first, end, NULL);
        return;
    }
    VGX_KERNEL(vgx_find_blocks)(&raster->targets.depth_stencil, q, first, end,
                                blocks);
    if (raster->targets.float_depth) {
        test_floats(raster, q, first, end, blocks);
    } else {
        test_in(raster, q, first, end, blocks);
    }
}
