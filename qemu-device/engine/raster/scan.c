/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: turns a primitive into blocks of fragments with their values. */
#include "engine/raster/interpolate.h"

typedef double Doubles __attribute__((vector_size(32)));

/* The integer part of four numbers, clamped to the columns of any target. */
VGX_INLINE void to_columns(int32_t *out, Doubles x)
{
#ifdef VGX_BUILD_AVX2
    x = _mm256_min_pd(_mm256_max_pd(x, _mm256_setzero_pd()),
                      _mm256_set1_pd(VGX_MAX_SURFACE_SIZE));
    _mm_storeu_si128((void *)out, _mm256_cvttpd_epi32(x));
#else
    for (int i = 0; i < 4; i++) {
        out[i] = vgx_limit(x[i], 0, VGX_MAX_SURFACE_SIZE);
    }
#endif
}

/* Where an edge crosses the eight rows from @y on. */
VGX_INLINE VgxInts crossings(const VgxEdge *edge, double y)
{
    int32_t x[VGX_LANES];

    to_columns(x, ((Doubles){ 0, 1, 2, 3 } + y) * edge->slope + edge->offset);
    to_columns(x + 4,
               ((Doubles){ 4, 5, 6, 7 } + y) * edge->slope + edge->offset);
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_loadu2_m128i((void *)(x + 4), (void *)x);
#else
    return vi_load(x);
#endif
}

/* The pixel centres of a block, measured from the first vertex. */
VGX_INLINE void locate(const VgxQueue *q, unsigned i, const VgxFloats corner[2],
                       VgxFloats at[2])
{
    at[0] = vf_from_ints(vi_splat(q->x[i])) + corner[0];
    at[1] = vf_from_ints(vi_splat(q->y[i])) + corner[1];
}

VGX_INLINE void locate_corner(const VgxPrimitive *p, VgxFloats corner[2])
{
    corner[0] = vf_from_ints(block_columns()) + (0.5f - p->origin[0]);
    corner[1] = vf_from_ints(block_rows()) + (0.5f - p->origin[1]);
}

static void interpolate_depth(VgxQueue *restrict q, unsigned first,
                              const VgxPrimitive *p)
{
    VgxFloats corner[2], at[2];

    locate_corner(p, corner);
    for (unsigned i = first, count = q->count; i < count; i++) {
        locate(q, i, corner, at);
        q->z[i] = vi_to_depth(vgx_evaluate(vgx_linears(&p->z), at));
    }
}

VGX_INLINE VgxUints interpolate_color(const VgxPrimitive *p,
                                      const VgxWeights *weights)
{
    VgxUints color = { 0 };

    if (p->one_color) {
        return vu_splat(p->color);
    }
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        color |= vu_to_byte(vgx_evaluate(vgx_linears(&p->channel[c]),
                                         weights->at)) << 8 * c;
    }
    return color;
}

VGX_INLINE void interpolate_as(const VgxRaster *raster, VgxQueue *restrict q,
                               unsigned first, const VgxPrimitive *p,
                               bool textured, bool lod)
{
    VgxLinears second = vgx_linears(&p->weight[0]);
    VgxLinears third = vgx_linears(&p->weight[1]);
    VgxLinears inverse_w = vgx_linears(&p->inverse_w);
    VgxFloats corner[2], at[2];

    locate_corner(p, corner);
    for (unsigned i = first, count = q->count; i < count; i++) {
        VgxFloats w = vf_splat(1);
        VgxWeights weights;

        locate(q, i, corner, at);
        weights.at[0] = vgx_change(second, at);
        weights.at[1] = vgx_change(third, at);
        if (p->perspective) {
            w /= vgx_evaluate(inverse_w, at);
            weights.at[0] *= w;
            weights.at[1] *= w;
        }
        q->color[i] = interpolate_color(p, &weights);
        if (raster->ops.fog) {
            q->fog[i] = vgx_evaluate(vgx_linears(&p->fog), weights.at);
        }
        if (lod) {
            vgx_derive_weights(&weights, second, third, inverse_w, w);
        }
        for (unsigned u = 0; textured && u < VGX_MAX_TEXTURE_UNITS &&
                             u < raster->samplers; u++) {
            const VgxLinears stq[3] = {
                vgx_linears(&p->texcoord[u][0]),
                vgx_linears(&p->texcoord[u][1]),
                vgx_linears(&p->texcoord[u][2]),
            };

            vgx_interpolate_texcoords(&raster->sampler[u], &q->texcoords[u], i,
                                      stq, &weights, p->projective, lod);
        }
    }
}

