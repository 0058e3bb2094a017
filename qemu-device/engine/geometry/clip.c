/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clipping lines and polygons against one plane after another. */
#include "clip.h"

typedef struct Plane {
    double factor[4];
    unsigned space;             /* the first component that it applies to */
    bool given;                 /* that component is the distance */
} Plane;

/* @number is that of the plane's bit in a clip code. */
static Plane get_plane(const VgxPipeline *p, unsigned number, bool guard_band)
{
    Plane plane = { .factor[3] = 1, .space = VGX_OUT_CLIP };
    unsigned axis = number / 2;
    double sign = number % 2 ? -1 : 1;

    if (number >= VGX_CLIP_USER_SHIFT && p->stage) {
        plane.space = VGX_OUTPUT_DISTANCE + number - VGX_CLIP_USER_SHIFT;
        plane.given = true;
    } else if (number >= VGX_CLIP_USER_SHIFT) {
        const struct vgx_transform_state *t = &p->state->transform;

        for (int i = 0; i < 4; i++) {
            plane.factor[i] = t->clip_plane[number - VGX_CLIP_USER_SHIFT][i];
        }
        plane.space = VGX_OUT_EYE;
    } else if (guard_band && axis < 2) {
        plane.factor[axis] = sign * p->scale[axis];
        plane.factor[3] = vgx_guard_plane(p) + sign * p->offset[axis];
    } else {
        plane.factor[axis] = sign;
    }
    return plane;
}

static double distance(const Plane *plane, const VgxVertex *vertex)
{
    const float *v = &vertex->at[plane->space];

    if (plane->given) {
        return v[0];
    }
    return plane->factor[0] * v[0] + plane->factor[1] * v[1] +
           plane->factor[2] * v[2] + plane->factor[3] * v[3];
}

static float between(const VgxVertex *from, const VgxVertex *to, unsigned c,
                     double t)
{
    return (float)(from->at[c] + t * ((double)to->at[c] - from->at[c]));
}

/*
 * Always measured from the inside end, so that two polygons cut their shared
 * edge at the very same point.
 */
static void cut(const VgxPipeline *p, VgxVertex *vertex,
                const VgxVertex *inside, double in, const VgxVertex *outside,
                double out)
{
    double t = in / (in - out), w_in = inside->at[3], w_out = outside->at[3];
    double on_screen = t * w_out / (w_in + t * (w_out - w_in));
    VgxVertex result;

    for (unsigned c = 0; c < p->components; c++) {
        result.at[c] = between(inside, outside, c, t);
    }
    for (unsigned i = 0; i < p->linears; i++) {
        result.at[p->linear[i]] = between(inside, outside, p->linear[i],
                                          on_screen);
    }
    /* These may be integers, which no arithmetic must touch. */
    for (unsigned i = 0; i < p->flats; i++) {
        result.at[p->flat[i]] = inside->at[p->flat[i]];
    }
    vgx_copy_vertex(p, vertex, &result);
}

static void append(const VgxPipeline *p, VgxPolygon *polygon,
                   const VgxVertex *vertex, bool boundary)
{
    /* Rounding can make a sliver cross a plane more than twice. */
    if (polygon->count < VGX_MAX_CORNERS) {
        polygon->boundary[polygon->count] = boundary;
        vgx_copy_vertex(p, &polygon->corner[polygon->count++], vertex);
    }
}

static void clip_to_plane(const VgxPipeline *p, VgxPolygon *polygon,
                          const Plane *plane, bool outline)
{
    double d[VGX_MAX_CORNERS];
    bool crosses = false;
    VgxPolygon old;

    for (unsigned i = 0; i < polygon->count; i++) {
        d[i] = distance(plane, &polygon->corner[i]);
        crosses |= !(d[i] >= 0);
    }
    if (!crosses) {
        return;
    }
    old.count = 0;
    for (unsigned i = 0; i < polygon->count; i++) {
        append(p, &old, &polygon->corner[i], polygon->boundary[i]);
    }
    polygon->count = 0;
    for (unsigned i = 0; i < old.count; i++) {
        unsigned next = (i + 1) % old.count;
        const VgxVertex *from = &old.corner[i], *to = &old.corner[next];
        VgxVertex vertex;

        if (d[i] >= 0) {
            append(p, polygon, from, d[i] == 0 && d[next] < 0 ? outline :
                                     old.boundary[i]);
        }
        if (d[i] > 0 && d[next] < 0) {
            cut(p, &vertex, from, d[i], to, d[next]);
            append(p, polygon, &vertex, outline);
        } else if (d[i] < 0 && d[next] > 0) {
            cut(p, &vertex, to, d[next], from, d[i]);
            append(p, polygon, &vertex, old.boundary[i]);
        }
    }
}

bool vgx_clip_polygon(const VgxPipeline *p, VgxPolygon *polygon, uint32_t codes,
                      bool guard_band, bool outline)
{
    uint32_t planes = codes & VGX_CLIP_PLANES;

    if (guard_band) {
        planes &= ~VGX_CLIP_SIDES;
        planes |= codes & VGX_CLIP_GUARD ? VGX_CLIP_SIDES : 0;
    }
    for (; planes && polygon->count >= 3; planes &= planes - 1) {
        Plane plane = get_plane(p, __builtin_ctz(planes), guard_band);

        clip_to_plane(p, polygon, &plane, outline);
    }
    return polygon->count >= 3;
}

bool vgx_clip_line(const VgxPipeline *p, VgxVertex end[2], uint32_t codes)
{
    for (uint32_t left = codes & VGX_CLIP_PLANES; left; left &= left - 1) {
        Plane plane = get_plane(p, __builtin_ctz(left), false);
        double d[2] = { distance(&plane, &end[0]), distance(&plane, &end[1]) };
        bool out = !(d[1] >= 0);

        if (!(d[!out] >= 0) && out) {
            return false;
        }
        if (!(d[out] >= 0)) {
            cut(p, &end[out], &end[!out], d[!out], &end[out], d[out]);
        }
    }
    return true;
}
