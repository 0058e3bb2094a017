/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: sorts triangles by size, eight at a time, and finds the pixels that
 * the tiny ones cover. Each kind is then set up in bulk, and the results go to
 * the bin in the triangles' order.
 */
#include "engine/raster/small.h"
#include "engine/raster/tiny.h"

/* Short runs touch few bands, and long ones cost less for each fragment. */
#define RUN_HITS 128
/* So many of either kind are enough to set up. */
#define ENOUGH_HITS (VGX_MAX_HITS - VGX_LANES * VGX_TINY_PIXELS)
#define ENOUGH_OTHERS 64

typedef VgxHit HitRow __attribute__((vector_size(VGX_TINY_SIZE * 4)));

typedef struct Sorter {
    const VgxRaster *raster;
    VgxBin *bin;
    const VgxWindowVertices *v;
    const VgxTriangles *list;
    VgxHit hits[VGX_MAX_HITS + VGX_LANES];

    /* The triangles that are not tiny, and how many hits precede each. */
    unsigned others;
    uint16_t corner[3][ENOUGH_OTHERS + 2 * VGX_LANES];
    uint16_t after[ENOUGH_OTHERS + VGX_LANES];
} Sorter;

/* For each set of columns: its members, first to last, and their number. */
static const HitRow columns_in[1 << VGX_TINY_SIZE] = {
    { 0 }, { 0 }, { 1 }, { 0, 1 }, { 2 }, { 0, 2 }, { 1, 2 }, { 0, 1, 2 },
    { 3 }, { 0, 3 }, { 1, 3 }, { 0, 1, 3 }, { 2, 3 }, { 0, 2, 3 },
    { 1, 2, 3 }, { 0, 1, 2, 3 },
};
static const uint8_t count_of[1 << VGX_TINY_SIZE] = {
    0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
};

/* A bit for each covered pixel, of the first @size in each direction. */
VGX_INLINE VgxUints cover(VgxEdges e, int size)
{
    VgxUints covered = { 0 };

#pragma GCC unroll 4
    for (int row = 0; row < size; row++) {
        VgxUints a = e.value[0], b = e.value[1], c = e.value[2];

#pragma GCC unroll 4
        for (int column = 0; column < size; column++) {
            covered |= ~(a | b | c) >> 31 << (row * VGX_TINY_SIZE + column);
            a += e.across[0];
            b += e.across[1];
            c += e.across[2];
        }
        e.value[0] += e.up[0];
        e.value[1] += e.up[1];
        e.value[2] += e.up[2];
    }
    return covered;
}

/* Lists a triangle's hits without a branch, and returns the new count. */
VGX_INLINE unsigned add_hits(VgxHit *hits, unsigned count, unsigned triangle,
                             uint32_t covered, int rows)
{
#pragma GCC unroll 4
    for (int row = 0; row < rows; row++) {
        unsigned set = (covered >> row * VGX_TINY_SIZE) % VGX_COUNT(count_of);
        HitRow found = columns_in[set] +
                       (triangle * VGX_TINY_PIXELS + row * VGX_TINY_SIZE);

        memcpy(hits + count, &found, sizeof(found));
        count += count_of[set];
    }
    return count;
}

/* Adds the hits from @first up to @end to the bin. */
static void add_runs(VgxBin *bin, const VgxShadedHits *hits, unsigned first,
                     unsigned end)
{
    for (; first < end; first += RUN_HITS) {
        size_t groups = (MIN(end - first, RUN_HITS) + VGX_LANES - 1) /
                        VGX_LANES;
        VgxFragments *out = vgx_bin_reserve(bin, groups * sizeof(*out));
        VgxInts touched = { 0 };
        uint32_t bands;

        if (!out) {
            return;
        }
        for (size_t i = 0, at = first; i < groups; i++, at += VGX_LANES) {
            VgxInts band = vi_load(hits->band + at) &
                           (vi_lanes() < (int32_t)(end - at));

            out[i].band = (VgxUints)band;
            out[i].place = (VgxUints)vi_load(hits->place + at);
            out[i].z = vi_load(hits->z + at);
            out[i].color = (VgxUints)vi_load(hits->color + at);
            touched |= band;
        }
        bands = vi_union(touched);
        if (bands) {
            vgx_bin_commit(bin, groups * sizeof(*out), bands, groups, 0);
        }
    }
}

