/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Building and reshaping a list of primitives. */
#include "lists.h"

_Static_assert(6 * VGX_MAX_PIECE < 3 * VGX_BATCH_SLOTS &&
               VGX_EMITTED_SLOTS <= VGX_MAX_ELEMENTS, "any list fits");

void vgx_list_start(VgxList *list, enum vgx_primitive mode)
{
    list->mode = mode;
    list->corners = 1;
    list->count = 0;
}

void vgx_list_add(VgxList *list, VgxBatch *batch, const VgxRun *run,
                  bool outlines, uint32_t *number)
{
    enum vgx_primitive mode = run->mode;
    VgxPrimitives found = mode > VGX_POLYGON ?
                          vgx_assemble_adjacency(batch, run) :
                          vgx_assemble(batch, run, outlines);
    bool of_quads = mode == VGX_QUADS || mode == VGX_QUAD_STRIP;
    bool joined = mode == VGX_LINE_STRIP || mode == VGX_LINE_LOOP ||
                  mode == VGX_LINE_STRIP_ADJACENCY;
    bool begun = run->before >= found.corners;

    list->corners = found.corners;
    memcpy(list->slots + (size_t)list->count * found.corners, found.slots,
           (size_t)found.count * found.corners * sizeof(*found.slots));
    for (unsigned i = 0; i < found.count; i++, list->count++) {
        list->edges[list->count] =
            outlines && found.corners == 3 ? batch->edges[i] :
            joined && (i || begun) ? 0 : VGX_EDGES_ALL | VGX_EDGES_NEW_OUTLINE;
        if (mode == VGX_TRIANGLE_STRIP_ADJACENCY &&
            (vgx_strip_triangles_before(run) + i) % 2) {
            list->edges[list->count] |= VGX_EDGES_ODD;
        }
        list->number[list->count] = *number;
        *number += of_quads ? i % 2 : mode != VGX_POLYGON;
    }
    *number += mode == VGX_POLYGON && run->ends && (begun || found.count);
}

void vgx_list_repeat(VgxList *list, unsigned count, unsigned vertices)
{
    size_t slots = (size_t)list->count * list->corners;

    for (size_t i = slots; i < count * slots; i++) {
        list->slots[i] = list->slots[i - slots] + vertices;
    }
    for (size_t i = list->count; i < (size_t)count * list->count; i++) {
        list->edges[i] = list->edges[i - list->count];
        list->number[i] = list->number[i - list->count];
    }
    list->count *= count;
}

void vgx_list_drop_adjacency(VgxList *list, bool first_provokes)
{
    bool lines = list->mode < VGX_TRIANGLES_ADJACENCY;
    const uint16_t *from = list->slots;
    uint16_t *to = list->slots;

    for (unsigned i = 0; i < list->count; i++, from += list->corners) {
        uint16_t corner[3];
        unsigned first;

        if (lines) {
            *to++ = from[1];
            *to++ = from[2];
            continue;
        }
        /* Every other triangle of a strip has its first vertex second. */
        first = !first_provokes ? 0 : list->edges[i] & VGX_EDGES_ODD ? 2 : 1;
        for (unsigned c = 0; c < 3; c++) {
            corner[c] = from[(size_t)(first + c) % 3 * 2];
        }
        memcpy(to, corner, sizeof(corner));
        to += 3;
    }
    list->corners = lines ? 2 : 3;
    list->mode = lines ? VGX_LINE_STRIP : VGX_TRIANGLE_STRIP;
}

void vgx_list_turn(VgxList *list, bool first_provokes, bool back)
{
    if (!first_provokes || list->corners != 3) {
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        uint16_t *v = list->slots + 3 * i, old[3] = { v[0], v[1], v[2] };

        for (int c = 0; c < 3; c++) {
            v[c] = old[(c + (back ? 1 : 2)) % 3];
        }
    }
}
