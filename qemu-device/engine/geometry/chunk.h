/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A chunk is as much of a primitive as one batch holds. It reads the state and
 * writes only its own results, so the chunks of a draw can run at once, and
 * one that turns out to be too much work can be dropped and split.
 */
#ifndef VGX_CHUNK_H
#define VGX_CHUNK_H

#include "batch.h"
#include "geometry.h"

#define VGX_BINS 32

/*
 * Clipping and outlines turn one triangle into many primitives. A chunk sets up
 * about this many at most, which bounds the memory of its bin.
 */
#define VGX_MAX_SETUPS VGX_MAX_ELEMENTS

/* So few vertices never reach that limit. */
#define VGX_SMALL_CHUNK 96

typedef struct VgxChunk {
    const VgxDraw *draw;        /* NULL: the vertices are in the batch */
    uint32_t start;             /* within the draw */
    unsigned count;
    uint32_t before;            /* vertices of the primitive before these */
    bool refetch;               /* its lead is not yet in the context record */
    bool ends;
    VgxBin *bin;

    /* It stopped at VGX_MAX_SETUPS, and has to be split. */
    bool overflowed;
    /* Results, for vgx_chunk_commit(). */
    VgxCounters counters;
    uint32_t stipple_counter;
    struct vgx_saved_vertex first;
    struct vgx_saved_vertex last[VGX_MAX_LEAD];
} VgxChunk;

struct VgxGeometry {
    VgxCore *core;
    VgxRaster *raster;
    struct vgx_state *state;
    VgxCounters *counters;

    unsigned dirty;
    VgxPipeline pipeline;
    VgxFetchPlan plan;

    VgxBatch *batch[VGX_MAX_THREADS];
    unsigned waiting;           /* single vertices in batch[0] */

    /* Between packets, only the first holds anything. */
    VgxBin *bin[VGX_BINS];
    VgxChunk chunk[VGX_BINS];
};

/* Brings the pipeline, the fetch plan and the rasteriser up to date. */
bool vgx_geometry_prepare(VgxGeometry *g);

/* Whether each primitive depends on those before it. */
bool vgx_geometry_is_serial(const VgxGeometry *g);

/* Runs a chunk that follows the context record, into the first bin. */
bool vgx_geometry_append(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                         unsigned count, bool ends);

bool vgx_chunk_run(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch);
/* Moves the context record past a chunk. */
void vgx_chunk_commit(VgxGeometry *g, const VgxChunk *chunk);

#endif
