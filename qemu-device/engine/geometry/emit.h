/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sending assembled primitives on: to set-up, or to feedback or selection. */
#ifndef VGX_EMIT_H
#define VGX_EMIT_H

#include "assemble.h"

/* Set in a stipple counter once a segment has followed the last reset. */
#define VGX_STIPPLE_RUNNING 0x80000000u

typedef struct VgxEmitter {
    VgxCore *core;
    const VgxPipeline *pipeline;
    const VgxRaster *raster;
    struct vgx_feedback_state *feedback;
    VgxBatch *batch;
    VgxBin *bin;
    enum vgx_primitive mode;
    uint32_t stipple_counter;
    uint32_t number;            /* of the primitive at hand */
    /* How many more primitives may be set up. It gives up below zero. */
    int allowance;
} VgxEmitter;

/* The triangles that culling has listed in the batch. */
void vgx_emit_survivors(VgxEmitter *e, unsigned count);

/* Primitives of any kind in any state, one at a time. */
void vgx_emit_each(VgxEmitter *e, const VgxPrimitives *primitives);

#endif
