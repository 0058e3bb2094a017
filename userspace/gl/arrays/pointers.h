/* SPDX-License-Identifier: MIT */
/* Section 2.8, and the extensions that add to it: specifying and enabling vertex arrays. */
#ifndef VGL_ARRAYS_POINTERS_H
#define VGL_ARRAYS_POINTERS_H

#include "context/context.h"

void vgl_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id, GLint size,
		 GLenum type, GLsizei stride, const void *pointer);
void vgl_enable_client_state(struct vgl_context *ctx, GLenum array, bool enable);
void vgl_get_pointer(struct vgl_context *ctx, struct vgl_head *head, GLenum pname, void **params);
void vgl_static_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			GLint size, GLenum type, GLsizei stride, GLsizei count,
			const void *pointer);
void vgl_parallel_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			  GLint size, GLenum type, const void **pointers);
void vgl_lock_arrays(struct vgl_context *ctx, GLint first, GLsizei count);
void vgl_unlock_arrays(struct vgl_context *ctx);
void vgl_arrays_init(struct vgl_arrays *arrays);

#endif
