/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the host pages of surfaces. */
#include "engine/raster/surface.h"

bool vgx_surface_get(VgxPageCache *cache, VgxCore *core, uint64_t address,
                     uint32_t width, uint32_t height, bool write,
                     VgxSurface *surface)
{
    uint32_t tiles = vgx_tiles(width) * vgx_tiles(height);

    *surface = (VgxSurface){
        vgx_page_cache_get(cache, core, address, tiles, write),
        vgx_tiles(width), tiles,
    };
    return surface->pages;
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

        if (!vgx_resolve_from(core, address + first * VGX_PAGE_SIZE, count,
                              write, view->pages + first)) {
            return false;
        }
        if (write) {
            vgx_report_writes(core, view->pages + first, count);
        }
    }
    view->surface = (VgxSurface){ view->pages, across, rows * across };
    return true;
}
