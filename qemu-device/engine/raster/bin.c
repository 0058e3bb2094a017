/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The memory of bins, and how a drain divides them among the threads. */
#include <stdlib.h>

#include "engine/raster/bin.h"

/*
 * From this load on it pays to wake the helpers, and even one thread gains by
 * finishing a band while that is in its cache.
 */
#define BANDED_LOAD 24000

/* A program of this cost takes as long as a fragment of the fixed pipeline. */
#define COST_OF_FRAGMENT 32
/* And a textured fragment takes as long as so many plain ones. */
#define TEXTURED_FACTOR 6

#define FIRST_RECORDS 256
#define FIRST_BYTES 0x10000

VgxBin *vgx_bin_new(void)
{
    /* Threads fill bins side by side, so give each its own cache lines. */
    VgxBin *bin = aligned_alloc(128, 128);

    _Static_assert(sizeof(*bin) <= 128, "a bin fits");
    if (bin) {
        *bin = (VgxBin){ 0 };
    }
    return bin;
}

void vgx_bin_free(VgxBin *bin)
{
    if (bin) {
        free(bin->record);
        free(bin->data);
        free(bin);
    }
}

void vgx_bin_reset(VgxBin *bin)
{
    bin->records = 0;
    bin->used = 0;
    bin->load = 0;
    bin->bands = 0;
    bin->failed = false;
}

uint64_t vgx_bin_load(const VgxBin *bin)
{
    return bin->load + bin->failed;
}

size_t vgx_bin_length(const VgxBin *bin)
{
    return bin->records;
}

void vgx_bin_truncate(VgxBin *bin, size_t length)
{
    while (bin->records > length) {
        const VgxRecord *record = &bin->record[--bin->records];

        bin->used = record->offset;
        bin->load -= record->load;
    }
}

static bool grow_records(VgxBin *bin)
{
    size_t room = MAX(2 * bin->record_room, FIRST_RECORDS);
    VgxRecord *record = realloc(bin->record, room * sizeof(*record));

    if (!record) {
        return false;
    }
    bin->record = record;
    bin->record_room = room;
    return true;
}

static bool grow_data(VgxBin *bin, size_t size)
{
    size_t room = MAX(2 * (bin->room + size), FIRST_BYTES);
    uint8_t *data = aligned_alloc(64, room);

    if (!data) {
        return false;
    }
    if (bin->used) {
        memcpy(data, bin->data, bin->used);
    }
    free(bin->data);
    bin->data = data;
    bin->room = room;
    return true;
}

bool vgx_bin_grow(VgxBin *bin, size_t size)
{
    if ((bin->records == bin->record_room && !grow_records(bin)) ||
        (size > bin->room - bin->used && !grow_data(bin, size))) {
        bin->failed = true;
    }
    return !bin->failed;
}

typedef struct Drain {
    const VgxRaster *raster;
    VgxBin *const *bins;
    unsigned count;
    uint8_t band[VGX_BANDS];    /* those that have work */
} Drain;

static void drain_bands(const Drain *drain, uint32_t bands, unsigned thread)
{
    VGX_PICK(drain->raster->core, vgx_draw_bands)(drain->raster, drain->bins,
                                                  drain->count, bands, thread);
}

static void drain_band(void *opaque, unsigned index, unsigned thread)
{
    const Drain *drain = opaque;

    drain_bands(drain, 1U << drain->band[index], thread);
}

bool vgx_raster_drain(VgxRaster *raster, VgxBin *const *bins, unsigned count)
{
    Drain drain = { .raster = raster, .bins = bins, .count = count };
    uint32_t touched = 0;
    unsigned bands = 0;
    uint64_t load = 0;

    for (unsigned i = 0; i < count; i++) {
        load += bins[i]->load;
        touched |= bins[i]->bands;
        if (bins[i]->failed) {
            vgx_fault(raster->core, VGX_FAULT_RESOURCE, 0);
        }
    }
    if (load) {
        vgx_report_bins(raster, bins, count);
        vgx_expect_load(raster, load);
    }
    if (raster->core->programmable && load) {
        load *= 1 + raster->stage->cost / COST_OF_FRAGMENT;
    } else if (raster->samplers) {
        load *= TEXTURED_FACTOR;
    }
    for (; touched; touched &= touched - 1) {
        drain.band[bands++] = __builtin_ctz(touched);
    }
    if (load >= BANDED_LOAD && vgx_raster_can_share(raster, true)) {
        vgx_parallel(raster->core, bands, drain_band, &drain);
    } else if (load >= BANDED_LOAD) {
        for (unsigned band = 0; band < bands; band++) {
            drain_band(&drain, band, 0);
        }
    } else if (load) {
        drain_bands(&drain, ~0U, 0);
    }
    for (unsigned i = 0; i < count; i++) {
        vgx_bin_reset(bins[i]);
    }
    return !vgx_stopping(raster->core);
}
