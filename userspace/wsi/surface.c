// SPDX-License-Identifier: MIT
/* Making and destroying surfaces. */
#include <errno.h>
#include <stdlib.h>

#include "wsi/surface.h"

static void release(struct wsi_object *object)
{
	struct wsi_surface *surface = (struct wsi_surface *)object;

	if (wsi_is_lost(object)) {
		wsi_x11_target_forget(surface->target);
	} else {
		vgl_drawable_del(surface->drawable);
		wsi_x11_target_del(surface->target);
		pthread_mutex_destroy(&surface->lock);
	}
	free(surface);
}

static struct wsi_surface *surface_alloc(const struct wsi_config *config,
					 enum wsi_surface_type type)
{
	struct wsi_surface *surface = calloc(1, sizeof(*surface));

	if (!surface)
		return NULL;
	wsi_object_init(&surface->base, WSI_SURFACE, release);
	pthread_mutex_init(&surface->lock, NULL);
	surface->type = type;
	surface->size_is_due = true;
	surface->config = *config;
	return surface;
}

static int allocate_buffers(struct wsi_surface *surface)
{
	static const struct vgl_drawable_hooks hidden;
	struct vgl_drawable *drawable;
	int ret;

	if (surface->width > VGL_MAX_DRAWABLE_SIZE || surface->height > VGL_MAX_DRAWABLE_SIZE)
		return -ENOMEM;

	ret = vgl_drawable_new(&surface->config.visual, surface->width, surface->height,
			       surface->target ? &wsi_window_hooks : &hidden, surface, &drawable);
	if (!ret)
		surface->drawable = drawable;
	return ret;
}

static int hand_over(struct wsi_surface *surface, int error, struct wsi_surface **result)
{
	if (error)
		wsi_unref(surface);
	else
		*result = surface;
	return error;
}

int wsi_surface_new_pbuffer(const struct wsi_config *config, uint32_t width, uint32_t height,
			    bool largest, struct wsi_surface **result)
{
	struct wsi_surface *surface = surface_alloc(config, WSI_PBUFFER);
	int ret;

	if (!surface)
		return -ENOMEM;

	surface->largest_pbuffer = largest;
	surface->width = largest ? wsi_clamp_size(width) : width;
	surface->height = largest ? wsi_clamp_size(height) : height;

	ret = allocate_buffers(surface);
	while (ret == -ENOMEM && largest && surface->height > 1) {
		surface->height /= 2;
		ret = allocate_buffers(surface);
	}
	return hand_over(surface, ret, result);
}

int wsi_surface_new_x11(const struct wsi_config *config, enum wsi_surface_type type,
			Display *display, xcb_drawable_t drawable, struct wsi_surface **result)
{
	struct wsi_surface *surface = surface_alloc(config, type);
	int ret;

	if (!surface)
		return -ENOMEM;

	surface->base.native = drawable;
	ret = wsi_x11_target_new(display, drawable, type == WSI_WINDOW, &surface->target);
	if (!ret)
		ret = wsi_x11_target_size(surface->target, &surface->width, &surface->height);
	surface->width = wsi_clamp_size(surface->width);
	surface->height = wsi_clamp_size(surface->height);
	if (!ret)
		ret = allocate_buffers(surface);
	return hand_over(surface, ret, result);
}

void wsi_surface_destroy(struct wsi_surface *surface)
{
	/* The lock of a lost one may be held by a thread that the fork did not copy. */
	if (!wsi_is_lost(&surface->base)) {
		pthread_mutex_lock(&surface->lock);
		wsi_x11_target_del(surface->target);
		surface->target = NULL;
		pthread_mutex_unlock(&surface->lock);
	}
	wsi_withdraw(&surface->base);
}

void wsi_surface_destroy_all(const void *display)
{
	for (;;) {
		struct wsi_surface *surface wsi_scoped = wsi_lookup_in_turn(WSI_SURFACE, display);

		if (!surface)
			return;
		wsi_surface_destroy(surface);
	}
}

void wsi_surface_orphan(struct wsi_surface *surface)
{
	pthread_mutex_lock(&surface->lock);
	wsi_x11_target_del(surface->target);
	surface->target = NULL;
	surface->gone = true;
	surface->orphaned = true;
	vgl_drawable_resize(surface->drawable, 0, 0);
	pthread_mutex_unlock(&surface->lock);
}
