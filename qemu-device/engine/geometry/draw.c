/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Array draws. A long one goes in rounds: the threads each take chunks as far
 * as a bin, and then draw the bins together. A job can pause only with its
 * bins empty, so no more than a bounded load is ever drawn in one go.
 */
#include "assemble.h"
#include "chunk.h"

/*
 * Elements in a chunk. Multiples of 12 end on a primitive in every mode.
 * Indexed chunks are longer, since a vertex that two share is transformed by
 * both. Either way the vertices stay in the L2 cache.
 */
#define SEQUENTIAL_CHUNK 1536
#define INDEXED_CHUNK 6144
#define LEAST_CHUNK 3

/* Fragments between two chances to pause, unless one primitive has more. */
#define MAX_LOAD (8u << 20)

_Static_assert(INDEXED_CHUNK + VGX_MAX_LEAD <= VGX_MAX_ELEMENTS, "must fit");

static void run_task(void *opaque, unsigned index, unsigned thread)
{
    VgxGeometry *g = opaque;

    if (!vgx_stopping(g->core)) {
        vgx_chunk_run(g, &g->chunk[index + 1], g->batch[thread]);
    }
}

/* Lays out chunks 1 and up, each with its own bin. Returns how many. */
static unsigned plan_round(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                           unsigned size, unsigned most)
{
    const struct vgx_assembly_state *assembly = &g->state->assembly;
    uint32_t before = assembly->count;
    unsigned count = 0;

    if (vgx_geometry_is_serial(g) ||
        (!before && vgx_needs_first(assembly->mode))) {
        most = 1;
    }
    while (count < most && start < draw->count) {
        VgxChunk *chunk = &g->chunk[++count];

        chunk->draw = draw;
        chunk->start = start;
        chunk->count = MIN(size, draw->count - start);
        chunk->before = before;
        chunk->refetch = count > 1;
        chunk->ends = draw->ends && start + chunk->count == draw->count;
        chunk->bin = g->bin[count];
        start += chunk->count;
        before = vgx_count_vertices(before, chunk->count);
    }
    return count;
}

/*
 * Draws the first bin and those of a round, and commits the chunks. It stops
 * at a chunk that ought to be split, or to pause. Returns the chunks done.
 */
static unsigned finish_round(VgxGeometry *g, unsigned chunks)
{
    uint64_t load = vgx_bin_load(g->bin[0]);
    unsigned drawn = 0, next;

    for (next = 1; next <= chunks; next++) {
        uint64_t more = vgx_bin_load(g->bin[next]);

        if (g->chunk[next].overflowed ||
            (more > MAX_LOAD && g->chunk[next].count > LEAST_CHUNK)) {
            break;
        }
        if (load + more > MAX_LOAD && next > 1) {
            if (vgx_pausing(g->core) ||
                !vgx_raster_drain(g->raster, g->bin + drawn, next - drawn)) {
                break;
            }
            drawn = next;
            load = 0;
        }
        load += more;
        vgx_chunk_commit(g, &g->chunk[next]);
    }
    if (load && !vgx_stopping(g->core)) {
        vgx_raster_drain(g->raster, g->bin + drawn, next - drawn);
    }
    for (unsigned i = next; i <= chunks; i++) {
        vgx_bin_reset(g->bin[i]);
    }
    return next - 1;
}

bool vgx_draw(VgxGeometry *g, const VgxDraw *draw, uint64_t *done)
{
    const unsigned full = draw->indexed ? INDEXED_CHUNK : SEQUENTIAL_CHUNK;
    unsigned size = full, most = VGX_BINS - 1;
    uint32_t start = *done;

    if (!vgx_geometry_flush(g) || !vgx_geometry_prepare(g)) {
        return false;
    }
    if (start == draw->count ||
        !(g->plan.attribs & (1u << VGX_ATTRIB_POSITION))) {
        *done = draw->count;
        return !draw->ends || vgx_end(g);
    }
    /* A small draw shares a bin with its neighbours. */
    if (draw->count - start <= VGX_SMALL_CHUNK) {
        *done = draw->count;
        return vgx_geometry_append(g, draw, start, draw->count - start,
                                   draw->ends);
    }

    while (*done < draw->count && !(*done > start && vgx_pausing(g->core))) {
        unsigned chunks = plan_round(g, draw, *done, size, most);
        unsigned finished;

        vgx_parallel(g->core, chunks, run_task, g);
        finished = vgx_stopping(g->core) ? 0 : finish_round(g, chunks);
        if (vgx_stopping(g->core)) {
            return false;
        }
        if (finished) {
            *done = g->chunk[finished].start + g->chunk[finished].count;
        }
        if (finished < chunks) {
            size = MAX(size / 8, LEAST_CHUNK);
            most = MIN(most, 8);
        } else {
            size = MIN(size * 2, full);
        }
    }
    return true;
}
