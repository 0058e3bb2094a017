// SPDX-License-Identifier: MIT
/* Making, swapping and presenting drawables. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "context/fork.h"
#include "device/buffer.h"
#include "device/process.h"
#include "lists/transfer.h"
#include "state/framebuffer.h"
#include "state/surfaces.h"
#include "stream/jobs.h"

int vgl_drawable_new(const struct vgl_visual *visual, uint32_t width, uint32_t height,
		     const struct vgl_drawable_hooks *hooks, void *data,
		     struct vgl_drawable **drawable)
{
	struct vgl_drawable *new = calloc(1, sizeof(*new));
	int ret = new ? vgl_device_get(VGL_HOLDER_OBJECT) : -ENOMEM;

	if (ret) {
		free(new);
		return ret;
	}
	new->visual = *visual;
	new->data = data;
	if (hooks)
		new->hooks = *hooks;
	ret = vgl_drawable_resize(new, width, height);
	if (ret) {
		vgl_drawable_del(new);
		return ret;
	}
	*drawable = new;
	return 0;
}

void vgl_drawable_del(struct vgl_drawable *drawable)
{
	if (!drawable)
		return;
	vgl_put_surfaces(&drawable->surfaces);
	vgl_drop_pictures(drawable);
	free(drawable);
	vgl_device_put(VGL_HOLDER_OBJECT);
}

void vgl_drawable_swap(struct vgl_drawable *drawable, bool flush)
{
	struct vgl_context *ctx = vgl_resume();

	if (ctx && ctx->framebuffer.draw.drawable == drawable) {
		if (flush)
			vgl_kick(ctx);
		vgl_expect_resize(ctx);
	}
	vgl_swap_surfaces(drawable);
}

static struct vgx_surface_at front_of(const struct vgl_drawable *drawable,
				      const struct vgl_surfaces *surfaces)
{
	return (struct vgx_surface_at){
		.address = surfaces->front,
		.width = surfaces->width,
		.height = surfaces->height,
		.base_format = drawable->visual.alpha ? VGX_BASE_RGBA : VGX_BASE_RGB,
	};
}

static void emit_copy(struct vgl_context *ctx, struct vgx_surface_at surface, uint64_t address,
		      uint64_t stride)
{
	struct vgx_pkt_tex_image packet = { .surface = surface };

	packet.image = (struct vgx_image){
		.address = address + (surface.height - 1) * stride,
		.stride = -(int64_t)stride,
		.width = surface.width,
		.height = surface.height,
		.format = VGX_IMAGE_BGRA,
		.type = VGX_TYPE_UBYTE,
	};
	vgx_stream_emit(ctx->stream, VGX_OP_READ_SURFACE, 0, &packet, sizeof(packet));
}

static void emit_read_front(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	emit_copy(ctx, transfer->surface, transfer->block[0].address, transfer->block[0].stride);
}

static int read_front(struct vgl_context *ctx, struct vgl_drawable *drawable, void *pixels,
		      size_t stride)
{
	struct vgl_surfaces surfaces = vgl_get_surfaces(drawable);
	struct vgl_transfer transfer;
	int ret = 0;

	vgl_transfer_init(&transfer, NULL, emit_read_front,
			  VGL_TRANSFER_IN_BEGIN | VGL_TRANSFER_WRITES);
	vgl_transfer_add(&transfer, (uintptr_t)pixels, 0, surfaces.height,
			 (uint64_t)surfaces.width * 4, stride);
	transfer.surface = front_of(drawable, &surfaces);
	if (transfer.out_of_range)
		ret = -EFAULT;
	else if (surfaces.pool && !vgl_transfer_execute(ctx, &transfer))
		ret = vgx_stream_error(ctx->stream) ?: -ENOMEM;
	vgl_put_surfaces(&surfaces);
	return ret;
}

/* Gives the thread's current context, or makes one until return_context(). */
static int borrow_context(struct vgl_context **ctx)
{
	*ctx = vgl_resume();
	return *ctx ? 0 : vgl_context_new(NULL, ctx);
}

static void return_context(struct vgl_context *ctx)
{
	if (ctx != vgl_resume())
		vgl_context_del(ctx);
}

int vgl_drawable_read_front(struct vgl_drawable *drawable, void *pixels, size_t stride)
{
	struct vgl_context *ctx;
	int ret = borrow_context(&ctx);

	if (ret)
		return ret;
	ret = read_front(ctx, drawable, pixels, stride);
	return_context(ctx);
	return ret;
}

static int make_picture(struct vgx_pool **pool, struct vgl_picture *picture)
{
	*pool = vgl_pool_new((uint64_t)picture->stride * picture->height);
	picture->dma_buf = *pool ? vgx_pool_export(*pool) : -errno;
	if (picture->dma_buf >= 0)
		return 0;
	vgx_pool_del(*pool);
	*pool = NULL;
	return picture->dma_buf;
}

static int share_front(struct vgl_context *ctx, struct vgl_drawable *drawable,
		       struct vgx_pool **pool, struct vgl_picture *picture)
{
	struct vgl_surfaces surfaces = vgl_get_surfaces(drawable);
	int ret = -ENOMEM;

	*picture = (struct vgl_picture){
		-1, surfaces.width, surfaces.height, vgl_align((uint64_t)surfaces.width * 4, 64),
	};
	/* The wait keeps a program from running many frames ahead of the screen. */
	if (surfaces.pool)
		ret = *pool ? vgx_pool_wait(*pool, DRM_VGX_ACCESS_WRITE, -1) :
			      make_picture(pool, picture);
	if (!ret) {
		vgx_stream_reserve(ctx->stream, VGL_TRANSFER_BYTES);
		vgx_stream_use_pool(ctx->stream, *pool, DRM_VGX_ACCESS_WRITE);
		emit_copy(ctx, front_of(drawable, &surfaces), vgx_pool_address(*pool),
			  picture->stride);
		vgl_kick(ctx);
		/* Otherwise nothing would order the drawable's next frames behind the copy. */
		if (ctx->framebuffer.draw.surfaces.pool != surfaces.pool)
			vgl_wait(ctx);
		ret = vgx_stream_error(ctx->stream);
	}
	vgl_put_surfaces(&surfaces);
	return ret;
}

int vgl_drawable_share_front(struct vgl_drawable *drawable, unsigned int number,
			     struct vgl_picture *picture)
{
	struct vgl_context *ctx;
	int ret = borrow_context(&ctx);

	if (ret)
		return ret;
	ret = share_front(ctx, drawable, &drawable->pictures[number], picture);
	return_context(ctx);
	if (ret) {
		if (picture->dma_buf >= 0)
			close(picture->dma_buf);
		vgl_drop_pictures(drawable);
	}
	return ret;
}
