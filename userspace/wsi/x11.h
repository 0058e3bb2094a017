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

#include <X11/Xlib.h>

#include "wsi/visual.h"

struct vgl_drawable;
struct wsi_x11_target;

/* -ENOENT: there is no such drawable. -EINVAL: its pixels have another format. */
int wsi_x11_target_new(Display *display, xcb_drawable_t drawable, bool window,
		       struct wsi_x11_target **target);
void wsi_x11_target_del(struct wsi_x11_target *target);
/* Frees it without a word to the server, whose connection is another process's. */
void wsi_x11_target_forget(struct wsi_x11_target *target);

/* A round trip. -ENOENT: it has gone. */
int wsi_x11_target_size(struct wsi_x11_target *target, uint32_t *width, uint32_t *height);
/* Whether the program has made a request, or heard from the server, since that round trip. */
bool wsi_x11_target_saw_traffic(struct wsi_x11_target *target);
/* Whether a picture has been put since then, which the server may not have read yet. */
bool wsi_x11_target_is_busy(const struct wsi_x11_target *target);

/* Memory for the next picture, or NULL. The target is not busy. */
void *wsi_x11_target_picture(struct wsi_x11_target *target, uint32_t width, uint32_t height);
void wsi_x11_target_put(struct wsi_x11_target *target);
/* In place of those two, puts the front buffer. Returns false if the server cannot share it. */
bool wsi_x11_target_put_from_device(struct wsi_x11_target *target, struct vgl_drawable *drawable,
				    uint32_t width, uint32_t height);

#endif
