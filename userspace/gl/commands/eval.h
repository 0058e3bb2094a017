/* SPDX-License-Identifier: MIT */
/* Section 5.1: evaluators. */
#ifndef VGL_COMMANDS_EVAL_H
#define VGL_COMMANDS_EVAL_H

#include "context/context.h"

void vgl_map1(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint stride,
	      GLint order, struct vgl_values points);
void vgl_map2(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint ustride,
	      GLint uorder, double v1, double v2, GLint vstride, GLint vorder,
	      struct vgl_values points);
void vgl_get_map(struct vgl_context *ctx, GLenum target, GLenum query, struct vgl_result result);
void vgl_map_grid1(struct vgl_context *ctx, GLint un, double u1, double u2);
void vgl_map_grid2(struct vgl_context *ctx, GLint un, double u1, double u2, GLint vn, double v1,
		   double v2);
void vgl_eval_mesh(struct vgl_context *ctx, uint32_t dimensions, GLenum mode, GLint i1, GLint i2,
		   GLint j1, GLint j2);
void vgl_eval_point(struct vgl_context *ctx, uint32_t dimensions, GLint i, GLint j);
void vgl_eval_init(struct vgl_context *ctx);

#endif
