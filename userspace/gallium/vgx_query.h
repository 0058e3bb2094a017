/* SPDX-License-Identifier: MIT */
#ifndef VGX_QUERY_H
#define VGX_QUERY_H

#include "vgx_job.h"

/* Subjects the next packet, with a payload of that size, to conditional rendering. */
void vgx_emit_condition(struct vgx_context *ctx, size_t payload);

#endif
