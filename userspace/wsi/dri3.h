/* SPDX-License-Identifier: MIT */
/* Pixmaps in device memory, for an X server that draws with vgx too. */
#ifndef WSI_DRI3_H
#define WSI_DRI3_H

#include <xcb/xcb.h>

#include "gl/winsys.h"

struct wsi_dri3 {
	xcb_pixmap_t pixmaps[VGL_PICTURES];
	unsigned int next;
};

bool wsi_dri3_is_offered(xcb_connection_t *connection, xcb_drawable_t target);
/* A pixmap that the server finds the front buffer in, or XCB_NONE. */
xcb_pixmap_t wsi_dri3_share_front(struct wsi_dri3 *dri3, xcb_connection_t *connection,
				  xcb_drawable_t target, uint8_t depth,
				  struct vgl_drawable *drawable);
void wsi_dri3_fini(struct wsi_dri3 *dri3, xcb_connection_t *connection);

#endif
