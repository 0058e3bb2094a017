/* SPDX-License-Identifier: MIT */
/* Section 3.6.2: the pixel transfer modes and maps. */
#ifndef VGL_COMMANDS_PIXEL_TRANSFER_H
#define VGL_COMMANDS_PIXEL_TRANSFER_H

#include "context/context.h"

void vgl_pixel_transfer(struct vgl_context *ctx, GLenum pname, struct vgl_values value);
void vgl_pixel_map(struct vgl_context *ctx, struct vgl_head *head, GLenum map, GLsizei size,
		   struct vgl_values values);
void vgl_get_pixel_map(struct vgl_context *ctx, GLenum map, struct vgl_result result);
void vgl_pixel_zoom(struct vgl_context *ctx, float x, float y);

#endif
