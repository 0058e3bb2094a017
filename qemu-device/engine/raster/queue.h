/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fragment pipeline. Fragments wait in a queue, eight to an entry, and each
 * stage is one loop over it that is specialised for its own part of the state.
 * Every combination of state is then fast, with few loops to compile.
 *
 * For shading, the lanes of an entry may be unrelated. For the stages that
 * touch the target, an entry is a block, and they take the entries in order.
 */
#ifndef VGX_RASTER_QUEUE_H
#define VGX_RASTER_QUEUE_H

#include "engine/raster/primitive.h"
#include "engine/raster/vector.h"

#define VGX_QUEUE_SIZE 64

typedef struct VgxTexcoords {
    VgxFloats s[VGX_QUEUE_SIZE], t[VGX_QUEUE_SIZE];
    VgxFloats scale2[VGX_QUEUE_SIZE];   /* the square of equation 3.11 */
} VgxTexcoords;

typedef struct VgxQueue {
    unsigned count;
    bool smooth;                /* coverage is valid */
    bool tested;                /* stencil and depth were tested on entry */
    int32_t x[VGX_QUEUE_SIZE], y[VGX_QUEUE_SIZE];
    uint32_t place[VGX_QUEUE_SIZE];
    VgxInts live[VGX_QUEUE_SIZE];
    VgxInts z[VGX_QUEUE_SIZE];
    VgxUints color[VGX_QUEUE_SIZE];
    VgxTexcoords texcoords[VGX_MAX_TEXTURE_UNITS];  /* by sampler */
    VgxFloats fog[VGX_QUEUE_SIZE];
    VgxFloats coverage[VGX_QUEUE_SIZE];
} VgxQueue;

VGX_INLINE void vgx_queue_init(VgxQueue *q)
{
    q->count = 0;
    q->smooth = false;
    q->tested = false;
}

/* Queues the blocks of a primitive that lie in rows @y0 up to @y1. */
void VGX_KERNEL(vgx_scan)(const VgxRaster *raster, VgxQueue *q,
                          const VgxPrimitive *p, int32_t y0, int32_t y1);
/* Applies a primitive's shape and stipple to the entries from @first on. */
void VGX_KERNEL(vgx_cover)(const VgxRaster *raster, VgxQueue *q, unsigned first,
                           const VgxPrimitive *p);
/* Texturing, fog, coverage and the alpha test. */
void VGX_KERNEL(vgx_shade)(const VgxRaster *raster, VgxQueue *q);
/* Filters a texel for each fragment. */
void VGX_KERNEL(vgx_sample)(const VgxSampler *sampler, const VgxQueue *q,
                            const VgxTexcoords *at, VgxUints *texels);
/* The stencil and depth tests, for the entries from @first on. */
void VGX_KERNEL(vgx_test)(const VgxRaster *raster, VgxQueue *q, unsigned first);
/* Blending, the logical operation and the colour mask. */
void VGX_KERNEL(vgx_write_colors)(const VgxRaster *raster, const VgxQueue *q);

/* Runs the stages that follow shading, and empties the queue. */
VGX_INLINE void vgx_queue_merge(const VgxRaster *raster, VgxQueue *q)
{
    if (!q->tested) {
        VGX_KERNEL(vgx_test)(raster, q, 0);
    }
    VGX_KERNEL(vgx_write_colors)(raster, q);
    q->count = 0;
}

VGX_INLINE void vgx_queue_flush(const VgxRaster *raster, VgxQueue *q)
{
    if (q->count) {
        VGX_KERNEL(vgx_shade)(raster, q);
        vgx_queue_merge(raster, q);
    }
}

/* The lanes that the polygon stipple keeps. */
VGX_INLINE VgxInts vgx_polygon_stipple(const VgxRaster *raster, VgxInts x,
                                       VgxInts y)
{
    VgxUints rows = { 0 };

    for (int i = 0; i < VGX_LANES; i++) {
        rows[i] = raster->state->raster.polygon_stipple[y[i] & 31];
    }
    return (rows >> (VgxUints)(x & 31) & 1) != 0;
}

#endif
