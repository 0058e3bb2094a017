/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Transform feedback: writes the vertices of whole primitives to memory. */
#include "lists.h"

#define STAGED_WORDS 1024

static const struct vgx_capture_buffer *buffers_of(const VgxPiece *piece)
{
    return piece->geometry->state->programs.primitives.capture;
}

bool vgx_capture_begin(VgxPiece *piece)
{
    const struct vgx_capture_buffer *buffer = buffers_of(piece);

    for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
        if (buffer[i].values &&
            !vgx_read(piece->geometry->core, buffer[i].cursor,
                      &piece->cursor[i], sizeof(piece->cursor[i]))) {
            return false;
        }
    }
    return true;
}

bool vgx_capture_end(const VgxPiece *piece)
{
    const struct vgx_capture_buffer *buffer = buffers_of(piece);

    for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
        if (buffer[i].values &&
            !vgx_write(piece->geometry->core, buffer[i].cursor,
                       &piece->cursor[i], sizeof(piece->cursor[i]))) {
            return false;
        }
    }
    return true;
}

/* How many more primitives every buffer can take. */
static uint32_t find_room(const VgxPiece *piece, unsigned corners)
{
    const struct vgx_capture_buffer *buffer = buffers_of(piece);
    uint32_t room = UINT32_MAX;

    for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
        uint32_t left = buffer[i].size - MIN(piece->cursor[i], buffer[i].size);

        if (buffer[i].values) {
            room = MIN(room, left / (4 * corners * buffer[i].values));
        }
    }
    return room;
}

static bool write_buffer(VgxPiece *piece, unsigned which, const VgxBatch *batch,
                         const VgxList *list, unsigned count)
{
    const struct vgx_capture_buffer *buffer = &buffers_of(piece)[which];
    unsigned components = piece->geometry->pipeline.components;
    const uint16_t *slot = list->slots;
    float staged[STAGED_WORDS];
    size_t words = 0;

    for (unsigned i = 0; count; i++, slot += list->corners) {
        if (list->edges[i] & VGX_EDGES_ONLY) {
            continue;
        }
        for (unsigned corner = 0; corner < list->corners; corner++) {
            for (unsigned n = 0; n < buffer->values; n++) {
                unsigned c = buffer->output[n];

                staged[words++] = c < components ? batch->out[c][slot[corner]] :
                                                   0;
            }
        }
        if (--count && words + (size_t)3 * VGX_MAX_CAPTURED <= STAGED_WORDS) {
            continue;
        }
        if (!vgx_write(piece->geometry->core,
                       buffer->address + piece->cursor[which], staged,
                       words * sizeof(*staged))) {
            return false;
        }
        piece->cursor[which] += words * sizeof(*staged);
        words = 0;
    }
    return true;
}

bool vgx_capture(VgxPiece *piece, const VgxBatch *batch, const VgxList *list)
{
    unsigned count = 0;

    for (unsigned i = 0; i < list->count; i++) {
        count += !(list->edges[i] & VGX_EDGES_ONLY);
    }
    piece->primitives += count;
    if (!piece->geometry->pipeline.captures) {
        return true;
    }
    count = MIN(count, find_room(piece, list->corners));
    piece->captured += count;
    for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
        if (buffers_of(piece)[i].values &&
            !write_buffer(piece, i, batch, list, count)) {
            return false;
        }
    }
    return true;
}
