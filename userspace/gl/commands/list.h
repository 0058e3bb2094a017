/* SPDX-License-Identifier: MIT */
/* Section 5.4: display lists. */
#ifndef VGL_COMMANDS_LIST_H
#define VGL_COMMANDS_LIST_H

#include "state/share.h"

void vgl_new_list(struct vgl_context *ctx, GLuint name, GLenum mode);
void vgl_end_list(struct vgl_context *ctx);
/* Drops the open list, if there is one. */
void vgl_abandon_list(struct vgl_context *ctx);
void vgl_call_list(struct vgl_context *ctx, GLuint name);
void vgl_call_lists(struct vgl_context *ctx, GLsizei n, GLenum type, const void *lists);
void vgl_list_base(struct vgl_context *ctx, GLuint base);
GLuint vgl_gen_lists(struct vgl_context *ctx, GLsizei range);
GLboolean vgl_is_list(struct vgl_context *ctx, GLuint name);
void vgl_delete_lists(struct vgl_context *ctx, GLuint first, GLsizei range);
/* With the lock held: drops references to a chain of lists. */
void vgl_put_lists(struct vgl_share *share, struct vgl_object *chain);

#endif
