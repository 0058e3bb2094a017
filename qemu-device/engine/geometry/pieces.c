/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Cuts a draw into pieces, and takes each as far as its list. */
#include <limits.h>

#include "inputs.h"
#include "lists.h"

/* A piece that overflows gives way to one of this fraction. */
#define SHRINK 16

/* Part of one instance, or several whole ones. */
typedef struct Extent {
    const VgxDraw *draw;
    uint32_t instance, instances;
    uint32_t start, count;
    unsigned lead;              /* earlier elements that are needed again */
    bool restart[VGX_MAX_PIECE];
} Extent;

static bool read_elements(VgxPiece *piece, const Extent *x, uint32_t start,
                          unsigned count)
{
    VgxIndexList *list = &piece->geometry->batch[0]->indices;
    const VgxDraw *draw = x->draw;
    uint64_t size = vgx_type_size(draw->type);

    if (draw->indexed) {
        piece->counters.fetch_bytes += count * size;
        return vgx_fetch_indices(piece->geometry->core,
                                 draw->indices + start * size, draw->type,
                                 draw->base, count, list);
    }
    for (unsigned i = 0; i < count; i++) {
        list->index[i] = draw->base + start + i;
    }
    return true;
}

/*
 * The order is then the lead, the new elements and, if primitives need it, the
 * first of the run. Returns the distinct ones, or zero after a fault.
 */
static unsigned find_elements(VgxPiece *piece, Extent *x)
{
    VgxBatch *batch = piece->geometry->batch[0];
    bool needs_first = piece->run_length && vgx_needs_first(x->draw->mode);
    uint32_t *index = batch->indices.index, first;
    unsigned count = x->lead + x->count;

    if (needs_first &&
        !read_elements(piece, x, x->start - piece->run_length, 1)) {
        return 0;
    }
    first = index[0];
    if (!read_elements(piece, x, x->start - x->lead, count)) {
        return 0;
    }
    for (unsigned i = 0; i < x->count; i++) {
        x->restart[i] = x->draw->restarts &&
                        index[x->lead + i] == x->draw->restart + x->draw->base;
        /* It lies outside the arrays, which would slow the fetch. */
        if (x->restart[i]) {
            index[x->lead + i] = batch->indices.least;
        }
    }
    index[count] = first;
    return vgx_find_distinct(batch, count + needs_first, batch->order);
}

static void assemble(VgxPiece *piece, const Extent *x, VgxList *list)
{
    const VgxPipeline *p = &piece->geometry->pipeline;
    VgxBatch *batch = piece->geometry->batch[0];
    bool last = x->start + x->count == x->draw->count;
    VgxRun run = {
        .mode = x->draw->mode,
        .before = piece->run_length,
        .slots = batch->order,
        .count = x->lead,
        .first = batch->order[piece->run_length ? x->lead + x->count : 0],
        .first_provokes = p->first_provokes && !p->geometry,
    };

    vgx_list_start(list, run.mode);
    for (unsigned i = 0; i <= x->count; i++) {
        if (i < x->count && !x->restart[i]) {
            run.count++;
            piece->run_length++;
            continue;
        }
        run.ends = i < x->count || last;
        vgx_list_add(list, batch, &run, p->unfilled && !p->geometry,
                     &piece->next_primitive);
        if (run.ends) {
            run.slots += run.count + 1;
            run.first = run.slots[0];
            run.before = run.count = piece->run_length = 0;
        }
    }
}

static bool run_piece(VgxPiece *piece, Extent *x)
{
    VgxGeometry *g = piece->geometry;
    VgxBatch *batch = g->batch[0];
    uint32_t *elements = batch->distinct + VGX_SLOT_ELEMENTS;
    unsigned vertices = find_elements(piece, x);
    unsigned total = vertices * x->instances;
    VgxList *list = &g->lists->given;

    if (!vertices) {
        return false;
    }
    assemble(piece, x, list);
    vgx_list_repeat(list, x->instances, vertices);
    for (unsigned i = vertices; i < total; i++) {
        elements[i] = elements[i - vertices];
    }
    if (!vgx_load_inputs(g, batch, elements, 0, total, VGX_SLOT_ELEMENTS,
                         &piece->counters) ||
        !vgx_load_instances(g, batch, x->draw, x->instance, x->instances,
                            vertices)) {
        return false;
    }
    if (!VGX_PICK(g->core, vgx_run_vertices)(&g->pipeline, batch,
                                             VGX_SLOT_ELEMENTS,
                                             VGX_SLOT_ELEMENTS + total,
                                             piece->most_cost)) {
        piece->overflowed = true;
        return !vgx_stopping(g->core);
    }
    return vgx_capture_begin(piece) &&
           vgx_piece_send(piece, list, VGX_SLOT_ELEMENTS + total);
}

