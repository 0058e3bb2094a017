// SPDX-License-Identifier: MIT
/* The calling thread's context, and where its vertices go. */
#include "context/context.h"
#include "context/current.h"

static uint32_t no_words[1];
static struct vgx_stream no_room = { no_words, no_words };

__thread struct vgl_thread vgl_thread = { .scalars = &no_room, .vectors = &no_room };

atomic_uint vgl_epoch;

void vgl_aim_cursors(void)
{
	struct vgl_context *ctx = vgl_thread.context;
	struct vgx_stream *cursor = &no_room;

	if (ctx && !ctx->list.mode)
		cursor = ctx->stream;
	else if (ctx && ctx->list.mode == GL_COMPILE)
		cursor = &ctx->list.cursor;
	vgl_thread.scalars = cursor;
	vgl_thread.vectors = ctx && vgl_resolve(ctx, GL_GEOMETRY_BIT) ? &no_room : cursor;
}
