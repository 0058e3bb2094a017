/* SPDX-License-Identifier: MIT */
/* The buffers of a drawable. */
#ifndef VGL_STATE_SURFACES_H
#define VGL_STATE_SURFACES_H

#include "context/context.h"

/* The result has references to the pools. */
struct vgl_surfaces vgl_get_surfaces(const struct vgl_drawable *drawable);
void vgl_put_surfaces(const struct vgl_surfaces *surfaces);
void vgl_drop_pictures(struct vgl_drawable *drawable);
/* The back buffer becomes the front buffer. */
void vgl_swap_surfaces(struct vgl_drawable *drawable);

/* Catches up with a resize or a swap. Earlier packets may still use the old buffers. */
void vgl_attachment_refresh(struct vgl_context *ctx, struct vgl_attachment *attachment);
/* False, with OUT_OF_MEMORY raised, if the accumulation buffer cannot be made. */
bool vgl_attachment_need_accum(struct vgl_context *ctx, struct vgl_attachment *attachment);

#endif
