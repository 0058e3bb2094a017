/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: draws the records of bins, for the bands that one thread owns. */
#include "engine/raster/queue.h"

#define BAND_ROWS (1 << VGX_BAND_SHIFT)
#define RECORD_BATCH 128
/* Of a record, in bytes. Most have no more. */
#define PREFETCHED 256

VGX_INLINE unsigned owned_lanes(const VgxFragments *group, uint32_t bands)
{
    return vi_bits((group->band & bands) != 0);
}

/* Neighbours mostly share cache lines, so two lanes stand for a group. */
VGX_INLINE void prefetch(const VgxSurface *surface, const VgxFragments *group,
                         unsigned count, uint32_t bands)
{
    for (; count--; group++) {
#pragma GCC unroll 2
        for (int i = 0; i < VGX_LANES; i += VGX_LANES / 2) {
            uint32_t place = group->band[i] & bands ? group->place[i] : 0;

            __builtin_prefetch(vgx_pixel_at(surface->pages, place), 1);
        }
    }
}

/*
 * One fragment at a time, since two of a group may share a pixel. The depth
 * test selects rather than branches: its outcome is hard to predict.
 */
VGX_INLINE void write_fragments_as(const VgxRaster *raster,
                                   const VgxFragments *group, unsigned count,
                                   uint32_t bands, bool depth_test)
{
    uint8_t *const *colors = raster->target.color[0].pages;
    uint8_t *const *depths = raster->target.depth_stencil.pages;
    uint32_t func = raster->state->fragment.depth_func;
    uint32_t depth_bits = raster->ops.depth_write ? VGX_DEPTH_BITS : 0;

    if (depth_test) {
        prefetch(&raster->target.depth_stencil, group, count, bands);
    }
    prefetch(&raster->target.color[0], group, count, bands);
    for (; count--; group++) {
        for (unsigned lanes = owned_lanes(group, bands); lanes;
             lanes &= lanes - 1) {
            unsigned i = vgx_first_lane(lanes);
            uint32_t place = group->place[i], value = group->color[i];
            uint32_t *color = vgx_pixel_at(colors, place);

            if (depth_test) {
                uint32_t *depth = vgx_pixel_at(depths, place);
                uint32_t stored = *depth, old = stored >> VGX_DEPTH_SHIFT;
                uint32_t z = group->z[i];
                /* A function has a bit each for less, equal and greater. */
                uint32_t pass = -(func >> ((z >= old) + (z > old)) & 1);

                /*
                 * Both pixels lie at one offset in their pages, so a load of
                 * one would wait for a store to the other.
                 */
                value = (value & pass) | (*color & ~pass);
                *depth = stored ^ ((stored ^ z << VGX_DEPTH_SHIFT) & pass &
                                   depth_bits);
            }
            *color = value;
        }
    }
}

/* Under any other state, each fragment is a block with one lane. */
static void queue_fragments(const VgxRaster *raster, VgxQueue *q,
                            const VgxFragments *group, unsigned count,
                            uint32_t bands)
{
    const uint32_t in_block = VGX_TILE_SIZE | 3;
    VgxUints offsets = (VgxUints)(block_rows() * VGX_TILE_SIZE +
                                  block_columns());

    q->tested = false;
    for (; count--; group++) {
        if (q->count > VGX_QUEUE_SIZE - VGX_LANES) {
            vgx_queue_merge(raster, q);
        }
        for (unsigned lanes = owned_lanes(group, bands); lanes;
             lanes &= lanes - 1) {
            unsigned i = vgx_first_lane(lanes), n = q->count++;

            q->place[n] = group->place[i] & ~in_block;
            q->live[n] = offsets == (group->place[i] & in_block);
            q->z[n] = vi_splat(group->z[i]);
            q->color[n] = vu_splat(group->color[i]);
        }
    }
    vgx_queue_merge(raster, q);
}

static void draw_fragments(const VgxRaster *raster, VgxQueue *q,
                           const VgxFragments *group, unsigned count,
                           uint32_t bands)
{
    vgx_queue_flush(raster, q);
    if (!raster->ops.plain) {
        queue_fragments(raster, q, group, count, bands);
    } else if (raster->ops.depth_test) {
        write_fragments_as(raster, group, count, bands, true);
    } else {
        write_fragments_as(raster, group, count, bands, false);
    }
}

static void draw_primitive(const VgxRaster *raster, VgxQueue *q,
                           const VgxPrimitive *p, uint32_t bands)
{
    if (bands == ~0U) {
        VGX_KERNEL(vgx_scan)(raster, q, p, p->box.y0, p->box.y1);
        return;
    }
    for (int32_t y = p->box.y0 & -BAND_ROWS; y < p->box.y1; y += BAND_ROWS) {
        if (bands >> (y >> VGX_BAND_SHIFT) % VGX_BANDS & 1) {
            VGX_KERNEL(vgx_scan)(raster, q, p, MAX(y, p->box.y0),
                                 MIN(y + BAND_ROWS, p->box.y1));
        }
    }
}

/* Neighbours in a bin mostly lie in the same bands. */
VGX_INLINE uint32_t bands_of_eight(const VgxRecord *r)
{
    VgxInts any = vi_load(r) | vi_load(r + 2) | vi_load(r + 4) | vi_load(r + 6);

    _Static_assert(2 * sizeof(*r) == sizeof(any) && !offsetof(VgxRecord, bands),
                   "a vector holds two records");
    return any[0] | any[VGX_LANES / 2];
}

static void draw_records(const VgxRaster *raster, VgxQueue *q,
                         const VgxBin *bin, size_t first, size_t end,
                         uint32_t bands)
{
    const VgxRecord *owned[RECORD_BATCH];
    size_t count = 0;

    for (size_t i = first; i < end; i += VGX_LANES) {
        const VgxRecord *r = bin->record + i;
        size_t some = MIN(end - i, VGX_LANES);

        if (some == VGX_LANES && !(bands_of_eight(r) & bands)) {
            continue;
        }
        for (; some--; r++) {
            owned[count] = r;
            count += (r->bands & bands) != 0;
        }
    }
    for (size_t i = 0; i < count && !vgx_stopping(raster->core); i++) {
        const void *data = bin->data + owned[i]->offset;

        /* Another thread may have written the records. */
        for (size_t at = 0; i + 2 < count && at < PREFETCHED; at += 64) {
            __builtin_prefetch(bin->data + owned[i + 2]->offset + at);
        }
        if (owned[i]->groups) {
            draw_fragments(raster, q, data, owned[i]->groups, bands);
        } else {
            draw_primitive(raster, q, data, bands);
        }
    }
}

void VGX_KERNEL(vgx_draw_bands)(const VgxRaster *raster, VgxBin *const *bins,
                                unsigned count, uint32_t bands, unsigned thread)
{
    VgxQueue q;

    vgx_queue_init(&q, thread);
    for (unsigned b = 0; b < count; b++) {
        const VgxBin *bin = bins[b];

        for (size_t i = 0; (bin->bands & bands) && i < bin->records;
             i += RECORD_BATCH) {
            draw_records(raster, &q, bin, i,
                         MIN(i + RECORD_BATCH, bin->records), bands);
        }
    }
    vgx_queue_flush(raster, &q);
}

void VGX_KERNEL(vgx_draw_slice)(const VgxRaster *raster, const VgxPrimitive *p,
                                int32_t y0, int32_t y1, unsigned thread)
{
    VgxQueue q;

    vgx_queue_init(&q, thread);
    VGX_KERNEL(vgx_scan)(raster, &q, p, y0, y1);
    vgx_queue_flush(raster, &q);
}
