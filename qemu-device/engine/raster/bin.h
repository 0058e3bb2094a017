/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A bin is a list of records in drawing order. A record is either a primitive
 * that is yet to be scanned or a run of finished fragments, and it names the
 * bands of the target that it touches, so that a thread can pass it by.
 */
#ifndef VGX_RASTER_BIN_H
#define VGX_RASTER_BIN_H

#include "engine/raster/state.h"

/* Bands are numbered modulo VGX_BANDS, and sets of them are bit masks. */
#define VGX_BAND_SHIFT VGX_TILE_SHIFT
#define VGX_BANDS 32

/* Eight fragments that lack only the stencil test and what follows it. */
typedef struct VgxFragments {
    VgxUints band;              /* as a set; empty in a lane without one */
    VgxUints place;
    VgxInts z;
    VgxUints color;
} VgxFragments;

typedef struct VgxRecord {
    uint32_t bands;
    uint32_t groups;            /* of VgxFragments; zero for a VgxPrimitive */
    uint32_t offset;
    uint32_t load;
} VgxRecord;

struct VgxBin {
    VgxRecord *record;
    size_t records, record_room;
    uint8_t *data;
    size_t used, room;
    uint64_t load;
    uint32_t bands;             /* of all the records */
    bool failed;                /* the host ran out of memory */
};

bool vgx_bin_grow(VgxBin *bin, size_t size);

/* Room for the next record's data, aligned for vectors, or NULL. */
static inline void *vgx_bin_reserve(VgxBin *bin, size_t size)
{
    if ((bin->records == bin->record_room || size > bin->room - bin->used) &&
        !vgx_bin_grow(bin, size)) {
        return NULL;
    }
    return bin->data + bin->used;
}

/* Adds the record that was reserved. @work is in fragments. */
static inline void vgx_bin_commit(VgxBin *bin, size_t size, uint32_t bands,
                                  uint32_t groups, uint32_t work)
{
    uint32_t load = work + (size + sizeof(VgxRecord)) / 4;

    bin->record[bin->records++] = (VgxRecord){ bands, groups, bin->used, load };
    bin->used += size;
    bin->bands |= bands;
    bin->load += load;
}

/* Kernel: draws what the bins hold for a set of bands. */
typedef void VgxDrawBands(const VgxRaster *raster, VgxBin *const *bins,
                          unsigned count, uint32_t bands, unsigned thread);
VgxDrawBands vgx_draw_bands_portable, vgx_draw_bands_avx2;

#endif
