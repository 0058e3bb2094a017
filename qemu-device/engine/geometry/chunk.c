/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking one chunk through fetch, transform, culling, lighting and set-up. */
#include "chunk.h"
#include "emit.h"
#include "engine/fetch/format.h"

/* Past this many collisions a vertex is simply fetched again. */
#define MAX_PROBES 16

_Static_assert((VGX_SMALL_CHUNK + 2) * VGX_MAX_CORNERS <= VGX_MAX_SETUPS,
               "a small chunk cannot be split");

/* Lists each index once, and gives each vertex its slot. */
static unsigned find_distinct(VgxBatch *batch, unsigned count, uint16_t *order)
{
    unsigned bits = 32 - __builtin_clz(2 * count);
    unsigned distinct = 0;

    memset(batch->seen, 0, sizeof(batch->seen[0]) << bits);
    for (unsigned i = 0; i < count; i++) {
        uint32_t index = batch->indices.index[i];
        unsigned at = index * 0x9e3779b1u >> (32 - bits);

        for (int probe = 0; probe < MAX_PROBES && batch->seen[at] &&
             batch->distinct[batch->seen[at]] != index; probe++) {
            at = (at + 1) & ((1u << bits) - 1);
        }
        if (!batch->seen[at] || batch->distinct[batch->seen[at]] != index) {
            batch->distinct[VGX_SLOT_ELEMENTS + distinct] = index;
            batch->seen[at] = VGX_SLOT_ELEMENTS + distinct++;
        }
        order[i] = batch->seen[at];
    }
    return distinct;
}

/* Supplies the current values, and the components that arrays leave out. */
static void fill_constants(const VgxGeometry *g, VgxBatch *batch, unsigned end)
{
    const VgxTransformKernels *kernels =
        VGX_PICK(g->core, vgx_transform_kernels);

    for (uint32_t left = g->pipeline.attribs; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        bool fetched = g->plan.attribs & (1u << attrib);
        uint32_t format = g->state->arrays.array[attrib].format;
        unsigned used = attrib == VGX_ATTRIB_NORMAL ? 3 :
                        attrib == VGX_ATTRIB_EDGE_FLAG ? 1 : 4;

        for (unsigned c = fetched ? VGX_FORMAT_SIZE(format) : 0; c < used;
             c++) {
            kernels->fill(batch->in.attrib[attrib][c],
                          fetched ? vgx_default_component(c) :
                          g->state->current.attrib[attrib][c],
                          VGX_SLOT_ELEMENTS, end);
        }
    }
}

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
        count = find_distinct(batch, count, order);
    }
    if (!vgx_fetch(g->core, &g->plan, elements, first, count, &batch->in,
                   VGX_SLOT_ELEMENTS, &chunk->counters)) {
        return 0;
    }
    fill_constants(g, batch, VGX_SLOT_ELEMENTS + count);
    return count;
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
    VGX_PICK(g->core, vgx_shade_vertices)(p, batch, VGX_SLOT_ELEMENTS, end);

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

bool vgx_chunk_run(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch)
{
    enum vgx_primitive mode = g->state->assembly.mode;
    unsigned lead = vgx_lead(mode, chunk->before);
    unsigned refetched = chunk->refetch ? lead : 0;
    VgxRun run = {
        .mode = mode,
        .before = chunk->before,
        .slots = batch->order + VGX_MAX_LEAD,
        .count = refetched + chunk->count,
        .ends = chunk->ends,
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

    g->counters->vertices += chunk->counters.vertices;
    g->counters->simd_vertices += chunk->counters.simd_vertices;
    g->counters->fetch_bytes += chunk->counters.fetch_bytes;
    g->counters->primitives += chunk->counters.primitives;

    if (chunk->ends) {
        assembly->open = 0;
        return;
    }
    if (!chunk->before) {
        assembly->first = chunk->first;
    }
    for (unsigned i = 1; i <= lead_after(g, chunk); i++) {
        assembly->last[VGX_MAX_LEAD - i] = chunk->last[VGX_MAX_LEAD - i];
    }
    assembly->count = vgx_count_vertices(chunk->before, chunk->count);
    assembly->stipple_counter = chunk->stipple_counter;
}
