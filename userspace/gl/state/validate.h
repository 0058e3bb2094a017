/* SPDX-License-Identifier: MIT */
/* Bringing the context record up to date. */
#ifndef VGL_STATE_VALIDATE_H
#define VGL_STATE_VALIDATE_H

#include "context/context.h"
#include "context/current.h"

void vgl_validate_slow(struct vgl_context *ctx);

/* Brings the record up to date, before a packet that draws or reads. */
static inline void vgl_validate(struct vgl_context *ctx)
{
	unsigned int epoch = atomic_load_explicit(&vgl_epoch, memory_order_relaxed);

	if (unlikely(ctx->dirty | (ctx->epoch ^ epoch)))
		vgl_validate_slow(ctx);
}

/* For a read or a texture upload, which may come between frames and so leaves a window's size. */
void vgl_validate_transfer(struct vgl_context *ctx);

#endif
