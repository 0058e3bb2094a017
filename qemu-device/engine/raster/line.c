/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sets up line segments and points (sections 3.3 and 3.4). */
#include <stdlib.h>

#include "engine/raster/setup.h"

#define STIPPLE_BITS 16
/* The least diameter and width of antialiased points and lines. */
#define MIN_SMOOTH_SIZE 0.125

typedef struct Segment {
    int32_t from[2], to[2], delta[2];
    unsigned vertex[3];
    int32_t counter;            /* of the stipple, within one period */
} Segment;

static int32_t whole_size(float size, int most)
{
    return vgx_limit(size, 1, most) + 0.5;
}

static double smooth_size(float size, int most)
{
    return vgx_limit(size, MIN_SMOOTH_SIZE, most);
}

/* The pixels that come within @reach of the bounds of two points. */
static VgxBox box_around(const int32_t a[2], const int32_t b[2], int32_t reach)
{
    return (VgxBox){
        (MIN(a[0], b[0]) - reach) >> VGX_SUBPIXEL_BITS,
        (MIN(a[1], b[1]) - reach) >> VGX_SUBPIXEL_BITS,
        ((MAX(a[0], b[0]) + reach) >> VGX_SUBPIXEL_BITS) + 1,
        ((MAX(a[1], b[1]) + reach) >> VGX_SUBPIXEL_BITS) + 1,
    };
}

static VgxPrimitive *begin_segment(const VgxRaster *raster, VgxBin *bin,
                                   const VgxWindowVertices *v,
                                   const Segment *s, VgxBox box)
{
    double dx = s->delta[0], dy = s->delta[1];
    double scale = VGX_ONE / (dx * dx + dy * dy);
    /* Equation 3.1. */
    const float gradient[2][2] = { { 0, 0 }, { dx * scale, dy * scale } };
    VgxPrimitive *p = vgx_primitive_begin(
        raster, bin, vgx_box_intersect(box, raster->ops.clip), s->from[0],
        s->from[1]);

    if (p) {
        vgx_primitive_values(raster, p, v, s->vertex, gradient);
    }
    return p;
}

/* Keeps a * x + b * y, measured from the segment's start, within a range. */
static void add_strip(VgxOutline *o, const Segment *s, double a, double b,
                      double low, double high)
{
    double start = a * s->from[0] + b * s->from[1];

    vgx_outline_edge(o, a, b, -start - low);
    vgx_outline_edge(o, -a, -b, start + high);
}

/*
 * Along the major axis, the first pixel whose diamond a line has not left when
 * it reaches @end. Section 3.4.1 settles ties by moving the line a little to
 * the left, and far less down, which is up with @high_edge.
 */
static int32_t next_diamond(const int32_t end[2], int major, int32_t step,
                            int32_t width, bool high_edge)
{
    int32_t pixel[2], offset[2], distance;

    for (int i = 0; i < 2; i++) {
        int32_t at = end[i] - (i == major ? 0 : (width - 1) * VGX_HALF);

        pixel[i] = (at - !(i && high_edge)) >> VGX_SUBPIXEL_BITS;
        offset[i] = at - pixel[i] * VGX_ONE - VGX_HALF;
    }
    distance = abs(offset[0]) + abs(offset[1]) - (offset[0] > 0);
    if (distance >= VGX_HALF && (offset[major] > 0) == (step > 0)) {
        return pixel[major] + step;
    }
    return pixel[major];
}

