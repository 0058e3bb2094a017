/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: turns a primitive into blocks of fragments with their values. */
#include "engine/raster/interpolate.h"

typedef double Doubles __attribute__((vector_size(32)));

/* The integer part of four numbers, clamped to the columns of any target. */
VGX_INLINE void to_columns(int32_t *out, Doubles x)
{
#ifdef VGX_BUILD_AVX2
    x = _mm256_min_pd(_mm256_max_pd(x, _mm256_setzero_pd()),
                      _mm256_set1_pd(VGX_MAX_IMAGE_SIDE));
    _mm_storeu_si128((void *)out, _mm256_cvttpd_epi32(x));
#else
    for (int i = 0; i < 4; i++) {
        out[i] = vgx_limit(x[i], 0, VGX_MAX_IMAGE_SIDE);
    }
#endif
}

/* Where an edge crosses the eight rows from @y on, less @shift. */
VGX_INLINE VgxInts crossings(const VgxEdge *edge, double shift, double y)
{
    double offset = edge->offset - shift;
    int32_t x[VGX_LANES];

    to_columns(x, ((Doubles){ 0, 1, 2, 3 } + y) * edge->slope + offset);
    to_columns(x + 4, ((Doubles){ 4, 5, 6, 7 } + y) * edge->slope + offset);
#ifdef VGX_BUILD_AVX2
    return (VgxInts)_mm256_loadu2_m128i((void *)(x + 4), (void *)x);
#else
    return vi_load(x);
#endif
}

VGX_INLINE void interpolate_depth(const VgxRaster *raster, VgxQueue *restrict q,
                                  unsigned first, const VgxPrimitive *p,
                                  bool programmable)
{
    VgxFloats corner[2], at[2], z;

    vgx_locate_corner(p, corner);
    for (unsigned i = first, count = q->count; i < count; i++) {
        vgx_locate(q, i, corner, at);
        z = vgx_evaluate(vgx_linears(&p->z), at);
        q->z[i] = programmable ? vgx_depth_value(raster, z) : vi_to_depth(z);
    }
}

VGX_INLINE VgxUints interpolate_color(const VgxPrimitive *p,
                                      const VgxWeights *weights)
{
    VgxFloats channel[4];

    if (p->one_color) {
        return vu_splat(p->color);
    }
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        channel[c] = vgx_evaluate(vgx_linears(&p->channel[c]), weights->at);
    }
    return px_pack(channel);
}

