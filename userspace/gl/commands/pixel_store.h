/* SPDX-License-Identifier: MIT */
/* Section 3.6.1: the pixel storage modes. */
#ifndef VGL_COMMANDS_PIXEL_STORE_H
#define VGL_COMMANDS_PIXEL_STORE_H

#include "context/context.h"

void vgl_pixel_store(struct vgl_context *ctx, GLenum pname, struct vgl_values value);

#endif
