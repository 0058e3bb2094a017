/* SPDX-License-Identifier: MIT */
/* Section 2.10.4: generating texture coordinates. */
#ifndef VGL_COMMANDS_TEXGEN_H
#define VGL_COMMANDS_TEXGEN_H

#include "context/context.h"

void vgl_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_values values);
void vgl_get_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_result result);

#endif
