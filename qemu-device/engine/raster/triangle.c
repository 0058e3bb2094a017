/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sets up triangles of any size and kind, one at a time. */
#include <stdlib.h>

#include "engine/raster/setup.h"

/* The pixels whose centres come within @margin of the corners' bounds. */
static VgxBox bounds(const VgxRaster *raster, const int32_t x[3],
                     const int32_t y[3], int32_t margin)
{
    bool high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
    int32_t low = VGX_HALF - 1 - margin, high = VGX_HALF - 1 + margin;

    return (VgxBox){
        (MIN(MIN(x[0], x[1]), x[2]) + low) >> VGX_SUBPIXEL_BITS,
        (MIN(MIN(y[0], y[1]), y[2]) + low) >> VGX_SUBPIXEL_BITS,
        (MAX(MAX(x[0], x[1]), x[2]) + high) >> VGX_SUBPIXEL_BITS,
        (MAX(MAX(y[0], y[1]), y[2]) + high + high_edge) >> VGX_SUBPIXEL_BITS,
    };
}

static void add_edges(VgxOutline *o, const int32_t x[3], const int32_t y[3],
                      int64_t winding, int32_t margin)
{
#pragma GCC unroll 3
    for (int to = 0; to < 3; to++) {
        int from = (to + 2) % 3;
        int64_t a = winding * (y[from] - y[to]);
        int64_t b = winding * (x[to] - x[from]);

        vgx_outline_edge(o, a, b, (llabs(a) + llabs(b)) * margin -
                                  a * x[to] - b * y[to]);
    }
}

/* Returns twice the signed area. */
VGX_INLINE int64_t take_corners(const VgxWindowVertices *v,
                                const unsigned vertex[3], int32_t x[3],
                                int32_t y[3])
{
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        x[i] = vgx_guard(v->at[vertex[i]][0]);
        y[i] = vgx_guard(v->at[vertex[i]][1]);
    }
    return (int64_t)(x[1] - x[0]) * (y[2] - y[0]) -
           (int64_t)(x[2] - x[0]) * (y[1] - y[0]);
}

VGX_INLINE void add_values(const VgxRaster *raster, VgxPrimitive *p,
                           const VgxWindowVertices *v, const unsigned vertex[3],
                           const int32_t x[3], const int32_t y[3], int64_t area)
{
    const struct vgx_raster_state *state = &raster->state->raster;
    double scale = (double)VGX_ONE / area;
    const float gradient[2][2] = {
        { (y[2] - y[0]) * scale, (x[0] - x[2]) * scale },
        { (y[0] - y[1]) * scale, (x[1] - x[0]) * scale },
    };

    vgx_primitive_values(raster, p, v, vertex, gradient);
    if (state->flags & VGX_RASTER_OFFSET_FILL) {
        float slope = MAX(fabsf(p->z.step[0]), fabsf(p->z.step[1]));

        p->z.base += slope * state->offset_factor +
                     VGX_DEPTH_RESOLUTION * state->offset_units;
    }
}

void vgx_setup_triangle(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, const unsigned vertex[3])
{
    uint32_t flags = raster->state->raster.flags;
    /* An antialiased triangle reaches every pixel that it touches. */
    int32_t margin = (flags & VGX_RASTER_POLYGON_SMOOTH) &&
                     !raster->at_samples ? VGX_HALF : 0;
    int32_t reach = raster->at_samples ? VGX_HALF : margin;
    int32_t x[3], y[3];
    int64_t area = take_corners(v, vertex, x, y);
    VgxOutline *outline;
    VgxPrimitive *p;

    if (!area) {
        return;
    }
    p = vgx_primitive_begin(raster, bin,
                            vgx_box_intersect(bounds(raster, x, y, reach),
                                              raster->polygon_clip),
                            x[0], y[0]);
    if (!p) {
        return;
    }
    outline = vgx_outline(raster, p);
    add_edges(outline, x, y, area < 0 ? -1 : 1, margin);
    add_values(raster, p, v, vertex, x, y, area);
    p->polygon_stipple = flags & VGX_RASTER_POLYGON_STIPPLE;
    if (margin) {
        p->shape = VGX_SHAPE_SMOOTH_TRIANGLE;
        for (int i = 0; i < 2; i++) {
            outline->corner[i][0] = (float)(x[i + 1] - x[0]) / VGX_ONE;
            outline->corner[i][1] = (float)(y[i + 1] - y[0]) / VGX_ONE;
        }
    }
    vgx_primitive_end(raster, bin, p,
                      llabs(area) >> (2 * VGX_SUBPIXEL_BITS + 1));
}

void vgx_setup_triangles(const VgxRaster *raster, VgxBin *bin,
                         const VgxWindowVertices *v, const VgxTriangles *list)
{
    bool smooth = raster->state->raster.flags & VGX_RASTER_POLYGON_SMOOTH;

    if (!smooth && !raster->core->programmable) {
        VGX_PICK(raster->core, vgx_sort_triangles)(raster, bin, v, list);
        return;
    }
    if (!smooth && !raster->multisampled && !vgx_is_heavy(raster->stage)) {
        VGX_PICK(raster->core, vgx_setup_eights)(raster, bin, v, list);
        return;
    }
    for (unsigned i = 0; i < list->count; i++) {
        const unsigned vertex[3] = {
            list->corner[0][i], list->corner[1][i], list->corner[2][i],
        };

        vgx_setup_triangle(raster, bin, v, vertex);
    }
}
