/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: gives a group of a fragment program its lanes and its inputs. */
#include "engine/raster/group.h"
#include "engine/raster/interpolate.h"

static const uint16_t vector_starts[VGX_GROUP_VECTORS] = {
    0, 8, 16, 24, 32, 40, 48, 56,
};

VGX_INLINE void put(VgxFloats *values, size_t lane, VgxFloats value)
{
    vf_store((float *)values + lane, value);
}

VGX_INLINE void find_system_values(const VgxPrimitive *p, const VgxFloats at[2],
                                   VgxGroup *group, size_t lane)
{
    put(group->system[VGX_SYSTEM_X], lane, at[0] + p->origin[0]);
    put(group->system[VGX_SYSTEM_Y], lane, at[1] + p->origin[1]);
    put(group->system[VGX_SYSTEM_Z], lane,
        vf_clamp(vgx_evaluate(vgx_linears(&p->z), at), 0, 1));
    put(group->system[VGX_SYSTEM_INVERSE_W], lane,
        vgx_evaluate(vgx_linears(&p->inverse_w), at));
    put(group->system[VGX_SYSTEM_FRONT], lane,
        (VgxFloats)vi_splat(p->back - 1));
}

VGX_INLINE void weigh(const VgxPrimitive *p, const VgxFloats at[2], bool linear,
                      VgxFloats weight[2][VGX_GROUP_VECTORS], size_t lane)
{
    VgxFloats w = vf_splat(1);

    if (p->perspective && !linear) {
        w /= vgx_evaluate(vgx_linears(&p->inverse_w), at);
    }
#pragma GCC unroll 2
    for (int n = 0; n < 2; n++) {
        VgxFloats change = vgx_change(vgx_weight(p, n), at);

        put(weight[n], lane, linear ? change / p->unscale[n] : change * w);
    }
}

/* What few programs need. It goes by entries, which know their samples. */
static void fill_extras(const VgxRaster *raster, const VgxQueue *q,
                        VgxFragmentGroup *g)
{
    const VgxProgram *program = raster->stage->program;
    VgxGroup *group = &g->group;

    /* No entry may reach the last lanes, and a program can see them. */
    for (size_t i = 0; i < VGX_SYSTEM_VALUES; i++) {
        group->system[i][group->vectors - 1] = vf_splat(0);
    }
    for (unsigned kind = 1; kind < VGX_WEIGHTINGS && program->weights > 1;
         kind++) {
        memset(group->weight[kind], 0, sizeof(group->weight[kind]));
    }
    for (unsigned i = g->first; i < g->end; i++) {
        const VgxPrimitive *p = q->primitive[i];
        size_t lane = vgx_lane_of(g, i);
        VgxFloats block[2], at[2];

        vgx_locate(q, i, p, block);
        at[0] = vgx_to_group(g, i, block[0]);
        at[1] = vgx_to_group(g, i, block[1]);
        if (program->system_values) {
            find_system_values(p, at, group, lane);
        }
        for (unsigned kind = 1; program->weights >> kind; kind++) {
            if (kind == VGX_WEIGH_CENTROID && raster->at_samples) {
                VGX_KERNEL(vgx_move_to_centroid)(q, i, block);
                at[0] = vgx_to_group(g, i, block[0]);
                at[1] = vgx_to_group(g, i, block[1]);
            }
            if (program->weights >> kind & 1) {
                weigh(p, at, kind & VGX_WEIGH_LINEAR, group->weight[kind],
                      lane);
            }
        }
    }
}

VGX_INLINE void fill_blocks(const VgxQueue *q, VgxFragmentGroup *restrict g,
                            bool one_primitive)
{
    const VgxFloats columns = block_quads(vf_from_ints(block_columns()));
    const VgxFloats rows = block_quads(vf_from_ints(block_rows()));
    VgxGroup *group = &g->group;
    const VgxPrimitive only = *q->primitive[g->first];
    uint64_t lanes, change;

    for (size_t n = 0, i = g->first, end = g->end; i < end; n++, i++) {
        const VgxPrimitive *p = one_primitive ? &only : q->primitive[i];
        VgxFloats at[2];

        vgx_locate_pixels(q, i, p, columns, rows, at);
        weigh(p, at, false, group->weight[0], VGX_LANES * n);
        group->varyings[n] = q->primitive[i]->varying;
    }
    memcpy(&lanes, g->packing.set + g->first, sizeof(lanes));
    lanes &= ~0ULL >> (VGX_GROUP_LANES - VGX_LANES * (g->end - g->first));
    /* As block_quads(). */
    change = (lanes ^ lanes >> 2) & 0x0c0c0c0c0c0c0c0cULL;
    group->lanes = lanes ^ change ^ change << 2;
    group->vectors = group->runs = g->end - g->first;
    group->start = vector_starts;
}

VGX_INLINE void fill_runs(VgxFragmentGroup *restrict g)
{
    const VgxPacking *packing = &g->packing;
    VgxGroup *group = &g->group;

    for (size_t i = 0; i < packing->runs; i++) {
        VgxFloats at[2];
        size_t lane = vgx_locate_run(packing, i, at);

        weigh(packing->primitive[i], at, false, group->weight[0], lane);
        group->varyings[i] = packing->primitive[i]->varying;
    }
    group->lanes = ~0ULL >> (VGX_GROUP_LANES - MAX(packing->lanes, 1));
    group->vectors = (packing->lanes + VGX_LANES - 1) / VGX_LANES;
    group->runs = packing->runs;
    group->start = packing->start;
}

/* Without the pixels that run only for their neighbours' sake. */
static uint64_t find_alive(const VgxQueue *q, const VgxFragmentGroup *g)
{
    uint64_t alive = 0;

    for (size_t i = g->first; i < g->end; i++) {
        size_t lane = vgx_lane_of(g, i);
        VgxFloats live = vgx_to_group(g, i, (VgxFloats)q->live[i]);

        alive &= (1ULL << lane) - 1;
        alive |= (uint64_t)vi_bits((VgxInts)live) << lane;
    }
    return alive & g->group.lanes;
}

void VGX_KERNEL(vgx_fill_group)(const VgxRaster *raster, const VgxQueue *q,
                                VgxFragmentGroup *g)
{
    const VgxProgram *program = raster->stage->program;

    g->end = g->packed ?
             vgx_pack_lanes(q, g->first, VGX_GROUP_VECTORS, &g->packing) :
             MIN(g->first + VGX_GROUP_VECTORS, q->count);
    g->group.one_primitive = !g->packed &&
                             vgx_one_primitive(q, g->first, g->end);
    if (g->packed) {
        fill_runs(g);
    } else if (g->group.one_primitive) {
        fill_blocks(q, g, true);
    } else {
        fill_blocks(q, g, false);
    }
    g->group.alive = program->discards ? find_alive(q, g) : g->group.lanes;
    if (program->system_values || program->weights > 1) {
        fill_extras(raster, q, g);
    }
}
