/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: takes queued blocks through the fragment program and what follows. */
#include "engine/raster/group.h"
#include "engine/raster/interpolate.h"

/* What an output of the program holds for entry @i. */
VGX_INLINE VgxFloats take(const VgxFragmentGroup *g, size_t i, VgxOperand from)
{
    return vgx_to_entry(g, i, vf_load((const float *)from.at +
                                      vgx_lane_of(g, i) * from.step));
}

VGX_INLINE VgxColors take_color(const VgxOperand from[4], const VgxQueue *q,
                                const VgxFragmentGroup *g, size_t i,
                                bool smooth)
{
    VgxColors color;

#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        color.at[c] = take(g, i, from[c]);
    }
    if (smooth) {
        color.at[3] *= q->coverage[i];
    }
    return color;
}

/* Stores so many vectors, in the group's order or else by block. */
VGX_INLINE void to_bytes(const VgxOperand given[4], size_t vectors,
                         VgxUints *restrict to, bool by_block)
{
    VgxOperand from[4] = { given[0], given[1], given[2], given[3] };

#pragma GCC unroll 8
    for (size_t i = 0; i < vectors; i++) {
        VgxUints bytes = px_pack((VgxFloats[]){
            vgx_operand_at(from[0], i), vgx_operand_at(from[1], i),
            vgx_operand_at(from[2], i), vgx_operand_at(from[3], i),
        });

        to[i] = by_block ? (VgxUints)block_quads((VgxFloats)bytes) : bytes;
    }
}

/* Makes bytes of the colours first, so that there is less to move. */
VGX_INLINE void take_bytes(const VgxOperand from[4], VgxQueue *restrict q,
                           const VgxFragmentGroup *g)
{
    VgxUints bytes[VGX_GROUP_VECTORS + 1];
    size_t vectors = g->group.vectors;

    if (!g->packed) {
        to_bytes(from, vectors, q->color + g->first, true);
        return;
    }
    to_bytes(from, vectors, bytes, false);
    bytes[vectors] = vu_splat(0);
    for (size_t i = g->first, end = g->end; i < end; i++) {
        q->color[i] = (VgxUints)vgx_unpacked(
            &g->packing, i, vf_load((uint32_t *)bytes + g->packing.lane[i]));
    }
}

static void write_target(const VgxRaster *raster, const VgxColorTarget *target,
                         VgxQueue *q, const VgxFragmentGroup *g,
                         const VgxFloats *file, const VgxBlock *blocks)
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
        if (!smooth) {
            take_bytes(from, q, g);
        }
        for (unsigned i = g->first; smooth && i < g->end; i++) {
            q->color[i] = px_pack(take_color(from, q, g, i, true).at);
        }
        VGX_KERNEL(vgx_write_bytes)(target, q, g->first, g->end, blocks);
        return;
    }
    for (unsigned i = g->first; i < g->end; i++) {
        VgxColors color = take_color(from, q, g, i, smooth), second;

        for (int c = 0; c < 4 && target->two_sources; c++) {
            second.at[c] = c == 3 && raster->alpha_to_one ? one :
                take(g, i, vgx_operand(file, output[VGX_OUTPUT_COLOR + 4 + c]));
        }
        VGX_KERNEL(vgx_write_floats)(raster, target, blocks[i], q->live[i],
                                     &color,
                                     target->two_sources ? &second : &color);
    }
}

/* Takes what the program has to say about the tests. */
static void take_verdicts(const VgxRaster *raster, VgxQueue *q,
                          const VgxFragmentGroup *g, const VgxFloats *file)
{
    const VgxProgram *program = raster->stage->program;
    VgxOperand depth = vgx_operand(file, program->output[VGX_OUTPUT_DEPTH]);
    VgxOperand alpha = vgx_operand(file, program->output[VGX_OUTPUT_COLOR + 3]);

    for (unsigned i = g->first; i < g->end; i++) {
        VgxInts alive = vi_from_bits(g->group.alive >> vgx_lane_of(g, i) &
                                     0xff);

        q->live[i] &= (VgxInts)vgx_to_entry(g, i, (VgxFloats)alive);
        if (program->writes_depth) {
            q->z[i] = vgx_depth_value(raster, take(g, i, depth));
        }
        if (raster->alpha_to_coverage) {
            VgxFloats share = vf_clamp(take(g, i, alpha), 0, 1);

            q->samples[i] &= (vi_splat(1) << vi_round(share * VGX_SAMPLES)) - 1;
        }
    }
}

static void test(const VgxRaster *raster, VgxQueue *q, unsigned first,
                 unsigned end)
{
    if (raster->multisampled) {
        VGX_KERNEL(vgx_test_samples)(raster, q, first, end);
    } else {
        VGX_KERNEL(vgx_test)(raster, q, first, end);
    }
}

static bool run_group(const VgxRaster *raster, VgxQueue *q, VgxFragmentGroup *g)
{
    const VgxTargets *targets = &raster->targets;
    /* The pixels of the first target can arrive while the program runs. */
    bool early = targets->colors && !raster->multisampled;
    VgxBlock blocks[VGX_QUEUE_SIZE];
    const VgxFloats *file;

    VGX_KERNEL(vgx_fill_group)(raster, q, g);
    if (early) {
        VGX_KERNEL(vgx_find_blocks)(&targets->color[0].plane, q, g->first,
                                    g->end, blocks);
    }
    file = VGX_KERNEL(vgx_run_group)(raster->stage, q->thread, &g->group);
    if (!file) {
        return false;
    }
    if (raster->ops.tests_late) {
        take_verdicts(raster, q, g, file);
    }
    if (!q->tested) {
        test(raster, q, g->first, g->end);
    }
    for (int s = 0; s < (raster->multisampled ? VGX_SAMPLES : 1); s++) {
        if (raster->multisampled) {
            VGX_KERNEL(vgx_select_sample)(q, g->first, g->end, s);
        }
        for (unsigned i = 0; i < targets->colors; i++) {
            if (i || !early) {
                VGX_KERNEL(vgx_find_blocks)(&targets->color[i].plane, q,
                                            g->first, g->end, blocks);
            }
            write_target(raster, &targets->color[i], q, g, file, blocks);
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
    const VgxTargets *targets = &raster->targets;
    /* With nothing left for the program to decide, it need not run. */
    bool runs = targets->colors || !q->tested;
    VgxFragmentGroup g;

    if (raster->ops.depth_test && !raster->multisampled) {
        vgx_find_depths(raster, q, true);
    }
    if (q->tested) {
        test(raster, q, 0, q->count);
    }
    vgx_drop_dead_blocks(q, true, raster->multisampled);
    g.packed = vgx_find_sets(q, raster->stage->quads, &g.packing);
    for (g.first = 0; runs && g.first < q->count; g.first = g.end) {
        runs = run_group(raster, q, &g);
    }
    if (targets->counts) {
        count_samples(raster, q);
    }
    q->count = 0;
}
