/* SPDX-License-Identifier: MIT */
/* Sections 3.8 to 3.8.2 and 6.1.4: specifying, copying and reading texture images. */
#ifndef VGL_COMMANDS_TEXTURE_IMAGE_H
#define VGL_COMMANDS_TEXTURE_IMAGE_H

#include "context/context.h"

void vgl_tex_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		   GLenum target, GLint level, GLint internal_format, GLsizei width,
		   GLsizei height, GLint border, GLenum format, GLenum type, const void *pixels);
void vgl_tex_sub_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		       GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
		       GLenum format, GLenum type, const void *pixels);
void vgl_copy_tex_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target, GLint level,
			GLenum internal_format, GLint x, GLint y, GLsizei width, GLsizei height,
			GLint border);
void vgl_copy_tex_sub_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target,
			    GLint level, GLint xoffset, GLint yoffset, GLint x, GLint y,
			    GLsizei width, GLsizei height);
void vgl_get_tex_image(struct vgl_context *ctx, struct vgl_head *head, GLenum target, GLint level,
		       GLenum format, GLenum type, void *pixels);

#endif
