/* SPDX-License-Identifier: MIT */
/* Section 2.13: lights, materials and the lighting model. */
#ifndef VGL_COMMANDS_LIGHTING_H
#define VGL_COMMANDS_LIGHTING_H

#include "context/context.h"

void vgl_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_values values);
void vgl_get_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_result result);
void vgl_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_values values);
void vgl_get_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_result result);
void vgl_light_model(struct vgl_context *ctx, GLenum pname, struct vgl_values values);
void vgl_color_material(struct vgl_context *ctx, GLenum face, GLenum mode);

#endif
