/* SPDX-License-Identifier: MIT */
/* What the bound textures give the device. */
#ifndef VGL_STATE_SAMPLING_H
#define VGL_STATE_SAMPLING_H

#include "context/context.h"

void vgl_derive_texture(struct vgl_context *ctx);

#endif
