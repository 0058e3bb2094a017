/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking one chunk through fetch, transform, culling, lighting and set-up. */
#include "chunk.h"
#include "emit.h"
#include "inputs.h"

_Static_assert((VGX_SMALL_CHUNK + 2) * VGX_MAX_CORNERS <= VGX_MAX_SETUPS,
               "a small chunk cannot be split");

/* Fetches @count elements from @start on. Returns the slots used, or zero. */
static unsigned fetch(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch,
                      uint32_t start, unsigned count, uint16_t *order)
{
    const VgxCullKernels *kernels = VGX_PICK(g->core, vgx_cull_kernels);
    const VgxIndexList *list = &batch->indices;
    const VgxDraw *draw = chunk->draw;
    const uint32_t *elements = NULL;
    uint32_t first = draw->base + start;

    if (draw->indexed) {
        uint64_t size = vgx_type_size(draw->type);

        if (!vgx_fetch_indices(g->core, draw->indices + start * size,
                               draw->type, draw->base, count,
                               &batch->indices)) {
            return 0;
        }
        chunk->counters.fetch_bytes += count * size;
    }
    if (!draw->indexed) {
        kernels->number(order, NULL, VGX_SLOT_ELEMENTS, count);
    } else if (list->greatest - list->least < count) {
        /* Fetching the whole range costs less than picking from it. */
        first = list->least;
        kernels->number(order, list->index, VGX_SLOT_ELEMENTS - first, count);
        count = list->greatest - list->least + 1;
    } else {
        elements = batch->distinct + VGX_SLOT_ELEMENTS;
        count = vgx_find_distinct(batch, count, order);
    }
    return vgx_load_inputs(g, batch, elements, first, count, VGX_SLOT_ELEMENTS,
                           &chunk->counters) ? count : 0;
}

/* Puts the vertices that the record carries in front. Returns their codes. */
static uint32_t restore(VgxGeometry *g, VgxBatch *batch, VgxRun *run,
                        unsigned lead)
{
    const struct vgx_assembly_state *assembly = &g->state->assembly;

    vgx_batch_restore(batch, VGX_SLOT_FIRST, &assembly->first);
    run->first = VGX_SLOT_FIRST;
    for (unsigned i = 0; i < lead; i++) {
        vgx_batch_restore(batch, VGX_SLOT_LAST + i,
                          &assembly->last[VGX_MAX_LEAD - 1 - i]);
        *--run->slots = VGX_SLOT_LAST + i;
        run->count++;
    }
    return VGX_PICK(g->core, vgx_transform_kernels)->project(
        &g->pipeline, batch, VGX_SLOT_FIRST, VGX_SLOT_LAST + lead);
}

static void emit(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch,
                 const VgxRun *run, unsigned end, uint32_t codes)
{
    const VgxPipeline *p = &g->pipeline;
    bool one_by_one = p->unfilled || !p->rendering;
    VgxPrimitives primitives = vgx_assemble(batch, run, one_by_one);
    VgxEmitter emitter = {
        .core = g->core,
        .pipeline = p,
        .raster = g->raster,
        .feedback = &g->state->feedback,
        .batch = batch,
        .bin = chunk->bin,
        .mode = run->mode,
        .stipple_counter = g->state->assembly.stipple_counter,
        .allowance = VGX_MAX_SETUPS,
    };
    unsigned survivors = 0;

    one_by_one |= primitives.corners < 3;
    memset(batch->wanted, one_by_one, end / VGX_LANES + 1);
    if (!one_by_one && primitives.count) {
        /* Past the run's own slots, which the next chunk's lead comes from. */
        size_t used = MAX(3 * primitives.count,
                          primitives.slots == run->slots ? run->count : 0);

        for (size_t i = 0; i < (size_t)3 * VGX_LANES; i++) {
            primitives.slots[used + i] = primitives.slots[0];
        }
        survivors = VGX_PICK(g->core, vgx_cull_kernels)->cull(
            p, batch, primitives.slots, primitives.count, codes);
    }
    if (!run->ends) {
        batch->wanted[run->first / VGX_LANES] = true;
        for (unsigned i = 0; i < MIN(run->count, VGX_MAX_LEAD); i++) {
            batch->wanted[run->slots[run->count - 1 - i] / VGX_LANES] = true;
        }
    }
    if (!p->stage) {
        VGX_PICK(g->core, vgx_shade_vertices)(p, batch, VGX_SLOT_ELEMENTS, end);
    }

    if (one_by_one) {
        vgx_emit_each(&emitter, &primitives);
    } else {
        vgx_emit_survivors(&emitter, survivors);
    }
    chunk->counters.primitives += primitives.count - primitives.extra;
    chunk->stipple_counter = emitter.stipple_counter;
    chunk->overflowed = emitter.allowance < 0;
}

static unsigned lead_after(const VgxGeometry *g, const VgxChunk *chunk)
{
    return vgx_lead(g->state->assembly.mode,
                    vgx_count_vertices(chunk->before, chunk->count));
}

