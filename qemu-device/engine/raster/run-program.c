/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: takes queued blocks through the fragment program and what follows. */
#include "engine/raster/interpolate.h"

/* Each 2x2 pixels with a fragment run whole, so that they have derivatives. */
VGX_INLINE uint64_t whole_quads(uint64_t lanes)
{
    uint64_t any = lanes | lanes >> 4;

    return ((any | any >> 1) & 0x0505050505050505ULL) * 0x33;
}

VGX_INLINE void find_system_values(const VgxQueue *q, unsigned entry,
                                   const VgxFloats at[2], VgxGroup *group,
                                   unsigned i)
{
    const VgxPrimitive *p = q->primitive[entry];

    group->system[VGX_SYSTEM_X][i] =
        vf_from_ints(block_columns() + q->x[entry]) + 0.5f;
    group->system[VGX_SYSTEM_Y][i] =
        vf_from_ints(block_rows() + q->y[entry]) + 0.5f;
    group->system[VGX_SYSTEM_Z][i] =
        vf_clamp(vgx_evaluate(vgx_linears(&p->z), at), 0, 1);
    group->system[VGX_SYSTEM_INVERSE_W][i] =
        vgx_evaluate(vgx_linears(&p->inverse_w), at);
    group->system[VGX_SYSTEM_FRONT][i] = (VgxFloats)vi_splat(p->back - 1);
}

VGX_INLINE void weigh(const VgxPrimitive *p, const VgxFloats at[2], bool linear,
                      VgxFloats weight[2][VGX_GROUP_VECTORS], unsigned i)
{
    VgxFloats w = vf_splat(1);

    if (p->perspective && !linear) {
        w /= vgx_evaluate(vgx_linears(&p->inverse_w), at);
    }
#pragma GCC unroll 2
    for (int n = 0; n < 2; n++) {
        VgxFloats change = vgx_change(vgx_linears(&p->weight[n]), at);

        weight[n][i] = linear ? change / p->unscale[n] : change * w;
    }
}

static void weigh_otherwise(const VgxRaster *raster, const VgxQueue *q,
                            unsigned entry, VgxFloats at[2], VgxGroup *group,
                            unsigned i)
{
    for (unsigned kind = 1; kind < VGX_WEIGHTINGS; kind++) {
        if (kind == VGX_WEIGH_CENTROID && raster->at_samples) {
            VGX_KERNEL(vgx_move_to_centroid)(q, entry, at);
        }
        if (raster->stage->program->weights >> kind & 1) {
            weigh(q->primitive[entry], at, kind & VGX_WEIGH_LINEAR,
                  group->weight[kind], i);
        }
    }
}

/* What few programs need. */
static void fill_extras(const VgxRaster *raster, const VgxQueue *q,
                        unsigned first, VgxGroup *group)
{
    const VgxProgram *program = raster->stage->program;

    for (unsigned i = 0; i < group->vectors; i++) {
        VgxFloats corner[2], at[2];

        vgx_locate_corner(q->primitive[first + i], corner);
        vgx_locate(q, first + i, corner, at);
        if (program->system_values) {
            find_system_values(q, first + i, at, group, i);
        }
        if (program->weights > 1) {
            weigh_otherwise(raster, q, first + i, at, group, i);
        }
    }
}

VGX_INLINE void fill_group_as(const VgxQueue *q, unsigned first,
                              VgxGroup *restrict group, bool one_primitive)
{
    const VgxPrimitive *p = q->primitive[first];
    VgxFloats corner[2], at[2];
    uint64_t alive = 0;

    vgx_locate_corner(p, corner);
    for (unsigned i = 0, count = group->vectors; i < count; i++) {
        if (!one_primitive) {
            p = q->primitive[first + i];
            vgx_locate_corner(p, corner);
        }
        vgx_locate(q, first + i, corner, at);
        weigh(p, at, false, group->weight[0], i);
        group->varyings[i] = p->varying;
        alive |= (uint64_t)vi_bits(q->live[first + i]) << VGX_LANES * i;
    }
    group->one_primitive = one_primitive;
    group->alive = alive;
    group->lanes = whole_quads(alive);
}

/* The blocks of small primitives lie where the host's CPU cannot guess. */
VGX_INLINE void prefetch_colors(const VgxRaster *raster, const VgxQueue *q,
                                unsigned first, unsigned end)
{
    for (unsigned i = first; raster->targets.colors && i < end; i++) {
        VgxBlock block = vgx_entry_in(q, i, &raster->targets.color[0].plane);

        __builtin_prefetch(block.lower, 1);
        __builtin_prefetch(block.upper, 1);
    }
}

static void fill_group(const VgxRaster *raster, const VgxQueue *q,
                       unsigned first, VgxGroup *group)
{
    const VgxProgram *program = raster->stage->program;

    /* A primitive's blocks lie together in the queue. */
    if (q->primitive[first] == q->primitive[first + group->vectors - 1]) {
        fill_group_as(q, first, group, true);
    } else {
        fill_group_as(q, first, group, false);
        prefetch_colors(raster, q, first, first + group->vectors);
    }
    if (program->system_values || program->weights > 1) {
        fill_extras(raster, q, first, group);
    }
}

VGX_INLINE VgxColors take_color(const VgxOperand from[4], const VgxQueue *q,
                                unsigned first, unsigned i, bool smooth)
{
    VgxColors color;

#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        color.at[c] = vgx_operand_at(from[c], i - first);
    }
    if (smooth) {
        color.at[3] *= q->coverage[i];
    }
    return color;
}

