/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: takes queued blocks through the fixed pipeline. */
#include "engine/raster/interpolate.h"
#include "engine/raster/packing.h"

typedef enum Texturing {
    UNTEXTURED,
    ONE_LEVEL,
    BY_LOD,
} Texturing;

VGX_INLINE VgxUints interpolate_color(const VgxPrimitive *p,
                                      const VgxWeights *weights)
{
    VgxFloats channel[4];

    if (p->one_color) {
        return vu_splat(p->color);
    }
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        channel[c] = vgx_evaluate(
            vgx_linears(&p->varying[VGX_VARYING_COLOR + c]), weights->at);
    }
    return px_pack(channel);
}

/* Fills eight lanes of the queue's values, from @lane on. */
VGX_INLINE void interpolate_run(const VgxRaster *raster, VgxQueue *restrict q,
                                size_t lane, const VgxPrimitive *p,
                                const VgxFloats at[2], Texturing texturing)
{
    VgxLinears second = vgx_weight(p, 0), third = vgx_weight(p, 1);
    VgxLinears inverse_w = vgx_linears(&p->inverse_w);
    VgxFloats w = vf_splat(1);
    VgxWeights weights;

    weights.at[0] = vgx_change(second, at);
    weights.at[1] = vgx_change(third, at);
    if (p->perspective) {
        w /= vgx_evaluate(inverse_w, at);
        weights.at[0] *= w;
        weights.at[1] *= w;
    }
    vi_store((uint32_t *)q->color + lane,
             (VgxInts)interpolate_color(p, &weights));
    if (raster->ops.fog) {
        vf_store((float *)q->fog + lane, vgx_evaluate(
            vgx_linears(&p->varying[VGX_VARYING_FOG]), weights.at));
    }
    if (texturing == BY_LOD) {
        vgx_derive_weights(&weights, second, third, inverse_w, w);
    }
    for (unsigned u = 0; texturing != UNTEXTURED && u < VGX_MAX_TEXTURE_UNITS &&
                         u < raster->samplers; u++) {
        const VgxLinear *given = &p->varying[VGX_VARYING_TEXCOORD + 3 * u];
        const VgxLinears stq[3] = {
            vgx_linears(&given[0]), vgx_linears(&given[1]),
            vgx_linears(&given[2]),
        };

        vgx_interpolate_texcoords(&raster->sampler[u], &q->texcoords[u], lane,
                                  stq, &weights, p->projective,
                                  texturing == BY_LOD);
    }
}

VGX_INLINE void interpolate_as(const VgxRaster *raster, VgxQueue *restrict q,
                               const VgxPacking *packing, Texturing texturing)
{
    for (size_t i = 0; packing && i < packing->runs; i++) {
        VgxFloats at[2];
        size_t lane = vgx_locate_run(packing, i, at);

        interpolate_run(raster, q, lane, packing->primitive[i], at, texturing);
    }
    for (size_t i = 0, count = packing ? 0 : q->count; i < count; i++) {
        VgxFloats at[2];

        vgx_locate(q, i, q->primitive[i], at);
        interpolate_run(raster, q, VGX_LANES * i, q->primitive[i], at,
                        texturing);
    }
}

static void interpolate(const VgxRaster *raster, VgxQueue *restrict q,
                        const VgxPacking *packing)
{
    bool lod = false;

    for (unsigned u = 0; u < raster->samplers; u++) {
        lod |= raster->sampler[u].needs_lod;
    }
    if (lod) {
        interpolate_as(raster, q, packing, BY_LOD);
    } else if (raster->samplers) {
        interpolate_as(raster, q, packing, ONE_LEVEL);
    } else {
        interpolate_as(raster, q, packing, UNTEXTURED);
    }
}

/* The lanes past the last entry get places that nothing uses. */
VGX_INLINE void find_places(const VgxRaster *raster, VgxQueue *restrict q)
{
    for (size_t i = 0, count = q->count; i < count; i += VGX_LANES) {
        VgxUints x = (VgxUints)vi_load(q->x + i);
        VgxUints y = (VgxUints)vi_load(q->y + i);

        vi_store(q->place + i, (VgxInts)VGX_PLACE(raster->target.across, x, y));
    }
}

/* Whether the blocks lie where the host's CPU cannot guess, by two of them. */
VGX_INLINE bool is_scattered(const VgxQueue *q)
{
    const VgxBox *first = &q->primitive[0]->box;
    const VgxBox *last = &q->primitive[q->count - 1]->box;

    return MAX(first->x1 - first->x0, last->x1 - last->x0) < 64;
}

/* A wide primitive enters a new page at each tile. Four blocks share a line. */
VGX_INLINE void prefetch_blocks(const VgxSurface *surface, const VgxQueue *q,
                                size_t step)
{
    for (size_t i = step - 1; surface->pages && i < q->count; i += step) {
        VgxBlock block = block_of_tile(vgx_pixel_at(surface->pages,
                                                    q->place[i]));

        __builtin_prefetch(block.lower, 1);
        __builtin_prefetch(block.upper, 1);
    }
}

void VGX_KERNEL(vgx_draw_fragments)(const VgxRaster *raster, VgxQueue *q)
{
    size_t step = is_scattered(q) ? 1 : 4;
    const VgxPacking *packed = NULL;
    VgxPacking packing;

    find_places(raster, q);
    if (raster->ops.depth_test) {
        prefetch_blocks(&raster->target.depth_stencil, q, step);
        vgx_find_depths(raster, q, false);
    }
    if (q->tested) {
        VGX_KERNEL(vgx_test)(raster, q, 0, q->count);
    }
    vgx_drop_dead_blocks(q, false, false);
    if (!q->count) {
        return;
    }
    prefetch_blocks(&raster->target.color[0], q, step);
    if (step == 1 && vgx_find_sets(q, false, &packing)) {
        vgx_pack_lanes(q, 0, VGX_QUEUE_SIZE, &packing);
        packed = &packing;
    }
    interpolate(raster, q, packed);
    VGX_KERNEL(vgx_shade)(raster, q, packed);
    vgx_queue_merge(raster, q);
}