/* All kinds of line return how far they advance the stipple counter. */
static int32_t aliased_line(const VgxRaster *raster, VgxBin *bin,
                            const VgxWindowVertices *v, const Segment *s)
{
    const struct vgx_raster_state *state = &raster->state->raster;
    int32_t width = whole_size(state->line_width, VGX_MAX_POINT_SIZE);
    int major = abs(s->delta[1]) > abs(s->delta[0]);
    int32_t step = s->delta[major] < 0 ? -1 : 1;
    bool high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
    int32_t first = next_diamond(s->from, major, step, width, high_edge);
    int32_t count = (next_diamond(s->to, major, step, width, high_edge) -
                     first) * step;
    int32_t low = step > 0 ? first : first - count + 1;
    double half = (double)abs(s->delta[major]) * width * VGX_HALF;
    VgxBox box = box_around(s->from, s->to, (width + 1) * VGX_HALF);
    VgxPrimitive *p;

    if (major) {
        box.y0 = low;
        box.y1 = low + count;
    } else {
        box.x0 = low;
        box.x1 = low + count;
    }
    p = begin_segment(raster, bin, v, s, box);
    if (p) {
        VgxOutline *o = vgx_outline(raster, p);

        add_strip(o, s, -s->delta[1], s->delta[0], -half, half);
        if (state->flags & VGX_RASTER_LINE_STIPPLE) {
            p->shape = VGX_SHAPE_STIPPLED_LINE;
            o->line.direction[major] = step;
            o->line.direction[!major] = 0;
            o->line.stipple = s->counter - first * step;
        }
        vgx_primitive_end(raster, bin, p, count * (width + 2));
    }
    return MAX(count, 0);
}

static int32_t smooth_line(const VgxRaster *raster, VgxBin *bin,
                           const VgxWindowVertices *v, const Segment *s)
{
    double width = smooth_size(raster->state->raster.line_width,
                               VGX_MAX_POINT_SIZE);
    double dx = s->delta[0], dy = s->delta[1];
    double length = sqrt(dx * dx + dy * dy);
    double reach = (width + 1) * VGX_HALF;
    VgxPrimitive *p = begin_segment(raster, bin, v, s,
                                    box_around(s->from, s->to, reach));

    if (p) {
        VgxOutline *o = vgx_outline(raster, p);

        add_strip(o, s, -dy, dx, -reach * length, reach * length);
        add_strip(o, s, dx, dy, -VGX_HALF * length,
                  (length + VGX_HALF) * length);
        p->shape = VGX_SHAPE_SMOOTH_LINE;
        o->line.direction[0] = dx / length;
        o->line.direction[1] = dy / length;
        o->line.length = length / VGX_ONE;
        o->line.width = width;
        o->line.stipple = s->counter;
        vgx_primitive_end(raster, bin, p,
                          (o->line.length + 1) * (width + 3));
    }
    return ceil(length / VGX_ONE);
}

/* With multisampling a line is its rectangle. */
static int32_t sampled_line(const VgxRaster *raster, VgxBin *bin,
                            const VgxWindowVertices *v, const Segment *s)
{
    const struct vgx_raster_state *state = &raster->state->raster;
    double width = smooth_size(state->line_width, VGX_MAX_POINT_SIZE);
    double dx = s->delta[0], dy = s->delta[1];
    double length = sqrt(dx * dx + dy * dy), half = width * VGX_HALF;
    VgxPrimitive *p = begin_segment(raster, bin, v, s,
                                    box_around(s->from, s->to, half));

    if (p) {
        VgxOutline *o = vgx_outline(raster, p);

        add_strip(o, s, -dy, dx, -half * length, half * length);
        add_strip(o, s, dx, dy, 0, dx * dx + dy * dy);
        if (state->flags & VGX_RASTER_LINE_STIPPLE) {
            double start = ((s->from[0] - VGX_HALF) * dx +
                            (s->from[1] - VGX_HALF) * dy) / length;

            p->shape = VGX_SHAPE_STIPPLED_LINE;
            o->line.direction[0] = dx / length;
            o->line.direction[1] = dy / length;
            o->line.stipple = s->counter - (int32_t)ceil(start / VGX_ONE);
        }
        vgx_primitive_end(raster, bin, p, (length / VGX_ONE + 1) * (width + 3));
    }
    return ceil(length / VGX_ONE);
}