static void write_target(const VgxRaster *raster, const VgxColorTarget *target,
                         VgxQueue *q, unsigned first, unsigned end,
                         const VgxFloats *file)
{
    const VgxPlace *output = raster->stage->program->output;
    const VgxPlace *place = &output[target->output];
    bool has_fractions = !vgx_is_integer(&target->format);
    bool smooth = q->smooth && has_fractions;
    const VgxFloats one = vf_splat(1);
    VgxOperand from[4];

    /* As bytes, they go in the target's order. */
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        from[c] = vgx_operand(file, place[target->in_bytes && c < 3 ?
                                          target->format.source[c] : c]);
    }
    if (raster->alpha_to_one && has_fractions) {
        from[3] = (VgxOperand){ &one, 0 };
    }
    if (target->in_bytes) {
        for (unsigned i = first; i < end; i++) {
            VgxColors color = take_color(from, q, first, i, smooth);

            q->color[i] = px_pack(color.at);
        }
        VGX_KERNEL(vgx_write_bytes)(target, q, first, end);
        return;
    }
    for (unsigned i = first; i < end; i++) {
        VgxColors color = take_color(from, q, first, i, smooth), second;

        for (int c = 0; c < 4 && target->two_sources; c++) {
            second.at[c] = c == 3 && raster->alpha_to_one ? one :
                vgx_operand_at(vgx_operand(file,
                                           output[VGX_OUTPUT_COLOR + 4 + c]),
                               i - first);
        }
        VGX_KERNEL(vgx_write_floats)(raster, target, q, i, &color,
                                     target->two_sources ? &second : &color);
    }
}

/* Takes what the program has to say about the tests. */
static void take_verdicts(const VgxRaster *raster, VgxQueue *q, unsigned first,
                          const VgxGroup *group, const VgxFloats *file)
{
    const VgxProgram *program = raster->stage->program;
    VgxOperand depth = vgx_operand(file, program->output[VGX_OUTPUT_DEPTH]);
    VgxOperand alpha = vgx_operand(file, program->output[VGX_OUTPUT_COLOR + 3]);

    for (unsigned i = 0; i < group->vectors; i++) {
        q->live[first + i] = vi_from_bits(group->alive >> VGX_LANES * i & 0xff);
        if (program->writes_depth) {
            q->z[first + i] = vgx_depth_value(raster, vgx_operand_at(depth, i));
        }
        if (raster->alpha_to_coverage) {
            VgxFloats share = vf_clamp(vgx_operand_at(alpha, i), 0, 1);

            q->samples[first + i] &=
                (vi_splat(1) << vi_round(share * VGX_SAMPLES)) - 1;
        }
    }
}

static bool run_group(const VgxRaster *raster, VgxQueue *q, unsigned first,
                      unsigned end)
{
    const VgxFloats *file;
    VgxGroup group;

    group.vectors = end - first;
    fill_group(raster, q, first, &group);
    file = VGX_KERNEL(vgx_run_group)(raster->stage, q->thread, &group);
    if (!file) {
        return false;
    }
    if (raster->ops.tests_late) {
        take_verdicts(raster, q, first, &group, file);
    }
    if (!q->tested && raster->multisampled) {
        VGX_KERNEL(vgx_test_samples)(raster, q, first, end);
    } else if (!q->tested) {
        VGX_KERNEL(vgx_test)(raster, q, first, end);
    }
    for (int s = 0; s < (raster->multisampled ? VGX_SAMPLES : 1); s++) {
        if (raster->multisampled) {
            VGX_KERNEL(vgx_select_sample)(q, first, end, s);
        }
        for (unsigned i = 0; i < raster->targets.colors; i++) {
            write_target(raster, &raster->targets.color[i], q, first, end,
                         file);
        }
    }
    return true;
}

static void count_samples(const VgxRaster *raster, const VgxQueue *q)
{
    uint64_t count = 0;

    for (unsigned i = 0; i < q->count; i++) {
        for (int s = 0; s < VGX_SAMPLES && raster->multisampled; s++) {
            count += __builtin_popcount(vi_bits((q->samples[i] & 1 << s) != 0));
        }
        if (!raster->multisampled) {
            count += __builtin_popcount(vi_bits(q->live[i]));
        }
    }
    __atomic_fetch_add(&raster->tally->samples, count, __ATOMIC_RELAXED);
}

void VGX_KERNEL(vgx_run_fragments)(const VgxRaster *raster, VgxQueue *q)
{
    /* With nothing left for the program to decide, it need not run. */
    bool runs = raster->targets.colors || !q->tested;

    if (q->tested && raster->multisampled) {
        VGX_KERNEL(vgx_test_samples)(raster, q, 0, q->count);
    } else if (q->tested) {
        VGX_KERNEL(vgx_test)(raster, q, 0, q->count);
    }
    vgx_drop_dead_blocks(q, 0, true, raster->multisampled);
    for (unsigned i = 0; runs && i < q->count; i += VGX_GROUP_VECTORS) {
        runs = run_group(raster, q, i, MIN(i + VGX_GROUP_VECTORS, q->count));
    }
    if (raster->targets.counts) {
        count_samples(raster, q);
    }
    q->count = 0;
}
