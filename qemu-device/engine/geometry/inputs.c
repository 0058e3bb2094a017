/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Elements, instances, and the values that stand in for missing arrays. */
#include "engine/fetch/format.h"
#include "inputs.h"

/* Past this many collisions a vertex is simply fetched again. */
#define MAX_PROBES 16

unsigned vgx_find_distinct(VgxBatch *batch, unsigned count, uint16_t *order)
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

static unsigned components_used(const VgxPipeline *p, unsigned attrib)
{
    if (p->stage) {
        return p->stage->program->components >> 4 * attrib & 0xf;
    }
    return attrib == VGX_ATTRIB_NORMAL ? 0x7 :
           attrib == VGX_ATTRIB_EDGE_FLAG ? 0x1 : 0xf;
}

static float default_component(const VgxPipeline *p,
                               const struct vgx_array *array, unsigned c)
{
    if (p->stage && array->conversion == VGX_CONVERSION_INTEGER) {
        return ((VgxFloats)vi_splat(c == 3))[0];
    }
    return vgx_default_component(c);
}

/* Supplies the current values, and the components that arrays leave out. */
static void fill_constants(const VgxGeometry *g, VgxBatch *batch,
                           unsigned start, unsigned end)
{
    const VgxTransformKernels *kernels =
        VGX_PICK(g->core, vgx_transform_kernels);

    for (uint32_t left = g->pipeline.attribs; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        bool fetched = g->state->arrays.enables & (1u << attrib);
        const struct vgx_array *array = &g->state->arrays.array[attrib];
        unsigned used = components_used(&g->pipeline, attrib);

        if (fetched) {
            used &= ~0U << VGX_FORMAT_SIZE(array->format);
        }
        for (; used; used &= used - 1) {
            unsigned c = __builtin_ctz(used);

            kernels->fill(batch->in.attrib[attrib][c],
                          fetched ? default_component(&g->pipeline, array, c) :
                          g->state->current.attrib[attrib][c], start, end);
        }
    }
}

static bool wants_ids(const VgxPipeline *p)
{
    return p->stage && p->stage->program->system_values;
}

bool vgx_load_inputs(const VgxGeometry *g, VgxBatch *batch,
                     const uint32_t *elements, uint32_t first, unsigned count,
                     unsigned slot, VgxCounters *counters)
{
    if (!vgx_fetch(g->core, &g->plan, elements, first, count, &batch->in, slot,
                   counters)) {
        return false;
    }
    fill_constants(g, batch, slot, slot + count);
    for (unsigned i = 0; wants_ids(&g->pipeline) && i < count; i++) {
        batch->id[0][slot + i] = elements ? elements[i] : first + i;
        batch->id[1][slot + i] = 0;
    }
    return true;
}

/* Repeats each of the first @count values, from the last back. */
static void spread(float *column, size_t count, size_t times)
{
    while (count--) {
        float value = column[count];

        for (size_t i = 0; i < times; i++) {
            column[count * times + i] = value;
        }
    }
}

bool vgx_load_instances(const VgxGeometry *g, VgxBatch *batch,
                        const VgxDraw *draw, uint32_t first, unsigned count,
                        unsigned vertices)
{
    uint32_t *elements = batch->indices.index;
    VgxCounters uncounted = { 0 };
    VgxFetchPlan plan;

    for (uint32_t left = g->pipeline.instanced; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        const struct vgx_array *array = &g->state->arrays.array[attrib];

        for (unsigned i = 0; i < count; i++) {
            elements[i] = draw->base_instance + (first + i) / array->divisor;
        }
        if (!vgx_fetch_plan(g->core, &plan, &g->state->arrays, 1U << attrib) ||
            !vgx_fetch(g->core, &plan, array->divisor > 1 ? elements : NULL,
                       draw->base_instance + first, count, &batch->in,
                       VGX_SLOT_ELEMENTS, &uncounted)) {
            return false;
        }
        for (unsigned c = 0; c < VGX_FORMAT_SIZE(array->format); c++) {
            spread(batch->in.attrib[attrib][c] + VGX_SLOT_ELEMENTS, count,
                   vertices);
        }
    }
    for (unsigned i = 0; wants_ids(&g->pipeline) && i < count * vertices; i++) {
        batch->id[1][VGX_SLOT_ELEMENTS + i] = first + i / vertices;
    }
    return true;
}
