/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Array draws. A long one goes in rounds: the threads each take chunks as far
 * as a bin, and then draw the bins together, a step's load at a time.
 *
 * Where a chunk starts and ends decides how many vertices are fetched. So that
 * follows from the draw alone, and the counters never show a pause.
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

#define MAX_ROUND (VGX_BINS - 1)

_Static_assert(INDEXED_CHUNK + VGX_MAX_LEAD <= VGX_MAX_ELEMENTS, "must fit");
_Static_assert(SEQUENTIAL_CHUNK % VGX_SMALL_CHUNK == 0 &&
               INDEXED_CHUNK % VGX_SMALL_CHUNK == 0, "must split evenly");

static void run_task(void *opaque, unsigned index, unsigned thread)
{
    VgxGeometry *g = opaque;

    vgx_chunk_run(g, &g->chunk[index + 1], g->batch[thread]);
}

static unsigned full_chunk(const VgxGeometry *g, const VgxDraw *draw)
{
    enum vgx_primitive mode = g->state->assembly.mode;
    /* With more than one edge for each vertex, a long one would overflow. */
    bool crowded = g->pipeline.unfilled &&
                   (mode == VGX_TRIANGLE_STRIP || mode == VGX_TRIANGLE_FAN ||
                    mode == VGX_QUAD_STRIP);

    return draw->indexed && !crowded ? INDEXED_CHUNK : SEQUENTIAL_CHUNK;
}

/*
 * Lays out chunks 1 and up, each with its own bin. Returns how many. The place
 * of a full chunk that overflows is filled with small ones: @split starts that.
 */
static unsigned plan_round(VgxGeometry *g, const VgxDraw *draw, uint32_t start,
                           bool split, unsigned most)
{
    const struct vgx_assembly_state *assembly = &g->state->assembly;
    unsigned full = full_chunk(g, draw), count = 0;
    bool serial = vgx_geometry_is_serial(g);
    uint32_t before = assembly->count;

    if (split || start % full) {
        most = MAX_ROUND;
    }
    most = MIN(most, g->max_round);
    if (serial || (!before && vgx_needs_first(assembly->mode))) {
        most = 1;
    }
    for (; count < most && start < draw->count; split = false) {
        unsigned size = split || start % full ? VGX_SMALL_CHUNK : full;
        VgxChunk *chunk = &g->chunk[++count];

        chunk->draw = draw;
        chunk->start = start;
        chunk->count = MIN(size - start % size, draw->count - start);
        chunk->before = before;
        chunk->refetch = count > 1 || (start >= VGX_MAX_LEAD && !serial);
        chunk->ends = draw->ends && start + chunk->count == draw->count;
        chunk->bin = g->bin[count];
        start += chunk->count;
        before = vgx_count_vertices(before, chunk->count);
        if (size < full && start % full == 0) {
            break;
        }
    }
    return count;
}

/*
 * Draws the first bin and those of a round, and commits the chunks. It stops
 * at a chunk that overflowed, or to pause. Returns the chunks done.
 */
static unsigned finish_round(VgxGeometry *g, unsigned chunks)
{
    struct vgx_resume_point *resume = &g->state->assembly.resume;
    uint64_t load = vgx_bin_load(g->bin[0]);
    unsigned drawn = 0, next;

    for (next = 1; next <= chunks && !g->chunk[next].overflowed; next++) {
        uint64_t more = vgx_bin_load(g->bin[next]);

        if (load + more > g->step_load || resume->primitive) {
            bool ok = vgx_raster_drain(g->raster, g->bin + drawn, next - drawn);

            drawn = next;
            load = 0;
            if (!ok || (next > 1 && !vgx_go_on(g->core))) {
                break;
            }
        }
        if ((more > g->step_load || resume->primitive) &&
            !vgx_raster_drain_in_steps(g->raster, g->bin[next], 0, resume)) {
            break;
        }
        load += vgx_bin_load(g->bin[next]);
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

static bool draw_in_rounds(VgxGeometry *g, const VgxDraw *draw, uint64_t *done)
{
    /*
     * An interruption or an overflow wastes the rest of its round. After one,
     * the rounds of full chunks start short.
     */
    unsigned most = *done || g->state->assembly.resume.primitive ? 1 :
                                                                   MAX_ROUND;
    bool split = false;

    while (*done < draw->count) {
        unsigned chunks = vgx_sweep(g->core, &(VgxSweep) {
            .task = run_task,
            .opaque = g,
            .end = plan_round(g, draw, *done, split, most),
            .least = 1,
            .shared = true,
        });
        unsigned finished = vgx_stopping(g->core) ? 0 : finish_round(g, chunks);

        if (finished) {
            *done = g->chunk[finished].start + g->chunk[finished].count;
        }
        if (vgx_stopping(g->core) || g->core->interrupted ||
            (finished && *done < draw->count && !vgx_go_on(g->core))) {
            return false;
        }
        split = finished < chunks;
        if (split) {
            most = 1;
        } else if (g->chunk[1].count > VGX_SMALL_CHUNK) {
            most = MIN(2 * most, MAX_ROUND);
        }
    }
    return true;
}

bool vgx_draw(VgxGeometry *g, const VgxDraw *draw, uint64_t *done)
{
    if (!vgx_geometry_flush(g) || !vgx_geometry_prepare(g)) {
        return false;
    }
    if (*done == draw->count && g->pipeline.stage) {
        g->state->assembly.open = 0;
        return true;
    }
    if (*done == draw->count ||
        !(g->pipeline.stage || (g->plan.attribs & 1u << VGX_ATTRIB_POSITION))) {
        *done = draw->count;
        return !draw->ends || vgx_end(g);
    }
    /* A small draw shares a bin with its neighbours. */
    if (!*done && draw->count <= VGX_SMALL_CHUNK) {
        return vgx_geometry_append(g, draw, 0, draw->count, draw->ends);
    }
    return draw_in_rounds(g, draw, done);
}
