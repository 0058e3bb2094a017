/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pieces in which images are read and written. */
#ifndef VGX_RASTER_STRETCH_H
#define VGX_RASTER_STRETCH_H

#include "engine/texel/pixel.h"

/* The most pixels that are packed or unpacked at once. */
#define VGX_CHUNK 256

/*
 * Pixels on their way through the transfer operations: colours, or a depth or
 * an index in the first row alone. A double holds each type exactly.
 */
typedef struct VgxGroups {
    double value[4][VGX_CHUNK];
} VgxGroups;

/* A stretch of one row of an image. */
typedef struct VgxStretch {
    uint32_t x, y, count;
} VgxStretch;

static inline uint64_t vgx_image_row(const struct vgx_image *image, uint32_t y)
{
    return image->address + (uint64_t)image->stride * y;
}

#endif
