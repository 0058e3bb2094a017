/* SPDX-License-Identifier: MIT */
/* Sections 2.6, 2.7, 2.9 and 2.12: Begin and End, vertices, rectangles, the raster position. */
#ifndef VGL_COMMANDS_IMMEDIATE_H
#define VGL_COMMANDS_IMMEDIATE_H

#include "context/context.h"

void vgl_begin(struct vgl_context *ctx, GLenum mode);
void vgl_end(struct vgl_context *ctx);
/* The slow paths of the immediate-mode commands. @arg is a VGX_VALUE(). */
void vgl_value(uint32_t arg, const void *components);
void vgl_vector_value(uint32_t arg, const void *pointer);
void vgl_rect(struct vgl_context *ctx, struct vgl_head *head, struct vgl_values first,
	      struct vgl_values second);
void vgl_raster_pos(struct vgl_context *ctx, struct vgl_head *head, uint32_t size,
		    struct vgl_values values);

#endif
