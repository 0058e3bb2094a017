/* SPDX-License-Identifier: MIT */
/* Section 2.8: InterleavedArrays. */
#ifndef VGL_ARRAYS_INTERLEAVED_H
#define VGL_ARRAYS_INTERLEAVED_H

#include "context/context.h"

void vgl_interleaved_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum format,
			    GLsizei stride, const void *pointer);

#endif
