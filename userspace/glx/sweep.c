// SPDX-License-Identifier: MIT
/*
 * Nothing tells a GLX library of a window's end, so it has to ask. It asks
 * about a few windows at a time, in turn, so that the cost does not grow with
 * their number, and goes on for as long as it finds dead ones.
 */
#include <stdlib.h>

#include "glx/glx.h"

#define BATCH		8
#define CALLS_PER_SWEEP	16

static bool is_candidate(const struct wsi_surface *surface)
{
	return surface->type == WSI_WINDOW && !wsi_is_lost(&surface->base) && !surface->orphaned;
}

static bool window_has_gone(xcb_connection_t *connection, xcb_get_geometry_cookie_t cookie)
{
	xcb_generic_error_t *error = NULL;
	bool gone;

	free(xcb_get_geometry_reply(connection, cookie, &error));
	gone = error;
	free(error);
	return gone;
}

/* Returns how many had gone. @spared is not asked about. */
static int sweep_batch(Display *dpy, const struct wsi_surface *spared)
{
	xcb_connection_t *connection = XGetXCBConnection(dpy);
	xcb_get_geometry_cookie_t cookies[BATCH];
	struct wsi_surface *surfaces[BATCH];
	uintptr_t first = 0;
	int count = 0, dead = 0;

	for (int i = 0; i < BATCH; i++) {
		struct wsi_surface *surface wsi_scoped = wsi_lookup_in_turn(WSI_SURFACE, dpy);

		if (!surface || surface->base.handle == first)
			break;
		if (!first)
			first = surface->base.handle;
		if (surface == spared || !is_candidate(surface))
			continue;
		cookies[count] = xcb_get_geometry(connection, surface->base.native);
		surfaces[count++] = wsi_ref(surface);
	}

	for (int i = 0; i < count; i++) {
		if (window_has_gone(connection, cookies[i])) {
			dead++;
			/* A GLXWindow's ID lasts until the program destroys it. */
			if (glx_is_plain_window(surfaces[i]))
				wsi_surface_destroy(surfaces[i]);
			else
				wsi_surface_orphan(surfaces[i]);
		}
		wsi_unref(surfaces[i]);
	}
	return dead;
}

void glx_sweep(Display *dpy)
{
	while (sweep_batch(dpy, NULL))
		;
}

void glx_sweep_all(Display *dpy)
{
	for (size_t left = wsi_count(WSI_SURFACE) / BATCH + 1; left; left--)
		sweep_batch(dpy, NULL);
}

/* A program with one window pays nothing. */
void glx_sweep_now_and_then(Display *dpy)
{
	static _Thread_local unsigned int calls;
	const struct wsi_context *context = wsi_current();

	if (++calls % CALLS_PER_SWEEP)
		return;
	while (sweep_batch(dpy, context ? context->draw : NULL))
		;
}
