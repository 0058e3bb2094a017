/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The four modes with adjacency (section 2.6.1 of OpenGL 3.3). */
#include "assemble.h"

/* The triangle that waits, and the vertex behind it. */
#define STRIP_LEAD 10

unsigned vgx_adjacency_lead(enum vgx_primitive mode, uint32_t count)
{
    switch (mode) {
    case VGX_LINES_ADJACENCY:
        return count % 4;
    case VGX_LINE_STRIP_ADJACENCY:
        return MIN(count, 3);
    case VGX_TRIANGLES_ADJACENCY:
        return count % 6;
    default:
        return MIN(count, STRIP_LEAD);
    }
}

/* Table 2.4. @v is at the first vertex that triangle @number shares. */
static uint16_t *strip_triangle(uint16_t *out, const uint16_t *v,
                                uint64_t number, bool last)
{
    uint16_t behind = number ? v[-2] : v[1], ahead = v[last ? 5 : 6];
    const uint16_t order[2][6] = {
        { v[0], behind, v[2], ahead, v[4], v[3] },
        { v[2], behind, v[0], v[3], v[4], ahead },
    };

    memcpy(out, order[number % 2], sizeof(order[0]));
    return out + 6;
}

static uint16_t *split_strip(uint16_t *out, const VgxRun *run)
{
    unsigned lead = vgx_adjacency_lead(run->mode, run->before);
    uint64_t start = run->before - lead, total = start + run->count;
    uint64_t number = vgx_strip_triangles_before(run);

    for (; 2 * number + (run->ends ? 6 : 8) <= total; number++) {
        out = strip_triangle(out, run->slots + (2 * number - start), number,
                             2 * number + 8 > total);
    }
    return out;
}

VgxPrimitives vgx_assemble_adjacency(VgxBatch *batch, const VgxRun *run)
{
    unsigned corners = run->mode < VGX_TRIANGLES_ADJACENCY ? 4 : 6;
    unsigned step = run->mode == VGX_LINE_STRIP_ADJACENCY ? 1 : corners;
    uint16_t *out = batch->assembled;

    if (run->mode == VGX_TRIANGLE_STRIP_ADJACENCY) {
        out = split_strip(out, run);
    } else {
        for (unsigned i = 0; i + corners <= run->count; i += step) {
            memcpy(out, run->slots + i, corners * sizeof(*out));
            out += corners;
        }
    }
    return (VgxPrimitives) {
        .corners = corners,
        .count = (out - batch->assembled) / corners,
        .slots = batch->assembled,
    };
}
