/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of the front half, and the bin that small draws share. */
#include <stdlib.h>

#include "chunk.h"

/* The shared bin is drawn when it is worth waking the helpers for. */
#define DRAIN_LOAD (256u << 10)

VgxGeometry *vgx_geometry_new(VgxCore *core, VgxRaster *raster,
                              struct vgx_state *state, VgxCounters *counters)
{
    VgxGeometry *g = calloc(1, sizeof(*g));
    bool complete = true;

    if (!g) {
        return NULL;
    }
    g->core = core;
    g->raster = raster;
    g->state = state;
    g->counters = counters;
    g->pipeline.state = state;
    for (unsigned i = 0; i < core->config.threads; i++) {
        g->batch[i] = aligned_alloc(_Alignof(VgxBatch), sizeof(VgxBatch));
        if (g->batch[i]) {
            memset(g->batch[i], 0, sizeof(VgxBatch));
        }
        complete &= g->batch[i] != NULL;
    }
    for (unsigned i = 0; i < VGX_BINS; i++) {
        g->bin[i] = vgx_bin_new();
        complete &= g->bin[i] != NULL;
    }
    if (!complete) {
        vgx_geometry_free(g);
        return NULL;
    }
    return g;
}

void vgx_geometry_free(VgxGeometry *g)
{
    if (!g) {
        return;
    }
    for (unsigned i = 0; i < VGX_MAX_THREADS; i++) {
        free(g->batch[i]);
    }
    for (unsigned i = 0; i < VGX_BINS; i++) {
        if (g->bin[i]) {
            vgx_bin_free(g->bin[i]);
        }
    }
    free(g);
}

void vgx_geometry_reset(VgxGeometry *g)
{
    g->waiting = 0;
    for (unsigned i = 0; i < VGX_BINS; i++) {
        vgx_bin_reset(g->bin[i]);
    }
}

void vgx_geometry_invalidate(VgxGeometry *g, unsigned dirty)
{
    g->dirty |= dirty;
}

bool vgx_geometry_prepare(VgxGeometry *g)
{
    uint32_t had = g->pipeline.attribs;

    if ((g->dirty & ~VGX_DIRTY_ARRAYS) &&
        !vgx_pipeline_update(g->core, &g->pipeline, g->dirty, false)) {
        return false;
    }
    if (((g->dirty & VGX_DIRTY_ARRAYS) || g->pipeline.attribs != had) &&
        !vgx_fetch_plan(g->core, &g->plan, &g->state->arrays,
                        g->pipeline.attribs)) {
        return false;
    }
    g->dirty = 0;
    return !g->pipeline.rendering || vgx_raster_prepare(g->raster);
}

bool vgx_geometry_is_serial(const VgxGeometry *g)
{
    return !g->pipeline.rendering ||
           (g->state->raster.flags & VGX_RASTER_LINE_STIPPLE);
}

bool vgx_geometry_append(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                         unsigned count, bool ends)
{
    VgxChunk *chunk = &g->chunk[0];

    chunk->draw = draw;
    chunk->start = start;
    chunk->count = count;
    chunk->before = g->state->assembly.count;
    chunk->ends = ends;
    chunk->bin = g->bin[0];
    if (!vgx_chunk_run(g, chunk, g->batch[0])) {
        return false;
    }
    vgx_chunk_commit(g, chunk);
    return vgx_bin_load(g->bin[0]) < DRAIN_LOAD ||
           vgx_raster_drain(g->raster, g->bin, 1);
}

bool vgx_geometry_drain(VgxGeometry *g)
{
    return vgx_geometry_flush(g) &&
           (!vgx_bin_load(g->bin[0]) || vgx_raster_drain(g->raster, g->bin, 1));
}
