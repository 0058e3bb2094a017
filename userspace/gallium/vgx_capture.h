/* SPDX-License-Identifier: MIT */
#ifndef VGX_CAPTURE_H
#define VGX_CAPTURE_H

#include "vgx_job.h"

/* Where the next draw captures to. Returns false if that buffer is not in use. */
bool vgx_claim_capture(struct vgx_context *ctx, unsigned i, struct vgx_capture_buffer *buffer);

/* How many vertices a target holds. This waits for the device. */
unsigned vgx_captured_count(struct vgx_context *ctx, struct pipe_stream_output_target *target);

#endif
