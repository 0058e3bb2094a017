/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Small primitives leave many lanes of their blocks dead, so the live ones are
 * moved together before they are shaded. A primitive's values are then found in
 * runs of eight lanes that may start anywhere. Each run overwrites what the one
 * before has left beyond its own primitive.
 */
#ifndef VGX_RASTER_PACKING_H
#define VGX_RASTER_PACKING_H

#include "engine/raster/queue.h"

/* A set of a block's lanes, whose members are in the order of block_quads(). */
typedef struct VgxLaneSet {
    uint8_t member[VGX_LANES];
    uint8_t rank[VGX_LANES];    /* of each lane among them */
} VgxLaneSet;

extern VgxLaneSet vgx_lane_sets[1 << VGX_LANES];
extern uint8_t vgx_lane_counts[1 << VGX_LANES];

struct VgxPacking {
    /* By entry: the lanes that are shaded, and where the first of them goes. */
    uint8_t set[VGX_QUEUE_SIZE + VGX_LANES];
    uint16_t lane[VGX_QUEUE_SIZE];

    unsigned lanes, runs;       /* the runs cover whole vectors */
    uint16_t start[VGX_QUEUE_SIZE + 1];
    const VgxPrimitive *primitive[VGX_QUEUE_SIZE + 1];
    float at[2][(VGX_QUEUE_SIZE + 2) * VGX_LANES];  /* as vgx_locate() */
};

VGX_INLINE VgxFloats vgx_pick(VgxFloats v, const uint8_t lanes[VGX_LANES])
{
#ifdef VGX_BUILD_AVX2
    return _mm256_permutevar8x32_ps(
        v, _mm256_cvtepu8_epi32(_mm_loadu_si64(lanes)));
#else
    VgxFloats picked = v;

    for (int i = 0; i < VGX_LANES; i++) {
        picked[i] = v[lanes[i]];
    }
    return picked;
#endif
}

/* A value of entry @i, as it is to be stored from its first lane on. */
VGX_INLINE VgxFloats vgx_packed(const VgxPacking *packing, size_t i,
                                VgxFloats value)
{
    return vgx_pick(value, vgx_lane_sets[packing->set[i]].member);
}

/* The reverse. */
VGX_INLINE VgxFloats vgx_unpacked(const VgxPacking *packing, size_t i,
                                  VgxFloats value)
{
    return vgx_pick(value, vgx_lane_sets[packing->set[i]].rank);
}

/* As vgx_locate(), for run @i. Returns its first lane. */
VGX_INLINE size_t vgx_locate_run(const VgxPacking *packing, size_t i,
                                 VgxFloats at[2])
{
    size_t lane = packing->start[i];

    at[0] = vf_load(packing->at[0] + lane);
    at[1] = vf_load(packing->at[1] + lane);
    return lane;
}

/*
 * Fills in the sets, with each 2x2 pixels whole if @quads. Returns whether
 * packing pays.
 */
VGX_INLINE bool vgx_find_sets(const VgxQueue *q, bool quads,
                              VgxPacking *restrict packing)
{
    size_t count = q->count, lanes = 0;

#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++) {
        unsigned set = vi_bits(q->live[i]);

        if (quads) {
            set |= set >> 4;
            set = ((set | set >> 1) & 0x05) * 0x33;
        }
        packing->set[i] = set;
        lanes += vgx_lane_counts[set];
    }
    return 4 * lanes <= 3 * count * VGX_LANES;
}

/*
 * Packs entries from @first on, as many as fit @vectors, and returns their end.
 * None of them is dead.
 */
VGX_INLINE unsigned vgx_pack_lanes(const VgxQueue *q, unsigned first,
                                   unsigned vectors,
                                   VgxPacking *restrict packing)
{
    const size_t last = (vectors - 1) * VGX_LANES, count = q->count;
    size_t i = first, lanes = 0, runs = 0, covered = 0;
    const VgxPrimitive *previous = NULL;

    for (; i < count && lanes <= last; i++) {
        const VgxPrimitive *p = q->primitive[i];
        size_t end = lanes + vgx_lane_counts[packing->set[i]], more;
        VgxFloats at[2];

        vgx_locate(q, i, p, at);
        vf_store(packing->at[0] + lanes, vgx_packed(packing, i, at[0]));
        vf_store(packing->at[1] + lanes, vgx_packed(packing, i, at[1]));
        packing->lane[i] = lanes;

        /* Whether it needs another run is hard to predict. */
        covered -= (covered - lanes) & -(size_t)(p != previous);
        more = covered < end;
        packing->start[runs] = MIN(covered, last);
        packing->primitive[runs] = p;
        runs += more;
        covered += more * VGX_LANES;
        previous = p;
        lanes = end;
    }
    for (int axis = 0; axis < 2; axis++) {
        vf_store(packing->at[axis] + lanes, vf_splat(0));
        vf_store(packing->at[axis] + lanes + VGX_LANES, vf_splat(0));
    }
    packing->start[runs] = MIN(covered, last);
    packing->primitive[runs] = previous;
    packing->runs = runs + (covered < ((lanes + VGX_LANES - 1) & -VGX_LANES));
    packing->lanes = lanes;
    return i;
}

#endif
