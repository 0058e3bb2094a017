/* SPDX-License-Identifier: MIT */
/* Sections 3.9, 4.1 and 4.2.2: fog, the per-fragment operations and the write masks. */
#ifndef VGL_COMMANDS_FRAGMENT_H
#define VGL_COMMANDS_FRAGMENT_H

#include "context/context.h"

void vgl_fog(struct vgl_context *ctx, GLenum pname, struct vgl_values values);
void vgl_scissor(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height);
void vgl_alpha_func(struct vgl_context *ctx, GLenum func, float ref);
void vgl_stencil_func(struct vgl_context *ctx, GLenum func, GLint ref, GLuint mask);
void vgl_stencil_op(struct vgl_context *ctx, GLenum fail, GLenum depth_fail, GLenum depth_pass);
void vgl_depth_func(struct vgl_context *ctx, GLenum func);
void vgl_blend_func(struct vgl_context *ctx, GLenum src, GLenum dst);
void vgl_blend_func_separate(struct vgl_context *ctx, GLenum src, GLenum dst, GLenum src_alpha,
			     GLenum dst_alpha);
void vgl_logic_op(struct vgl_context *ctx, GLenum op);
void vgl_index_mask(struct vgl_context *ctx, GLuint mask);
void vgl_color_mask(struct vgl_context *ctx, bool red, bool green, bool blue, bool alpha);
void vgl_depth_mask(struct vgl_context *ctx, bool flag);
void vgl_stencil_mask(struct vgl_context *ctx, GLuint mask);

#endif
