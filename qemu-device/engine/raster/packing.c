/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tables of packing.h. */
#include "engine/raster/packing.h"

VgxLaneSet vgx_lane_sets[1 << VGX_LANES];
uint8_t vgx_lane_counts[1 << VGX_LANES];

static __attribute__((constructor)) void list_sets(void)
{
    const VgxInts order = (VgxInts)block_quads((VgxFloats)vi_lanes());

    for (unsigned set = 0; set < VGX_COUNT(vgx_lane_sets); set++) {
        for (int i = 0; i < VGX_LANES; i++) {
            if (set >> order[i] & 1) {
                vgx_lane_sets[set].rank[order[i]] = vgx_lane_counts[set];
                vgx_lane_sets[set].member[vgx_lane_counts[set]++] = order[i];
            }
        }
    }
}