VGX_INLINE void interpolate_as(const VgxRaster *raster, VgxQueue *restrict q,
                               unsigned first, const VgxPrimitive *p,
                               bool textured, bool lod)
{
    VgxLinears second = vgx_linears(&p->weight[0]);
    VgxLinears third = vgx_linears(&p->weight[1]);
    VgxLinears inverse_w = vgx_linears(&p->inverse_w);
    VgxFloats corner[2], at[2];

    vgx_locate_corner(p, corner);
    for (unsigned i = first, count = q->count; i < count; i++) {
        VgxFloats w = vf_splat(1);
        VgxWeights weights;

        vgx_locate(q, i, corner, at);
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

/* A wide primitive enters a new page at each tile. Four blocks share a line. */
VGX_INLINE void prefetch_blocks(const VgxSurface *surface, const VgxQueue *q,
                                unsigned first)
{
    for (unsigned i = first + 3; surface->pages && i < q->count; i += 4) {
        VgxBlock block = block_of_tile(vgx_pixel_at(surface->pages,
                                                    q->place[i]));

        __builtin_prefetch(block.lower, 1);
        __builtin_prefetch(block.upper, 1);
    }
}

/* Completes the entries from @first on, which have only a place and lanes. */
VGX_INLINE void complete(const VgxRaster *raster, VgxQueue *q, unsigned first,
                         const VgxPrimitive *p)
{
    if (p->shape != VGX_SHAPE_SOLID || p->polygon_stipple) {
        VGX_KERNEL(vgx_cover)(raster, q, first, p);
    }
    if (raster->core->programmable) {
        for (unsigned i = first; i < q->count; i++) {
            q->primitive[i] = p;
        }
        if (raster->ops.depth_test && !raster->multisampled) {
            interpolate_depth(raster, q, first, p, true);
        }
        return;
    }
    if (raster->ops.depth_test) {
        prefetch_blocks(&raster->target.depth_stencil, q, first);
        interpolate_depth(raster, q, first, p, false);
    }
    if (q->tested && (raster->ops.depth_test || raster->ops.stencil_test)) {
        VGX_KERNEL(vgx_test)(raster, q, first, q->count);
        vgx_drop_dead_blocks(q, first, false, false);
    }
    prefetch_blocks(&raster->target.color[0], q, first);
    interpolate(raster, q, first, p);
}

/* Of eight rows. An empty one does not widen its neighbour's. */
typedef struct Spans {
    VgxInts left, right;
} Spans;

VGX_INLINE Spans find_spans(const VgxPrimitive *p, double shift, double y,
                            VgxInts wanted)
{
    VgxInts from = vi_splat(p->box.x0), to = vi_splat(p->box.x1);

    for (unsigned i = 0; i < p->edges; i++) {
        VgxInts x = crossings(&p->edge[i], shift, y);
        VgxInts ends = vi_splat(-(p->right_edges >> i & 1));

        from = vi_max(from, x & ~ends);
        to = vi_select(ends, vi_min(to, x), to);
    }
    wanted &= from < to;
    return (Spans){
        vi_select(wanted, from, vi_splat(VGX_MAX_IMAGE_SIDE)), to & wanted
    };
}

/* Returns the spans around those of all the samples. */
static Spans find_sample_spans(const VgxRaster *raster, const VgxPrimitive *p,
                               int32_t y, VgxInts wanted, Spans *sample)
{
    Spans all = { .left = vi_splat(VGX_MAX_IMAGE_SIDE) };

    for (int s = 0; s < VGX_SAMPLES; s++) {
        sample[s] = find_spans(p, vgx_sample_offset(raster, s, 0),
                               (double)y + vgx_sample_offset(raster, s, 1),
                               wanted);
        all.left = vi_min(all.left, sample[s].left);
        all.right = vi_max(all.right, sample[s].right);
    }
    return all;
}

VGX_INLINE VgxInts by_row(int32_t lower, int32_t upper)
{
    return (VgxInts){ lower, lower, lower, lower, upper, upper, upper, upper };
}

/* The samples that are inside, for the block at @x in rows @i and @i + 1. */
VGX_INLINE VgxInts cover_samples(const Spans *sample, int i, int32_t x)
{
    VgxInts columns = block_columns() + x, covered = { 0 };

#pragma GCC unroll 4
    for (int s = 0; s < VGX_SAMPLES; s++) {
        const Spans *span = &sample[s];

        covered |= (columns >= by_row(span->left[i], span->left[i + 1])) &
                   (columns < by_row(span->right[i], span->right[i + 1])) &
                   1 << s;
    }
    return covered;
}

/* The queue is empty, and the block at (x, y) comes next. */
static bool pause_at(const VgxRaster *raster, VgxQueue *q, int32_t x, int32_t y)
{
    vgx_note_progress(raster->core);
    q->paused = vgx_pause_requested(raster->core) || vgx_stopping(raster->core);
    if (q->paused) {
        q->block = y << 16 | x;
    }
    return q->paused;
}

VGX_INLINE void scan_as(const VgxRaster *raster, VgxQueue *q,
                        const VgxPrimitive *p, int32_t y0, int32_t y1,
                        bool pausable, bool multisampled)
{
    bool smooth = p->shape >= VGX_SHAPE_SMOOTH_POINT;
    unsigned first, n;

    if (smooth != q->smooth) {
        bool ran = q->count;

        vgx_queue_flush(raster, q);
        q->smooth = smooth;
        if (pausable && ran && pause_at(raster, q, 0, y0 & ~1)) {
            return;
        }
    }
    /* Testing first spares hidden blocks their shading. */
    q->tested = !smooth && !raster->ops.tests_late;
    first = n = q->count;

    for (int32_t base = y0 & ~1; base < y1; base += VGX_LANES) {
        VgxInts rows = vi_lanes() + base, wanted = (rows >= y0) & (rows < y1);
        Spans sample[VGX_SAMPLES];
        Spans spans = multisampled ?
                      find_sample_spans(raster, p, base, wanted, sample) :
                      find_spans(p, 0, base, wanted);
        VgxInts left = spans.left, right = spans.right;

        for (int i = 0; i < VGX_LANES && base + i < y1; i += 2) {
            VgxInts from = by_row(left[i], left[i + 1]) - block_columns();
            VgxInts to = by_row(right[i], right[i + 1]) - block_columns();
            int32_t y = base + i, end = MAX(right[i], right[i + 1]);
            uint32_t row = VGX_PLACE_ROW(raster->target.across, y);

            for (int32_t x = MIN(left[i], left[i + 1]) & ~3; x < end; x += 4) {
                if (pausable && (uint32_t)(y << 16 | x) < q->block) {
                    continue;
                }
                if (n == (pausable ? VGX_GROUP_VECTORS : VGX_QUEUE_SIZE)) {
                    q->count = n;
                    complete(raster, q, first, p);
                    vgx_queue_flush(raster, q);
                    first = n = 0;
                    if (pausable && pause_at(raster, q, x, y)) {
                        return;
                    }
                }
                q->x[n] = x;
                q->y[n] = y;
                q->place[n] = row + VGX_PLACE_COLUMN(x);
                q->live[n] = ~(from > x) & (to > x);
                if (multisampled) {
                    q->covered[n] = cover_samples(sample, i, x);
                    q->samples[n] = q->covered[n] & (int)raster->sample_mask;
                    q->live[n] = q->samples[n] != 0;
                }
                n++;
            }
        }
        if (vgx_stopping(raster->core)) {
            break;
        }
    }
    q->count = n;
    complete(raster, q, first, p);
}

/* A tiny triangle of a program, which has at most six blocks. */
static void scan_covered(const VgxRaster *raster, VgxQueue *q,
                         const VgxPrimitive *p, int32_t y0, int32_t y1)
{
    unsigned first, n;

    if (q->smooth || q->count > VGX_QUEUE_SIZE - 6) {
        vgx_queue_flush(raster, q);
        q->smooth = false;
    }
    q->tested = !raster->ops.tests_late;
    first = n = q->count;
    for (int32_t y = y0 & ~1; y < y1; y += 2) {
        VgxInts rows = block_rows() + y;
        VgxUints bits = vu_splat(p->covered) >>
                        (VgxUints)((rows - p->box.y0) & 7) * 4;

        bits &= (VgxUints)((rows >= y0) & (rows < y1)) & 0xf;
        bits = bits << (p->box.x0 & 3) >> (VgxUints)block_columns();
        for (int32_t x = p->box.x0 & ~3; x < p->box.x1; x += 4, bits >>= 4) {
            q->x[n] = x;
            q->y[n] = y;
            q->live[n++] = -(VgxInts)(bits & 1);
        }
    }
    q->count = n;
    complete(raster, q, first, p);
}

void VGX_KERNEL(vgx_scan)(const VgxRaster *raster, VgxQueue *q,
                          const VgxPrimitive *p, int32_t y0, int32_t y1)
{
    if (p->covered) {
        scan_covered(raster, q, p, y0, y1);
    } else if (raster->multisampled) {
        scan_as(raster, q, p, y0, y1, q->pausable, true);
    } else if (q->pausable) {
        scan_as(raster, q, p, y0, y1, true, false);
    } else {
        scan_as(raster, q, p, y0, y1, false, false);
    }
}
