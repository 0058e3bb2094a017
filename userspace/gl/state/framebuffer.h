/* SPDX-License-Identifier: MIT */
/* A context's drawables. */
#ifndef VGL_STATE_FRAMEBUFFER_H
#define VGL_STATE_FRAMEBUFFER_H

#include "context/context.h"

void vgl_bind_drawables(struct vgl_context *ctx, struct vgl_drawable *draw,
			struct vgl_drawable *read);
/* Tells the window system if the front buffer has been drawn to. */
void vgl_present_front(struct vgl_context *ctx);

/* Has the window system bring the drawables to their windows' sizes: now, or at the next draw. */
void vgl_check_size(struct vgl_context *ctx);
void vgl_expect_resize(struct vgl_context *ctx);
/* Tells it of a new viewport, which may be a sign of a new size. */
void vgl_announce_viewport(struct vgl_context *ctx);

void vgl_derive_framebuffer(struct vgl_context *ctx);

#endif
