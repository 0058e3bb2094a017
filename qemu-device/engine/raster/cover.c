/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: stipples, and the coverage of antialiased primitives. */
#include "engine/raster/queue.h"

/* Samples across a pixel of an antialiased point. */
#define POINT_GRID 4

/* Less coverage than this is only an error of rounding. */
#define LEAST_COVERAGE (1.0f / 4096)

/* The lanes that the line stipple keeps, given whole counters. */
VGX_INLINE VgxInts line_stipple(const VgxRaster *raster, VgxFloats counter)
{
    VgxInts bit = vi_truncate((counter + 0.5f) /
                              (float)vgx_line_repeat(raster)) & 15;

    return (vu_splat(raster->state->raster.line_stipple) >> (VgxUints)bit &
            1) != 0;
}

/* The length that two ranges have in common. */
VGX_INLINE VgxFloats overlap(VgxFloats from, VgxFloats to, float low,
                             float high)
{
    return vf_clamp(to, low, high) - vf_clamp(from, low, high);
}

/* Each sample stands for a small square that the rim crosses straight. */
static VgxFloats point_coverage(const VgxOutline *o, VgxFloats x, VgxFloats y)
{
    VgxFloats sum = { 0 };

    for (int row = 0; row < POINT_GRID; row++) {
        for (int column = 0; column < POINT_GRID; column++) {
            VgxFloats dx = x + ((column + 0.5f) / POINT_GRID - 0.5f);
            VgxFloats dy = y + ((row + 0.5f) / POINT_GRID - 0.5f);
            VgxFloats inside = o->radius - vf_sqrt(dx * dx + dy * dy);

            sum += vf_clamp(inside * POINT_GRID + 0.5f, 0, 1);
        }
    }
    return sum / (POINT_GRID * POINT_GRID);
}

/* The pixel is taken as a unit square that is turned to follow the line. */
static VgxFloats line_coverage(const VgxRaster *raster, const VgxOutline *o,
                               VgxFloats x, VgxFloats y)
{
    const float *direction = o->line.direction;
    float length = o->line.length, half = o->line.width / 2;
    VgxFloats side = y * direction[0] - x * direction[1];
    VgxFloats from = x * direction[0] + y * direction[1] - 0.5f;
    VgxFloats along = overlap(from, from + 1, 0, length);

    if (raster->state->raster.flags & VGX_RASTER_LINE_STIPPLE) {
        /* The square spans two of the stipple's unit rectangles. */
        VgxFloats joint = vf_floor(from) + 1;
        VgxFloats counter = joint + (float)o->line.stipple;

        along = vf_select(line_stipple(raster, counter - 1),
                          overlap(from, joint, 0, length), vf_splat(0)) +
                vf_select(line_stipple(raster, counter),
                          overlap(joint, from + 1, 0, length), vf_splat(0));
    }
    return along * overlap(side - 0.5f, side + 0.5f, -half, half);
}

/* The signed area left of an edge, in the pixel whose corner is (x, y). */
static VgxFloats area_beside(const float from[2], const float to[2],
                             VgxFloats x, VgxFloats y)
{
    float slope = to[1] == from[1] ? 0 : (to[0] - from[0]) / (to[1] - from[1]);
    VgxFloats y0 = vf_clamp(from[1] - y, 0, 1), y1 = vf_clamp(to[1] - y, 0, 1);
    VgxFloats x0 = from[0] - x + (y - from[1] + y0) * slope;
    VgxFloats x1 = from[0] - x + (y - from[1] + y1) * slope;
    VgxFloats low = vf_min(x0, x1), high = vf_max(x0, x1);
    VgxFloats a = vf_clamp(low, 0, 1), b = vf_clamp(high, 0, 1);
    VgxFloats middle = (a + b) / 2;
    VgxFloats beyond = vf_max(high, vf_splat(1)) - vf_max(low, vf_splat(1));

    return (y1 - y0) * vf_select(high > low,
                                 ((b - a) * middle + beyond) / (high - low),
                                 middle);
}

/* The true area, so that the triangles of a mesh add up to one. */
static VgxFloats triangle_coverage(const VgxOutline *o, VgxFloats x,
                                   VgxFloats y)
{
    static const float origin[2];

    x -= 0.5f;
    y -= 0.5f;
    return vf_abs(area_beside(origin, o->corner[0], x, y) +
                  area_beside(o->corner[0], o->corner[1], x, y) +
                  area_beside(o->corner[1], origin, x, y));
}

static VgxFloats coverage(const VgxRaster *raster, const VgxPrimitive *p,
                          VgxFloats x, VgxFloats y)
{
    const VgxOutline *o = vgx_outline(raster, p);

    x += 0.5f - p->origin[0];
    y += 0.5f - p->origin[1];
    switch (p->shape) {
    case VGX_SHAPE_SMOOTH_POINT:
        return point_coverage(o, x, y);
    case VGX_SHAPE_SMOOTH_LINE:
        return line_coverage(raster, o, x, y);
    default:
        return triangle_coverage(o, x, y);
    }
}

static VgxInts samples_in_circle(const VgxRaster *raster, const VgxPrimitive *p,
                                 VgxFloats x, VgxFloats y)
{
    float radius = vgx_outline(raster, p)->radius;
    VgxInts inside = { 0 };

    for (int s = 0; s < VGX_SAMPLES; s++) {
        VgxFloats dx = x + 0.5f - p->origin[0] +
                       vgx_sample_offset(raster, s, 0);
        VgxFloats dy = y + 0.5f - p->origin[1] +
                       vgx_sample_offset(raster, s, 1);

        inside |= (dx * dx + dy * dy < radius * radius) & 1 << s;
    }
    return inside;
}

void VGX_KERNEL(vgx_cover)(const VgxRaster *raster, VgxQueue *q, unsigned first,
                           const VgxPrimitive *p)
{
    for (unsigned i = first; i < q->count; i++) {
        VgxInts column = block_columns() + q->x[i];
        VgxInts row = block_rows() + q->y[i];
        VgxFloats x = vf_from_ints(column), y = vf_from_ints(row);

        if (p->polygon_stipple) {
            q->live[i] &= vgx_polygon_stipple(raster, column, row);
        }
        if (p->shape == VGX_SHAPE_STIPPLED_LINE) {
            const VgxOutline *o = vgx_outline(raster, p);

            q->live[i] &= line_stipple(raster, x * o->line.direction[0] +
                                               y * o->line.direction[1] +
                                               (float)o->line.stipple);
        } else if (p->shape == VGX_SHAPE_ROUND_POINT) {
            q->covered[i] &= samples_in_circle(raster, p, x, y);
            q->samples[i] &= q->covered[i];
            q->live[i] &= q->samples[i] != 0;
        } else if (p->shape != VGX_SHAPE_SOLID) {
            q->coverage[i] = coverage(raster, p, x, y);
            q->live[i] &= q->coverage[i] > LEAST_COVERAGE;
        }
    }
}
