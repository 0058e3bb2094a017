/* SPDX-License-Identifier: MIT */
/* Enable and Disable, and section 5.6: hints. */
#ifndef VGL_COMMANDS_ENABLE_H
#define VGL_COMMANDS_ENABLE_H

#include "context/context.h"

void vgl_hint(struct vgl_context *ctx, GLenum target, GLenum mode);
void vgl_enable(struct vgl_context *ctx, GLenum cap, bool enable);
GLboolean vgl_is_enabled(struct vgl_context *ctx, GLenum cap);

#endif
