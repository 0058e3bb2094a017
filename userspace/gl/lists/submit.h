/* SPDX-License-Identifier: MIT */
/* Deciding whether a transfer is queued, compiled or executed. */
#ifndef VGL_LISTS_SUBMIT_H
#define VGL_LISTS_SUBMIT_H

#include "lists/transfer.h"

/* Checks the transfer against its pool, and queues or starts it. */
void vgl_transfer_submit(struct vgl_context *ctx, struct vgl_transfer *transfer);
/* Compiles it with a copy of all its blocks, and executes it if the list mode says so. */
void vgl_transfer_compile(struct vgl_context *ctx, const struct vgl_transfer *transfer);
/* Compiles it, executes it or both. */
void vgl_transfer_start(struct vgl_context *ctx, const struct vgl_transfer *transfer);

#endif
