/* SPDX-License-Identifier: MIT */
/* Sections 2.13.7 and 3.3 to 3.5: shading, points, lines and polygons. */
#ifndef VGL_COMMANDS_RASTER_H
#define VGL_COMMANDS_RASTER_H

#include "context/context.h"

void vgl_front_face(struct vgl_context *ctx, GLenum mode);
void vgl_shade_model(struct vgl_context *ctx, GLenum mode);
void vgl_point_size(struct vgl_context *ctx, float size);
void vgl_line_width(struct vgl_context *ctx, float width);
void vgl_line_stipple(struct vgl_context *ctx, GLint factor, GLushort pattern);
void vgl_cull_face(struct vgl_context *ctx, GLenum mode);
void vgl_polygon_stipple(struct vgl_context *ctx, const GLubyte *mask);
void vgl_get_polygon_stipple(struct vgl_context *ctx, GLubyte *mask);
void vgl_polygon_mode(struct vgl_context *ctx, GLenum face, GLenum mode);
void vgl_polygon_offset(struct vgl_context *ctx, float factor, float units);

#endif
