/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tells the host which tiles of the draw target are about to be written. The
 * target is mapped whole, so its pointers say nothing of that.
 */
#include "engine/raster/primitive.h"

static void report_tiles(const VgxRaster *raster, const VgxSurface *surface,
                         uint32_t first, uint32_t count)
{
    vgx_report_writes(raster->core, surface->pages + first, count);
}

void vgx_report_box(const VgxRaster *raster, const VgxSurface *surface,
                    VgxBox box)
{
    uint32_t left = box.x0 >> VGX_TILE_SHIFT;

    if (!raster->core->reporting || vgx_box_empty(box)) {
        return;
    }
    for (uint32_t row = box.y0 >> VGX_TILE_SHIFT; row < vgx_tiles(box.y1);
         row++) {
        report_tiles(raster, surface, row * surface->across + left,
                     vgx_tiles(box.x1) - left);
    }
}

/* The surfaces that a fragment can change. Returns their number. */
static unsigned find_outputs(const VgxRaster *raster, const VgxSurface **output)
{
    const VgxFragmentOps *ops = &raster->ops;
    unsigned count = 0;

    for (unsigned i = 0; ops->color_bits && i < raster->target.colors; i++) {
        output[count++] = &raster->target.color[i];
    }
    if (ops->depth_write || ops->stencil_test) {
        output[count++] = &raster->target.depth_stencil;
    }
    return count;
}

static void report_rows(const VgxRaster *raster, const VgxPlane *plane,
                        VgxBox box)
{
    uint32_t start = plane->offset + box.y0 * plane->pitch +
                     (box.x0 & ~3) * plane->bytes;
    uint32_t size = (((box.x1 + 3) & ~3) - (box.x0 & ~3)) * plane->bytes;
    uint32_t count = box.y1 - box.y0, step = plane->pitch, next = 0;

    /* Row by row, many layers would take long. */
    if (raster->targets.layers > 1) {
        size += (count - 1) * step;
        count = raster->targets.layers;
        step = plane->layer_pitch;
    }
    for (; count--; start += step) {
        uint32_t first = MAX(start >> VGX_PAGE_SHIFT, next);

        next = ((start + size - 1) >> VGX_PAGE_SHIFT) + 1;
        if (first < next) {
            vgx_report_writes(raster->core, plane->pages + first, next - first);
        }
    }
}

/* A block's other row is rewritten as it was, which need not be reported. */
static void report_targets(const VgxRaster *raster, VgxBox box)
{
    const VgxTargets *targets = &raster->targets;

    if (!raster->core->reporting || vgx_box_empty(box)) {
        return;
    }
    for (unsigned i = 0; i < targets->colors; i++) {
        report_rows(raster, &targets->color[i].plane, box);
    }
    if (raster->ops.depth_write || raster->ops.stencil_test) {
        report_rows(raster, &targets->depth_stencil, box);
    }
}

/* The box around all their primitives. */
static VgxBox bounds_of(VgxBin *const *bins, unsigned count)
{
    VgxBox all = { INT32_MAX, INT32_MAX, 0, 0 };

    for (unsigned b = 0; b < count; b++) {
        for (size_t i = 0; i < bins[b]->records; i++) {
            const VgxBox *box = (void *)(bins[b]->data +
                                         bins[b]->record[i].offset);

            all = (VgxBox){ MIN(all.x0, box->x0), MIN(all.y0, box->y0),
                            MAX(all.x1, box->x1), MAX(all.y1, box->y1) };
        }
    }
    return all;
}

void vgx_report_fragments(const VgxRaster *raster, VgxBox box)
{
    const VgxSurface *output[VGX_MAX_DRAW_BUFFERS + 1];

    if (raster->core->programmable) {
        report_targets(raster, box);
        return;
    }
    for (unsigned i = find_outputs(raster, output); i--;) {
        vgx_report_box(raster, output[i], box);
    }
}

static void mark_record(const VgxRaster *raster, const VgxBin *bin,
                        const VgxRecord *record, bool *touched)
{
    const void *data = bin->data + record->offset;
    const VgxFragments *group = data;
    VgxBox box;

    for (uint32_t n = 0; n < record->groups; n++) {
        for (int i = 0; i < VGX_LANES; i++) {
            if (group[n].band[i]) {
                touched[group[n].place[i] / VGX_TILE_PIXELS] = true;
            }
        }
    }
    if (record->groups) {
        return;
    }
    box = ((const VgxPrimitive *)data)->box;
    for (uint32_t row = box.y0 >> VGX_TILE_SHIFT; row < vgx_tiles(box.y1);
         row++) {
        for (uint32_t x = box.x0 >> VGX_TILE_SHIFT; x < vgx_tiles(box.x1);
             x++) {
            touched[row * raster->target.across + x] = true;
        }
    }
}

void vgx_report_bins(const VgxRaster *raster, VgxBin *const *bins,
                     unsigned count)
{
    const VgxSurface *output[VGX_MAX_DRAW_BUFFERS + 1];
    bool touched[VGX_MAX_TILES];
    unsigned outputs = find_outputs(raster, output);
    uint32_t tiles = outputs ? output[0]->tiles : 0;

    if (raster->core->reporting && raster->core->programmable) {
        report_targets(raster, bounds_of(bins, count));
    }
    if (!raster->core->reporting || !tiles) {
        return;
    }
    memset(touched, 0, tiles * sizeof(touched[0]));
    for (unsigned b = 0; b < count; b++) {
        for (size_t i = 0; i < bins[b]->records; i++) {
            mark_record(raster, bins[b], &bins[b]->record[i], touched);
        }
    }
    for (uint32_t first = 0, end; first < tiles; first = end + 1) {
        end = first;
        while (end < tiles && touched[end]) {
            end++;
        }
        for (unsigned i = 0; end > first && i < outputs; i++) {
            report_tiles(raster, output[i], first, end - first);
        }
    }
}
