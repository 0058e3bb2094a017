/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A chunk is as much of a primitive as one batch holds. It reads the state and
 * writes only its own results, so the chunks of a draw can run at once, and
 * one that is interrupted or overflows its bin can be dropped and run again.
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

/* What a vertex program may cost in a chunk, so that the job can pause. */
#define VGX_CHUNK_COST VGX_PROGRAM_BUDGET

/* So few vertices never reach the first limit, and are free of the second. */
#define VGX_SMALL_CHUNK 96

typedef struct VgxChunk {
    const VgxDraw *draw;        /* NULL: the vertices are in the batch */
    uint32_t start;             /* within the draw */
    unsigned count;
    uint32_t before;            /* vertices of the primitive before these */
    bool refetch;               /* its lead is not taken from the record */
    bool ends;
    VgxBin *bin;

    /* It stopped at VGX_MAX_SETUPS or VGX_CHUNK_COST, and has to be split. */
    bool overflowed;
    /* Results, for vgx_chunk_commit(). */
    VgxCounters counters;
    uint32_t stipple_counter;
    struct vgx_saved_vertex first;
    struct vgx_saved_vertex last[VGX_MAX_LEAD];
} VgxChunk;

/* What packets can change while vertices wait, as it was at the first. */
typedef struct VgxRewind {
    VgxJob job;
    float attrib[VGX_FIXED_ATTRIBS][4];
} VgxRewind;

struct VgxGeometry {
    VgxCore *core;
    VgxRaster *raster;
    struct vgx_state *state;
    VgxJob *job;

    unsigned dirty;
    VgxPipeline pipeline;
    VgxStage *stage, *geometry_stage;
    VgxFetchPlan plan;
    unsigned max_round;         /* of chunks, so that the bins stay bounded */
    uint64_t step_load;         /* vgx_raster_step_load() */

    VgxBatch *batch[VGX_MAX_THREADS];
    unsigned waiting;           /* single vertices in batch[0] */
    VgxRewind rewind;

    struct VgxLists *lists;

    /* Between packets, only the first holds anything. */
    VgxBin *bin[VGX_BINS];
    VgxChunk chunk[VGX_BINS];
};

static inline void vgx_geometry_count(VgxGeometry *g, const VgxCounters *more)
{
    g->job->counters.vertices += more->vertices;
    g->job->counters.simd_vertices += more->simd_vertices;
    g->job->counters.fetch_bytes += more->fetch_bytes;
    g->job->counters.primitives += more->primitives;
}

/* Brings the pipeline, the fetch plan and the rasteriser up to date. */
bool vgx_geometry_prepare(VgxGeometry *g);

/* Whether each primitive depends on those before it. */
bool vgx_geometry_is_serial(const VgxGeometry *g);

/* After adding to the first bin, which had the length @committed. */
bool vgx_geometry_settle(VgxGeometry *g, size_t committed);

/* Runs a chunk that follows the context record, into the first bin. */
bool vgx_geometry_append(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                         unsigned count, bool ends);

bool vgx_chunk_run(VgxGeometry *g, VgxChunk *chunk, VgxBatch *batch);
/* Moves the context record past a chunk. */
void vgx_chunk_commit(VgxGeometry *g, const VgxChunk *chunk);

#endif
