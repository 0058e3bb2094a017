/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Builds the record that points, lines and triangles have in common. It is all
 * inline because set-up is most of the cost of a small primitive.
 */
#ifndef VGX_RASTER_SETUP_H
#define VGX_RASTER_SETUP_H

#include "engine/raster/primitive.h"

/* Keeps the arithmetic on edges exact, whatever a vertex holds. */
static inline int32_t vgx_guard(int32_t coordinate)
{
    const int32_t limit = VGX_GUARD_BAND * VGX_ONE;

    return MIN(MAX(coordinate, -limit), limit);
}

/*
 * Starts a primitive in the bin, with its first vertex at (x, y). Returns NULL
 * if the box is empty or there is no memory.
 */
VGX_INLINE VgxPrimitive *vgx_primitive_begin(const VgxRaster *raster,
                                             VgxBin *bin, VgxBox box, int32_t x,
                                             int32_t y)
{
    VgxPrimitive *p;

    if (vgx_box_empty(box)) {
        return NULL;
    }
    p = vgx_bin_reserve(bin, raster->values_size + sizeof(VgxOutline));
    if (p) {
        VgxOutline *outline = vgx_outline(raster, p);

        outline->edges = 0;
        outline->right_edges = 0;
        outline->high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
        p->box = box;
        p->small = false;
        p->shape = VGX_SHAPE_SOLID;
        p->polygon_stipple = false;
        p->origin[0] = (float)x / VGX_ONE;
        p->origin[1] = (float)y / VGX_ONE;
    }
    return p;
}

/*
 * Keeps the pixel centres at which a * x + b * y + c is positive, in window
 * coordinates. Of those where it is zero, a left or a bottom edge keeps all and
 * any other none, unless high_edge puts the top in place of the bottom.
 *
 * For integers below 2^46, which the guard band ensures, this is exact. The
 * bias of a half settles the ties, and leaves each crossing farther from any
 * pixel centre than rounding to 53 bits can move it.
 */
VGX_INLINE void vgx_outline_edge(VgxOutline *o, double a, double b, double c)
{
    double bias = copysign(0.5, a != 0 ? a : o->high_edge ? -b : b);
    /* A level edge crosses every row far outside, on one side or the other. */
    double scale = a == 0 ? -0x1p20 : -1 / (a * VGX_ONE);

    o->right_edges |= (a < 0) << o->edges;
    o->edge[o->edges++] = (VgxEdge){
        .slope = b * VGX_ONE * scale,
        .offset = ((a + b) * VGX_HALF + c + bias) * scale + 1,
    };
}

/* Differences keep a value exact if all three vertices agree on it. */
VGX_INLINE VgxLinear varying(const float *values, const unsigned vertex[3])
{
    float base = values[vertex[0]];

    return (VgxLinear){
        base, { values[vertex[1]] - base, values[vertex[2]] - base },
    };
}

VGX_INLINE bool varies(VgxLinear value)
{
    return fabsf(value.step[0]) + fabsf(value.step[1]) != 0;
}

VGX_INLINE VgxLinear on_screen(VgxLinear value, const float gradient[2][2])
{
    return (VgxLinear){
        value.base,
        { value.step[0] * gradient[0][0] + value.step[1] * gradient[1][0],
          value.step[0] * gradient[0][1] + value.step[1] * gradient[1][1] },
    };
}

VGX_INLINE void take_colors(const VgxRaster *raster, VgxPrimitive *p,
                            const VgxWindowVertices *v,
                            const unsigned vertex[3])
{
    bool one_color = true;
    float color[4];

    if (!(raster->state->raster.flags & VGX_RASTER_FLAT)) {
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            VgxLinear channel = varying(v->color[i], vertex);

            p->varying[VGX_VARYING_COLOR + i] = channel;
            one_color = one_color && !varies(channel);
        }
    }
    p->one_color = one_color;
    if (one_color) {
        for (int i = 0; i < 4; i++) {
            color[i] = v->color[i][vertex[2]];
        }
        p->color = vgx_pack_color(color);
    }
}

