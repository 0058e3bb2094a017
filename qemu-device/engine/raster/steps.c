/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Draws a heavy bin in steps, between which the job can pause. A step is a run
 * of records, or some rows of a primitive that is too heavy for one.
 */
#include "engine/raster/primitive.h"

/*
 * The costs below are nanoseconds for a fragment at worst, on one thread of a
 * current host. They place the chances to pause, and never change a picture.
 */
#define DEFAULT_STEP_NS 4000000
#define PORTABLE_FACTOR 4
/* In a texture of more tiles, each texel read may miss the caches. */
#define CACHED_TILES 256
/* Of a program, for each of its lanes. */
#define COST_IN_A_NS 8

_Static_assert(VGX_MAX_TEXTURE_UNITS == 1, "one sampler has a cost");

#define SMOOTH_FLAGS (VGX_RASTER_POINT_SMOOTH | VGX_RASTER_LINE_SMOOTH | \
                      VGX_RASTER_POLYGON_SMOOTH)
#define STIPPLE_FLAGS (VGX_RASTER_LINE_STIPPLE | VGX_RASTER_POLYGON_STIPPLE)

static unsigned sampler_cost(const VgxSampler *sampler)
{
    unsigned cost = sampler->min_linear || sampler->mag_linear ? 2 : 1;

    if (sampler->level[0].surface.tiles > CACHED_TILES) {
        cost *= 4;
    }
    return sampler->mipmap == VGX_MIPMAP_LINEAR ? 2 * cost : cost;
}

static bool is_heavy(const VgxRaster *raster)
{
    return raster->core->programmable && vgx_is_heavy(raster->stage);
}

static unsigned program_cost(const VgxRaster *raster)
{
    unsigned cost = raster->targets.float_depth || raster->multisampled ? 2 : 0;

    for (unsigned i = 0; i < raster->targets.colors; i++) {
        cost += raster->targets.color[i].in_bytes ? 1 : 8;
    }
    return cost * (raster->multisampled ? VGX_SAMPLES : 1) +
           raster->stage->cost / COST_IN_A_NS;
}

uint64_t vgx_raster_step_load(const VgxRaster *raster)
{
    const VgxEngineConfig *config = &raster->core->config;
    uint32_t flags = raster->state->raster.flags;
    const VgxFragmentOps *ops = &raster->ops;
    unsigned cost = 1 + ops->fog + ops->stencil_test;

    if (is_heavy(raster)) {
        return 0;
    }
    cost += ops->plain ? 0 : raster->target.colors;
    cost += flags & SMOOTH_FLAGS ? 4 : 0;
    cost += flags & STIPPLE_FLAGS ? 1 : 0;
    if (raster->core->programmable) {
        cost += program_cost(raster);
    } else if (raster->samplers) {
        cost += sampler_cost(&raster->sampler[0]);
    }
    cost *= config->avx2 ? 1 : PORTABLE_FACTOR;
    return (config->step_ns ? config->step_ns : DEFAULT_STEP_NS) / cost;
}

/* A slice's height is even, so that no two threads share a block. */
typedef struct Slices {
    const VgxRaster *raster;
    const VgxPrimitive *primitive;
    VgxBox box;
    int32_t height;
} Slices;

static void draw_slice(void *opaque, unsigned index, unsigned thread)
{
    const Slices *s = opaque;
    VgxBox box = vgx_box_cut(s->box, 0, (int64_t)index * s->height,
                             VGX_MAX_IMAGE_SIDE, s->height);

    vgx_report_fragments(s->raster, box);
    VGX_PICK(s->raster->core, vgx_draw_slice)(s->raster, s->primitive, box.y0,
                                              box.y1, thread);
}

/* Draws from row *@row up. Returns false, having moved that, if it stopped. */
static bool draw_in_slices(VgxRaster *raster, const VgxPrimitive *p,
                           uint32_t *row)
{
    uint64_t rows_a_step = vgx_raster_step_load(raster) /
                           (p->box.x1 - p->box.x0);
    Slices s = { raster, p, p->box, VGX_TILE_SIZE };
    VgxSweep sweep = { .task = draw_slice, .opaque = &s };
    unsigned next;

    if (*row >= (uint32_t)p->box.y1) {
        return true;
    }
    s.box.y0 = MAX(s.box.y0, (int32_t)*row);
    while (s.height > 2 && 2ULL * s.height > rows_a_step) {
        s.height /= 2;
    }
    sweep.first = s.box.y0 / s.height;
    sweep.end = (s.box.y1 + s.height - 1) / s.height;
    sweep.least = MAX(rows_a_step / s.height, 1);
    sweep.shared = vgx_raster_can_share(raster, true);
    next = vgx_sweep(raster->core, &sweep);
    *row = next * s.height;
    return next == sweep.end;
}

