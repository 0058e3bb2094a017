/* SPDX-License-Identifier: MIT */
#ifndef VGX_TRANSFER_H
#define VGX_TRANSFER_H

#include "vgx_job.h"

struct vgx_transfer {
   struct pipe_transfer base;
   struct pipe_resource *staging; /* NULL if the resource itself is mapped */
};

/* The staging resource, if any, has the size of the box. NULL if there is no memory. */
struct vgx_transfer *vgx_transfer_create(struct vgx_context *ctx, struct pipe_resource *prsc,
                                         unsigned level, unsigned usage, const struct pipe_box *box,
                                         bool staged);
void vgx_transfer_destroy(struct vgx_context *ctx, struct vgx_transfer *transfer);

/* Copies a part of the staging resource to its place. */
void vgx_transfer_write_back(struct vgx_context *ctx, struct vgx_transfer *transfer,
                             const struct pipe_box *part);

#endif
