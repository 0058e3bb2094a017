/* SPDX-License-Identifier: MIT */
/* Section 2.8: DrawElements. */
#ifndef VGL_ARRAYS_ELEMENTS_H
#define VGL_ARRAYS_ELEMENTS_H

#include "context/context.h"

void vgl_draw_elements(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLuint start,
		       GLuint end, GLsizei count, GLenum type, const void *pointer);

#endif