static void interpolate(const VgxRaster *raster, VgxQueue *restrict q,
                        unsigned first, const VgxPrimitive *p)
{
    bool lod = false;

    for (unsigned u = 0; u < raster->samplers; u++) {
        lod |= raster->sampler[u].needs_lod;
    }
    if (lod) {
        interpolate_as(raster, q, first, p, true, true);
    } else if (raster->samplers) {
        interpolate_as(raster, q, first, p, true, false);
    } else {
        interpolate_as(raster, q, first, p, false, false);
    }
}

static void drop_dead_blocks(VgxQueue *q, unsigned first)
{
    unsigned kept = first;

    for (unsigned i = first, count = q->count; i < count; i++) {
        VgxInts live = q->live[i];

        q->x[kept] = q->x[i];
        q->y[kept] = q->y[i];
        q->place[kept] = q->place[i];
        q->live[kept] = live;
        kept += vi_bits(live) != 0;
    }
    q->count = kept;
}

/* Completes the entries from @first on, which have only a place and lanes. */
static void complete(const VgxRaster *raster, VgxQueue *q, unsigned first,
                     const VgxPrimitive *p)
{
    if (p->shape != VGX_SHAPE_SOLID || p->polygon_stipple) {
        VGX_KERNEL(vgx_cover)(raster, q, first, p);
    }
    if (raster->ops.depth_test) {
        interpolate_depth(q, first, p);
    }
    if (q->tested && (raster->ops.depth_test || raster->ops.stencil_test)) {
        VGX_KERNEL(vgx_test)(raster, q, first);
        drop_dead_blocks(q, first);
    }
    interpolate(raster, q, first, p);
}

/* The spans of eight rows. An empty one does not widen its neighbour's. */
VGX_INLINE void find_spans(const VgxPrimitive *p, int32_t y, VgxInts wanted,
                           VgxInts *left, VgxInts *right)
{
    VgxInts from = vi_splat(p->box.x0), to = vi_splat(p->box.x1);

    for (unsigned i = 0; i < p->edges; i++) {
        VgxInts x = crossings(&p->edge[i], y);
        VgxInts ends = vi_splat(-(p->right_edges >> i & 1));

        from = vi_max(from, x & ~ends);
        to = vi_select(ends, vi_min(to, x), to);
    }
    wanted &= from < to;
    *left = vi_select(wanted, from, vi_splat(VGX_MAX_SURFACE_SIZE));
    *right = to & wanted;
}

VGX_INLINE VgxInts by_row(int32_t lower, int32_t upper)
{
    return (VgxInts){ lower, lower, lower, lower, upper, upper, upper, upper };
}

void VGX_KERNEL(vgx_scan)(const VgxRaster *raster, VgxQueue *q,
                          const VgxPrimitive *p, int32_t y0, int32_t y1)
{
    bool smooth = p->shape >= VGX_SHAPE_SMOOTH_POINT;
    unsigned first, n;

    if (smooth != q->smooth) {
        vgx_queue_flush(raster, q);
        q->smooth = smooth;
    }
    /* Testing first spares hidden blocks their shading. */
    q->tested = !smooth && !raster->ops.alpha_test;
    first = n = q->count;

    for (int32_t base = y0 & ~1; base < y1; base += VGX_LANES) {
        VgxInts rows = vi_lanes() + base, left, right;

        find_spans(p, base, (rows >= y0) & (rows < y1), &left, &right);
        for (int i = 0; i < VGX_LANES && base + i < y1; i += 2) {
            VgxInts from = by_row(left[i], left[i + 1]) - block_columns();
            VgxInts to = by_row(right[i], right[i + 1]) - block_columns();
            int32_t y = base + i, end = MAX(right[i], right[i + 1]);
            uint32_t row = VGX_PLACE_ROW(raster->target.across, y);

            for (int32_t x = MIN(left[i], left[i + 1]) & ~3; x < end; x += 4) {
                if (n == VGX_QUEUE_SIZE) {
                    q->count = n;
                    complete(raster, q, first, p);
                    vgx_queue_flush(raster, q);
                    first = n = 0;
                }
                q->x[n] = x;
                q->y[n] = y;
                q->place[n] = row + VGX_PLACE_COLUMN(x);
                q->live[n++] = ~(from > x) & (to > x);
            }
        }
        if (vgx_stopping(raster->core)) {
            break;
        }
    }
    q->count = n;
    complete(raster, q, first, p);
}
