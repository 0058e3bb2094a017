/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Window systems move pixels by drawing them: the fragment program is one
 * lookup, and the primitive shows the texture texel for pixel. Such a replica
 * is copied row by row, without fragments.
 */
#ifndef VGX_RASTER_REPLICA_H
#define VGX_RASTER_REPLICA_H

#include "engine/raster/primitive.h"

/* Pixel (x, y) shows the texel at @start + 4 * x + @pitch * y. */
typedef struct VgxReplica {
    uint32_t start, pitch;      /* they may wrap */
} VgxReplica;

/* Derives VgxRaster.replicates from the rest of the state. */
void vgx_derive_replicas(VgxRaster *raster);
/* Under such a state: returns whether @p is a replica. */
bool vgx_find_replica(const VgxRaster *raster, const VgxPrimitive *p,
                      VgxReplica *replica);

/* Draws the pixels of row @y from @x up to @end, which lie in @p's box. */
VGX_INLINE void vgx_replicate(const VgxRaster *raster, const VgxPrimitive *p,
                              VgxReplica replica, uint32_t x, uint32_t end,
                              uint32_t y)
{
    const VgxPlane *plane = &raster->targets.color[0].plane;
    uint8_t *const *texels = raster->replicates.texture->pages;
    uint32_t to = plane->offset + p->layer * plane->layer_pitch +
                  y * plane->pitch + 4 * x;
    uint32_t from = replica.start + y * replica.pitch + 4 * x;

    for (uint32_t count; x < end; x += count) {
        uint32_t used = MAX(to & VGX_PAGE_MASK, from & VGX_PAGE_MASK);

        count = MIN(end - x, (VGX_PAGE_SIZE - used) / 4);
        vgx_map_texels(raster->replicates.map, vgx_byte_at(plane->pages, to),
                       vgx_byte_at(texels, from), count);
        to += 4 * count;
        from += 4 * count;
    }
}

#endif
