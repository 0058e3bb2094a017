/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Images in linear guest memory: every format and type (section 3.6.3). */
#ifndef VGX_RASTER_IMAGE_H
#define VGX_RASTER_IMAGE_H

#include "engine/raster/pixel.h"

/* The most pixels that any function here takes at once. */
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

static inline bool vgx_is_index(uint32_t format)
{
    return format == VGX_IMAGE_COLOR_INDEX || format == VGX_IMAGE_STENCIL;
}

static inline bool vgx_is_color(uint32_t format)
{
    return format >= VGX_IMAGE_RED;
}

static inline bool vgx_is_luminance(uint32_t format)
{
    return format == VGX_IMAGE_LUMINANCE || format == VGX_IMAGE_LUMINANCE_ALPHA;
}

static inline uint64_t vgx_image_row(const struct vgx_image *image, uint32_t y)
{
    return image->address + (uint64_t)image->stride * y;
}

/* The other functions take only images that passed this. */
bool vgx_image_check(VgxCore *core, const struct vgx_image *image);

bool vgx_unpack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                VgxGroups *groups);
bool vgx_pack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
              const VgxGroups *groups);

/* Shortcuts for colours of type UBYTE. Packing does not sum a luminance. */
bool vgx_unpack_bytes(VgxCore *core, const struct vgx_image *image,
                      VgxStretch at, uint32_t *pixels);
bool vgx_pack_bytes(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                    const uint32_t *pixels);
/* Zeros and ones from an image of type BITMAP. */
bool vgx_unpack_bits(VgxCore *core, const struct vgx_image *image,
                     VgxStretch at, uint32_t *bits);

#endif
