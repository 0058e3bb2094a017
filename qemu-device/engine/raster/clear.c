/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clears (section 4.2.3). */
#include "engine/raster/transfer.h"

#define CLEAR_BITS (2 * VGX_CLEAR_ACCUM - 1)
/* Below this many pixels, one thread clears sooner than several. */
#define SHARED_PIXELS 100000
/* Rows of tiles that are cleared even if a pause is requested. */
#define LEAST_TILE_ROWS 2

typedef struct Fill {
    const VgxSurface *surface;
    uint32_t value, mask;
} Fill;

typedef struct Clear {
    const VgxRaster *raster;
    Fill fill[VGX_MAX_DRAW_BUFFERS + 1];
    unsigned fills;
} Clear;

static void add_fill(Clear *clear, const VgxSurface *surface, uint32_t value,
                     uint32_t mask)
{
    if (mask) {
        clear->fill[clear->fills++] = (Fill){ surface, value, mask };
    }
}

static void clear_tile_row(void *opaque, unsigned row, unsigned thread)
{
    const Clear *clear = opaque;
    const VgxRaster *raster = clear->raster;
    VgxBox box = vgx_box_cut(raster->ops.clip, 0, (int64_t)row * VGX_TILE_SIZE,
                             VGX_MAX_SURFACE_SIZE, VGX_TILE_SIZE);

    for (unsigned i = 0; i < clear->fills && !vgx_stopping(raster->core); i++) {
        const Fill *fill = &clear->fill[i];

        vgx_report_box(raster, fill->surface, box);
        raster->rows->fill(fill->surface, box, fill->value, fill->mask);
    }
}

static void add_depth_stencil(Clear *clear, uint32_t buffers,
                              const struct vgx_pkt_clear *packet)
{
    const struct vgx_fragment_state *f = &clear->raster->state->fragment;
    const VgxDrawTarget *target = &clear->raster->target;
    uint32_t mask = 0;

    if ((buffers & VGX_CLEAR_DEPTH) && (target->flags & VGX_TARGET_DEPTH) &&
        (f->flags & VGX_FRAGMENT_DEPTH_WRITE)) {
        mask |= VGX_DEPTH_BITS;
    }
    if ((buffers & VGX_CLEAR_STENCIL) && (target->flags & VGX_TARGET_STENCIL)) {
        mask |= f->stencil_write_mask & VGX_STENCIL_BITS;
    }
    add_fill(clear, &target->depth_stencil,
             vgx_to_fixed(packet->depth, VGX_DEPTH_MAX) << VGX_DEPTH_SHIFT |
             (packet->stencil & VGX_STENCIL_BITS), mask);
}

/* *@done counts the rows of the accumulation buffer, and then rows of tiles. */
static bool fill_surfaces(VgxRaster *raster, Clear *clear, uint64_t *done)
{
    const VgxBox *box = &raster->ops.clip;
    uint64_t before = vgx_box_rows(*box);
    VgxSweep sweep = {
        .task = clear_tile_row,
        .opaque = clear,
        .end = vgx_tiles(box->y1),
        .least = LEAST_TILE_ROWS,
        .shared = (box->x1 - box->x0) * (box->y1 - box->y0) >= SHARED_PIXELS &&
                  vgx_raster_can_share(raster, false),
    };

    sweep.first = *done > before ? MIN(*done - before, sweep.end) : 0;
    sweep.first = MAX(sweep.first, (unsigned)box->y0 >> VGX_TILE_SHIFT);
    *done = before + vgx_sweep(raster->core, &sweep);
    return !vgx_stopping(raster->core) &&
           (*done == before + sweep.end || vgx_interrupt(raster->core));
}

bool vgx_clear(VgxRaster *raster, uint32_t buffers,
               const struct vgx_pkt_clear *packet, uint64_t *done)
{
    Clear clear = { .raster = raster };

    if (buffers & ~CLEAR_BITS) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_prepare_target(raster)) {
        return false;
    }
    if (vgx_box_empty(raster->ops.clip)) {
        return true;
    }
    for (unsigned i = 0; i < raster->target.colors; i++) {
        add_fill(&clear, &raster->target.color[i],
                 vgx_pack_color(packet->color),
                 buffers & VGX_CLEAR_COLOR ? raster->ops.color_bits : 0);
    }
    add_depth_stencil(&clear, buffers, packet);
    if ((buffers & VGX_CLEAR_ACCUM) &&
        !vgx_clear_accum(raster, packet->accum, done)) {
        return false;
    }
    return !clear.fills || fill_surfaces(raster, &clear, done);
}
