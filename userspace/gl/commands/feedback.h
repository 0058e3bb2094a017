/* SPDX-License-Identifier: MIT */
/* Sections 5.2 and 5.3: selection and feedback. */
#ifndef VGL_COMMANDS_FEEDBACK_H
#define VGL_COMMANDS_FEEDBACK_H

#include "context/context.h"

void vgl_init_names(struct vgl_context *ctx);
void vgl_pop_name(struct vgl_context *ctx);
void vgl_push_name(struct vgl_context *ctx, GLuint name);
void vgl_load_name(struct vgl_context *ctx, GLuint name);
GLint vgl_render_mode(struct vgl_context *ctx, GLenum mode);
void vgl_select_buffer(struct vgl_context *ctx, GLsizei size, void *buffer);
void vgl_feedback_buffer(struct vgl_context *ctx, GLsizei size, GLenum type, void *buffer);
void vgl_pass_through(struct vgl_context *ctx, float token);

#endif
