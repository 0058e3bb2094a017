/* SPDX-License-Identifier: MIT */
/* From GL's tokens to the device's enumerants. */
#ifndef VGL_STATE_TOKENS_H
#define VGL_STATE_TOKENS_H

#include "base/values.h"

#define VGL_FRONT	0x1
#define VGL_BACK	0x2

/* These give -1 for a token of another kind. */
int vgl_find_stencil_op(GLenum op);
int vgl_find_fog_mode(GLenum mode);
int vgl_find_filter(GLenum token);
int vgl_find_wrap(GLenum token);
int vgl_find_env_mode(GLenum token);
/* A bit for each enum vgx_material_color that @pname names. */
uint32_t vgl_material_colors(GLenum pname);
/* VGL_FRONT, VGL_BACK, both or neither. */
uint32_t vgl_buffers_of(GLenum token);

#endif
