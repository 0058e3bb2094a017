/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Threads share a target by rows, which is sound only if no host page stands
 * for two tiles. A guest can map pages as it likes, so look before sharing.
 */
#include <stdlib.h>

#include "engine/raster/state.h"

#define MAX_BITS 18

_Static_assert(2 * (VGX_MAX_DRAW_BUFFERS + 1) * VGX_MAX_TILES <= 1 << MAX_BITS,
               "the set stays half empty");

/* Open addressing, in as much of the table as the target calls for. */
struct VgxPageSet {
    unsigned bits;
    uintptr_t slot[1 << MAX_BITS];      /* page numbers */
};

VgxPageSet *vgx_page_set_new(void)
{
    return calloc(1, sizeof(VgxPageSet));
}

/* Whether the set holds a page of @surface. If @add, it takes in the pages. */
static bool overlaps(VgxPageSet *set, const VgxSurface *surface, bool add)
{
    for (uint32_t tile = 0; tile < surface->tiles; tile++) {
        uintptr_t page = (uintptr_t)surface->pages[tile] >> VGX_PAGE_SHIFT;
        uint64_t i = page * 0x9e3779b97f4a7c15ULL >> (64 - set->bits);

        for (; set->slot[i]; i = (i + 1) & ((1U << set->bits) - 1)) {
            if (set->slot[i] == page) {
                return true;
            }
        }
        if (add) {
            set->slot[i] = page;
        }
    }
    return false;
}

static bool target_aliases(VgxPageSet *set, const VgxDrawTarget *target)
{
    uint32_t tiles = target->colors * target->color[0].tiles +
                     target->depth_stencil.tiles;

    set->bits = 1;
    while (1U << set->bits < 2 * tiles) {
        set->bits++;
    }
    memset(set->slot, 0, sizeof(set->slot[0]) << set->bits);
    for (unsigned i = 0; i < target->colors; i++) {
        if (overlaps(set, &target->color[i], true)) {
            return true;
        }
    }
    return overlaps(set, &target->depth_stencil, true);
}

static bool texture_aliases(VgxRaster *raster)
{
    for (unsigned i = 0; i < raster->samplers; i++) {
        const VgxSampler *sampler = &raster->sampler[i];

        for (unsigned level = 0; level < sampler->levels; level++) {
            if (overlaps(raster->written, &sampler->level[level].surface,
                         false)) {
                return true;
            }
        }
    }
    return false;
}

static bool aliases(VgxRaster *raster, bool textured)
{
    if (raster->unchecked & VGX_DIRTY_FRAMEBUFFER) {
        raster->target_aliases = target_aliases(raster->written,
                                                &raster->target);
        raster->unchecked &= ~VGX_DIRTY_FRAMEBUFFER;
    }
    if (textured && (raster->unchecked & VGX_DIRTY_TEXTURE)) {
        raster->texture_aliases = texture_aliases(raster);
        raster->unchecked &= ~VGX_DIRTY_TEXTURE;
    }
    return raster->target_aliases || (textured && raster->texture_aliases);
}

bool vgx_draws_to_texture(VgxRaster *raster)
{
    return aliases(raster, true);
}

bool vgx_raster_can_share(VgxRaster *raster, bool textured)
{
    /* With programs, the picture is undefined where images overlap. */
    return raster->core->config.threads > 1 &&
           (raster->core->programmable || !aliases(raster, textured));
}