/* @sprite says which of a link's sources counts. */
VGX_INLINE void take_varyings(const VgxRaster *raster, VgxPrimitive *p,
                              const VgxWindowVertices *v,
                              const unsigned vertex[3], bool sprite)
{
    static const VgxLinear constants[] = {
        [VGX_LINK_ONE - VGX_LINK_ZERO] = { 1, { 0, 0 } },
        [VGX_LINK_SPRITE_X - VGX_LINK_ZERO] = { 0.5f, { 1, 0 } },
        [VGX_LINK_SPRITE_Y - VGX_LINK_ZERO] = { 0.5f, { 0, 1 } },
        [VGX_LINK_SPRITE_Y_DOWN - VGX_LINK_ZERO] = { 0.5f, { 0, -1 } },
    };
    const struct vgx_link *link = raster->state->programs.link;
    unsigned provoking = v->first_provokes ? vertex[0] : vertex[2];
    const float *values = v->varying;
    size_t given = v->varyings, stride = v->stride;
    bool back = v->back;

    for (unsigned i = 0, count = raster->varyings; i < count; i++, link++) {
        unsigned from = sprite ? link->sprite : back ? link->back : link->front;
        bool constant = from == VGX_LINK_ONE || (sprite && from > VGX_LINK_ONE);

        if (from < given && !(link->flags & VGX_LINK_FLAT)) {
            p->varying[i] = varying(values + from * stride, vertex);
        } else if (from < given) {
            p->varying[i] = (VgxLinear){
                .base = values[from * stride + provoking],
            };
        } else if (from == VGX_LINK_PRIMITIVE) {
            p->varying[i] = constants[0];
            memcpy(&p->varying[i].base, &v->primitive, sizeof(v->primitive));
        } else {
            p->varying[i] = constants[constant ? from - VGX_LINK_ZERO : 0];
        }
    }
}

VGX_INLINE uint32_t layer_of(const VgxRaster *raster,
                             const VgxWindowVertices *v, unsigned vertex)
{
    uint32_t layer = 0;

    if (raster->window_flags & VGX_WINDOW_LAYER) {
        memcpy(&layer, &v->layer[vertex], sizeof(layer));
    }
    return layer > raster->state->programs.output.last_layer ? 0 :
           layer * (raster->multisampled ? VGX_SAMPLES : 1);
}

/* Takes what varies with the weights, once those are known. */
VGX_INLINE void vgx_primitive_varyings(const VgxRaster *raster, VgxPrimitive *p,
                                       const VgxWindowVertices *v,
                                       const unsigned vertex[3])
{
    p->back = v->back;
    if (raster->core->programmable) {
#pragma GCC unroll 2
        for (int i = 0; i < 2; i++) {
            p->unscale[i] = p->perspective ? v->inverse_w[vertex[i + 1]] : 1;
        }
        p->layer = layer_of(raster, v,
                            v->first_provokes ? vertex[0] : vertex[2]);
        take_varyings(raster, p, v, vertex, false);
        return;
    }
    take_colors(raster, p, v, vertex);
    if (raster->ops.fog) {
        p->varying[VGX_VARYING_FOG] = varying(v->fog, vertex);
    }
    p->projective = false;
    for (unsigned i = 0; i < raster->samplers; i++) {
        const float *const *texcoord = v->texcoord[raster->sampler[i].unit];
        VgxLinear *stq = &p->varying[VGX_VARYING_TEXCOORD + 3 * i];
        VgxLinear q = varying(texcoord[3], vertex);

        stq[0] = varying(texcoord[0], vertex);
        stq[1] = varying(texcoord[1], vertex);
        stq[2] = q;
        p->projective |= q.base != 1 || varies(q);
    }
}

/*
 * Takes the values of three vertices. @gradient is the change for each pixel
 * in x and y of the second and third one's weights on the screen.
 */
VGX_INLINE void vgx_primitive_values(const VgxRaster *raster, VgxPrimitive *p,
                                     const VgxWindowVertices *v,
                                     const unsigned vertex[3],
                                     const float gradient[2][2])
{
    VgxLinear inverse_w = varying(v->inverse_w, vertex);

    p->z = on_screen(varying(v->z, vertex), gradient);
    p->inverse_w = on_screen(inverse_w, gradient);
    p->perspective = varies(inverse_w);
    for (int i = 0; i < 2; i++) {
        float scale = p->perspective ? v->inverse_w[vertex[i + 1]] : 1;

        p->weight[i][0] = gradient[i][0] * scale;
        p->weight[i][1] = gradient[i][1] * scale;
    }
    vgx_primitive_varyings(raster, p, v, vertex);
}

/* Adds it to the bin. @area is about the number of its fragments. */
VGX_INLINE void vgx_primitive_end(const VgxRaster *raster, VgxBin *bin,
                                  const VgxPrimitive *p, double area)
{
    const VgxBox *box = &p->box;
    unsigned first = box->y0 >> VGX_BAND_SHIFT;
    unsigned count = ((box->y1 - 1) >> VGX_BAND_SHIFT) - first + 1;
    uint64_t bands = ((1ULL << MIN(count, VGX_BANDS)) - 1) << first % VGX_BANDS;
    int32_t columns = box->x1 - box->x0, rows = box->y1 - box->y0;

    /* Even a sliver costs a line of blocks, whichever way it runs. */
    vgx_bin_commit(bin, raster->values_size + sizeof(VgxOutline),
                   bands | bands >> VGX_BANDS, 0,
                   vgx_limit(area, 0, columns * rows) + 4 * (columns + rows));
}

#endif
