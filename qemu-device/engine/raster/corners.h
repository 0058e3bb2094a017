/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The corners and edges of eight triangles, exact for those that are small. */
#ifndef VGX_RASTER_CORNERS_H
#define VGX_RASTER_CORNERS_H

#include "engine/raster/raster.h"
#include "engine/texel/vector.h"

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
VGX_INLINE VgxInts vgx_measure(VgxInts at[3])
{
    VgxInts pixel = vgx_pixel_from(vi_min(vi_min(at[0], at[1]), at[2]));
    VgxUints centre = (VgxUints)pixel * VGX_ONE + VGX_HALF;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        at[i] = (VgxInts)((VgxUints)at[i] - centre);
    }
    return pixel;
}

VGX_INLINE VgxCorners vgx_corners(const VgxWindowVertices *v,
                                  const uint16_t *const corner[3])
{
    VgxCorners c;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        vi_gather_pairs(v->at, corner[i], 1, &c.x[i], &c.y[i]);
    }
    c.column = vgx_measure(c.x);
    c.row = vgx_measure(c.y);
    return c;
}

/* The pixel centres in each bounding box, along one axis. */
VGX_INLINE VgxInts vgx_extent(const VgxInts at[3], bool high_edge)
{
    /* Corners lie above -VGX_ONE unless they are so far apart as to wrap. */
    VgxUints bits = { 0 }, most;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        bits |= (VgxUints)at[i] + (VGX_ONE - 1);
    }
    most = (VgxUints)vi_max(vi_max(at[0], at[1]), at[2]) +
           (uint32_t)(VGX_ONE - 1 + high_edge);
    return (VgxInts)((most | (bits & 0x80000000)) >> VGX_SUBPIXEL_BITS);
}

/* Edge functions at the first pixel: not negative inside, ties settled. */
typedef struct VgxEdges {
    VgxUints value[3], across[3], up[3];
} VgxEdges;

VGX_INLINE VgxEdges vgx_find_edges(const VgxCorners *c, bool high_edge)
{
    VgxUints area = { 0 }, flip;
    VgxEdges e;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        VgxUints x0 = (VgxUints)c->x[i], x1 = (VgxUints)c->x[(i + 1) % 3];
        VgxUints y0 = (VgxUints)c->y[i], y1 = (VgxUints)c->y[(i + 1) % 3];

        e.value[i] = x0 * y1 - x1 * y0;
        e.across[i] = (y0 - y1) * VGX_ONE;
        e.up[i] = (x1 - x0) * VGX_ONE;
        area += e.value[i];
    }
    flip = (VgxUints)((VgxInts)area >> 31);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        VgxInts keeps_ties;

        e.across[i] = (e.across[i] ^ flip) - flip;
        e.up[i] = (e.up[i] ^ flip) - flip;
        /* A left edge, or a level one at the bottom or else the top. */
        keeps_ties = (VgxInts)e.across[i] >
                     (high_edge ? (VgxInts)e.up[i] < 0 : (VgxInts)e.up[i] > 0);
        e.value[i] = (e.value[i] ^ flip) - flip + (VgxUints)~keeps_ties;
    }
    return e;
}

#endif