/* The record has no room for a program's vertices, so this one runs again. */
static bool repeat_first(VgxGeometry *g, const VgxChunk *chunk, VgxBatch *batch)
{
    const VgxDraw *draw = chunk->draw;
    VgxCounters uncounted = { 0 };
    uint32_t first = 0;

    if (draw->indexed &&
        !vgx_read(g->core, draw->indices, &first, vgx_type_size(draw->type))) {
        return false;
    }
    return vgx_load_inputs(g, batch, NULL, first + draw->base, 1,
                           VGX_SLOT_FIRST, &uncounted) &&
           VGX_PICK(g->core, vgx_run_vertices)(&g->pipeline, batch,
                                               VGX_SLOT_FIRST,
                                               VGX_SLOT_FIRST + 1, UINT64_MAX);
}

static bool run_program(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch,
                        VgxRun *run, unsigned end)
{
    const VgxTransformKernels *kernels =
        VGX_PICK(g->core, vgx_transform_kernels);
    uint64_t most = chunk->count > VGX_SMALL_CHUNK ? VGX_CHUNK_COST :
                                                     UINT64_MAX;
    const VgxPipeline *p = &g->pipeline;
    uint32_t codes;

    chunk->overflowed = !VGX_PICK(g->core, vgx_run_vertices)(
        p, batch, VGX_SLOT_ELEMENTS, end, most);
    if (chunk->overflowed) {
        return !vgx_stopping(g->core);
    }
    codes = kernels->project(p, batch, VGX_SLOT_ELEMENTS, end);
    run->first = run->slots[0];
    if (chunk->before && vgx_needs_first(run->mode)) {
        if (!repeat_first(g, chunk, batch)) {
            return false;
        }
        run->first = VGX_SLOT_FIRST;
        codes |= kernels->project(p, batch, VGX_SLOT_FIRST, VGX_SLOT_FIRST + 1);
    }
    emit(g, chunk, batch, run, end, codes);
    return !vgx_stopping(g->core);
}

bool vgx_chunk_run(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch)
{
    enum vgx_primitive mode = g->state->assembly.mode;
    unsigned lead = vgx_lead(mode, chunk->before);
    unsigned refetched = chunk->refetch || g->pipeline.stage ? lead : 0;
    VgxRun run = {
        .mode = mode,
        .before = chunk->before,
        .slots = batch->order + VGX_MAX_LEAD,
        .count = refetched + chunk->count,
        .ends = chunk->ends,
        .first_provokes = g->pipeline.first_provokes,
    };
    unsigned used = run.count;
    uint32_t codes;

    chunk->counters = (VgxCounters) { 0 };
    if (chunk->draw) {
        used = fetch(g, chunk, batch, chunk->start - refetched, run.count,
                     run.slots);
        if (!used) {
            return false;
        }
        if (g->pipeline.stage) {
            return run_program(g, chunk, batch, &run, VGX_SLOT_ELEMENTS + used);
        }
    } else {
        VGX_PICK(g->core, vgx_cull_kernels)->number(run.slots, NULL,
                                                    VGX_SLOT_ELEMENTS, used);
    }
    codes = VGX_PICK(g->core, vgx_transform_kernels)->transform(
        &g->pipeline, batch, VGX_SLOT_ELEMENTS, VGX_SLOT_ELEMENTS + used);

    run.first = used ? run.slots[0] : VGX_SLOT_FIRST;
    if (chunk->before && (lead > refetched || vgx_needs_first(mode))) {
        codes |= restore(g, batch, &run, lead - refetched);
    }
    emit(g, chunk, batch, &run, VGX_SLOT_ELEMENTS + used, codes);

    if (!chunk->ends) {
        if (!chunk->before) {
            vgx_batch_save(&g->pipeline, batch, run.first, &chunk->first);
        }
        for (unsigned i = 1; i <= lead_after(g, chunk); i++) {
            vgx_batch_save(&g->pipeline, batch, run.slots[run.count - i],
                           &chunk->last[VGX_MAX_LEAD - i]);
        }
    }
    return !vgx_stopping(g->core);
}

void vgx_chunk_commit(VgxGeometry *g, const VgxChunk *chunk)
{
    struct vgx_assembly_state *assembly = &g->state->assembly;

    vgx_geometry_count(g, &chunk->counters);
    if (chunk->ends) {
        assembly->open = 0;
        return;
    }
    assembly->count = vgx_count_vertices(chunk->before, chunk->count);
    assembly->stipple_counter = chunk->stipple_counter;
    if (g->pipeline.stage) {
        return;
    }
    if (!chunk->before) {
        assembly->first = chunk->first;
    }
    for (unsigned i = 1; i <= lead_after(g, chunk); i++) {
        assembly->last[VGX_MAX_LEAD - i] = chunk->last[VGX_MAX_LEAD - i];
    }
}
