/* SPDX-License-Identifier: MIT */
/* Sections 3.6.3, 3.7 and 4.3: drawing, reading and copying pixel rectangles, and bitmaps. */
#ifndef VGL_COMMANDS_PIXELS_H
#define VGL_COMMANDS_PIXELS_H

#include "context/context.h"

void vgl_draw_pixels(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		     GLenum format, GLenum type, const void *pixels);
void vgl_bitmap(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		struct vgl_values origin_and_move, const GLubyte *bitmap);
void vgl_read_pixels(struct vgl_context *ctx, struct vgl_head *head, GLint x, GLint y,
		     GLsizei width, GLsizei height, GLenum format, GLenum type, void *pixels);
void vgl_copy_pixels(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
		     GLenum type);

#endif
