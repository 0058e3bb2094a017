/* SPDX-License-Identifier: MIT */
/* Sections 4.2.1 and 4.3.2: choosing the buffers to draw to and to read. */
#ifndef VGL_COMMANDS_BUFFERS_H
#define VGL_COMMANDS_BUFFERS_H

#include "context/context.h"

void vgl_read_buffer(struct vgl_context *ctx, GLenum buffer);
void vgl_draw_buffer(struct vgl_context *ctx, GLenum buffer);

#endif
