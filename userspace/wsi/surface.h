/* SPDX-License-Identifier: MIT */
/*
 * A GL drawable and, unless it is a pbuffer, the X drawable that shows its
 * front buffer. A function that returns int gives a negative errno on failure.
 */
#ifndef WSI_SURFACE_H
#define WSI_SURFACE_H

#include <pthread.h>

#include "wsi/config.h"
#include "wsi/object.h"
#include "wsi/x11.h"

#define WSI_MAX_SWAP_INTERVAL	1000
#define WSI_KNOWN_VIEWPORTS	8

enum wsi_surface_type {
	WSI_PBUFFER,
	WSI_WINDOW,
	WSI_PIXMAP,
};

struct wsi_surface {
	struct wsi_object base;
	enum wsi_surface_type type;
	struct wsi_config config;
	struct vgl_drawable *drawable;

	/* The context that holds the surface, for an API that allows only one. */
	_Atomic(const void *) holder;
	atomic_uint swap_interval;
	atomic_bool orphaned;

	/* The program's own X requests go by another connection, in no order with ours. */
	bool own_connection;

	/* Kept for the API's queries. */
	bool largest_pbuffer;
	unsigned long event_mask;

	pthread_mutex_t lock;		/* guards the rest */
	struct wsi_x11_target *target;	/* NULL for a pbuffer, and once it is detached */
	uint32_t width;
	uint32_t height;
	int64_t last_swap_ns;
	bool gone;			/* the X drawable has */
	bool size_is_due;		/* at the next drawing */
	bool took_hint;			/* from a viewport, in this frame */
	uint32_t viewports[WSI_KNOWN_VIEWPORTS];	/* recent sizes, the newest first */
};

static inline uint32_t wsi_clamp_size(uint32_t size)
{
	return size < VGL_MAX_DRAWABLE_SIZE ? size : VGL_MAX_DRAWABLE_SIZE;
}

/* If @largest, the size shrinks until it can be had. */
int wsi_surface_new_pbuffer(const struct wsi_config *config, uint32_t width, uint32_t height,
			    bool largest, struct wsi_surface **surface);
/* The errors are those of wsi_x11_target_new(). */
int wsi_surface_new_x11(const struct wsi_config *config, enum wsi_surface_type type,
			Display *display, xcb_drawable_t drawable, struct wsi_surface **surface);

/* Ends the handle and all use of the X connection. A bound context can go on drawing. */
void wsi_surface_destroy(struct wsi_surface *surface);
void wsi_surface_destroy_all(const void *display);

/* Frees the buffers of a surface whose window has gone. Its handle stays. */
void wsi_surface_orphan(struct wsi_surface *surface);

/* The rest is window.c's. -ENOENT: the window has gone. -EOWNERDEAD: the surface is lost. */
extern const struct vgl_drawable_hooks wsi_window_hooks;

/* Follows the window's size now. */
int wsi_surface_update(struct wsi_surface *surface);
/* Waits for the server to have shown the last picture. */
void wsi_surface_sync(struct wsi_surface *surface);
/* The size that the buffers have, or will have after an update. */
void wsi_surface_size(struct wsi_surface *surface, uint32_t *width, uint32_t *height);
/* Clamps it to WSI_MAX_SWAP_INTERVAL. */
void wsi_surface_set_swap_interval(struct wsi_surface *surface, unsigned int interval);
/* Shows the back buffer of a window. */
int wsi_surface_swap(struct wsi_surface *surface);

#endif
