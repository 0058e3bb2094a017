/* SPDX-License-Identifier: MIT */
/* Where the enabled arrays lie. */
#ifndef VGL_ARRAYS_PLAN_H
#define VGL_ARRAYS_PLAN_H

#include "context/context.h"

static inline bool vgl_span_is_static(const struct vgl_span *span, uint32_t first, uint64_t count)
{
	return first >= span->static_first &&
	       first - span->static_first + count <= span->static_count;
}

void vgl_make_plan(struct vgl_context *ctx, uint32_t wanted);

/* Makes the context's plan that of the @wanted arrays. */
static inline const struct vgl_plan *vgl_plan(struct vgl_context *ctx, uint32_t wanted)
{
	if (!ctx->plan.valid || ctx->plan.wanted != wanted)
		vgl_make_plan(ctx, wanted);
	return &ctx->plan;
}

#endif
