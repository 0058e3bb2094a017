/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Single vertices: they wait in the first thread's batch to go as a chunk. */
#include <math.h>

#include "chunk.h"
#include "engine/fetch/format.h"
#include "feedback.h"

void vgx_begin(VgxGeometry *g, enum vgx_primitive mode)
{
    struct vgx_assembly_state *assembly = &g->state->assembly;

    assembly->open = 1;
    assembly->mode = mode;
    assembly->count = 0;
    assembly->stipple_counter = 0;
}

void vgx_undo_begin(VgxGeometry *g)
{
    g->state->assembly.open = 0;
}

static bool send_waiting(VgxGeometry *g, bool ends)
{
    unsigned count = g->waiting;

    g->waiting = 0;
    if (vgx_geometry_prepare(g) &&
        vgx_geometry_append(g, NULL, 0, count, ends)) {
        return true;
    }
    if (count && g->core->interrupted) {
        *g->job = g->rewind.job;
        memcpy(g->state->current.attrib, g->rewind.attrib,
               sizeof(g->rewind.attrib));
    }
    return false;
}

bool vgx_geometry_flush(VgxGeometry *g)
{
    return !g->waiting || send_waiting(g, false);
}

bool vgx_end(VgxGeometry *g)
{
    return send_waiting(g, true);
}

static void store_inputs(VgxBatch *batch, unsigned slot, uint32_t wanted,
                         float (*attribs)[4])
{
    for (; wanted; wanted &= wanted - 1) {
        unsigned attrib = __builtin_ctz(wanted);

        for (unsigned c = 0; c < 4; c++) {
            batch->in.attrib[attrib][c][slot] = attribs[attrib][c];
        }
    }
}

bool vgx_vertex(VgxGeometry *g, float (*attribs)[4])
{
    /* Only the current attributes can change while vertices wait. */
    if (!g->waiting) {
        if (!vgx_geometry_prepare(g)) {
            return false;
        }
        g->rewind.job = *g->job;
        memcpy(g->rewind.attrib, g->state->current.attrib,
               sizeof(g->rewind.attrib));
    }
    store_inputs(g->batch[0], VGX_SLOT_ELEMENTS + g->waiting++,
                 g->pipeline.attribs, attribs);
    return g->waiting < VGX_SMALL_CHUNK || vgx_geometry_flush(g);
}

bool vgx_element(VgxGeometry *g, uint32_t element)
{
    const struct vgx_array_state *arrays = &g->state->arrays;
    unsigned bytes = 0;

    if (!g->waiting && !vgx_geometry_prepare(g)) {
        return false;
    }
    for (uint32_t left = arrays->enables; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        const struct vgx_array *array = &arrays->array[attrib];

        if (!vgx_fetch_element(g->core, array, element,
                               g->state->current.attrib[attrib])) {
            return false;
        }
        bytes += vgx_format_bytes(array->format);
    }
    if ((arrays->enables & (1u << VGX_ATTRIB_POSITION)) &&
        g->state->assembly.open && !vgx_vertex(g, g->state->current.attrib)) {
        return false;
    }
    /* Only now, since the job may go back to this packet. */
    g->job->counters.vertices++;
    g->job->counters.fetch_bytes += bytes;
    return true;
}

/* Section 2.12 of the GL specification. */
bool vgx_raster_pos(VgxGeometry *g, const float position[4])
{
    struct vgx_current_state *current = &g->state->current;
    struct vgx_raster_pos *pos = &current->raster;
    const unsigned slot = VGX_SLOT_ELEMENTS;
    VgxPipeline p = { .state = g->state };
    VgxBatch *batch = g->batch[0];
    VgxVertex vertex;
    const float *eye = &vertex.at[VGX_OUT_EYE];
    uint32_t code;

    if (!vgx_pipeline_update(g->core, &p, VGX_DIRTY_ALL, true)) {
        return false;
    }
    memcpy(current->attrib[VGX_ATTRIB_POSITION], position, 4 * sizeof(float));
    store_inputs(batch, slot, p.attribs, current->attrib);
    code = VGX_PICK(g->core, vgx_transform_kernels)->transform(&p, batch, slot,
                                                               slot + 1);
    pos->valid = !(code & (VGX_CLIP_PLANES | VGX_CLIP_INVALID));
    if (!pos->valid) {
        return true;
    }
    batch->wanted[slot / VGX_LANES] = true;
    VGX_PICK(g->core, vgx_shade_vertices)(&p, batch, slot, slot + 1);
    vgx_batch_get(&p, batch, slot, &vertex);

    vgx_vertex_window(&p, &vertex, pos->window);
    memcpy(pos->color, &vertex.at[VGX_OUT_COLOR], sizeof(pos->color));
    memcpy(pos->texcoord, &vertex.at[VGX_OUT_TEXCOORD],
           sizeof(pos->texcoord[0]) * VGX_MAX_TEXTURE_UNITS);
    pos->distance = sqrtf(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]);
    if (g->state->feedback.render_mode == VGX_SELECT) {
        vgx_select_hit(&g->state->feedback, pos->window[2]);
    }
    return true;
}
