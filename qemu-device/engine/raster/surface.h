/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tiled surfaces as tables of host pages. */
#ifndef VGX_RASTER_SURFACE_H
#define VGX_RASTER_SURFACE_H

#include "engine/texel/byte-map.h"
#include "engine/texel/pages.h"
#include "engine/texel/pixel.h"

#define VGX_TILE_MASK (VGX_TILE_SIZE - 1)
#define VGX_TILE_PIXELS (VGX_TILE_SIZE * VGX_TILE_SIZE)

/* The widest surface is a texture with a border. */
#define VGX_MAX_ROW (VGX_MAX_SURFACE_SIZE + 2)
#define VGX_MAX_TILES_ACROSS (VGX_MAX_SURFACE_SIZE / VGX_TILE_SIZE + 1)
#define VGX_MAX_TILES (VGX_MAX_TILES_ACROSS * VGX_MAX_TILES_ACROSS)

typedef struct VgxSurface {
    uint8_t *const *pages;      /* each points to its tile's first pixel */
    uint32_t across;            /* tiles in a row */
    uint32_t tiles;
} VgxSurface;

/* Along each axis, a texture starts with a tile or fits in the rest of one. */
static inline bool vgx_texture_may_start(uint64_t address, uint32_t width,
                                         uint32_t height)
{
    uint32_t place = (address & VGX_PAGE_MASK) / 4;
    uint32_t x = place % VGX_TILE_SIZE, y = place / VGX_TILE_SIZE;

    return address % 4 == 0 && (!x || x + width <= VGX_TILE_SIZE) &&
           (!y || y + height <= VGX_TILE_SIZE);
}

/* A place numbers the pixels in memory order. It suits vectors too. */
#define VGX_PLACE_ROW(across, y) \
    (((y) >> VGX_TILE_SHIFT) * (across) * VGX_TILE_PIXELS + \
     ((y) & VGX_TILE_MASK) * VGX_TILE_SIZE)
#define VGX_PLACE_COLUMN(x) \
    (((x) >> VGX_TILE_SHIFT) * VGX_TILE_PIXELS + ((x) & VGX_TILE_MASK))
#define VGX_PLACE(across, x, y) (VGX_PLACE_ROW(across, y) + VGX_PLACE_COLUMN(x))

static inline uint32_t *vgx_pixel_at(uint8_t *const *pages, uint32_t place)
{
    return (uint32_t *)pages[place / VGX_TILE_PIXELS] + place % VGX_TILE_PIXELS;
}

static inline uint32_t *vgx_pixel(const VgxSurface *surface, uint32_t x,
                                  uint32_t y)
{
    return vgx_pixel_at(surface->pages, VGX_PLACE(surface->across, x, y));
}

/* The address has been checked, and the size is from 1 to VGX_MAX_ROW. */
bool vgx_surface_get(VgxPageCache *cache, VgxCore *core, uint64_t address,
                     uint32_t width, uint32_t height, bool write,
                     VgxSurface *surface);

/* A surface for one packet, of which only a part may be touched. */
typedef struct VgxView {
    VgxSurface surface;
    uint8_t *pages[VGX_MAX_TILES];
} VgxView;

/* @box is not empty and lies inside the surface. */
bool vgx_view_map(VgxView *view, VgxCore *core, uint64_t address,
                  uint32_t width, VgxBox box, bool write);

/* Rows in linear memory have any alignment. */
typedef struct VgxRowOps {
    void (*read)(const VgxSurface *surface, uint32_t x, uint32_t y,
                 uint32_t count, void *row, VgxByteMap map);
    void (*write)(const VgxSurface *surface, uint32_t x, uint32_t y,
                  uint32_t count, const void *row, VgxByteMap map);
    /* Changes only the bits of @mask. */
    void (*fill)(const VgxSurface *surface, VgxBox box, uint32_t value,
                 uint32_t mask);
} VgxRowOps;

extern const VgxRowOps vgx_row_ops_portable;
extern const VgxRowOps vgx_row_ops_avx2;

#endif
