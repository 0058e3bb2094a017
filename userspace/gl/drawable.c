// SPDX-License-Identifier: MIT
/* The buffers of windows and pbuffers. Contexts on several threads may share one. */
#include <errno.h>
#include <stdlib.h>

#include "context.h"

/* Guards the surfaces of every drawable. */
static pthread_mutex_t surfaces_lock = PTHREAD_MUTEX_INITIALIZER;

static void put_surfaces(const struct vgl_surfaces *surfaces)
{
	vgx_pool_del(surfaces->pool);
	vgx_pool_del(surfaces->accum);
}

/* The result has references to the pools. */
static struct vgl_surfaces get_surfaces(const struct vgl_drawable *drawable)
{
	struct vgl_surfaces surfaces;

	pthread_mutex_lock(&surfaces_lock);
	surfaces = drawable->surfaces;
	if (surfaces.pool)
		vgx_pool_ref(surfaces.pool);
	if (surfaces.accum)
		vgx_pool_ref(surfaces.accum);
	pthread_mutex_unlock(&surfaces_lock);
	return surfaces;
}

int vgl_drawable_resize(struct vgl_drawable *drawable, uint32_t width, uint32_t height)
{
	const struct vgl_visual *visual = &drawable->visual;
	struct vgl_surfaces old, new = { .width = width, .height = height };
	bool depth_stencil = visual->depth || visual->stencil;
	uint64_t size = vgx_surface_bytes(width, height);

	if (width > VGL_MAX_DRAWABLE_SIZE || height > VGL_MAX_DRAWABLE_SIZE)
		return -EINVAL;
	if (size) {
		new.pool = vgl_pool_new(size * (1 + visual->double_buffer + depth_stencil));
		if (!new.pool)
			return -errno;
		new.front = vgx_pool_address(new.pool);
		if (visual->double_buffer)
			new.back = new.front + size;
		if (depth_stencil)
			new.depth_stencil = new.front + size * (1 + visual->double_buffer);
	}

	pthread_mutex_lock(&surfaces_lock);
	old = drawable->surfaces;
	drawable->surfaces = new;
	pthread_mutex_unlock(&surfaces_lock);
	atomic_fetch_add(&vgl_epoch, 1);
	put_surfaces(&old);
	return 0;
}

int vgl_drawable_new(const struct vgl_visual *visual, uint32_t width, uint32_t height,
		     const struct vgl_drawable_hooks *hooks, void *data,
		     struct vgl_drawable **drawable)
{
	struct vgl_drawable *new;
	int ret;

	ret = vgl_open_device();
	if (ret)
		return ret;
	new = calloc(1, sizeof(*new));
	if (!new)
		return -ENOMEM;
	new->visual = *visual;
	new->data = data;
	if (hooks)
		new->hooks = *hooks;
	ret = vgl_drawable_resize(new, width, height);
	if (ret) {
		free(new);
		return ret;
	}
	*drawable = new;
	return 0;
}

void vgl_drawable_del(struct vgl_drawable *drawable)
{
	if (drawable)
		put_surfaces(&drawable->surfaces);
	free(drawable);
}

void vgl_attachment_refresh(struct vgl_context *ctx, struct vgl_attachment *attachment)
{
	struct vgl_surfaces old = attachment->surfaces;

	attachment->surfaces = (struct vgl_surfaces){};
	if (attachment->drawable)
		attachment->surfaces = get_surfaces(attachment->drawable);
	if (old.pool && old.pool != attachment->surfaces.pool)
		vgx_stream_hold_pool(ctx->stream, old.pool);
	if (old.accum && old.accum != attachment->surfaces.accum)
		vgx_stream_hold_pool(ctx->stream, old.accum);
	put_surfaces(&old);
}

bool vgl_attachment_need_accum(struct vgl_context *ctx, struct vgl_attachment *attachment)
{
	struct vgl_surfaces *surfaces = &attachment->drawable->surfaces;
	bool made;

	pthread_mutex_lock(&surfaces_lock);
	if (!surfaces->accum) {
		surfaces->accum = vgl_pool_new(2 * vgx_surface_bytes(surfaces->width,
								     surfaces->height));
		atomic_fetch_add(&vgl_epoch, 1);
	}
	made = surfaces->accum;
	pthread_mutex_unlock(&surfaces_lock);
	return vgl_require(ctx, made, GL_OUT_OF_MEMORY);
}

void vgl_drawable_swap(struct vgl_drawable *drawable)
{
	struct vgl_surfaces *surfaces = &drawable->surfaces;
	struct vgl_context *ctx = vgl_thread.context;
	uint64_t back;

	if (ctx && ctx->framebuffer.draw.drawable == drawable)
		vgl_kick(ctx);
	pthread_mutex_lock(&surfaces_lock);
	back = surfaces->back;
	if (back) {
		surfaces->back = surfaces->front;
		surfaces->front = back;
	}
	pthread_mutex_unlock(&surfaces_lock);
	atomic_fetch_add(&vgl_epoch, 1);
}

static void emit_read_front(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_block *block = &transfer->block[0];
	struct vgx_pkt_tex_image packet = { .surface = transfer->surface };

	packet.image = (struct vgx_image){
		.address = block->address + (block->rows - 1) * block->stride,
		.stride = -(int64_t)block->stride,
		.width = packet.surface.width,
		.height = packet.surface.height,
		.format = VGX_IMAGE_BGRA,
		.type = VGX_TYPE_UBYTE,
	};
	vgx_stream_emit(ctx->stream, VGX_OP_READ_SURFACE, 0, &packet, sizeof(packet));
}

static int read_front(struct vgl_context *ctx, struct vgl_drawable *drawable, void *pixels,
		      size_t stride)
{
	struct vgl_surfaces surfaces = get_surfaces(drawable);
	struct vgl_transfer transfer;
	int ret = 0;

	vgl_transfer_init(&transfer, NULL, emit_read_front,
			  VGL_TRANSFER_IN_BEGIN | VGL_TRANSFER_WRITES);
	vgl_transfer_add(&transfer, (uintptr_t)pixels, 0, surfaces.height,
			 (uint64_t)surfaces.width * 4, stride);
	transfer.surface = (struct vgx_surface_at){
		.address = surfaces.front,
		.width = surfaces.width,
		.height = surfaces.height,
		.base_format = drawable->visual.alpha ? VGX_BASE_RGBA : VGX_BASE_RGB,
	};
	if (transfer.out_of_range)
		ret = -EFAULT;
	else if (surfaces.pool && !vgl_transfer_execute(ctx, &transfer))
		ret = vgx_stream_error(ctx->stream) ?: -ENOMEM;
	put_surfaces(&surfaces);
	return ret;
}

int vgl_drawable_read_front(struct vgl_drawable *drawable, void *pixels, size_t stride)
{
	struct vgl_context *ctx = vgl_thread.context;
	int ret;

	if (ctx)
		return read_front(ctx, drawable, pixels, stride);
	ret = vgl_context_new(NULL, &ctx);
	if (ret)
		return ret;
	ret = read_front(ctx, drawable, pixels, stride);
	vgl_context_del(ctx);
	return ret;
}
