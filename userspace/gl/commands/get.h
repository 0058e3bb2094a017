/* SPDX-License-Identifier: MIT */
/* Section 6.1: the simple queries and the strings. */
#ifndef VGL_COMMANDS_GET_H
#define VGL_COMMANDS_GET_H

#include "context/context.h"
#include "state/variables.h"

const void *vgl_variable_value(struct vgl_context *ctx, const struct vgl_variable *variable);
void vgl_get(struct vgl_context *ctx, GLenum pname, struct vgl_result result);
const GLubyte *vgl_get_string(struct vgl_context *ctx, GLenum name);

#endif
