// SPDX-License-Identifier: MIT
/*
 * Showing a surface's frames, and following its window's size.
 *
 * A frame needs one round trip, to know that the server has read the last
 * picture. It is made at the frame's first drawing and asks for the size, which
 * is then right however the program heard of it, or if it never did. Later in a
 * frame the server is asked only on a sign that the program knows better.
 */
#include <errno.h>
#include <string.h>
#include <time.h>

#include "wsi/surface.h"

#define NSEC_PER_SEC	1000000000
/* A virtual screen has no retrace, so swap intervals count the frames of a 60 Hz clock. */
#define FRAME_NS	(NSEC_PER_SEC / 60)

/* Gives the buffers' own size if there is no window to ask. */
static int ask_size(struct wsi_surface *surface, uint32_t *width, uint32_t *height)
{
	*width = surface->width;
	*height = surface->height;
	if (surface->target)
		surface->gone = wsi_x11_target_size(surface->target, width, height);
	*width = wsi_clamp_size(*width);
	*height = wsi_clamp_size(*height);
	return surface->gone ? -ENOENT : 0;
}

static void round_trip(struct wsi_surface *surface)
{
	uint32_t width, height;

	ask_size(surface, &width, &height);
	/* That has hidden the traffic from check_size(). */
	surface->size_is_due |= width != surface->width || height != surface->height;
}

static int follow_size(struct wsi_surface *surface)
{
	uint32_t width, height;
	int ret = ask_size(surface, &width, &height);

	if (ret || (width == surface->width && height == surface->height))
		return ret;

	ret = vgl_drawable_resize(surface->drawable, width, height);
	if (ret)
		return ret;
	surface->width = width;
	surface->height = height;
	return 0;
}

static bool needs_check(struct wsi_surface *surface)
{
	return surface->target &&
	       (surface->size_is_due || wsi_x11_target_saw_traffic(surface->target));
}

static bool check_size(void *data)
{
	struct wsi_surface *surface = data;
	int ret = 0;

	pthread_mutex_lock(&surface->lock);
	if (needs_check(surface))
		ret = follow_size(surface);
	surface->size_is_due = false;
	pthread_mutex_unlock(&surface->lock);
	return ret != -ENOMEM;
}

static bool viewport_is_new(struct wsi_surface *surface, uint32_t width, uint32_t height)
{
	uint32_t *known = surface->viewports, size = width << 16 | height;

	if (!width || (width == surface->width && height == surface->height))
		return false;
	for (size_t i = 0; i < WSI_KNOWN_VIEWPORTS; i++) {
		if (known[i] == size)
			return false;
	}
	memmove(known + 1, known, (WSI_KNOWN_VIEWPORTS - 1) * sizeof(*known));
	known[0] = size;
	return true;
}

/* It may be a size that the program has heard of on another connection. */
static bool viewport_changed(void *data, uint32_t width, uint32_t height)
{
	struct wsi_surface *surface = data;
	bool due;

	pthread_mutex_lock(&surface->lock);
	if (viewport_is_new(surface, width, height) && !surface->size_is_due &&
	    !surface->took_hint) {
		surface->took_hint = true;
		surface->size_is_due = true;
	}
	due = needs_check(surface);
	pthread_mutex_unlock(&surface->lock);
	return due;
}

static int put_from_memory(struct wsi_surface *surface)
{
	void *pixels = wsi_x11_target_picture(surface->target, surface->width, surface->height);
	int ret;

	if (!pixels)
		return -ENOMEM;
	ret = vgl_drawable_read_front(surface->drawable, pixels,
				      (size_t)surface->width * WSI_PIXEL_SIZE);
	if (!ret)
		wsi_x11_target_put(surface->target);
	return ret;
}

static int put_front(struct wsi_surface *surface)
{
	if (wsi_x11_target_is_busy(surface->target) || wsi_x11_target_saw_traffic(surface->target))
		round_trip(surface);
	if (surface->gone)
		return -ENOENT;

	if (!wsi_x11_target_put_from_device(surface->target, surface->drawable, surface->width,
					    surface->height)) {
		int ret = put_from_memory(surface);

		if (ret)
			return ret;
	}

	/* So the program's next X request finds the frame, unless it asked for speed. */
	if (surface->own_connection && surface->swap_interval)
		round_trip(surface);
	return 0;
}

static int present(struct wsi_surface *surface)
{
	int ret;

	pthread_mutex_lock(&surface->lock);
	ret = surface->gone ? -ENOENT : 0;
	if (surface->target)
		ret = put_front(surface);
	surface->size_is_due = true;
	surface->took_hint = false;
	pthread_mutex_unlock(&surface->lock);
	return ret;
}

static void front_changed(void *data)
{
	present(data);
}

const struct vgl_drawable_hooks wsi_window_hooks = {
	.check_size = check_size,
	.viewport_changed = viewport_changed,
	.front_changed = front_changed,
};

int wsi_surface_update(struct wsi_surface *surface)
{
	int ret;

	if (wsi_is_lost(&surface->base))
		return -EOWNERDEAD;
	pthread_mutex_lock(&surface->lock);
	ret = follow_size(surface);
	pthread_mutex_unlock(&surface->lock);
	return ret;
}

void wsi_surface_sync(struct wsi_surface *surface)
{
	pthread_mutex_lock(&surface->lock);
	if (surface->target && wsi_x11_target_is_busy(surface->target))
		round_trip(surface);
	pthread_mutex_unlock(&surface->lock);
}

void wsi_surface_size(struct wsi_surface *surface, uint32_t *width, uint32_t *height)
{
	if (wsi_is_lost(&surface->base)) {
		*width = surface->width;
		*height = surface->height;
		return;
	}
	pthread_mutex_lock(&surface->lock);
	ask_size(surface, width, height);
	surface->size_is_due |= *width != surface->width || *height != surface->height;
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
	if (wsi_is_lost(&surface->base))
		return -EOWNERDEAD;
	vgl_drawable_swap(surface->drawable, atomic_load(&surface->swap_interval));
	wait_for_interval(surface);
	return present(surface);
}
