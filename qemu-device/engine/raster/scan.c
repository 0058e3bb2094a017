/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: turns a primitive into blocks of fragments. */
#include "engine/raster/queue.h"
#include "engine/raster/replica.h"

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

/* Completes the entries from @first on, which have only a place and lanes. */
VGX_INLINE void complete(const VgxRaster *raster, VgxQueue *q, unsigned first,
                         const VgxPrimitive *p)
{
    if (p->shape != VGX_SHAPE_SOLID || p->polygon_stipple) {
        VGX_KERNEL(vgx_cover)(raster, q, first, p);
    }
}

/* Of eight rows. An empty one does not widen its neighbour's. */
typedef struct Spans {
    VgxInts left, right;
} Spans;

VGX_INLINE Spans find_spans(const VgxRaster *raster, const VgxPrimitive *p,
                            double shift, double y, VgxInts wanted)
{
    const VgxOutline *outline = vgx_outline(raster, p);
    VgxInts from = vi_splat(p->box.x0), to = vi_splat(p->box.x1);

    for (unsigned i = 0; i < outline->edges; i++) {
        VgxInts x = crossings(&outline->edge[i], shift, y);
        VgxInts ends = vi_splat(-(outline->right_edges >> i & 1));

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
        sample[s] = find_spans(raster, p, vgx_sample_offset(raster, s, 0),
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

/* Makes @count entries from @n on of the blocks from (x, y) to the right. */
VGX_INLINE void add_row(VgxQueue *restrict q, size_t n, size_t count,
                        const VgxPrimitive *p, int32_t x, int32_t y,
                        VgxInts from, VgxInts to)
{
    const VgxPrimitive *const same[VGX_LANES] = { p, p, p, p, p, p, p, p };
    VgxInts column = vi_splat(x), columns = vi_lanes() * 4 + x;

    for (size_t i = n; i < n + count; i += VGX_LANES) {
        vi_store(q->x + i, columns);
        vi_store(q->y + i, vi_splat(y));
        memcpy(q->primitive + i, same, sizeof(same));
        columns += 4 * VGX_LANES;
    }
#pragma GCC unroll 2
    for (size_t i = n; i < n + count; i++, column += 4) {
        q->live[i] = ~(from > column) & (to > column);
    }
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
                      find_spans(raster, p, 0, base, wanted);
        VgxInts left = spans.left, right = spans.right;

        for (int i = 0; i < VGX_LANES && base + i < y1; i += 2) {
            VgxInts from = by_row(left[i], left[i + 1]) - block_columns();
            VgxInts to = by_row(right[i], right[i + 1]) - block_columns();
            int32_t y = base + i, end = MAX(right[i], right[i + 1]);

            for (int32_t x = MIN(left[i], left[i + 1]) & ~3, count; x < end;
                 x += 4 * count) {
                count = 1;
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
                if (!pausable && !multisampled) {
                    count = MIN((end - x + 3U) / 4, VGX_QUEUE_SIZE - n);
                }
                add_row(q, n, count, p, x, y, from, to);
                if (multisampled) {
                    q->covered[n] = cover_samples(sample, i, x);
                    q->samples[n] = q->covered[n] & (int)raster->sample_mask;
                    q->live[n] = q->samples[n] != 0;
                }
                n += count;
            }
        }
        if (vgx_stopping(raster->core)) {
            break;
        }
    }
    q->count = n;
    complete(raster, q, first, p);
}

/* A bit for each block that has a pixel. */
VGX_INLINE uint32_t blocks_in(const VgxMasks *masks)
{
#ifdef VGX_BUILD_AVX2
    return ~_mm256_movemask_epi8(
        _mm256_cmpeq_epi8((__m256i)vi_load(masks), _mm256_setzero_si256()));
#else
    uint32_t blocks = 0;

    for (size_t i = 0; i < VGX_COUNT(masks->block); i++) {
        blocks |= (uint32_t)(masks->block[i] != 0) << i;
    }
    return blocks;
#endif
}

/* The blocks of VgxMasks that lie below a row, counted from the first. */
VGX_INLINE uint32_t blocks_below(int32_t row)
{
    return (1ULL << (row + 1) / 2 * VGX_SMALL_ACROSS) - 1;
}

/* Rows are cut only between blocks, or by the box. */
VGX_INLINE void scan_small(const VgxRaster *raster, VgxQueue *restrict q,
                           const VgxPrimitive *p, int32_t y0, int32_t y1)
{
    const VgxMasks *masks = vgx_masks(raster, p);
    int32_t left = p->box.x0 & ~3, bottom = p->box.y0 & ~1;
    uint32_t blocks = blocks_in(masks) & blocks_below(y1 - bottom) &
                      ~blocks_below((y0 & ~1) - bottom);
    size_t first, n;

    if (q->smooth || q->count + VGX_COUNT(masks->block) > VGX_QUEUE_SIZE) {
        vgx_queue_flush(raster, q);
        q->smooth = false;
    }
    q->tested = !raster->ops.tests_late;
    first = n = q->count;
    for (; blocks; blocks &= blocks - 1, n++) {
        unsigned i = __builtin_ctz(blocks);

        q->x[n] = left + i % VGX_SMALL_ACROSS * 4;
        q->y[n] = bottom + i / VGX_SMALL_ACROSS * 2;
        q->primitive[n] = p;
        q->live[n] = vi_from_bits(masks->block[i]);
    }
    q->count = n;
    complete(raster, q, first, p);
}

static void scan_replica(const VgxRaster *raster, const VgxPrimitive *p,
                         VgxReplica replica, int32_t y0, int32_t y1)
{
    for (int32_t y = y0; y < y1 && !vgx_stopping(raster->core);
         y += VGX_LANES) {
        Spans spans = find_spans(raster, p, 0, y, vi_lanes() + y < y1);

        for (int i = 0; i < VGX_LANES; i++) {
            vgx_replicate(raster, p, replica, spans.left[i], spans.right[i],
                          y + i);
        }
    }
}

static __attribute__((noinline))
void scan_outline(const VgxRaster *raster, VgxQueue *q, const VgxPrimitive *p,
                  int32_t y0, int32_t y1)
{
    VgxReplica replica;

    if (raster->core->programmable && raster->replicates.texture &&
        vgx_find_replica(raster, p, &replica)) {
        vgx_queue_flush(raster, q);
        scan_replica(raster, p, replica, y0, y1);
    } else if (raster->multisampled) {
        scan_as(raster, q, p, y0, y1, q->pausable, true);
    } else if (q->pausable) {
        scan_as(raster, q, p, y0, y1, true, false);
    } else {
        scan_as(raster, q, p, y0, y1, false, false);
    }
}

void VGX_KERNEL(vgx_scan)(const VgxRaster *raster, VgxQueue *q,
                          const VgxPrimitive *p, int32_t y0, int32_t y1)
{
    if (p->small) {
        scan_small(raster, q, p, y0, y1);
    } else {
        scan_outline(raster, q, p, y0, y1);
    }
}
