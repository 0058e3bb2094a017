/* SPDX-License-Identifier: MIT */
/* Answering from the mirror. */
#ifndef VGL_MIRROR_QUERY_H
#define VGL_MIRROR_QUERY_H

#include "context/context.h"

/* After the context's record has its initial values. */
void vgl_mirror_init(struct vgl_context *ctx);
/* A value of the live state, by its offset in the record. It waits if only the device has it. */
const void *vgl_live_value(struct vgl_context *ctx, size_t offset);

#endif