/* A resume point counts these. How fragments are grouped can vary. */
static bool is_primitive(const VgxRecord *record)
{
    return !record->groups;
}

/* The records from @at on that make one step, as a bin that owns no memory. */
static VgxBin next_step(const VgxBin *bin, size_t at, size_t committed,
                        uint64_t step_load)
{
    VgxBin step = { .record = bin->record + at, .data = bin->data };

    for (; at < bin->records; at++) {
        const VgxRecord *record = &bin->record[at];

        if (at >= committed && is_primitive(record) &&
            step.load + record->load > step_load) {
            break;
        }
        step.records++;
        step.load += record->load;
        step.bands |= record->bands;
    }
    return step;
}

/* The record at which to go on. If that is past the bin, it counts them off. */
static size_t skip_drawn(const VgxBin *bin, size_t at,
                         struct vgx_resume_point *resume)
{
    for (; at < bin->records; at++) {
        if (is_primitive(&bin->record[at]) && !--resume->primitive) {
            break;
        }
    }
    return at;
}

static bool interrupt_at(VgxRaster *raster, const VgxBin *bin, size_t committed,
                         size_t at, uint32_t row,
                         struct vgx_resume_point *resume)
{
    *resume = (struct vgx_resume_point){ .primitive = 1, .row = row };
    for (size_t i = committed; i < at; i++) {
        resume->primitive += is_primitive(&bin->record[i]);
    }
    return vgx_interrupt(raster->core);
}

static bool take_steps(VgxRaster *raster, const VgxBin *bin, size_t committed,
                       struct vgx_resume_point *resume)
{
    uint64_t step_load = vgx_raster_step_load(raster);
    uint32_t row = 0;
    size_t at = 0;

    /* Nothing stays in a bin while there is a resume point. */
    if (resume->primitive) {
        at = skip_drawn(bin, 0, resume);
        if (resume->primitive) {
            return true;
        }
        row = resume->row;
        resume->row = 0;
    }
    while (at < bin->records) {
        VgxBin step = next_step(bin, at, committed, step_load);
        const void *data = bin->data + bin->record[at].offset;

        if (step.records && !row) {
            at += step.records;
            vgx_raster_drain(raster, &(VgxBin *){ &step }, 1);
        } else if (draw_in_slices(raster, data, &row)) {
            at++;
            row = 0;
        }
        if (vgx_stopping(raster->core)) {
            return false;
        }
        if (row || (at < bin->records && is_primitive(&bin->record[at]) &&
                    vgx_pausing(raster->core))) {
            return interrupt_at(raster, bin, committed, at, row, resume);
        }
    }
    return true;
}

/* The bin holds one chunk, since nothing stays in it at this step load. */
static bool follow_cursors(VgxRaster *raster, VgxBin *bin,
                           struct vgx_resume_point *resume)
{
    VgxHeavyDrain drain = { .raster = raster, .bin = bin };

    if (!resume->primitive) {
        memset(raster->tally->cursor, 0, sizeof(raster->tally->cursor));
    }
    vgx_report_bins(raster, &bin, 1);
    vgx_parallel(raster->core, VGX_BANDS,
                 VGX_PICK(raster->core, vgx_draw_band_from_cursor), &drain);
    *resume = (struct vgx_resume_point){ .primitive = drain.paused };
    return !vgx_stopping(raster->core) &&
           (!drain.paused || vgx_interrupt(raster->core));
}

bool vgx_raster_drain_in_steps(VgxRaster *raster, VgxBin *bin, size_t committed,
                               struct vgx_resume_point *resume)
{
    bool finished;

    if (bin->failed ||
        (!resume->primitive && bin->load <= vgx_raster_step_load(raster))) {
        return vgx_raster_drain(raster, &bin, 1);
    }
    vgx_expect_load(raster, bin->load);
    finished = is_heavy(raster) ? follow_cursors(raster, bin, resume) :
                                  take_steps(raster, bin, committed, resume);
    vgx_bin_reset(bin);
    return finished;
}
