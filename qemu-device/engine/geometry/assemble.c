/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ten modes of section 2.6.1 of the GL specification. */
#include "assemble.h"

/* Every mode repeats after this many vertices. */
#define PERIOD 12

unsigned vgx_lead(enum vgx_primitive mode, uint32_t count)
{
    switch (mode) {
    case VGX_LINES:
        return count % 2;
    case VGX_TRIANGLES:
        return count % 3;
    case VGX_QUADS:
        return count % 4;
    case VGX_LINE_LOOP:
    case VGX_LINE_STRIP:
    case VGX_TRIANGLE_FAN:
        return MIN(count, 1);
    case VGX_TRIANGLE_STRIP:
    case VGX_POLYGON:
        return MIN(count, 2);
    case VGX_QUAD_STRIP:
        return count < 2 ? count : 2 + count % 2;
    default:
        return 0;
    }
}

uint32_t vgx_count_vertices(uint32_t count, uint32_t more)
{
    uint64_t sum = (uint64_t)count + more;

    return sum < PERIOD ? sum : PERIOD + sum % PERIOD;
}

typedef struct Output {
    uint16_t *slots;
    uint8_t *edges;
} Output;

static inline void triangle(Output *out, uint16_t a, uint16_t b, uint16_t c,
                            unsigned edges)
{
    *out->slots++ = a;
    *out->slots++ = b;
    *out->slots++ = c;
    *out->edges++ = edges;
}

/* The corners go round the quad, and @d gives the flat colour. */
static inline void quad(Output *out, uint16_t a, uint16_t b, uint16_t c,
                        uint16_t d)
{
    triangle(out, a, b, d, 0x5 | VGX_EDGES_NEW_OUTLINE);
    triangle(out, b, c, d, 0x3);
}

static void strip_lines(Output *out, const VgxRun *run, uint64_t total)
{
    for (unsigned i = 1; i < run->count; i++) {
        *out->slots++ = run->slots[i - 1];
        *out->slots++ = run->slots[i];
    }
    if (run->mode == VGX_LINE_LOOP && run->ends && total > 1) {
        *out->slots++ = run->slots[run->count - 1];
        *out->slots++ = run->first;
    }
}

/* @start is the number, within the primitive, of the vertex in slots[0]. */
static void split_triangles(Output *out, const VgxRun *run, uint64_t start)
{
    const unsigned whole = VGX_EDGES_ALL | VGX_EDGES_NEW_OUTLINE;
    unsigned lead = run->before - start;
    const uint16_t *v = run->slots;

    switch (run->mode) {
    case VGX_TRIANGLE_STRIP:
        for (unsigned i = 2; i < run->count; i++) {
            unsigned odd = (start + i) % 2;

            if (run->first_provokes) {
                triangle(out, v[i - 1 + odd], v[i - odd], v[i - 2], whole);
            } else {
                triangle(out, v[i - 2 + odd], v[i - 1 - odd], v[i], whole);
            }
        }
        break;
    case VGX_TRIANGLE_FAN:
        for (unsigned i = start ? 1 : 2; i < run->count; i++) {
            if (run->first_provokes) {
                triangle(out, v[i], run->first, v[i - 1], whole);
            } else {
                triangle(out, run->first, v[i - 1], v[i], whole);
            }
        }
        break;
    case VGX_TRIANGLES:
        for (unsigned i = 2; i < run->count; i += 3) {
            triangle(out, v[i - 1], v[i], v[i - 2], whole);
        }
        break;
    case VGX_QUADS:
        for (unsigned i = 3; i < run->count; i += 4) {
            quad(out, v[i - 3], v[i - 2], v[i - 1], v[i]);
        }
        break;
    case VGX_QUAD_STRIP:
        for (unsigned i = 3; i < run->count; i += 2) {
            quad(out, v[i - 1], v[i - 3], v[i - 2], v[i]);
        }
        break;
    default:
        for (unsigned i = MAX(lead, 2); i < run->count; i++) {
            triangle(out, v[i - 1], v[i], run->first,
                     start + i == 2 ? 0x5 | VGX_EDGES_NEW_OUTLINE : 0x1);
        }
        break;
    }
}

static VgxPrimitives in_place(const VgxRun *run, unsigned corners)
{
    return (VgxPrimitives) {
        .corners = corners, .count = run->count / corners, .slots = run->slots,
    };
}

VgxPrimitives vgx_assemble(VgxBatch *batch, const VgxRun *run, bool outlines)
{
    uint64_t start = run->before - vgx_lead(run->mode, run->before);
    uint64_t total = start + run->count;
    Output out = { batch->assembled, batch->edges };
    VgxPrimitives result = { .corners = 3, .slots = batch->assembled };

    switch (run->mode) {
    case VGX_POINTS:
        return in_place(run, 1);
    case VGX_LINES:
        return in_place(run, 2);
    case VGX_TRIANGLES:
        if (run->first_provokes) {
            split_triangles(&out, run, start);
            break;
        }
        if (outlines) {
            memset(batch->edges, VGX_EDGES_ALL | VGX_EDGES_NEW_OUTLINE,
                   run->count / 3);
        }
        return in_place(run, 3);
    case VGX_LINE_LOOP:
    case VGX_LINE_STRIP:
        strip_lines(&out, run, total);
        result.corners = 2;
        break;
    default:
        split_triangles(&out, run, start);
        break;
    }
    /* Only the end of a polygon shows which edge closes it. */
    if (outlines && run->mode == VGX_POLYGON && run->ends && total > 2) {
        triangle(&out, run->slots[run->count - 2], run->slots[run->count - 1],
                 run->first, 0x2 | VGX_EDGES_ONLY);
        result.extra = 1;
    }
    result.count = (out.slots - batch->assembled) / result.corners;
    return result;
}
