/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Images in linear guest memory: every format and type (section 3.6.3). */
#ifndef VGX_RASTER_IMAGE_H
#define VGX_RASTER_IMAGE_H

#include "engine/raster/stretch.h"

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

/* Whether the image is laid out as one of type UBYTE is. */
static inline bool vgx_is_bytes(const struct vgx_image *image)
{
    return image->type == VGX_TYPE_UBYTE ||
           image->type == (image->flags & VGX_IMAGE_SWAP_BYTES ?
                           VGX_TYPE_UINT_8_8_8_8 : VGX_TYPE_UINT_8_8_8_8_REV);
}

static inline bool vgx_is_packed(uint32_t type)
{
    return type > VGX_TYPE_BITMAP;
}

/* The other functions take only images that passed this. */
bool vgx_image_check(VgxCore *core, const struct vgx_image *image);

bool vgx_unpack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                VgxGroups *groups);
bool vgx_pack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
              const VgxGroups *groups);

/*
 * Shortcuts for colours of type UBYTE or of a packed type. Packing does not sum
 * a luminance.
 */
bool vgx_unpack_bytes(VgxCore *core, const struct vgx_image *image,
                      VgxStretch at, uint32_t *pixels);
bool vgx_pack_bytes(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                    const uint32_t *pixels);
/* Zeros and ones from an image of type BITMAP. */
bool vgx_unpack_bits(VgxCore *core, const struct vgx_image *image,
                     VgxStretch at, uint32_t *bits);

#endif
