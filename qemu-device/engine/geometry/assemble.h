/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Primitive assembly: from a run of vertices to points, lines or triangles. */
#ifndef VGX_ASSEMBLE_H
#define VGX_ASSEMBLE_H

#include "batch.h"

/* Some vertices of a primitive, which may have begun earlier and may go on. */
typedef struct VgxRun {
    enum vgx_primitive mode;
    uint32_t before;            /* vertices that came before the new ones */
    uint16_t *slots;            /* vgx_lead() of those, then the new ones */
    unsigned count;             /* of @slots */
    uint16_t first;             /* slot of the primitive's first vertex */
    bool ends;
    bool first_provokes;        /* of triangles, whose corners are turned */
} VgxRun;

typedef struct VgxPrimitives {
    unsigned corners;           /* 1, 2 or 3 */
    unsigned count;
    uint16_t *slots;            /* the last of each gives the flat colour */
    unsigned extra;             /* 1 if the last only closes an outline */
    /* Both or neither. Lines then start their stipple as outlines do. */
    const uint8_t *edges;
    const uint32_t *numbers;
} VgxPrimitives;

/* How many of @count vertices the primitives that follow them still need. */
unsigned vgx_lead(enum vgx_primitive mode, uint32_t count);

/* Whether primitives need the first vertex as well. */
static inline bool vgx_needs_first(enum vgx_primitive mode)
{
    return mode == VGX_LINE_LOOP || mode == VGX_TRIANGLE_FAN ||
           mode == VGX_POLYGON;
}

/* Adds to a vertex count. Large ones wrap in a way that assembly cannot see. */
uint32_t vgx_count_vertices(uint32_t count, uint32_t more);

/* The modes with adjacency. Primitives have 4 or 6 corners, in GL's order. */
unsigned vgx_adjacency_lead(enum vgx_primitive mode, uint32_t count);
VgxPrimitives vgx_assemble_adjacency(VgxBatch *batch, const VgxRun *run);

/* A triangle of a strip with adjacency waits until the next one is complete. */
static inline uint32_t vgx_strip_triangles_before(const VgxRun *run)
{
    return MAX(run->before / 2, 3) - 3;
}

/* With @outlines, it also fills batch->edges for each triangle. */
VgxPrimitives vgx_assemble(VgxBatch *batch, const VgxRun *run, bool outlines);

#endif
