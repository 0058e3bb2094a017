/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: sorts triangles by size, eight at a time, and finds the pixels that
 * the tiny ones cover.
 */
#include "engine/raster/tiny.h"

/* Short runs touch few bands, and long ones cost less for each fragment. */
#define RUN_HITS 128

typedef VgxHit HitRow __attribute__((vector_size(VGX_TINY_SIZE * 4)));

typedef struct Sorter {
    const VgxRaster *raster;
    VgxBin *bin;
    const VgxWindowVertices *v;
    const VgxTriangles *list;
    VgxHit hits[RUN_HITS + VGX_LANES * VGX_TINY_PIXELS + VGX_LANES];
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

/* The pixel centres in each bounding box, along one axis. */
VGX_INLINE VgxUints extent(const VgxInts at[3])
{
    /* Corners lie above -VGX_ONE unless they are so far apart as to wrap. */
    VgxUints bits = { 0 }, most;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        bits |= (VgxUints)at[i] + (VGX_ONE - 1);
    }
    most = (VgxUints)vi_max(vi_max(at[0], at[1]), at[2]) + (VGX_ONE - 1);
    return (most | (bits & 0x80000000)) >> VGX_SUBPIXEL_BITS;
}

/* Edge functions at the first pixel: not negative inside, ties settled. */
typedef struct Edges {
    VgxUints value[3], across[3], up[3];
} Edges;

VGX_INLINE Edges find_edges(const VgxCorners *c, bool high_edge)
{
    VgxUints area = { 0 }, flip;
    Edges e;

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        VgxUints x0 = (VgxUints)c->x[i], x1 = (VgxUints)c->x[(i + 1) % 3];
        VgxUints y0 = (VgxUints)c->y[i], y1 = (VgxUints)c->y[(i + 1) % 3];

        e.value[i] = x0 * y1 - x1 * y0;
        e.across[i] = (y0 - y1) * VGX_ONE;
        e.up[i] = (x1 - x0) * VGX_ONE;
        area += e.value[i];
    }
    flip = (VgxUints)((VgxInts)area >> 31);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        VgxInts keeps_ties;

        e.across[i] = (e.across[i] ^ flip) - flip;
        e.up[i] = (e.up[i] ^ flip) - flip;
        /* A left edge, or a level one at the bottom or else the top. */
        keeps_ties = (VgxInts)e.across[i] >
                     (high_edge ? (VgxInts)e.up[i] < 0 : (VgxInts)e.up[i] > 0);
        e.value[i] = (e.value[i] ^ flip) - flip + (VgxUints)~keeps_ties;
    }
    return e;
}

/* A bit for each covered pixel, of the first @size in each direction. */
VGX_INLINE VgxUints cover(Edges e, int size)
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

static void shade_all(Sorter *s, unsigned count)
{
    if (count) {
        vi_store(s->hits + count, vi_splat(s->hits[0]));
        VGX_KERNEL(vgx_shade_hits)(s->raster, s->bin, s->v, s->list, s->hits,
                                   count);
    }
}

/* Shades the full groups of eight, and returns how many hits are left. */
static unsigned shade_most(Sorter *s, unsigned count)
{
    unsigned left = count % VGX_LANES;

    VGX_KERNEL(vgx_shade_hits)(s->raster, s->bin, s->v, s->list, s->hits,
                               count - left);
    memcpy(s->hits, s->hits + count - left, VGX_LANES * sizeof(VgxHit));
    return left;
}

/* Keeps the order of triangles, some of which are @large. */
static unsigned add_mixed(Sorter *s, unsigned count, unsigned first,
                          VgxUints covered, unsigned large)
{
    for (unsigned lanes = large | vi_bits(covered != 0); lanes;
         lanes &= lanes - 1) {
        unsigned lane = vgx_first_lane(lanes), i = first + lane;
        const unsigned vertex[3] = {
            s->list->corner[0][i], s->list->corner[1][i], s->list->corner[2][i],
        };

        if (large >> lane & 1) {
            shade_all(s, count);
            count = 0;
            vgx_setup_triangle(s->raster, s->bin, s->v, vertex);
        } else {
            count = add_hits(s->hits, count, i, covered[lane], VGX_TINY_SIZE);
        }
    }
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
    for (unsigned i = 0; i < list->count; i += VGX_LANES) {
        const uint16_t *const corner[3] = {
            list->corner[0] + i, list->corner[1] + i, list->corner[2] + i,
        };
        VgxCorners c = vgx_corners(v, corner);
        VgxInts valid = vi_lanes() < (int32_t)(list->count - i);
        VgxInts size = vi_max((VgxInts)extent(c.x), (VgxInts)extent(c.y)) &
                       valid;
        VgxInts large = size > VGX_TINY_SIZE;
        VgxUints tiny = (VgxUints)(valid & ~large);
        Edges edges = find_edges(&c, false);

        if (!vi_bits(size > 2)) {
            count = add_tiny(&s, count, i, cover(edges, 2) & tiny, 2);
        } else if (!vi_bits(large)) {
            count = add_tiny(&s, count, i, cover(edges, VGX_TINY_SIZE) & tiny,
                             VGX_TINY_SIZE);
        } else {
            count = add_mixed(&s, count, i, cover(edges, VGX_TINY_SIZE) & tiny,
                              vi_bits(large));
        }
        if (count >= RUN_HITS) {
            count = shade_most(&s, count);
        }
    }
    shade_all(&s, count);
}

/* With programs, tiny triangles stay records, but need no edges. */
void VGX_KERNEL(vgx_sift_triangles)(const VgxRaster *raster, VgxBin *bin,
                                    const VgxWindowVertices *v,
                                    const VgxTriangles *list)
{
    bool high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
    const VgxBox clip = raster->polygon_clip;

    for (unsigned i = 0; i < list->count; i += VGX_LANES) {
        const uint16_t *const corner[3] = {
            list->corner[0] + i, list->corner[1] + i, list->corner[2] + i,
        };
        VgxCorners c = vgx_corners(v, corner);
        VgxInts valid = vi_lanes() < (int32_t)(list->count - i);
        VgxInts tiny = ((VgxInts)extent(c.x) <= VGX_TINY_SIZE) &
                       ((VgxInts)extent(c.y) <= VGX_TINY_SIZE - high_edge) &
                       (c.column >= clip.x0) & (c.row >= clip.y0) &
                       (c.column <= clip.x1 - VGX_TINY_SIZE) &
                       (c.row <= clip.y1 - VGX_TINY_SIZE);
        VgxUints covered = { 0 };

        if (vi_bits(tiny)) {
            covered = cover(find_edges(&c, high_edge), VGX_TINY_SIZE);
        }
        for (unsigned lanes = vi_bits(valid & (~tiny | (covered != 0))); lanes;
             lanes &= lanes - 1) {
            unsigned n = vgx_first_lane(lanes);
            const unsigned vertex[3] = {
                corner[0][n], corner[1][n], corner[2][n],
            };

            if (tiny[n]) {
                vgx_setup_tiny(raster, bin, v, vertex, c.column[n], c.row[n],
                               covered[n]);
            } else {
                vgx_setup_triangle(raster, bin, v, vertex);
            }
        }
    }
}
