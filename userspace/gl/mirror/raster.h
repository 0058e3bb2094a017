/* SPDX-License-Identifier: MIT */
/* The raster position. */
#ifndef VGL_MIRROR_RASTER_H
#define VGL_MIRROR_RASTER_H

#include "mirror/live.h"

/* The record is up to date. @components is NULL if they lie in a pool. */
void vgl_mirror_raster_pos(struct vgl_context *ctx, uint32_t format, const void *components);
void vgl_mirror_bitmap(struct vgl_context *ctx, const float move[2]);

#endif
