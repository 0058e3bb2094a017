/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: the stencil and depth tests (sections 4.1.4 and 4.1.5). */
#include "engine/raster/queue.h"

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

static void test_stencil_and_depth(const VgxRaster *raster,
                                   VgxQueue *restrict q, unsigned first)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    int32_t ref = f->stencil_ref & VGX_STENCIL_BITS;
    int32_t compared = f->stencil_value_mask & VGX_STENCIL_BITS;
    uint32_t written = f->stencil_write_mask & VGX_STENCIL_BITS;

    for (unsigned i = first; i < q->count; i++) {
        uint32_t *p = vgx_pixel_at(raster->target.depth_stencil.pages,
                                   q->place[i]);
        VgxUints stored = block_load(p);
        VgxInts old = (VgxInts)(stored & VGX_STENCIL_BITS);
        VgxInts passed = vi_compare(f->stencil_func, vi_splat(ref & compared),
                                    old & compared);
        VgxInts value = apply_stencil_op(f->stencil_op[2], old, ref);
        VgxInts live = q->live[i] & passed;

        if (raster->ops.depth_test) {
            VgxInts visible = depth_passes(f->depth_func, q->z[i], stored);

            value = vi_select(visible, value,
                              apply_stencil_op(f->stencil_op[1], old, ref));
            live &= visible;
        }
        if (raster->ops.depth_write) {
            stored = put_depth(live, q->z[i], stored);
        }
        value = vi_select(passed, value,
                          apply_stencil_op(f->stencil_op[0], old, ref));
        block_store(p, vu_merge((VgxUints)q->live[i] & written,
                                (VgxUints)value, stored));
        q->live[i] = live;
    }
}

VGX_INLINE void test_depth_as(const VgxRaster *raster, VgxQueue *restrict q,
                              unsigned first, uint32_t func)
{
    uint8_t *const *pages = raster->target.depth_stencil.pages;
    bool write = raster->ops.depth_write;

    for (unsigned i = first, count = q->count; i < count; i++) {
        uint32_t *p = vgx_pixel_at(pages, q->place[i]);
        VgxUints stored = block_load(p);
        VgxInts z = q->z[i], live = q->live[i] & depth_passes(func, z, stored);

        q->live[i] = live;
        if (write) {
            block_store(p, put_depth(live, z, stored));
        }
    }
}

void VGX_KERNEL(vgx_test)(const VgxRaster *raster, VgxQueue *q, unsigned first)
{
    uint32_t func = raster->state->fragment.depth_func;

    if (raster->ops.stencil_test) {
        test_stencil_and_depth(raster, q, first);
    } else if (!raster->ops.depth_test) {
        return;
    } else if (func == VGX_LESS) {
        test_depth_as(raster, q, first, VGX_LESS);
    } else if (func == VGX_LEQUAL) {
        test_depth_as(raster, q, first, VGX_LEQUAL);
    } else {
        test_depth_as(raster, q, first, func);
    }
}
