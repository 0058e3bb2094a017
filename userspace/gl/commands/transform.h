/* SPDX-License-Identifier: MIT */
/* Sections 2.10 and 2.11: the viewport, matrices and clip planes. */
#ifndef VGL_COMMANDS_TRANSFORM_H
#define VGL_COMMANDS_TRANSFORM_H

#include "context/context.h"

void vgl_depth_range(struct vgl_context *ctx, double near, double far);
void vgl_viewport(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height);
void vgl_matrix_mode(struct vgl_context *ctx, GLenum mode);
void vgl_whole_matrix(struct vgl_context *ctx, struct vgl_head *head, enum vgx_matrix_op op,
		      struct vgl_values matrix);
void vgl_load_identity(struct vgl_context *ctx);
void vgl_matrix(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands);
void vgl_projection(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands);
void vgl_push_matrix(struct vgl_context *ctx);
void vgl_pop_matrix(struct vgl_context *ctx);
/* Sets four floats of the record to a value in eye coordinates. */
void vgl_set_eye(struct vgl_context *ctx, size_t offset, enum vgx_eye_kind kind,
		 struct vgl_values values);
void vgl_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_values equation);
void vgl_get_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_result result);

#endif
