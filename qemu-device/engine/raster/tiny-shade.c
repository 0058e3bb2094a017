/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: turns the hits of tiny triangles into finished fragments. */
#include "engine/raster/interpolate.h"
#include "engine/raster/tiny.h"

/* Eight hits, and the triangle of each. */
typedef struct Hits {
    uint16_t vertex[3][VGX_LANES];
    VgxInts x, y;
    VgxLinears weight[2];       /* on the screen: at the hit, and by pixel */
} Hits;

VGX_INLINE VgxLinears gather(const Hits *h, const float *values)
{
    const uint16_t *const corner[3] = {
        h->vertex[0], h->vertex[1], h->vertex[2],
    };

    return vgx_gather_linears(values, corner);
}

VGX_INLINE void locate(Hits *h, const VgxWindowVertices *v,
                       const VgxTriangles *list, const VgxHit *hits)
{
    const uint16_t *const corner[3] = {
        h->vertex[0], h->vertex[1], h->vertex[2],
    };
    VgxInts column = vi_load(hits) & (VGX_TINY_SIZE - 1);
    VgxInts row = vi_load(hits) >> VGX_TINY_SHIFT & (VGX_TINY_SIZE - 1);
    VgxFloats x[3], y[3], scale, per_pixel;
    VgxCorners c;

#pragma GCC unroll 8
    for (int lane = 0; lane < VGX_LANES; lane++) {
        unsigned triangle = hits[lane] / VGX_TINY_PIXELS;

        h->vertex[0][lane] = list->corner[0][triangle];
        h->vertex[1][lane] = list->corner[1][triangle];
        h->vertex[2][lane] = list->corner[2][triangle];
    }
    c = vgx_corners(v, corner);
    h->x = c.column + column;
    h->y = c.row + row;

    /* Measured from the hit, these are small enough for exact products. */
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        x[i] = vf_from_ints(c.x[i] - column * VGX_ONE);
        y[i] = vf_from_ints(c.y[i] - row * VGX_ONE);
    }
    scale = 1 / ((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]));
    per_pixel = scale * VGX_ONE;
    h->weight[0] = (VgxLinears){
        (x[2] * y[0] - x[0] * y[2]) * scale,
        { (y[2] - y[0]) * per_pixel, (x[0] - x[2]) * per_pixel },
    };
    h->weight[1] = (VgxLinears){
        (x[0] * y[1] - x[1] * y[0]) * scale,
        { (y[0] - y[1]) * per_pixel, (x[1] - x[0]) * per_pixel },
    };
}

/* Restates a value that varies with the weights as one that does by pixel. */
VGX_INLINE VgxLinears on_screen(const Hits *h, VgxLinears value)
{
    const VgxFloats at[2] = { h->weight[0].base, h->weight[1].base };
    const VgxFloats dx[2] = { h->weight[0].step[0], h->weight[1].step[0] };
    const VgxFloats dy[2] = { h->weight[0].step[1], h->weight[1].step[1] };

    return (VgxLinears){
        vgx_evaluate(value, at),
        { vgx_change(value, dx), vgx_change(value, dy) },
    };
}

VGX_INLINE VgxLinears scaled(VgxLinears value, VgxFloats by)
{
    return (VgxLinears){
        value.base * by, { value.step[0] * by, value.step[1] * by },
    };
}

VGX_INLINE VgxInts find_depth(const VgxRaster *raster, const Hits *h,
                              const VgxWindowVertices *v)
{
    return vi_to_depth(vgx_offset_depth(raster, on_screen(h, gather(h, v->z))));
}

VGX_INLINE VgxUints find_color(const VgxRaster *raster, const Hits *h,
                               const VgxWindowVertices *v,
                               const VgxWeights *weights)
{
    bool flat = raster->state->raster.flags & VGX_RASTER_FLAT;
    VgxFloats channel[4];

    for (int c = 0; c < 4; c++) {
        channel[c] = flat ? vf_gather(v->color[c], h->vertex[2]) :
                     vgx_evaluate(gather(h, v->color[c]), weights->at);
    }
    return px_pack(channel);
}

/* Fills entry @i of the queue. */
VGX_INLINE void interpolate(const VgxRaster *raster, VgxQueue *q, unsigned i,
                            const Hits *h, const VgxWindowVertices *v)
{
    VgxLinears second = scaled(h->weight[0],
                               vf_gather(v->inverse_w, h->vertex[1]));
    VgxLinears third = scaled(h->weight[1],
                              vf_gather(v->inverse_w, h->vertex[2]));
    VgxLinears inverse_w = on_screen(h, gather(h, v->inverse_w));
    VgxFloats w = 1 / inverse_w.base;
    VgxWeights weights;

    weights.at[0] = second.base * w;
    weights.at[1] = third.base * w;
    q->color[i] = find_color(raster, h, v, &weights);
    if (raster->ops.fog) {
        q->fog[i] = vgx_evaluate(gather(h, v->fog), weights.at);
    }
    for (unsigned u = 0; u < raster->samplers; u++) {
        const VgxSampler *sampler = &raster->sampler[u];
        const float *const *texcoord = v->texcoord[sampler->unit];
        const VgxLinears stq[3] = {
            gather(h, texcoord[0]), gather(h, texcoord[1]),
            gather(h, texcoord[3]),
        };

        vgx_derive_weights(&weights, second, third, inverse_w, w);
        vgx_interpolate_texcoords(sampler, &q->texcoords[u], VGX_LANES * i, stq,
                                  &weights, true, sampler->needs_lod);
    }
}

VGX_INLINE VgxInts find_live(const VgxRaster *raster, const Hits *h)
{
    const VgxBox *clip = &raster->polygon_clip;
    VgxInts live = (h->x >= clip->x0) & (h->x < clip->x1) &
                   (h->y >= clip->y0) & (h->y < clip->y1);

    if (raster->state->raster.flags & VGX_RASTER_POLYGON_STIPPLE) {
        live &= vgx_polygon_stipple(raster, h->x, h->y);
    }
    return live;
}

void VGX_KERNEL(vgx_shade_hits)(const VgxRaster *raster,
                                const VgxWindowVertices *v,
                                const VgxTriangles *list, const VgxHit *hits,
                                unsigned count, VgxShadedHits *out)
{
    VgxQueue q;

    vgx_queue_init(&q, 0);
    q.count = (count + VGX_LANES - 1) / VGX_LANES;
    for (size_t i = 0, at = 0; at < count; i++, at += VGX_LANES) {
        VgxUints x, y;
        Hits h;

        locate(&h, v, list, hits + at);
        x = (VgxUints)h.x;
        y = (VgxUints)h.y;
        vi_store(out->band + at,
                 (VgxInts)(1U << (y >> VGX_BAND_SHIFT) % VGX_BANDS));
        vi_store(out->place + at,
                 (VgxInts)VGX_PLACE(raster->target.across, x, y));
        vi_store(out->z + at, raster->ops.depth_test ?
                              find_depth(raster, &h, v) : vi_splat(0));
        q.live[i] = find_live(raster, &h);
        interpolate(raster, &q, i, &h, v);
    }
    VGX_KERNEL(vgx_shade)(raster, &q, NULL);
    for (size_t i = 0, at = 0; at < count; i++, at += VGX_LANES) {
        vi_store(out->band + at, vi_load(out->band + at) & q.live[i]);
        vi_store(out->color + at, (VgxInts)q.color[i]);
    }
}
