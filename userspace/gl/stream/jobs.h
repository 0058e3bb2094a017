/* SPDX-License-Identifier: MIT */
/* Submitting a context's packets, and waiting for them. */
#ifndef VGL_STREAM_JOBS_H
#define VGL_STREAM_JOBS_H

#include "context/context.h"

/* Takes the result of a flush or a wait, and reports the loss of the context. */
bool vgl_check_stream(struct vgl_context *ctx, int result);
void vgl_kick(struct vgl_context *ctx);
/* Waits for all the context's work. Its private pool is then up to date. */
bool vgl_wait(struct vgl_context *ctx);
/*
 * The same, where waiting only saves memory. It gives up if the work may be held
 * by a fence that the program itself has yet to signal.
 */
bool vgl_try_wait(struct vgl_context *ctx);
/* After a wait of another kind that covered all the context's work. */
void vgl_note_idle(struct vgl_context *ctx);

/* Enough work to be worth a system call, so that the device need not wait for more. */
#define VGL_JOB_WORK	32768

static inline void vgl_pace(struct vgl_context *ctx)
{
	if (unlikely(ctx->work >= VGL_JOB_WORK))
		vgl_kick(ctx);
}

static inline void vgl_count_pixels(struct vgl_context *ctx, uint64_t width, uint64_t height)
{
	ctx->work += 8 + width * height / 64;
}

#endif
