// SPDX-License-Identifier: MIT
/* Making, binding and deleting contexts. */
#include <errno.h>
#include <stdlib.h>

#include "commands.h"

static uint32_t no_words[1];
static struct vgx_stream no_room = { no_words, no_words };

__thread struct vgl_thread vgl_thread = { .scalars = &no_room, .vectors = &no_room };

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

static void init_state(struct vgl_context *ctx)
{
	ctx->private = (struct vgl_private *)ctx->buffer.map;
	ctx->state = vgl_initial_state;
	ctx->dirty = VGL_DIRTY_ALL;
	ctx->pack.alignment = 4;
	ctx->unpack.alignment = 4;
	ctx->feedback.render_mode = GL_RENDER;
	ctx->feedback.type = GL_2D;
	for (unsigned int i = 0; i < VGL_MATRIX_STACKS; i++)
		ctx->matrix_depth[i] = 1;
	for (unsigned int i = 0; i < VGX_PIXEL_MAPS; i++)
		ctx->pixel_map_size[i] = 1;
	vgl_init_record(&ctx->private->record);
	vgl_arrays_init(&ctx->arrays);
	vgl_eval_init(ctx);
	vgl_datapipe_init(ctx);
}

int vgl_context_new(struct vgl_context *share, struct vgl_context **context)
{
	struct vgl_context *ctx;
	int ret;

	ret = vgl_open_device();
	if (ret)
		return ret;
	ctx = calloc(1, sizeof(*ctx));
	if (!ctx)
		return -ENOMEM;

	if (!vgl_buffer_init(&ctx->buffer, sizeof(*ctx->private))) {
		ret = errno == ENODEV ? -ENODEV : -ENOMEM;
		goto free_context;
	}
	ret = vgx_stream_new(vgl_device.handle, ctx->buffer.address, &ctx->stream);
	if (ret)
		goto free_buffer;
	ret = -ENOMEM;
	if (!vgl_share_join(ctx, share ? share->share : NULL))
		goto free_stream;
	if (!vgl_textures_init(ctx))
		goto leave_share;

	init_state(ctx);
	*context = ctx;
	return 0;

leave_share:
	vgl_share_leave(ctx);
free_stream:
	vgx_stream_del(ctx->stream);
free_buffer:
	vgl_buffer_fini(&ctx->buffer);
free_context:
	free(ctx);
	return ret;
}

void vgl_context_del(struct vgl_context *context)
{
	if (!context)
		return;
	vgl_drop_cached(context, ~0U);
	vgx_stream_del(context->stream);

	vgl_abandon_list(context);
	vgl_datapipe_fini(context);
	vgl_textures_fini(context);
	vgl_share_leave(context);
	vgl_staging_fini(&context->staging);
	vgl_buffer_fini(&context->heap.chunk);
	vgl_buffer_fini(&context->feedback.buffer);
	vgl_buffer_fini(&context->buffer);
	free(context->list.packets);
	free(context);
}

void vgl_make_current(struct vgl_context *context, struct vgl_drawable *draw,
		      struct vgl_drawable *read)
{
	struct vgl_context *old = vgl_thread.context;

	if (old) {
		/* The next user of an open primitive could not tell that its buffers are gone. */
		if (old->in_begin) {
			vgx_stream_packet(old->stream, VGX_OP_END, 0, 0);
			old->in_begin = false;
		}
		vgl_present_front(old);
		vgl_bind_drawables(old, NULL, NULL);
		vgl_wait(old);
		vgl_share_set_current(old, false);
	}

	vgl_thread.context = context;
	vgl_aim_cursors();
	if (context) {
		vgl_share_set_current(context, true);
		vgl_bind_drawables(context, draw, read);
	}
}
