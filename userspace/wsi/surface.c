// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <time.h>

#include "wsi/surface.h"

#define NSEC_PER_SEC	1000000000
/* A virtual screen has no retrace, so swap intervals count the frames of a 60 Hz clock. */
#define FRAME_NS	(NSEC_PER_SEC / 60)

static uint32_t clamp_size(uint32_t size)
{
	return size < VGL_MAX_DRAWABLE_SIZE ? size : VGL_MAX_DRAWABLE_SIZE;
}

static int window_size(struct wsi_x11_target *target, uint32_t *width, uint32_t *height)
{
	int ret = wsi_x11_target_size(target, width, height);

	if (ret)
		return ret;
	*width = clamp_size(*width);
	*height = clamp_size(*height);
	return 0;
}

static int update_locked(struct wsi_surface *surface)
{
	uint32_t width, height;
	int ret;

	if (!surface->target)
		return 0;

	ret = window_size(surface->target, &width, &height);
	surface->traffic = wsi_x11_target_traffic(surface->target);
	if (ret || (width == surface->width && height == surface->height))
		return ret;

	ret = vgl_drawable_resize(surface->drawable, width, height);
	if (ret)
		return ret;
	surface->width = width;
	surface->height = height;
	return 0;
}

static int put_front_locked(struct wsi_surface *surface)
{
	void *pixels;
	int ret;

	pixels = wsi_x11_target_picture(surface->target, surface->width, surface->height);
	if (!pixels)
		return -ENOMEM;

	ret = vgl_drawable_read_front(surface->drawable, pixels,
				      (size_t)surface->width * WSI_PIXEL_SIZE);
	if (!ret)
		wsi_x11_target_put(surface->target);
	return ret;
}

/*
 * Programs call glViewport many times a frame, and a round trip is dear. One
 * that has heard nothing from the server cannot know of a new size.
 */
static void check_size(void *data)
{
	struct wsi_surface *surface = data;

	pthread_mutex_lock(&surface->lock);
	if (surface->target && wsi_x11_target_traffic(surface->target) != surface->traffic)
		update_locked(surface);
	pthread_mutex_unlock(&surface->lock);
}

static int present(struct wsi_surface *surface)
{
	int ret = 0;

	pthread_mutex_lock(&surface->lock);
	if (surface->target)
		ret = put_front_locked(surface);
	/* This round trip also frees the picture's memory for the next one. */
	if (!ret)
		ret = update_locked(surface);
	pthread_mutex_unlock(&surface->lock);
	return ret;
}

static void front_changed(void *data)
{
	present(data);
}

static void release(struct wsi_object *object)
{
	struct wsi_surface *surface = (struct wsi_surface *)object;

	if (surface->drawable)
		vgl_drawable_del(surface->drawable);
	wsi_x11_target_del(surface->target);
	pthread_mutex_destroy(&surface->lock);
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
	surface->config = *config;
	return surface;
}

static int allocate_buffers(struct wsi_surface *surface)
{
	static const struct vgl_drawable_hooks shown = { check_size, front_changed };
	static const struct vgl_drawable_hooks hidden;
	struct vgl_drawable *drawable;
	int ret;

	if (surface->width > VGL_MAX_DRAWABLE_SIZE || surface->height > VGL_MAX_DRAWABLE_SIZE)
		return -ENOMEM;

	ret = vgl_drawable_new(&surface->config.visual, surface->width, surface->height,
			       surface->target ? &shown : &hidden, surface, &drawable);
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
	surface->width = largest ? clamp_size(width) : width;
	surface->height = largest ? clamp_size(height) : height;

	ret = allocate_buffers(surface);
	while (ret == -ENOMEM && largest && surface->height > 1) {
		surface->height /= 2;
		ret = allocate_buffers(surface);
	}
	return hand_over(surface, ret, result);
}

int wsi_surface_new_x11(const struct wsi_config *config, enum wsi_surface_type type,
			xcb_connection_t *connection, xcb_drawable_t drawable,
			struct wsi_surface **result)
{
	struct wsi_surface *surface = surface_alloc(config, type);
	int ret;

	if (!surface)
		return -ENOMEM;

	surface->base.native = drawable;
	ret = wsi_x11_target_new(connection, drawable, type == WSI_WINDOW, &surface->target);
	if (!ret)
		ret = window_size(surface->target, &surface->width, &surface->height);
	if (!ret)
		ret = allocate_buffers(surface);
	return hand_over(surface, ret, result);
}

void wsi_surface_destroy(struct wsi_surface *surface)
{
	pthread_mutex_lock(&surface->lock);
	wsi_x11_target_del(surface->target);
	surface->target = NULL;
	pthread_mutex_unlock(&surface->lock);

	wsi_withdraw(&surface->base);
}

void wsi_surface_destroy_all(const void *display)
{
	for (;;) {
		struct wsi_surface *surface wsi_scoped = wsi_lookup_next(WSI_SURFACE, display, 0);

		if (!surface)
			return;
		wsi_surface_destroy(surface);
	}
}

int wsi_surface_update(struct wsi_surface *surface)
{
	int ret;

	pthread_mutex_lock(&surface->lock);
	ret = update_locked(surface);
	pthread_mutex_unlock(&surface->lock);
	return ret;
}

bool wsi_surface_is_orphan(struct wsi_surface *surface)
{
	uint32_t width, height;
	bool orphan;

	pthread_mutex_lock(&surface->lock);
	orphan = surface->target && wsi_x11_target_size(surface->target, &width, &height);
	pthread_mutex_unlock(&surface->lock);
	return orphan;
}

void wsi_surface_size(struct wsi_surface *surface, uint32_t *width, uint32_t *height)
{
	pthread_mutex_lock(&surface->lock);
	if (!surface->target || window_size(surface->target, width, height)) {
		*width = surface->width;
		*height = surface->height;
	}
	pthread_mutex_unlock(&surface->lock);
}

void wsi_surface_set_swap_interval(struct wsi_surface *surface, unsigned int interval)
{
	atomic_store(&surface->swap_interval,
		     interval < WSI_MAX_SWAP_INTERVAL ? interval : WSI_MAX_SWAP_INTERVAL);
}

/* A late frame is shown at once, and the next one is timed from it. */
static void wait_for_interval(struct wsi_surface *surface)
{
	int64_t interval_ns = (int64_t)atomic_load(&surface->swap_interval) * FRAME_NS;
	struct timespec time;
	int64_t now, due;

	if (!interval_ns)
		return;

	clock_gettime(CLOCK_MONOTONIC, &time);
	now = (int64_t)time.tv_sec * NSEC_PER_SEC + time.tv_nsec;

	pthread_mutex_lock(&surface->lock);
	due = surface->last_swap_ns ? surface->last_swap_ns + interval_ns : now;
	surface->last_swap_ns = due > now ? due : now;
	pthread_mutex_unlock(&surface->lock);

	time = (struct timespec){ due / NSEC_PER_SEC, due % NSEC_PER_SEC };
	while (due > now && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL) == EINTR)
		;
}

int wsi_surface_swap(struct wsi_surface *surface)
{
	vgl_drawable_swap(surface->drawable);
	wait_for_interval(surface);
	return present(surface);
}
