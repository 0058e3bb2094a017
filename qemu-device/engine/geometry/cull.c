/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: rejecting filled triangles eight at a time, before their vertices
 * are lit. In a dense mesh most face away or fall between pixel centres.
 */
#include "batch.h"

#define HALF_PIXEL (1 << (VGX_SUBPIXEL_BITS - 1))

/* A triangle with smaller sides has an area that fits in 32 bits. */
#define SMALL 0x7fff

/* While survivors are listed, their route rides above their number. */
#define ROUTE_SHIFT 13

_Static_assert(VGX_BATCH_SLOTS <= 1 << ROUTE_SHIFT, "numbers must fit");

typedef uint16_t Slots __attribute__((vector_size(16)));

static void number(uint16_t *order, const uint32_t *index, uint32_t offset,
                   unsigned count)
{
    for (size_t i = 0; i < count; i += VGX_LANES) {
        VgxUints wide = index ? (VgxUints)vi_load(index + i) :
                        (VgxUints)vi_lanes() + (uint32_t)i;
        Slots slots = __builtin_convertvector(wide + offset, Slots);

        memcpy(order + i, &slots, sizeof(slots));
    }
}

/* One corner's value for eight triangles. */
VGX_INLINE VgxInts gather(const int32_t *column, const uint16_t *slot)
{
    return (VgxInts) {
        column[slot[0]], column[slot[3]], column[slot[6]], column[slot[9]],
        column[slot[12]], column[slot[15]], column[slot[18]], column[slot[21]],
    };
}

/* Only the sign is right for large triangles. */
VGX_INLINE VgxInts signed_area(const VgxInts x[3], const VgxInts y[3],
                               VgxInts extent)
{
    VgxInts ax = x[1] - x[0], ay = y[1] - y[0];
    VgxInts bx = x[2] - x[0], by = y[2] - y[0];
    VgxInts area = (VgxInts)((VgxUints)ax * (VgxUints)by -
                             (VgxUints)bx * (VgxUints)ay);

    if (__builtin_expect(vi_bits(extent > SMALL), 0)) {
        for (int i = 0; i < VGX_LANES; i++) {
            int64_t exact = (int64_t)ax[i] * by[i] - (int64_t)bx[i] * ay[i];

            area[i] = (exact > 0) - (exact < 0);
        }
    }
    return area;
}

VGX_INLINE VgxInts spans_centre(VgxInts low, VgxInts high)
{
    return ((high - HALF_PIXEL) >> VGX_SUBPIXEL_BITS) >
           ((low - HALF_PIXEL - 1) >> VGX_SUBPIXEL_BITS);
}

/* Returns a mask of the survivors, and their routes. */
VGX_INLINE VgxInts classify(const VgxPipeline *p, const VgxBatch *batch,
                            const uint16_t *slots, uint32_t codes,
                            VgxInts *route)
{
    uint32_t flags = p->state->raster.flags;
    VgxInts x[3], y[3], left, right, bottom, top, area, back, keep;

#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
        vi_gather_pairs(batch->at, slots + c, 3, &x[c], &y[c]);
    }
    left = vi_min(x[0], vi_min(x[1], x[2]));
    right = vi_max(x[0], vi_max(x[1], x[2]));
    bottom = vi_min(y[0], vi_min(y[1], y[2]));
    top = vi_max(y[0], vi_max(y[1], y[2]));
    area = signed_area(x, y, vi_max(right - left, top - bottom));
    back = flags & VGX_RASTER_FRONT_CW ? area > 0 : area < 0;

    keep = area != 0;
    if (flags & VGX_RASTER_CULL_FRONT) {
        keep &= back;
    }
    if (flags & VGX_RASTER_CULL_BACK) {
        keep &= ~back;
    }
    if (!p->between_centres) {
        keep &= spans_centre(left, right) & spans_centre(bottom, top);
    }
    *route = back & (p->two_sided ? VGX_ROUTE_BACK : VGX_ROUTE_FRONT);

    if (codes) {
        VgxInts a = gather(batch->code, slots);
        VgxInts b = gather(batch->code, slots + 1);
        VgxInts c = gather(batch->code, slots + 2);
        VgxInts clip = ((a | b | c) & ~VGX_CLIP_SIDES) != 0;

        keep = (keep | clip) & ((a & b & c & (int)VGX_CLIP_PLANES) == 0) &
               (((a | b | c) & (int)VGX_CLIP_INVALID) == 0);
        *route = vi_select(clip, vi_splat(VGX_ROUTE_CLIP), *route);
    }
    return keep;
}

static unsigned cull(const VgxPipeline *p, VgxBatch *batch,
                     const uint16_t *slots, unsigned count, uint32_t codes)
{
    size_t kept = 0;

    for (size_t first = 0; first < count; first += VGX_LANES) {
        VgxInts triangle = vi_lanes() + (int)first, route;
        unsigned keep = vi_bits(classify(p, batch, slots + 3 * first, codes,
                                         &route) & (triangle < (int)count));
        int32_t entry[VGX_LANES];

        if (!keep) {
            continue;
        }
        /* Which lanes survive is unpredictable, so nothing branches on it. */
        vi_store(entry, triangle | route << ROUTE_SHIFT);
#pragma GCC unroll 8
        for (int i = 0; i < VGX_LANES; i++) {
            batch->survivor[kept] = entry[i];
            kept += keep >> i & 1;
        }
    }

    for (size_t i = 0; i < kept; i++) {
        size_t triangle = batch->survivor[i] % (1 << ROUTE_SHIFT);

        batch->route[i] = batch->survivor[i] >> ROUTE_SHIFT;
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++) {
            uint16_t slot = slots[3 * triangle + c];

            batch->corner[c][i] = slot;
            batch->wanted[slot / VGX_LANES] = true;
        }
    }
    for (int c = 0; kept && c < 3; c++) {
        for (size_t i = kept; i < kept + VGX_LANES; i++) {
            batch->corner[c][i] = batch->corner[c][0];
        }
    }
    return kept;
}

const VgxCullKernels
    VGX_KERNEL(vgx_cull_kernels) = {
    .number = number,
    .cull = cull,
};
