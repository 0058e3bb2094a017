/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A tiny triangle has at most 4x4 pixel centres in its bounding box. Set-up
 * finds the ones that it covers, the hits, and shades them eight at a time
 * whichever triangles they come from. Only its corners make a triangle tiny,
 * never the state, so every pass of a multipass picture gives it equal depths.
 */
#ifndef VGX_RASTER_TINY_H
#define VGX_RASTER_TINY_H

#include "engine/raster/queue.h"

#define VGX_TINY_SHIFT 2
#define VGX_TINY_SIZE (1 << VGX_TINY_SHIFT)
#define VGX_TINY_PIXELS (VGX_TINY_SIZE * VGX_TINY_SIZE)

/* A hit is triangle * VGX_TINY_PIXELS + row * VGX_TINY_SIZE + column. */
typedef uint32_t VgxHit;

/* Eight triangles, measured from the first pixel centre in each one's box. */
typedef struct VgxCorners {
    VgxInts column, row;        /* of that pixel */
    VgxInts x[3], y[3];
} VgxCorners;

/* The first pixel whose centre is not below a window coordinate. */
VGX_INLINE VgxInts vgx_pixel_from(VgxInts at)
{
    return (VgxInts)((VgxUints)at + (VGX_HALF - 1)) >> VGX_SUBPIXEL_BITS;
}

/* Unsigned arithmetic lets the lanes of other triangles wrap harmlessly. */
VGX_INLINE VgxInts vgx_measure(const int32_t *values,
                               const uint16_t *const corner[3], VgxInts out[3])
{
    VgxInts a = vi_gather(values, corner[0]);
    VgxInts b = vi_gather(values, corner[1]);
    VgxInts c = vi_gather(values, corner[2]);
    VgxInts pixel = vgx_pixel_from(vi_min(vi_min(a, b), c));
    VgxUints centre = (VgxUints)pixel * VGX_ONE + VGX_HALF;

    out[0] = (VgxInts)((VgxUints)a - centre);
    out[1] = (VgxInts)((VgxUints)b - centre);
    out[2] = (VgxInts)((VgxUints)c - centre);
    return pixel;
}

VGX_INLINE VgxCorners vgx_corners(const VgxWindowVertices *v,
                                  const uint16_t *const corner[3])
{
    VgxCorners c;

    c.column = vgx_measure(v->x, corner, c.x);
    c.row = vgx_measure(v->y, corner, c.y);
    return c;
}

/*
 * Adds a run of fragments to the bin. There are from one to a queue's worth of
 * hits, and valid ones pad them to a multiple of eight.
 */
void VGX_KERNEL(vgx_shade_hits)(const VgxRaster *raster, VgxBin *bin,
                                const VgxWindowVertices *v,
                                const VgxTriangles *list, const VgxHit *hits,
                                unsigned count);

#endif
