/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clipping lines and polygons against one plane after another. */
#include "clip.h"

typedef struct Plane {
    double factor[4];
    unsigned space;             /* VGX_OUT_CLIP or VGX_OUT_EYE */
} Plane;

/* @number is that of the plane's bit in a clip code. */
static Plane get_plane(const VgxPipeline *p, unsigned number, bool guard_band)
{
    Plane plane = { .factor[3] = 1, .space = VGX_OUT_CLIP };
    unsigned axis = number / 2;
    double sign = number % 2 ? -1 : 1;

    if (number >= VGX_CLIP_USER_SHIFT) {
        const struct vgx_transform_state *t = &p->state->transform;

        for (int i = 0; i < 4; i++) {
            plane.factor[i] = t->clip_plane[number - VGX_CLIP_USER_SHIFT][i];
        }
        plane.space = VGX_OUT_EYE;
    } else if (guard_band && axis < 2) {
        plane.factor[axis] = sign * p->scale[axis];
        plane.factor[3] = VGX_GUARD_PLANE + sign * p->offset[axis];
    } else {
        plane.factor[axis] = sign;
    }
    return plane;
}

static double distance(const Plane *plane, const VgxVertex *vertex)
{
    const float *v = &vertex->at[plane->space];

    return plane->factor[0] * v[0] + plane->factor[1] * v[1] +
           plane->factor[2] * v[2] + plane->factor[3] * v[3];
}

/*
 * Always measured from the inside end, so that two polygons cut their shared
 * edge at the very same point.
 */
static VgxVertex cut(const VgxVertex *inside, double in,
                     const VgxVertex *outside, double out)
{
    double t = in / (in - out);
    VgxVertex vertex;

    for (int c = 0; c < VGX_OUT_COUNT; c++) {
        vertex.at[c] = (float)(inside->at[c] +
                               t * ((double)outside->at[c] - inside->at[c]));
    }
    return vertex;
}

static void append(VgxPolygon *polygon, const VgxVertex *vertex, bool boundary)
{
    /* Rounding can make a sliver cross a plane more than twice. */
    if (polygon->count < VGX_MAX_CORNERS) {
        polygon->boundary[polygon->count] = boundary;
        polygon->corner[polygon->count++] = *vertex;
    }
}

static void clip_to_plane(VgxPolygon *polygon, const Plane *plane, bool outline)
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
    old = *polygon;
    polygon->count = 0;
    for (unsigned i = 0; i < old.count; i++) {
        unsigned next = (i + 1) % old.count;
        const VgxVertex *from = &old.corner[i], *to = &old.corner[next];
        VgxVertex vertex;

        if (d[i] >= 0) {
            append(polygon, from, d[i] == 0 && d[next] < 0 ? outline :
                                  old.boundary[i]);
        }
        if (d[i] > 0 && d[next] < 0) {
            vertex = cut(from, d[i], to, d[next]);
            append(polygon, &vertex, outline);
        } else if (d[i] < 0 && d[next] > 0) {
            vertex = cut(to, d[next], from, d[i]);
            append(polygon, &vertex, old.boundary[i]);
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

        clip_to_plane(polygon, &plane, outline);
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
            end[out] = cut(&end[!out], d[!out], &end[out], d[out]);
        }
    }
    return true;
}
