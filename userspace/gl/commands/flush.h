/* SPDX-License-Identifier: MIT */
/* Sections 2.5 and 5.5: errors, Flush and Finish. Also VGX_counters. */
#ifndef VGL_COMMANDS_FLUSH_H
#define VGL_COMMANDS_FLUSH_H

#include "context/context.h"

GLenum vgl_get_error(struct vgl_context *ctx);
void vgl_flush(struct vgl_context *ctx);
void vgl_finish(struct vgl_context *ctx);
GLuint64 vgl_get_counter(struct vgl_context *ctx, GLenum counter);

#endif
