/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The entries of the queue that a fragment program runs on together. */
#ifndef VGX_RASTER_GROUP_H
#define VGX_RASTER_GROUP_H

#include "engine/raster/packing.h"

typedef struct VgxFragmentGroup {
    unsigned first, end;
    /* Otherwise each entry has a vector, and only the sets are valid. */
    bool packed;
    VgxPacking packing;
    VgxGroup group;
} VgxFragmentGroup;

/* Kernel, for other kernels: takes as many entries as fit, from @first on. */
void VGX_KERNEL(vgx_fill_group)(const VgxRaster *raster, const VgxQueue *q,
                                VgxFragmentGroup *g);

/* The lane of the group at which entry @i starts. */
VGX_INLINE size_t vgx_lane_of(const VgxFragmentGroup *g, size_t i)
{
    return g->packed ? g->packing.lane[i] : VGX_LANES * (i - g->first);
}

/* From the order of entry @i to that of the group, and back. */
VGX_INLINE VgxFloats vgx_to_group(const VgxFragmentGroup *g, size_t i,
                                  VgxFloats value)
{
    return g->packed ? vgx_packed(&g->packing, i, value) : block_quads(value);
}

VGX_INLINE VgxFloats vgx_to_entry(const VgxFragmentGroup *g, size_t i,
                                  VgxFloats value)
{
    return g->packed ? vgx_unpacked(&g->packing, i, value) : block_quads(value);
}

#endif
