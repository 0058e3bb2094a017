/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the host pages of surfaces. */
#include <stdlib.h>

#include "engine/raster/surface.h"

#define ENTRY_BITS 10

/* A mipmap has less than twice the tiles of its first level. */
#define DRAW_PAGES \
    ((VGX_MAX_DRAW_BUFFERS + 1 + 2 * VGX_MAX_TEXTURE_UNITS) * VGX_MAX_TILES)
#define CACHE_PAGES (2 * DRAW_PAGES)

typedef struct Entry {
    uint64_t key;               /* the address, plus one if writable */
    uint64_t generation;
    uint32_t first;
    uint32_t tiles;
} Entry;

/* Tables are never freed one by one: a new generation drops them all. */
struct VgxSurfaceCache {
    uint64_t epoch;
    uint64_t generation;
    uint32_t used;
    Entry entry[1 << ENTRY_BITS];
    uint8_t *pages[CACHE_PAGES];
};

VgxSurfaceCache *vgx_surface_cache_new(void)
{
    return calloc(1, sizeof(VgxSurfaceCache));
}

bool vgx_surface_cache_renew(VgxSurfaceCache *cache, const VgxCore *core)
{
    uint64_t epoch = vgx_mmu_epoch(core);

    if (cache->epoch == epoch && cache->used <= CACHE_PAGES - DRAW_PAGES) {
        return false;
    }
    cache->epoch = epoch;
    cache->generation++;
    cache->used = 0;
    return true;
}

bool vgx_surface_cache_get(VgxSurfaceCache *cache, VgxCore *core,
                           uint64_t address, uint32_t width, uint32_t height,
                           bool write, VgxSurface *surface)
{
    uint32_t tiles = vgx_tiles(width) * vgx_tiles(height);
    uint64_t key = address | write;
    Entry *entry =
        &cache->entry[key * 0x9e3779b97f4a7c15ULL >> (64 - ENTRY_BITS)];

    if (entry->key != key || entry->generation != cache->generation ||
        entry->tiles < tiles) {
        if (!vgx_mmu_resolve(core, address, tiles, write,
                             cache->pages + cache->used)) {
            return false;
        }
        *entry = (Entry){ key, cache->generation, cache->used, tiles };
        cache->used += tiles;
    }
    *surface = (VgxSurface){ cache->pages + entry->first, vgx_tiles(width),
                             tiles };
    return true;
}

bool vgx_view_map(VgxView *view, VgxCore *core, uint64_t address,
                  uint32_t width, VgxBox box, bool write)
{
    uint32_t across = vgx_tiles(width);
    uint32_t left = box.x0 >> VGX_TILE_SHIFT;
    uint32_t count = vgx_tiles(box.x1) - left;
    uint32_t rows = vgx_tiles(box.y1);

    for (uint32_t row = box.y0 >> VGX_TILE_SHIFT; row < rows; row++) {
        uint64_t first = row * across + left;

        if (!vgx_mmu_resolve(core, address + first * VGX_PAGE_SIZE, count,
                             write, view->pages + first)) {
            return false;
        }
    }
    view->surface = (VgxSurface){ view->pages, across, rows * across };
    return true;
}
