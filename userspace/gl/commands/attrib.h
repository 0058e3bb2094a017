/* SPDX-License-Identifier: MIT */
/* Section 6.1.8: the attribute stacks, and copying attributes between contexts. */
#ifndef VGL_COMMANDS_ATTRIB_H
#define VGL_COMMANDS_ATTRIB_H

#include "context/context.h"

void vgl_push_attrib(struct vgl_context *ctx, GLbitfield mask);
void vgl_pop_attrib(struct vgl_context *ctx);
void vgl_push_client_attrib(struct vgl_context *ctx, GLbitfield mask);
void vgl_pop_client_attrib(struct vgl_context *ctx);

#endif
