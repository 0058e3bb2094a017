/* SPDX-License-Identifier: MIT */
/* A rendering context. It is only data: the layers above act on it. */
#ifndef VGL_CONTEXT_CONTEXT_H
#define VGL_CONTEXT_CONTEXT_H

#include "context/arrays.h"
#include "context/datapipe.h"
#include "context/framebuffer.h"
#include "context/lists.h"
#include "context/memory.h"
#include "context/mirror.h"
#include "context/modes.h"
#include "context/textures.h"

struct vgl_saved_attribs {
	GLbitfield mask;
	struct vgl_state state;
	struct vgl_texture_params texture[VGX_MAX_TEXTURE_UNITS][VGL_TEXTURE_TARGETS];
	uint8_t live[VGL_SAVED_TO - VGL_SAVED_FROM];	/* of the shadow */
};

struct vgl_saved_client {
	GLbitfield mask;
	struct vgl_pixel_store pack;
	struct vgl_pixel_store unpack;
	struct vgl_arrays arrays;
};

/* The caller's feedback or selection buffer. */
struct vgl_client_buffer {
	bool specified;
	void *data;
	GLsizei size;
};

struct vgl_feedback {
	GLenum render_mode;
	GLenum type;
	struct vgl_client_buffer feedback;
	struct vgl_client_buffer select;
	struct vgl_buffer buffer;	/* what the device writes in their stead */
	GLint names;
	GLuint name_stack[VGL_NAME_STACK_DEPTH];
};

struct vgl_context {
	struct vgx_stream *stream;
	bool in_begin;
	bool lost;
	GLenum error;
	uint32_t dirty;			/* VGL_DIRTY_* */
	unsigned int epoch;		/* vgl_epoch when last validated */
	uint64_t work;			/* since the last flush, in vertices or their like */
	uint64_t copied_bytes;
	uint64_t in_place_bytes;

	struct vgl_compiler list;
	unsigned int list_depth;
	struct vgl_state state;
	struct vgl_pixel_store pack;
	struct vgl_pixel_store unpack;
	struct vgl_arrays arrays;
	uint32_t needed_arrays;		/* by a draw, as of the last validation */
	struct vgl_plan plan;
	struct vgl_window window;
	struct vgl_array_cache cache;
	struct vgl_datapipe pipe;
	struct vgl_framebuffer framebuffer;
	struct vgl_textures textures;
	struct vgl_feedback feedback;
	GLint pixel_map_size[VGX_PIXEL_MAPS];

	GLint matrix_depth[VGL_MATRIX_STACKS];
	GLint attrib_depth;
	GLint client_depth;
	struct vgl_saved_attribs attrib_stack[VGL_ATTRIB_STACK_DEPTH];
	struct vgl_saved_client client_stack[VGL_ATTRIB_STACK_DEPTH];

	struct vgl_share *share;
	struct vgl_user *user;		/* of its heap */
	uint64_t stalled_job;		/* vgl_try_wait() gave up on it */

	struct vgl_buffer buffer;
	struct vgl_private *private;	/* its mapping */
	struct vgl_staging staging;
	/* What vgl_update() has written to the record, and the mirror of its live state. */
	struct vgx_state shadow;
	struct vgl_mirror mirror;
};

static inline uint64_t vgl_private_address(const struct vgl_context *ctx, const void *member)
{
	return ctx->buffer.address + ((const uint8_t *)member - ctx->buffer.map);
}

/* The head whose pool the pointers of a class are offsets in, or NULL for client memory. */
static inline struct vgl_head *vgl_resolve(struct vgl_context *ctx, GLbitfield class)
{
	if (likely(!(ctx->pipe.classes & class)) || ctx->pipe.space == GL_MEMORY)
		return NULL;
	return &ctx->pipe.head[ctx->pipe.space - GL_DATAPIPE_0];
}

/* The index of an address space in struct vgl_array. */
static inline size_t vgl_space(const struct vgl_context *ctx, const struct vgl_head *head)
{
	return head ? 1 + head - ctx->pipe.head : 0;
}

static inline uint32_t vgl_active_unit(const struct vgl_context *ctx)
{
	return 0;
}

static inline void vgl_error(struct vgl_context *ctx, GLenum error)
{
	if (!ctx->error)
		ctx->error = error;
}

/* Raises @error unless @condition holds, and returns @condition. */
static inline bool vgl_require(struct vgl_context *ctx, bool condition, GLenum error)
{
	if (unlikely(!condition))
		vgl_error(ctx, error);
	return condition;
}

static inline bool vgl_refuse_in_begin(struct vgl_context *ctx)
{
	return !vgl_require(ctx, !ctx->in_begin, GL_INVALID_OPERATION);
}

#endif
