/* SPDX-License-Identifier: MIT */
/* Sections 3.8.3 to 3.8.9 and 6.1.3: texture parameters and the environment. */
#ifndef VGL_COMMANDS_TEXTURE_STATE_H
#define VGL_COMMANDS_TEXTURE_STATE_H

#include "context/context.h"

void vgl_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
		       struct vgl_values values);
void vgl_get_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
			   struct vgl_result result);
void vgl_get_tex_level_parameter(struct vgl_context *ctx, GLenum target, GLint level, GLenum pname,
				 struct vgl_result result);
void vgl_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname, struct vgl_values values);
void vgl_get_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname,
		     struct vgl_result result);

#endif