/* Empties the sorter, which has @count hits, into the bin. */
static void set_up(Sorter *s, unsigned count)
{
    const VgxTriangles others = {
        { s->corner[0], s->corner[1], s->corner[2] }, s->others,
    };
    VgxShadedHits shaded;
    unsigned added = 0;

    if (count) {
        vi_store(s->hits + count, vi_splat(s->hits[0]));
        VGX_KERNEL(vgx_shade_hits)(s->raster, s->v, s->list, s->hits, count,
                                   &shaded);
    }
    for (int c = 0; c < 3 && s->others; c++) {
        for (unsigned i = 0; i < VGX_LANES; i++) {
            s->corner[c][s->others + i] = s->corner[c][0];
        }
    }
    for (unsigned i = 0; i < s->others; i += VGX_LANES) {
        const VgxTriangles rest = vgx_triangles_from(&others, i);
        VgxEight eight;

        VGX_KERNEL(vgx_measure_eight)(s->raster, s->v, &rest, &eight);
        for (unsigned left = eight.visible; left; left &= left - 1) {
            unsigned lane = vgx_first_lane(left);

            if (added < s->after[i + lane]) {
                add_runs(s->bin, &shaded, added, s->after[i + lane]);
                added = s->after[i + lane];
            }
            vgx_setup_lane(s->raster, s->bin, s->v, &rest, &eight, lane);
        }
    }
    add_runs(s->bin, &shaded, added, count);
    s->others = 0;
}

/* As add_tiny(), for eight triangles of which those in @others are not. */
VGX_INLINE unsigned add_mixed(Sorter *s, unsigned count, unsigned first,
                              VgxUints covered, unsigned others, int rows)
{
    size_t n = s->others;

#pragma GCC unroll 8
    for (unsigned lane = 0; lane < VGX_LANES; lane++) {
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++) {
            s->corner[c][n] = s->list->corner[c][first + lane];
        }
        s->after[n] = count;
        n += others >> lane & 1;
        count = add_hits(s->hits, count, first + lane, covered[lane], rows);
    }
    s->others = n;
    return count;
}

VGX_INLINE unsigned add_tiny(Sorter *s, unsigned count, unsigned first,
                             VgxUints covered, int rows)
{
#pragma GCC unroll 8
    for (unsigned lane = 0; lane < VGX_LANES; lane++) {
        count = add_hits(s->hits, count, first + lane, covered[lane], rows);
    }
    return count;
}

void VGX_KERNEL(vgx_sort_triangles)(const VgxRaster *raster, VgxBin *bin,
                                    const VgxWindowVertices *v,
                                    const VgxTriangles *list)
{
    unsigned count = 0;
    Sorter s;

    s.raster = raster;
    s.bin = bin;
    s.v = v;
    s.list = list;
    s.others = 0;
    for (unsigned i = 0; i < list->count; i += VGX_LANES) {
        const VgxTriangles rest = vgx_triangles_from(list, i);
        VgxCorners c = vgx_corners(v, rest.corner);
        VgxInts valid = vi_lanes() < (int32_t)rest.count;
        VgxInts size = vi_max(vgx_extent(c.x, false), vgx_extent(c.y, false)) &
                       valid;
        VgxInts large = size > VGX_TINY_SIZE;
        VgxUints tiny = (VgxUints)(valid & ~large);
        VgxEdges edges = vgx_find_edges(&c, false);

        if (!vi_bits(size > 2)) {
            count = add_tiny(&s, count, i, cover(edges, 2) & tiny, 2);
        } else if (!vi_bits(large)) {
            count = add_tiny(&s, count, i, cover(edges, VGX_TINY_SIZE) & tiny,
                             VGX_TINY_SIZE);
        } else if (vi_bits((VgxInts)tiny)) {
            count = add_mixed(&s, count, i, cover(edges, VGX_TINY_SIZE) & tiny,
                              vi_bits(large), VGX_TINY_SIZE);
        } else {
            count = add_mixed(&s, count, i, tiny, vi_bits(large), 0);
        }
        if (count >= ENOUGH_HITS || s.others >= ENOUGH_OTHERS) {
            set_up(&s, count);
            count = 0;
        }
    }
    set_up(&s, count);
}
