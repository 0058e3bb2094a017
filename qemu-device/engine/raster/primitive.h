/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Points, lines and triangles share one form: the pixels of a box that lie
 * inside up to four edges, with values that vary by two barycentric weights.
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

typedef struct VGX_ALIGNED VgxPrimitive {
    VgxBox box;
    VgxEdge edge[4];
    uint8_t edges;
    uint8_t right_edges;        /* a bit for each edge that ends rows */
    uint8_t shape;
    bool polygon_stipple;
    bool back;
    bool high_edge;             /* see VGX_WINDOW_HIGH_EDGE */
    bool perspective;           /* otherwise inverse_w is one */
    bool projective;            /* otherwise every q is one */
    bool one_color;
    uint32_t color;             /* if one_color */
    uint32_t covered;           /* see vgx_setup_tiny(); or else zero */

    /* These vary with x and y, measured from the first vertex. */
    float origin[2];
    VgxLinear z;
    VgxLinear inverse_w;
    VgxLinear weight[2];        /* of the other two vertices, over w */

    union {
        /* These vary with the weights. */
        struct {
            VgxLinear channel[4];
            VgxLinear fog;
            VgxLinear texcoord[VGX_MAX_TEXTURE_UNITS][3];   /* s, t, q */
        };
        /* With programs. */
        struct {
            float unscale[2];   /* @weight over this is linear */
            uint32_t layer;     /* that of its first sample */
        };
    };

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

    VgxLinear varying[];        /* with programs; they vary with the weights */
} VgxPrimitive;

static inline int32_t vgx_line_repeat(const VgxRaster *raster)
{
    return MIN(MAX(raster->state->raster.line_repeat, 1), 256);
}

/* Sets up one triangle of any size. */
void vgx_setup_triangle(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, const unsigned vertex[3]);

/*
 * The same with programs, for a tiny one that needs no cutting. @covered is not
 * zero, and has a bit for each of 4x4 pixels, row by row.
 */
void vgx_setup_tiny(const VgxRaster *raster, VgxBin *bin,
                    const VgxWindowVertices *v, const unsigned vertex[3],
                    int32_t left, int32_t bottom, uint32_t covered);

/* Kernels: vgx_setup_triangles() without antialiasing, for each pipeline. */
typedef void VgxSortTriangles(const VgxRaster *raster, VgxBin *bin,
                              const VgxWindowVertices *v,
                              const VgxTriangles *list);
VgxSortTriangles vgx_sort_triangles_portable, vgx_sort_triangles_avx2;
VgxSortTriangles vgx_sift_triangles_portable, vgx_sift_triangles_avx2;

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
