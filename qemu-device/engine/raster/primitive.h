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

/* A value, and its change with each of two quantities. */
typedef struct VgxLinear {
    float base, step[2];
} VgxLinear;

/* What more than the edges decides which pixels are drawn. */
typedef enum VgxShape {
    VGX_SHAPE_SOLID,
    VGX_SHAPE_STIPPLED_LINE,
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
    bool perspective;           /* otherwise inverse_w is one */
    bool projective;            /* otherwise every q is one */
    bool one_color;
    uint32_t color;             /* if one_color */

    /* These vary with x and y, measured from the first vertex. */
    float origin[2];
    VgxLinear z;
    VgxLinear inverse_w;
    VgxLinear weight[2];        /* of the other two vertices, over w */

    /* These vary with the weights. */
    VgxLinear channel[4];
    VgxLinear fog;
    VgxLinear texcoord[VGX_MAX_TEXTURE_UNITS][3];   /* s, t, q by sampler */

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
} VgxPrimitive;

static inline int32_t vgx_line_repeat(const VgxRaster *raster)
{
    return MIN(MAX(raster->state->raster.line_repeat, 1), 256);
}

/* Sets up one triangle of any size. */
void vgx_setup_triangle(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, const unsigned vertex[3]);

/* Kernel: vgx_setup_triangles() without antialiasing. */
typedef void VgxSortTriangles(const VgxRaster *raster, VgxBin *bin,
                              const VgxWindowVertices *v,
                              const VgxTriangles *list);
VgxSortTriangles vgx_sort_triangles_portable, vgx_sort_triangles_avx2;

#endif
