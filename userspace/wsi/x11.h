/* SPDX-License-Identifier: MIT */
/*
 * Puts pictures on an X window or pixmap. It speaks XCB, whose errors go to the
 * caller, so a window that has gone never reaches the program's error handler.
 * A function that returns int gives a negative errno on failure.
 */
#ifndef WSI_X11_H
#define WSI_X11_H

#include <stdbool.h>
#include <stdint.h>

#include <xcb/xcb.h>

/* Pixels are four bytes, B, G, R and A, and rows have no padding. */
#define WSI_PIXEL_SIZE 4

struct wsi_x11_target;

/*
 * Lists up to @max of a screen's opaque visuals that pictures can be put on,
 * the default one first. Returns how many.
 */
int wsi_x11_visuals(xcb_connection_t *connection, int screen, xcb_visualid_t *visuals, int max);

/* -ENOENT: there is no such drawable. -EINVAL: its pixels have another format. */
int wsi_x11_target_new(xcb_connection_t *connection, xcb_drawable_t drawable, bool window,
		       struct wsi_x11_target **target);
void wsi_x11_target_del(struct wsi_x11_target *target);

/* Asks the server, so every picture put before has been consumed. -ENOENT: it has gone. */
int wsi_x11_target_size(struct wsi_x11_target *target, uint32_t *width, uint32_t *height);
/* A number that changes whenever anything comes from the server. */
uint64_t wsi_x11_target_traffic(struct wsi_x11_target *target);

/* Memory for the next picture, or NULL. Ask the size between two pictures. */
void *wsi_x11_target_picture(struct wsi_x11_target *target, uint32_t width, uint32_t height);
void wsi_x11_target_put(struct wsi_x11_target *target);

#endif
