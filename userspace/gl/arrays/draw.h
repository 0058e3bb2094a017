/* SPDX-License-Identifier: MIT */
/* Section 2.8: ArrayElement and DrawArrays. */
#ifndef VGL_ARRAYS_DRAW_H
#define VGL_ARRAYS_DRAW_H

#include "context/context.h"

void vgl_array_element(struct vgl_context *ctx, struct vgl_head *head, GLint i);
void vgl_draw_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLint first,
		     GLsizei count);

#endif
