/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Moving single vertices into and out of a batch. */
#include "batch.h"
#include "uapi/vgx_math.h"

_Static_assert(VGX_SLOT_CLIPPED + VGX_MAX_CORNERS <= VGX_SLOT_ELEMENTS,
               "a clipped polygon must fit below the elements");
_Static_assert(VGX_SLOT_ELEMENTS + VGX_MAX_ELEMENTS + 3 * VGX_LANES <=
               VGX_BATCH_SLOTS, "lists are padded to eight triangles");

static void get(const VgxBatch *batch, unsigned slot, VgxVertex *vertex,
                unsigned start, unsigned count, bool produced)
{
    /* Otherwise the column still holds another client's vertices. */
    for (unsigned c = start; c < start + count; c++) {
        vertex->at[c] = produced ? batch->out[c][slot] : 0.0f;
    }
}

void vgx_batch_get(const VgxPipeline *p, const VgxBatch *batch, unsigned slot,
                   VgxVertex *vertex)
{
    if (p->stage) {
        get(batch, slot, vertex, 0, VGX_OUTPUT_VARYING, false);
        for (unsigned i = 0; i < p->outputs; i++) {
            get(batch, slot, vertex, p->output[i], 1, true);
        }
        return;
    }
    get(batch, slot, vertex, VGX_OUT_CLIP, 4, true);
    get(batch, slot, vertex, VGX_OUT_EYE, 4, p->eye);
    get(batch, slot, vertex, VGX_OUT_COLOR, 4, true);
    get(batch, slot, vertex, VGX_OUT_BACK_COLOR, 4, p->two_sided);
    for (unsigned unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
        get(batch, slot, vertex, VGX_OUT_TEXCOORD + 4 * unit, 4,
            p->texture_units & (1u << unit));
    }
    get(batch, slot, vertex, VGX_OUT_EDGE_FLAG, 1, p->unfilled);
}

void vgx_batch_put(VgxBatch *batch, unsigned slot, const VgxVertex *vertex,
                   unsigned components)
{
    for (unsigned c = 0; c < components; c++) {
        batch->out[c][slot] = vertex->at[c];
    }
}

/* Both layouts start with the clip and eye coordinates and the colours. */
#define SHARED_BYTES offsetof(struct vgx_saved_vertex, edge_flag)
#define TEXCOORD_BYTES (sizeof(float) * 4 * VGX_MAX_TEXTURE_UNITS)

_Static_assert(SHARED_BYTES == VGX_OUT_TEXCOORD * sizeof(float), "layouts");

void vgx_batch_save(const VgxPipeline *p, const VgxBatch *batch, unsigned slot,
                    struct vgx_saved_vertex *saved)
{
    VgxVertex vertex;

    vgx_batch_get(p, batch, slot, &vertex);
    memset(saved, 0, sizeof(*saved));
    memcpy(saved, vertex.at, SHARED_BYTES);
    memcpy(saved->texcoord, &vertex.at[VGX_OUT_TEXCOORD], TEXCOORD_BYTES);
    saved->edge_flag = vertex.at[VGX_OUT_EDGE_FLAG];
}

void vgx_batch_restore(VgxBatch *batch, unsigned slot,
                       const struct vgx_saved_vertex *saved)
{
    VgxVertex vertex;

    memcpy(vertex.at, saved, SHARED_BYTES);
    memcpy(&vertex.at[VGX_OUT_TEXCOORD], saved->texcoord, TEXCOORD_BYTES);
    vertex.at[VGX_OUT_EDGE_FLAG] = saved->edge_flag;
    vgx_batch_put(batch, slot, &vertex, VGX_OUT_COUNT);
}

VgxWindowVertices vgx_batch_view(const VgxPipeline *p, const VgxBatch *batch,
                                 bool back)
{
    VgxWindowVertices view = {
        .at = batch->at,
        .z = batch->z,
        .inverse_w = batch->inverse_w,
        .fog = batch->out[VGX_OUT_EYE + 2],
        .back = back,
    };

    if (p->stage) {
        view.point_size = batch->out[VGX_OUTPUT_POINT_SIZE];
        view.layer = batch->out[VGX_OUTPUT_LAYER];
        view.varying = batch->out[VGX_OUTPUT_VARYING];
        view.stride = VGX_BATCH_SLOTS;
        view.varyings = p->components - VGX_OUTPUT_VARYING;
        return view;
    }
    for (unsigned c = 0; c < 4; c++) {
        view.color[c] =
            batch->out[(back ? VGX_OUT_BACK_COLOR : VGX_OUT_COLOR) + c];
        for (unsigned unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
            view.texcoord[unit][c] =
                batch->out[VGX_OUT_TEXCOORD + 4 * unit + c];
        }
    }
    return view;
}

void vgx_vertex_window(const VgxPipeline *p, const VgxVertex *vertex,
                       float window[4])
{
    vgx_to_window(window, &vertex->at[VGX_OUT_CLIP], p->scale, p->offset);
}
