/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: copies rows of pixels to and from surfaces, and fills boxes. */
#include "engine/raster/surface.h"
#include "engine/texel/vector.h"

#define SWAP_RED_BLUE(p) \
    (((p) & 0xff00ff00) | ((p) >> 16 & 0xff) | ((p) & 0xff) << 16)

VGX_INLINE VgxUints swap_red_blue(VgxUints pixels)
{
#ifdef VGX_BUILD_AVX2
    return px_shuffle(pixels, 0x03000102);
#else
    return SWAP_RED_BLUE(pixels);
#endif
}

VGX_INLINE void copy(uint8_t *to, const uint8_t *from, size_t count,
                     VgxSwizzle swizzle)
{
    size_t i = 0;

#pragma GCC unroll 4
    for (; i + VGX_LANES <= count; i += VGX_LANES) {
        VgxUints v = ((VgxUints)vi_load(from + 4 * i) & swizzle.keep) |
                     swizzle.set;

        vi_store(to + 4 * i, (VgxInts)(swizzle.swap ? swap_red_blue(v) : v));
    }
    for (; i < count; i++) {
        uint32_t pixel;

        memcpy(&pixel, from + 4 * i, 4);
        pixel = (pixel & swizzle.keep) | swizzle.set;
        pixel = swizzle.swap ? SWAP_RED_BLUE(pixel) : pixel;
        memcpy(to + 4 * i, &pixel, 4);
    }
}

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
                         size_t count, uint8_t *row, VgxSwizzle swizzle,
                         bool write)
{
    uint8_t *const *page = surface->pages + (x >> VGX_TILE_SHIFT) +
                           (size_t)(y >> VGX_TILE_SHIFT) * surface->across;
    size_t line = (size_t)(y & VGX_TILE_MASK) * VGX_TILE_SIZE;

    for (size_t skip = x & VGX_TILE_MASK; count; skip = 0) {
        size_t part = MIN(count, VGX_TILE_SIZE - skip);
        uint8_t *tile = *page++ + 4 * (line + skip);

        if (part == VGX_TILE_SIZE) {
            prefetch_next_row(tile, line);
            copy(write ? tile : row, write ? row : tile, VGX_TILE_SIZE,
                 swizzle);
        } else {
            copy(write ? tile : row, write ? row : tile, part, swizzle);
        }
        row += 4 * part;
        count -= part;
    }
}

static void read_row(const VgxSurface *surface, uint32_t x, uint32_t y,
                     uint32_t count, void *row, VgxSwizzle swizzle)
{
    copy_row(surface, x, y, count, row, swizzle, false);
}

static void write_row(const VgxSurface *surface, uint32_t x, uint32_t y,
                      uint32_t count, const void *row, VgxSwizzle swizzle)
{
    copy_row(surface, x, y, count, (uint8_t *)row, swizzle, true);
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
