/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of the front half, and the bin that small draws share. */
#include <stdlib.h>

#include "lists.h"

/* The shared bin is drawn when it is worth waking the helpers for. */
#define DRAIN_LOAD (256u << 10)

VgxGeometry *vgx_geometry_new(VgxCore *core, VgxRaster *raster,
                              struct vgx_state *state, VgxJob *job)
{
    VgxGeometry *g = calloc(1, sizeof(*g));
    bool complete = true;

    if (!g) {
        return NULL;
    }
    g->core = core;
    g->raster = raster;
    g->state = state;
    g->job = job;
    g->pipeline.state = state;
    for (unsigned i = 0; i < core->config.threads; i++) {
        g->batch[i] = vgx_alloc_vectors(sizeof(VgxBatch));
        if (g->batch[i]) {
            g->batch[i]->thread = i;
        }
        complete &= g->batch[i] != NULL;
    }
    g->stage = vgx_stage_new(core, state, VGX_STAGE_VERTEX);
    g->geometry_stage = vgx_stage_new(core, state, VGX_STAGE_GEOMETRY);
    g->lists = vgx_alloc_vectors(sizeof(*g->lists));
    complete &= g->stage && g->geometry_stage && g->lists;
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
        vgx_free_vectors(g->batch[i]);
    }
    vgx_stage_free(g->stage);
    vgx_stage_free(g->geometry_stage);
    vgx_free_vectors(g->lists);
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

/* The rasteriser goes first, since it makes room for the textures' pages. */
static bool update_pipeline(VgxGeometry *g)
{
    VgxStage *geometry = g->geometry_stage->state->program ? g->geometry_stage :
                                                             NULL;

    if (!g->core->programmable) {
        return !(g->dirty & ~VGX_DIRTY_ARRAYS) ||
               vgx_pipeline_update(g->core, &g->pipeline, g->dirty, false);
    }
    return vgx_raster_prepare(g->raster) &&
           vgx_raster_update_stage(g->raster, g->stage, g->dirty) &&
           (!geometry ||
            vgx_raster_update_stage(g->raster, geometry, g->dirty)) &&
           vgx_pipeline_use_program(g->core, &g->pipeline, g->stage, geometry,
                                    g->dirty, vgx_raster_varyings(g->raster));
}

bool vgx_geometry_prepare(VgxGeometry *g)
{
    uint32_t had = g->pipeline.attribs;

    if (!g->dirty) {
        return true;
    }
    if (!update_pipeline(g)) {
        return false;
    }
    if (((g->dirty & VGX_DIRTY_ARRAYS) || g->pipeline.attribs != had) &&
        !vgx_fetch_plan(g->core, &g->plan, &g->state->arrays,
                        g->pipeline.attribs & ~g->pipeline.instanced)) {
        return false;
    }
    g->dirty = 0;
    if (g->pipeline.rendering && !vgx_raster_prepare(g->raster)) {
        return false;
    }
    g->step_load = vgx_raster_step_load(g->raster);
    g->max_round = VGX_BINS;
    if (g->pipeline.stage) {
        /* With so many varyings, a primitive takes twice the memory. */
        g->max_round = VGX_BINS * 24 / (24 + vgx_raster_varyings(g->raster));
    }
    return true;
}

bool vgx_geometry_is_serial(const VgxGeometry *g)
{
    return !g->pipeline.rendering ||
           (g->state->raster.flags & VGX_RASTER_LINE_STIPPLE);
}

bool vgx_geometry_settle(VgxGeometry *g, size_t committed)
{
    struct vgx_resume_point *resume = &g->state->assembly.resume;

    /* What stays in the bin cannot be interrupted, so it must be light. */
    return (vgx_bin_load(g->bin[0]) < MIN(DRAIN_LOAD, g->step_load / 2) &&
            !resume->primitive) ||
           vgx_raster_drain_in_steps(g->raster, g->bin[0], committed, resume);
}

bool vgx_geometry_append(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                         unsigned count, bool ends)
{
    size_t committed = vgx_bin_length(g->bin[0]);
    VgxChunk *chunk = &g->chunk[0];

    chunk->draw = draw;
    chunk->start = start;
    chunk->count = count;
    chunk->before = g->state->assembly.count;
    chunk->ends = ends;
    chunk->bin = g->bin[0];
    if (!vgx_chunk_run(g, chunk, g->batch[0]) ||
        !vgx_geometry_settle(g, committed)) {
        return false;
    }
    vgx_chunk_commit(g, chunk);
    return true;
}

bool vgx_geometry_drain(VgxGeometry *g)
{
    return vgx_geometry_flush(g) &&
           (!vgx_bin_load(g->bin[0]) || vgx_raster_drain(g->raster, g->bin, 1));
}