/* The record may hold anything. */
static void plan(VgxGeometry *g, const VgxDraw *draw, uint64_t done,
                 unsigned size, VgxPiece *piece, Extent *x)
{
    const struct vgx_tally_state *tally = &g->state->programs.tally;

    x->draw = draw;
    x->instance = done / draw->count;
    x->start = done % draw->count;
    x->count = MIN(size, draw->count - x->start);
    x->instances = x->count < draw->count ? 1 :
        MIN(size / x->count - 1, draw->last_instance - x->instance) + 1;

    /* The least piece has no limits, and so cannot overflow. */
    *piece = (VgxPiece) {
        .geometry = g,
        .emitter = {
            .core = g->core,
            .pipeline = &g->pipeline,
            .raster = g->raster,
            .bin = g->bin[0],
            .stipple_counter = g->state->assembly.stipple_counter,
            .allowance = size > 1 ? VGX_MAX_SETUPS : INT_MAX,
        },
        .most_cost = size > 1 ? VGX_CHUNK_COST / 4 : UINT64_MAX,
        .run_length = MIN(tally->run_length, x->start),
        .next_primitive = x->start ? tally->next_primitive : 0,
    };
    x->lead = draw->mode > VGX_POLYGON ?
              vgx_adjacency_lead(draw->mode, piece->run_length) :
              vgx_lead(draw->mode, piece->run_length);
}

static bool commit(const VgxPiece *piece)
{
    VgxGeometry *g = piece->geometry;
    struct vgx_tally_state *tally = &g->state->programs.tally;

    if (g->pipeline.captures || g->state->programs.primitives.flags) {
        tally->primitives += piece->primitives;
    }
    tally->captured += piece->captured;
    tally->run_length = piece->run_length;
    tally->next_primitive = piece->next_primitive;
    g->state->assembly.stipple_counter = piece->emitter.stipple_counter;
    vgx_geometry_count(g, &piece->counters);
    g->job->counters.primitives += piece->primitives;
    return vgx_capture_end(piece);
}

bool vgx_draw_lists(VgxGeometry *g, const VgxDraw *draw, uint64_t *done)
{
    uint64_t total = draw->count * (draw->last_instance + 1ULL);
    const VgxStage *geometry = g->pipeline.geometry;
    uint32_t *size = &g->state->programs.tally.piece;
    uint32_t most = MIN(VGX_MAX_PIECE, VGX_EMITTED_SLOTS /
                        (geometry ? MAX(geometry->program->emitted, 1) : 1));
    VgxPiece piece;
    Extent x;

    *size = *done ? MIN(MAX(*size, 1), most) : most;
    while (*done < total) {
        size_t committed = vgx_bin_length(g->bin[0]);

        plan(g, draw, *done, *size, &piece, &x);
        if (!run_piece(&piece, &x)) {
            return false;
        }
        if (piece.overflowed) {
            vgx_bin_truncate(g->bin[0], committed);
            *size = MAX(*size / SHRINK, 1);
            continue;
        }
        if (!vgx_geometry_settle(g, committed) || !commit(&piece)) {
            return false;
        }
        *done += (uint64_t)x.count * x.instances;
        if (*done < total && !vgx_go_on(g->core)) {
            return false;
        }
    }
    return true;
}

bool vgx_needs_lists(VgxGeometry *g, const VgxDraw *draw, bool *needed)
{
    if (!vgx_geometry_prepare(g)) {
        return false;
    }
    *needed = g->pipeline.by_lists || draw->restarts || draw->last_instance ||
              draw->mode > VGX_POLYGON;
    return true;
}

bool vgx_is_capturing(const VgxGeometry *g)
{
    return g->pipeline.captures;
}
