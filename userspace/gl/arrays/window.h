/* SPDX-License-Identifier: MIT */
/* Small draws from client memory. */
#ifndef VGL_ARRAYS_WINDOW_H
#define VGL_ARRAYS_WINDOW_H

#include "context/context.h"

/* Copies elements of the plan's arrays, and gives the number that the first now has. */
bool vgl_window_fill(struct vgl_context *ctx, uint32_t first, uint32_t count, uint32_t *slot);

#endif
