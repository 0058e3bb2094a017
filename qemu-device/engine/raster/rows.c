/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: copies rows of pixels to and from surfaces, and fills boxes. */
#include "engine/raster/surface.h"
#include "engine/texel/vector.h"

/*
 * A row enters a new page at each tile, where the host's CPU cannot follow. The
 * rows of neighbouring tiles would evict each other from its nearest cache.
 */
VGX_INLINE void prefetch_next_row(const uint8_t *row, size_t line)
{
    const size_t bytes = sizeof(uint32_t) * VGX_TILE_SIZE;

    if (line + VGX_TILE_SIZE < VGX_TILE_PIXELS) {
        __builtin_prefetch(row + bytes, 0, 2);
        __builtin_prefetch(row + bytes + bytes / 2, 0, 2);
    }
}

VGX_INLINE void copy_row(const VgxSurface *surface, uint32_t x, uint32_t y,
                         size_t count, uint8_t *row, VgxByteMap map,
                         bool write)
{
    uint8_t *const *page = surface->pages + (x >> VGX_TILE_SHIFT) +
                           (size_t)(y >> VGX_TILE_SHIFT) * surface->across;
    size_t line = (size_t)(y & VGX_TILE_MASK) * VGX_TILE_SIZE;

    for (size_t skip = x & VGX_TILE_MASK; count; skip = 0) {
        size_t part = MIN(count, VGX_TILE_SIZE - skip);
        uint8_t *tile = *page++ + 4 * (line + skip);
        uint8_t *to = write ? tile : row, *from = write ? row : tile;

        if (part == VGX_TILE_SIZE) {
            prefetch_next_row(tile, line);
            vgx_map_texels(map, to, from, VGX_TILE_SIZE);
        } else {
            vgx_map_texels(map, to, from, part);
        }
        row += 4 * part;
        count -= part;
    }
}

static void read_row(const VgxSurface *surface, uint32_t x, uint32_t y,
                     uint32_t count, void *row, VgxByteMap map)
{
    copy_row(surface, x, y, count, row, map, false);
}

static void write_row(const VgxSurface *surface, uint32_t x, uint32_t y,
                      uint32_t count, const void *row, VgxByteMap map)
{
    copy_row(surface, x, y, count, (uint8_t *)row, map, true);
}

static void fill_run(uint32_t *p, size_t count, uint32_t value, uint32_t mask)
{
    size_t i = 0;

    if (mask == ~0U) {
#pragma GCC unroll 4
        for (; i + VGX_LANES <= count; i += VGX_LANES) {
            vi_store(p + i, (VgxInts)vu_splat(value));
        }
    }
    for (; i + VGX_LANES <= count; i += VGX_LANES) {
        vi_store(p + i, (VgxInts)vu_merge(vu_splat(mask), vu_splat(value),
                                          (VgxUints)vi_load(p + i)));
    }
    for (; i < count; i++) {
        p[i] = (p[i] & ~mask) | (value & mask);
    }
}

static void fill(const VgxSurface *surface, VgxBox box, uint32_t value,
                 uint32_t mask)
{
    for (int y = box.y0; y < box.y1; y = (y | VGX_TILE_MASK) + 1) {
        size_t rows = MIN(box.y1, (y | VGX_TILE_MASK) + 1) - y;

        for (int x = box.x0; x < box.x1; x = (x | VGX_TILE_MASK) + 1) {
            size_t columns = MIN(box.x1, (x | VGX_TILE_MASK) + 1) - x;
            uint32_t *p = vgx_pixel(surface, x, y);

            if (columns == VGX_TILE_SIZE) {
                fill_run(p, rows * columns, value, mask);
                continue;
            }
            for (size_t row = 0; row < rows; row++) {
                fill_run(p + row * VGX_TILE_SIZE, columns, value, mask);
            }
        }
    }
}

const VgxRowOps VGX_KERNEL(vgx_row_ops) = { read_row, write_row, fill };
