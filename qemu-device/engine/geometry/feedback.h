/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Feedback and selection. They run on the job's own thread, in order. */
#ifndef VGX_FEEDBACK_H
#define VGX_FEEDBACK_H

#include "batch.h"

/* The values of the GL tokens. */
typedef enum VgxToken {
    VGX_TOKEN_PASS_THROUGH = 0x700,
    VGX_TOKEN_POINT,
    VGX_TOKEN_LINE,
    VGX_TOKEN_POLYGON,
    VGX_TOKEN_BITMAP,
    VGX_TOKEN_DRAW_PIXEL,
    VGX_TOKEN_COPY_PIXEL,
    VGX_TOKEN_LINE_RESET,
} VgxToken;

/* Writes a clipped primitive back, or in selection mode notes its hit. */
void vgx_feedback_primitive(VgxCore *core, struct vgx_feedback_state *feedback,
                            const VgxPipeline *p, VgxToken token,
                            const VgxVertex *vertices, unsigned count);
void vgx_select_hit(struct vgx_feedback_state *feedback, float depth);

/* These do nothing outside their own render mode. */
bool vgx_feedback_pixels(VgxCore *core, struct vgx_state *state,
                         VgxToken token);
bool vgx_feedback_pass_through(VgxCore *core,
                               struct vgx_feedback_state *feedback,
                               float value);
bool vgx_select_record(VgxCore *core, struct vgx_feedback_state *feedback,
                       const uint32_t *names, unsigned count);

#endif
