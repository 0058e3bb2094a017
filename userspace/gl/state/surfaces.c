// SPDX-License-Identifier: MIT
/* The buffers of windows and pbuffers. Contexts on several threads may share one. */
#include <errno.h>
#include <pthread.h>

#include "context/current.h"
#include "state/surfaces.h"

/* Guards the surfaces of every drawable. */
VGL_PROCESS_LOCK(surfaces_lock);

void vgl_put_surfaces(const struct vgl_surfaces *surfaces)
{
	vgx_pool_del(surfaces->pool);
	vgx_pool_del(surfaces->accum);
}

void vgl_drop_pictures(struct vgl_drawable *drawable)
{
	for (unsigned int i = 0; i < VGL_PICTURES; i++) {
		vgx_pool_del(drawable->pictures[i]);
		drawable->pictures[i] = NULL;
	}
}

struct vgl_surfaces vgl_get_surfaces(const struct vgl_drawable *drawable)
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
	vgl_put_surfaces(&old);
	vgl_drop_pictures(drawable);
	return 0;
}

void vgl_attachment_refresh(struct vgl_context *ctx, struct vgl_attachment *attachment)
{
	struct vgl_surfaces old = attachment->surfaces;

	attachment->surfaces = (struct vgl_surfaces){};
	if (attachment->drawable)
		attachment->surfaces = vgl_get_surfaces(attachment->drawable);
	if (old.pool && old.pool != attachment->surfaces.pool)
		vgx_stream_hold_pool(ctx->stream, old.pool);
	if (old.accum && old.accum != attachment->surfaces.accum)
		vgx_stream_hold_pool(ctx->stream, old.accum);
	vgl_put_surfaces(&old);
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

void vgl_swap_surfaces(struct vgl_drawable *drawable)
{
	struct vgl_surfaces *surfaces = &drawable->surfaces;
	uint64_t back;

	pthread_mutex_lock(&surfaces_lock);
	back = surfaces->back;
	if (back) {
		surfaces->back = surfaces->front;
		surfaces->front = back;
	}
	pthread_mutex_unlock(&surfaces_lock);
	atomic_fetch_add(&vgl_epoch, 1);
}
