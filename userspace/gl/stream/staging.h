/* SPDX-License-Identifier: MIT */
/* Memory for data that the device needs once. */
#ifndef VGL_STREAM_STAGING_H
#define VGL_STREAM_STAGING_H

#include "context/context.h"

/* Memory for the packets that are written before the next call. NULL on failure. */
uint8_t *vgl_stage(struct vgl_context *ctx, uint64_t size, uint64_t *address);
/* The device has no work of the context. */
void vgl_staging_trim(struct vgl_staging *staging);
void vgl_staging_fini(struct vgl_staging *staging);

#endif