uint32_t vgx_setup_line(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, unsigned from, unsigned to,
                        uint32_t stipple_counter)
{
    uint32_t period = STIPPLE_BITS * vgx_line_repeat(raster);
    Segment s = {
        .from = { vgx_guard(v->at[from][0]), vgx_guard(v->at[from][1]) },
        .to = { vgx_guard(v->at[to][0]), vgx_guard(v->at[to][1]) },
        .vertex = { from, from, to },
        .counter = stipple_counter % period,
    };

    s.delta[0] = s.to[0] - s.from[0];
    s.delta[1] = s.to[1] - s.from[1];
    if (!s.delta[0] && !s.delta[1]) {
        return s.counter;
    }
    if (raster->at_samples) {
        return s.counter + sampled_line(raster, bin, v, &s);
    }
    if (raster->state->raster.flags & VGX_RASTER_LINE_SMOOTH) {
        return s.counter + smooth_line(raster, bin, v, &s);
    }
    return s.counter + aliased_line(raster, bin, v, &s);
}

static VgxBox aliased_point(const int32_t at[2], int32_t size, bool high_edge)
{
    int32_t x = (at[0] - (size - 1) * VGX_HALF) >> VGX_SUBPIXEL_BITS;
    int32_t y = (at[1] - (size - 1) * VGX_HALF - high_edge) >>
                VGX_SUBPIXEL_BITS;

    return (VgxBox){ x, y, x + size, y + size };
}

/* The pixel centres inside a square, by the rule for polygons. */
static VgxBox sprite_box(const int32_t at[2], double size, bool high_edge)
{
    int32_t half = size * VGX_HALF + 0.5;
    int32_t x = at[0] + VGX_HALF - 1, y = at[1] + VGX_HALF - 1 + high_edge;

    return (VgxBox){
        (x - half) >> VGX_SUBPIXEL_BITS, (y - half) >> VGX_SUBPIXEL_BITS,
        (x + half) >> VGX_SUBPIXEL_BITS, (y + half) >> VGX_SUBPIXEL_BITS,
    };
}

static void add_square(VgxOutline *o, const int32_t at[2], double size)
{
    const Segment centre = { .from = { at[0], at[1] } };
    int32_t half = size * VGX_HALF + 0.5;

    add_strip(o, &centre, 1, 0, -half, half);
    add_strip(o, &centre, 0, 1, -half, half);
}

void vgx_setup_point(const VgxRaster *raster, VgxBin *bin,
                     const VgxWindowVertices *v, unsigned vertex)
{
    static const float constant[2][2];
    const struct vgx_raster_state *state = &raster->state->raster;
    const int32_t at[2] = {
        vgx_guard(v->at[vertex][0]), vgx_guard(v->at[vertex][1]),
    };
    const unsigned vertices[3] = { vertex, vertex, vertex };
    bool high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
    bool sprite = raster->window_flags & VGX_WINDOW_SPRITES;
    bool smooth = !sprite && (state->flags & VGX_RASTER_POINT_SMOOTH);
    int most = raster->core->programmable ? VGX_MAX_SPRITE_SIZE :
                                            VGX_MAX_POINT_SIZE;
    float given = raster->window_flags & VGX_WINDOW_POINT_SIZE ?
                  v->point_size[vertex] : state->point_size;
    double size = sprite ? vgx_limit(given, 1, most) : smooth_size(given, most);
    VgxBox box = smooth || raster->at_samples ?
                 box_around(at, at, size * VGX_HALF) :
                 sprite ? sprite_box(at, size, high_edge) :
                 aliased_point(at, whole_size(given, most), high_edge);
    VgxPrimitive *p = vgx_primitive_begin(
        raster, bin, vgx_box_intersect(box, raster->ops.clip), at[0], at[1]);

    if (!p) {
        return;
    }
    vgx_primitive_values(raster, p, v, vertices, constant);
    if (sprite) {
        p->perspective = false;
        p->weight[0][0] = p->weight[1][1] = 1 / size;
        p->weight[0][1] = p->weight[1][0] = 0;
        take_varyings(raster, p, v, vertices, true);
        if (raster->at_samples) {
            add_square(vgx_outline(raster, p), at, size);
        }
    } else if (smooth || raster->at_samples) {
        p->shape = raster->at_samples ? VGX_SHAPE_ROUND_POINT :
                                        VGX_SHAPE_SMOOTH_POINT;
        vgx_outline(raster, p)->radius = size / 2;
    }
    vgx_primitive_end(raster, bin, p, size * size);
}
