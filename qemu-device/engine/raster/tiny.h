/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A tiny triangle has at most 4x4 pixel centres in its bounding box. Set-up
 * finds the ones that it covers, the hits, and shades them eight at a time
 * whichever triangles they come from. Only its corners make a triangle tiny,
 * never the state, so every pass of a multipass picture gives it equal depths.
 */
#ifndef VGX_RASTER_TINY_H
#define VGX_RASTER_TINY_H

#include "engine/raster/corners.h"
#include "engine/raster/queue.h"

#define VGX_TINY_SHIFT 2
#define VGX_TINY_SIZE (1 << VGX_TINY_SHIFT)
#define VGX_TINY_PIXELS (VGX_TINY_SIZE * VGX_TINY_SIZE)

/* A hit is triangle * VGX_TINY_PIXELS + row * VGX_TINY_SIZE + column. */
typedef uint32_t VgxHit;

#define VGX_MAX_HITS (64 * VGX_LANES)

_Static_assert(VGX_MAX_HITS <= VGX_QUEUE_SIZE * VGX_LANES, "they fit a queue");

/* VgxFragments as columns, each with room to read a vector past its end. */
typedef struct VgxShadedHits {
    uint32_t band[VGX_MAX_HITS + VGX_LANES], place[VGX_MAX_HITS + VGX_LANES];
    int32_t z[VGX_MAX_HITS + VGX_LANES];
    uint32_t color[VGX_MAX_HITS + VGX_LANES];
} VgxShadedHits;

/* Valid hits pad the @count that matter to a multiple of eight. */
void VGX_KERNEL(vgx_shade_hits)(const VgxRaster *raster,
                                const VgxWindowVertices *v,
                                const VgxTriangles *list, const VgxHit *hits,
                                unsigned count, VgxShadedHits *out);

#endif
