/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A small triangle lies within 16x16 pixels of the first block in its box.
 * Eight are set up at once, to the same bits as vgx_setup_triangle() gives.
 */
#ifndef VGX_RASTER_SMALL_H
#define VGX_RASTER_SMALL_H

#include "engine/raster/setup.h"

typedef struct VgxEight {
    unsigned visible;           /* the lanes that may have pixels */
    unsigned small;             /* those for which the rest is valid */
    unsigned perspective;
    VgxInts bands, work;
    /* By lane: VgxMasks, and the two halves of a VgxPrimitive up to @small. */
    VgxInts masks[VGX_LANES], head[2][VGX_LANES];
} VgxEight;

_Static_assert(offsetof(VgxPrimitive, small) == 2 * sizeof(VgxInts),
               "the head is sixteen words");

/* The triangles of @list from @first on. */
VGX_INLINE VgxTriangles vgx_triangles_from(const VgxTriangles *list,
                                           unsigned first)
{
    return (VgxTriangles){
        { list->corner[0] + first, list->corner[1] + first,
          list->corner[2] + first },
        list->count - first,
    };
}

/* Kernel, for other kernels: takes the first eight triangles of @list. */
void VGX_KERNEL(vgx_measure_eight)(const VgxRaster *raster,
                                   const VgxWindowVertices *v,
                                   const VgxTriangles *list, VgxEight *eight);

/* Adds one of them to the bin, whatever its size. */
VGX_INLINE void vgx_setup_lane(const VgxRaster *raster, VgxBin *bin,
                               const VgxWindowVertices *v,
                               const VgxTriangles *list, const VgxEight *eight,
                               unsigned lane)
{
    const unsigned vertex[3] = {
        list->corner[0][lane], list->corner[1][lane], list->corner[2][lane],
    };
    size_t size = raster->values_size + sizeof(VgxMasks);
    VgxPrimitive *p;

    if (!(eight->small >> lane & 1)) {
        /* With a copy, the others can stay in registers. */
        vgx_setup_triangle(raster, bin, v,
                           (unsigned[]){ vertex[0], vertex[1], vertex[2] });
        return;
    }
    p = vgx_bin_reserve(bin, size);
    if (!p) {
        return;
    }
    vi_store(p, eight->head[0][lane]);
    vi_store((VgxInts *)p + 1, eight->head[1][lane]);
    vi_store(vgx_masks(raster, p), eight->masks[lane]);
    p->small = true;
    p->shape = VGX_SHAPE_SOLID;
    p->polygon_stipple = raster->state->raster.flags &
                         VGX_RASTER_POLYGON_STIPPLE;
    p->perspective = eight->perspective >> lane & 1;
    vgx_primitive_varyings(raster, p, v, vertex);
    vgx_bin_commit(bin, size, eight->bands[lane], 0, eight->work[lane]);
}

#endif
