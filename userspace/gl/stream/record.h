/* SPDX-License-Identifier: MIT */
/* The context record, which is the device's copy of the state. */
#ifndef VGL_STREAM_RECORD_H
#define VGL_STREAM_RECORD_H

#include "context/context.h"

/* These take offsets in the record, and sizes that are whole words. */
static inline void vgl_set_state(struct vgl_context *ctx, size_t offset, const void *data,
				 size_t size)
{
	vgl_copy(vgx_stream_packet(ctx->stream, VGX_OP_SET_STATE, offset / 4, size / 4), data,
		 size);
}

/* @op is VGX_OP_STORE_STATE or VGX_OP_LOAD_STATE. */
static inline void vgl_move_state(struct vgl_context *ctx, enum vgx_opcode op, size_t offset,
				  uint64_t address, uint32_t size)
{
	struct vgx_pkt_range range = { .address = address, .size = size };

	vgx_stream_emit(ctx->stream, op, offset / 4, &range, sizeof(range));
}

/* Waits, and returns that part of the record. */
const void *vgl_read_state(struct vgl_context *ctx, size_t offset);
/* Sets the words that differ from the shadow. */
void vgl_update(struct vgl_context *ctx, size_t offset, const void *data, size_t size);
/* Sets all that vgl_update() ever does, after packets were dropped. */
void vgl_resend_state(struct vgl_context *ctx);

#endif
