// SPDX-License-Identifier: MIT
/* Making, binding and deleting contexts. */
#include <errno.h>
#include <stdlib.h>

#include "arrays/cache.h"
#include "arrays/pointers.h"
#include "commands/datapipe.h"
#include "commands/eval.h"
#include "commands/list.h"
#include "context/fork.h"
#include "context/initial.h"
#include "device/device.h"
#include "device/process.h"
#include "mirror/query.h"
#include "mirror/values.h"
#include "state/framebuffer.h"
#include "state/share.h"
#include "state/textures.h"
#include "state/variables.h"
#include "stream/jobs.h"
#include "stream/staging.h"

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
	vgl_mirror_init(ctx);
	vgl_arrays_init(&ctx->arrays);
	vgl_eval_init(ctx);
	vgl_datapipe_init(ctx);
}

static void leave_share(struct vgl_context *ctx)
{
	struct vgl_share *share = ctx->share;

	if (!vgl_share_leave(ctx))
		return;
	vgl_put_lists(share, vgl_names_remove(&share->lists, 0, UINT32_MAX));
	vgl_put_textures(share, vgl_names_remove(&share->textures, 0, UINT32_MAX));
	vgl_share_del(share);
}

int vgl_context_new(struct vgl_context *share, struct vgl_context **context)
{
	static pthread_once_t indexed = PTHREAD_ONCE_INIT;
	struct vgl_context *ctx;
	int ret;

	pthread_once(&indexed, vgl_index_variables);
	ret = vgl_device_get(VGL_HOLDER_OBJECT);
	if (ret)
		return ret;
	ctx = calloc(1, sizeof(*ctx));
	if (!ctx) {
		ret = -ENOMEM;
		goto put_device;
	}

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
		goto leave;

	init_state(ctx);
	*context = ctx;
	return 0;

leave:
	leave_share(ctx);
free_stream:
	vgx_stream_del(ctx->stream);
free_buffer:
	vgl_buffer_fini(&ctx->buffer);
free_context:
	free(ctx);
put_device:
	vgl_device_put(VGL_HOLDER_OBJECT);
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
	leave_share(context);
	vgl_staging_fini(&context->staging);
	vgl_buffer_fini(&context->feedback.buffer);
	vgl_buffer_fini(&context->buffer);
	free(context->list.packets);
	free(context);
	vgl_device_put(VGL_HOLDER_OBJECT);
}

void vgl_make_current(struct vgl_context *context, struct vgl_drawable *draw,
		      struct vgl_drawable *read)
{
	struct vgl_context *old = vgl_resume();

	vgl_settle_attribs();
	if (old) {
		/* The next user of an open primitive could not tell that its buffers are gone. */
		if (old->in_begin) {
			vgx_stream_packet(old->stream, VGX_OP_END, 0, 0);
			old->in_begin = false;
		}
		vgl_present_front(old);
		vgl_bind_drawables(old, NULL, NULL);
		vgl_wait(old);
		vgl_collect(old);
	}

	vgl_thread.context = context;
	vgl_aim_cursors();
	if (context)
		vgl_bind_drawables(context, draw, read);
}
