/* SPDX-License-Identifier: MIT */
/*
 * The device computes the live state, but a query that waited for it would cost
 * as much as a hundred commands. So the shadow record mirrors that state too.
 *
 * Commands only leave notes, and the sums are done when a query comes. Those
 * that depend on other state cannot wait. They are given up once enough have
 * gone unread, and taken up again at the next query of their kind.
 */
#ifndef VGL_MIRROR_LIVE_H
#define VGL_MIRROR_LIVE_H

#include "context/context.h"

/*
 * The first word of a value that only the device has. It is a NaN, and so is
 * copied like any value. A program that passes it gets a slow answer, but the right one.
 */
#define VGL_NOT_MIRRORED	0x7fc5a5a5U

#define VGL_UNREAD_SUMS		256U
/* Each miss doubles that, so a program that asks at any steady rate soon stops waiting. */
#define VGL_MAX_MISSES		12

static inline void *vgl_mirrored(struct vgl_context *ctx, size_t offset)
{
	return (uint8_t *)&ctx->shadow + offset;
}

static inline bool vgl_is_known(const void *value)
{
	return *(const uint32_t *)value != VGL_NOT_MIRRORED;
}

static inline void vgl_forget(void *value)
{
	*(uint32_t *)value = VGL_NOT_MIRRORED;
}

static inline bool vgl_gave_up(const struct vgl_context *ctx, enum vgl_sum kind)
{
	return ctx->mirror.sums[kind].unread >= VGL_UNREAD_SUMS << ctx->mirror.sums[kind].misses;
}

/* Whether to do @count more sums. */
static inline bool vgl_afford(struct vgl_context *ctx, enum vgl_sum kind, uint32_t count)
{
	if (vgl_gave_up(ctx, kind))
		return false;
	ctx->mirror.sums[kind].unread += count;
	return true;
}

#endif
