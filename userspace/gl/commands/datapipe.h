/* SPDX-License-Identifier: MIT */
/* SGIX_datapipe and VGX_datapipe_pool: address spaces, heads and their pools. */
#ifndef VGL_COMMANDS_DATAPIPE_H
#define VGL_COMMANDS_DATAPIPE_H

#include "context/context.h"

void vgl_address_space(struct vgl_context *ctx, GLenum space, GLbitfield mask);
GLint vgl_data_pipe(struct vgl_context *ctx, GLenum space);
void *vgl_data_pipe_alloc(struct vgl_context *ctx, GLint handle, GLsizeiptr size, GLbitfield flags);
void *vgl_data_pipe_lock(struct vgl_context *ctx, GLint handle, void *memory, GLsizeiptr size,
			 GLbitfield flags);
void *vgl_data_pipe_import(struct vgl_context *ctx, GLint handle, GLint dma_buf, GLsizeiptr size,
			   GLbitfield flags);
GLint vgl_data_pipe_export(struct vgl_context *ctx, GLint handle);
void vgl_data_pipe_release(struct vgl_context *ctx, GLint handle);
GLint vgl_data_pipe_transfer(struct vgl_context *ctx, GLint handle, GLbitfield flags,
			     GLint in_fence, GLint *out_fence);
void vgl_datapipe_init(struct vgl_context *ctx);
void vgl_datapipe_fini(struct vgl_context *ctx);

#endif
