/* SPDX-License-Identifier: MIT */
#ifndef VGX_BLIT_H
#define VGX_BLIT_H

#include "vgx_job.h"

/* Writes one packet that copies so many texels, and pads or unpads them if need be. */
void vgx_emit_copy(struct vgx_context *ctx, struct vgx_plane dst, struct vgx_plane src,
                   unsigned width, unsigned height);

#endif
