/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clears (section 4.2.3). */
#include "engine/raster/transfer.h"

#define CLEAR_BITS (2 * VGX_CLEAR_ACCUM - 1)
/* Below this many pixels, one thread clears sooner than several. */
#define SHARED_PIXELS 100000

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

bool vgx_clear(VgxRaster *raster, uint32_t buffers,
               const struct vgx_pkt_clear *packet)
{
    const VgxBox *box = &raster->ops.clip;
    Clear clear = { .raster = raster };

    if (buffers & ~CLEAR_BITS) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_prepare_target(raster)) {
        return false;
    }
    if (vgx_box_empty(*box)) {
        return true;
    }
    for (unsigned i = 0; i < raster->target.colors; i++) {
        add_fill(&clear, &raster->target.color[i],
                 vgx_pack_color(packet->color),
                 buffers & VGX_CLEAR_COLOR ? raster->ops.color_bits : 0);
    }
    add_depth_stencil(&clear, buffers, packet);
    if ((buffers & VGX_CLEAR_ACCUM) &&
        !vgx_clear_accum(raster, packet->accum)) {
        return false;
    }
    if ((box->x1 - box->x0) * (box->y1 - box->y0) >= SHARED_PIXELS &&
        vgx_raster_can_share(raster, false)) {
        vgx_parallel(raster->core, vgx_tiles(box->y1), clear_tile_row, &clear);
    } else {
        for (unsigned row = box->y0 >> VGX_TILE_SHIFT;
             row < vgx_tiles(box->y1); row++) {
            clear_tile_row(&clear, row, 0);
        }
    }
    return !vgx_stopping(raster->core);
}
