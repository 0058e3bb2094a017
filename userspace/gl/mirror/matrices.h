/* SPDX-License-Identifier: MIT */
/* The matrix stacks, as logs of operations. A load or a pop drops those before it unread. */
#ifndef VGL_MIRROR_MATRICES_H
#define VGL_MIRROR_MATRICES_H

#include "mirror/live.h"

/* In the order of GL's matrix modes. Further texture units follow. */
enum {
	VGL_MODELVIEW_STACK,
	VGL_PROJECTION_STACK,
	VGL_TEXTURE_STACK,
};

static inline size_t vgl_matrix_offset(uint32_t stack)
{
	if (stack == VGL_MODELVIEW_STACK)
		return VGL_RECORD(transform.modelview);
	if (stack == VGL_PROJECTION_STACK)
		return VGL_RECORD(transform.projection);
	return VGL_RECORD(texcoord[stack - VGL_TEXTURE_STACK].matrix);
}

static inline struct vgl_matrix_level *vgl_top_level(struct vgl_context *ctx, uint32_t stack)
{
	return &ctx->mirror.stack[stack].level[ctx->matrix_depth[stack] - 1];
}

/* Drops what is logged for the top, and returns its matrix for the caller to set. */
static inline float *vgl_replace_matrix(struct vgl_context *ctx, uint32_t stack)
{
	struct vgl_matrix_level *top = vgl_top_level(ctx, stack);

	ctx->mirror.stack[stack].used = top->start;
	top->done = top->start;
	top->own = true;
	return top->matrix;
}

void vgl_empty_log(struct vgl_context *ctx, uint32_t stack);

/* @size is that of the operands, in bytes. */
static inline void vgl_mirror_matrix(struct vgl_context *ctx, uint32_t stack,
				     struct vgx_pkt_matrix packet, const void *operands,
				     size_t size)
{
	struct vgl_matrix_stack *s = &ctx->mirror.stack[stack];
	uint32_t *entry;

	if (unlikely(packet.indirect)) {
		vgl_forget(vgl_replace_matrix(ctx, stack));
		return;
	}
	if (packet.op <= VGX_MATRIX_LOAD)
		vgl_replace_matrix(ctx, stack);
	if (unlikely(s->used + size / 4 >= VGL_MATRIX_LOG_WORDS))
		vgl_empty_log(ctx, stack);
	entry = &s->log[s->used];
	s->used += 1 + size / 4;
	memcpy(entry, &packet, sizeof(packet));
	vgl_copy(entry + 1, operands, size);
}

/* After the stack's depth has grown. */
static inline void vgl_mirror_push(struct vgl_context *ctx, uint32_t stack)
{
	struct vgl_matrix_level *top = vgl_top_level(ctx, stack);

	top->start = ctx->mirror.stack[stack].used;
	top->done = top->start;
	top->own = false;
}

/* Before it shrinks. */
static inline void vgl_mirror_pop(struct vgl_context *ctx, uint32_t stack)
{
	ctx->mirror.stack[stack].used = vgl_top_level(ctx, stack)->start;
}

/* The top of a stack, which may not be known. */
const float *vgl_top_matrix(struct vgl_context *ctx, uint32_t stack);

#endif
