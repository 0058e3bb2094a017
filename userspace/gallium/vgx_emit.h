/* SPDX-License-Identifier: MIT */
#ifndef VGX_EMIT_H
#define VGX_EMIT_H

#include "vgx_job.h"

/* Starts a packet that sets so many bytes from a member of the context record on. */
#define vgx_set_state(ctx, member, bytes) \
   vgx_stream_packet((ctx)->stream, VGX_OP_SET_STATE, VGX_STATE_WORD(member), (bytes) / 4)

/* The most that vgx_emit_state() may write, and a draw's arrays beside it. */
size_t vgx_state_room(const struct vgx_context *ctx);

/* Sends all that is dirty but the arrays. Each bound shader has a program. */
void vgx_emit_state(struct vgx_context *ctx);

#endif
