/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Points, lines and triangles share one form: the pixels of a box that lie
 * inside up to four edges, with values that vary by two barycentric weights.
 * A small triangle lists its pixels in place of the edges.
 */
#ifndef VGX_RASTER_PRIMITIVE_H
#define VGX_RASTER_PRIMITIVE_H

#include "engine/raster/bin.h"

/* Row y starts or ends at the integer part of slope * y + offset. */
typedef struct VgxEdge {
    double slope, offset;
} VgxEdge;

/* What more than the edges decides which pixels are drawn. */
typedef enum VgxShape {
    VGX_SHAPE_SOLID,
    VGX_SHAPE_STIPPLED_LINE,
    VGX_SHAPE_ROUND_POINT,      /* at the samples */
    VGX_SHAPE_SMOOTH_POINT,     /* from here on, fragments have a coverage */
    VGX_SHAPE_SMOOTH_LINE,
    VGX_SHAPE_SMOOTH_TRIANGLE,
} VgxShape;

/* The numbers of the fixed pipeline's varyings. */
enum {
    VGX_VARYING_COLOR = 0,
    VGX_VARYING_FOG = 4,
    VGX_VARYING_TEXCOORD,       /* s, t and q for each sampler */
};

/* In a bin, the varyings are followed by a VgxOutline or by VgxMasks. */
typedef struct VgxPrimitive {
    VgxBox box;

    /* These vary with x and y, measured from the first vertex. */
    float origin[2];
    float weight[2][2];         /* of the other two vertices, over w */
    VgxLinear z;
    VgxLinear inverse_w;

    bool small;                 /* it has masks */
    uint8_t shape;
    bool polygon_stipple;
    bool back;
    bool perspective;           /* otherwise inverse_w is one */
    bool projective;            /* otherwise every q is one */
    bool one_color;
    union {
        uint32_t color;         /* if one_color */
        uint32_t layer;         /* with programs: that of its first sample */
    };
    float unscale[2];           /* with programs: @weight over this is linear */

    VgxLinear varying[];        /* they vary with the weights */
} VgxPrimitive;

typedef struct VGX_ALIGNED VgxOutline {
    VgxEdge edge[4];
    uint8_t edges;
    uint8_t right_edges;        /* a bit for each edge that ends rows */
    bool high_edge;             /* see VGX_WINDOW_HIGH_EDGE */
    union {
        float radius;
        struct {
            float direction[2];
            float length, width;
            /* The counter is this plus a position's product with direction. */
            int32_t stipple;
        } line;
        float corner[2][2];     /* the other two vertices */
    };
} VgxOutline;

#define VGX_SMALL_SIZE 16
#define VGX_SMALL_ACROSS (VGX_SMALL_SIZE / 4)

/* The lanes that are inside, row by row from the box's first block on. */
typedef struct VgxMasks {
    uint8_t block[VGX_SMALL_ACROSS * VGX_SMALL_SIZE / 2];
} VgxMasks;

/* Records stay aligned for vectors. */
static inline size_t vgx_values_size(unsigned varyings)
{
    return (sizeof(VgxPrimitive) + varyings * sizeof(VgxLinear) +
            sizeof(VgxFloats) - 1) & -sizeof(VgxFloats);
}

_Static_assert(sizeof(VgxMasks) == sizeof(VgxFloats), "a vector holds them");

static inline VgxOutline *vgx_outline(const VgxRaster *raster,
                                      const VgxPrimitive *p)
{
    return (VgxOutline *)((uint8_t *)p + raster->values_size);
}

static inline VgxMasks *vgx_masks(const VgxRaster *raster,
                                  const VgxPrimitive *p)
{
    return (VgxMasks *)((uint8_t *)p + raster->values_size);
}

static inline int32_t vgx_line_repeat(const VgxRaster *raster)
{
    return MIN(MAX(raster->state->raster.line_repeat, 1), 256);
}

/* Sets up one triangle of any size. */
void vgx_setup_triangle(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, const unsigned vertex[3]);

/* Kernels: vgx_setup_triangles() without antialiasing, for each pipeline. */
typedef void VgxSortTriangles(const VgxRaster *raster, VgxBin *bin,
                              const VgxWindowVertices *v,
                              const VgxTriangles *list);
VgxSortTriangles vgx_sort_triangles_portable, vgx_sort_triangles_avx2;
VgxSortTriangles vgx_setup_eights_portable, vgx_setup_eights_avx2;

/* Kernel: draws the part of a primitive that lies in rows @y0 up to @y1. */
typedef void VgxDrawSlice(const VgxRaster *raster, const VgxPrimitive *p,
                          int32_t y0, int32_t y1, unsigned thread);
VgxDrawSlice vgx_draw_slice_portable, vgx_draw_slice_avx2;

typedef struct VgxHeavyDrain {
    const VgxRaster *raster;
    const VgxBin *bin;
    atomic_bool started, paused;
} VgxHeavyDrain;

/* Kernel: @opaque is a VgxHeavyDrain, and @index a band. */
VgxTask vgx_draw_band_from_cursor_portable, vgx_draw_band_from_cursor_avx2;

#endif
