/* SPDX-License-Identifier: MIT */
/* Copies of data that last. */
#ifndef VGL_LISTS_STORE_H
#define VGL_LISTS_STORE_H

#include "context/context.h"

/*
 * Copies a block to a new piece of the heap, and makes the block stand for the
 * copy. @head is the one whose pool the block lies in, if any. NULL on failure.
 */
struct vgl_piece *vgl_store(struct vgl_context *ctx, struct vgl_head *head,
			    struct vgl_block *block);

#endif
