/* SPDX-License-Identifier: MIT */
/* Section 3.8.8: texture objects and their names. */
#ifndef VGL_COMMANDS_TEXTURE_OBJECT_H
#define VGL_COMMANDS_TEXTURE_OBJECT_H

#include "context/context.h"

void vgl_bind_texture(struct vgl_context *ctx, GLenum target, GLuint name);
void vgl_gen_textures(struct vgl_context *ctx, GLsizei n, GLuint *names);
void vgl_delete_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names);
GLboolean vgl_is_texture(struct vgl_context *ctx, GLuint name);
GLboolean vgl_are_textures_resident(struct vgl_context *ctx, GLsizei n, const GLuint *names,
				    const GLboolean *residences);
void vgl_prioritize_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names,
			     const float *priorities);

#endif
