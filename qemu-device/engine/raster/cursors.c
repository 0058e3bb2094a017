/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: draws a bin with a heavy fragment program. Nothing says beforehand
 * how long that takes, so each band stops where a pause finds it, after any
 * group, and leaves a cursor in the context record.
 */
#include "engine/raster/queue.h"

#define BAND_ROWS (1 << VGX_BAND_SHIFT)

_Static_assert(VGX_BANDS == VGX_CURSORS, "a cursor for each band");

/* Returns false if it stopped to pause. */
static bool scan_band(const VgxRaster *raster, VgxQueue *q,
                      const VgxPrimitive *p, unsigned band)
{
    for (int32_t y = band * BAND_ROWS; y < p->box.y1;
         y += VGX_BANDS * BAND_ROWS) {
        if (y + BAND_ROWS > p->box.y0) {
            VGX_KERNEL(vgx_scan)(raster, q, p, MAX(y, p->box.y0),
                                 MIN(y + BAND_ROWS, p->box.y1));
        }
        if (q->paused) {
            return false;
        }
    }
    return true;
}

void VGX_KERNEL(vgx_draw_band_from_cursor)(void *opaque, unsigned band,
                                           unsigned thread)
{
    VgxHeavyDrain *drain = opaque;
    const VgxRaster *raster = drain->raster;
    const VgxBin *bin = drain->bin;
    struct vgx_cursor *cursor = &raster->tally->cursor[band];
    VgxQueue q;

    if (!(bin->bands >> band & 1) || cursor->primitive >= bin->records) {
        return;
    }
    /* One band goes on even so, or the job might never get anywhere. */
    if (atomic_exchange(&drain->started, true) &&
        vgx_pause_requested(raster->core)) {
        drain->paused = true;
        return;
    }
    vgx_queue_init(&q, thread);
    q.pausable = true;
    q.block = cursor->block;
    for (size_t i = cursor->primitive; i < bin->records; i++, q.block = 0) {
        const VgxRecord *record = &bin->record[i];

        if (vgx_stopping(raster->core)) {
            return;
        }
        if ((record->bands >> band & 1) &&
            !scan_band(raster, &q, (void *)(bin->data + record->offset),
                       band)) {
            *cursor = (struct vgx_cursor){ i, q.block };
            drain->paused = true;
            return;
        }
    }
    vgx_queue_flush(raster, &q);
    vgx_note_progress(raster->core);
    cursor->primitive = UINT32_MAX;
}
