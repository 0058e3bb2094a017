/* SPDX-License-Identifier: MIT */
/* Sections 4.2.3 and 4.2.4: clearing the buffers, and the accumulation buffer. */
#ifndef VGL_COMMANDS_CLEAR_H
#define VGL_COMMANDS_CLEAR_H

#include "context/context.h"

void vgl_clear(struct vgl_context *ctx, GLbitfield mask);
void vgl_clear_color(struct vgl_context *ctx, struct vgl_values color);
void vgl_clear_index(struct vgl_context *ctx, float index);
void vgl_clear_depth(struct vgl_context *ctx, double depth);
void vgl_clear_stencil(struct vgl_context *ctx, GLint stencil);
void vgl_clear_accum(struct vgl_context *ctx, struct vgl_values color);
void vgl_accum(struct vgl_context *ctx, GLenum op, float value);

#endif
