/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Images of a packed type. Each function stands for its namesake in image.h. */
#ifndef VGX_RASTER_PACKED_H
#define VGX_RASTER_PACKED_H

#include "engine/raster/stretch.h"

bool vgx_packed_unpack(VgxCore *core, const struct vgx_image *image,
                       VgxStretch at, VgxGroups *groups);
bool vgx_packed_pack(VgxCore *core, const struct vgx_image *image,
                     VgxStretch at, const VgxGroups *groups);
bool vgx_packed_unpack_bytes(VgxCore *core, const struct vgx_image *image,
                             VgxStretch at, uint32_t *pixels);
bool vgx_packed_pack_bytes(VgxCore *core, const struct vgx_image *image,
                           VgxStretch at, const uint32_t *pixels);

#endif
