/* SPDX-License-Identifier: MIT */
/* Copies of static and locked elements. */
#ifndef VGL_ARRAYS_CACHE_H
#define VGL_ARRAYS_CACHE_H

#include "context/context.h"

/* Finds or makes the copy of a span's static elements. NULL on failure. */
const struct vgl_block *vgl_cached_span(struct vgl_context *ctx, const struct vgl_span *span);
/* @arrays has a bit for each enum vgl_array_id. */
void vgl_drop_cached(struct vgl_context *ctx, uint32_t arrays);

#endif
