// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <xcb/dri3.h>
#include <xf86drm.h>

#include "wsi/dri3.h"
#include "wsi/visual.h"

bool wsi_dri3_is_offered(xcb_connection_t *connection, xcb_drawable_t target)
{
	const xcb_query_extension_reply_t *extension;
	xcb_generic_error_t *error = NULL;
	xcb_dri3_open_reply_t *reply;
	drmVersionPtr version;
	bool offered;
	int fd;

	extension = xcb_get_extension_data(connection, &xcb_dri3_id);
	if (!extension || !extension->present)
		return false;

	reply = xcb_dri3_open_reply(connection, xcb_dri3_open(connection, target, 0), &error);
	free(error);
	if (!reply)
		return false;
	fd = reply->nfd == 1 ? xcb_dri3_open_reply_fds(connection, reply)[0] : -1;
	free(reply);

	version = drmGetVersion(fd);
	offered = version && !strcmp(version->name, "vgx");
	drmFreeVersion(version);
	close(fd);
	return offered;
}

static void free_pixmap(xcb_connection_t *connection, xcb_pixmap_t *pixmap)
{
	if (*pixmap)
		xcb_discard_reply(connection,
				  xcb_free_pixmap_checked(connection, *pixmap).sequence);
	*pixmap = XCB_NONE;
}

/*
 * The pixmaps take turns, and their implicit fences order the server's reading and
 * the next writing.
 */
xcb_pixmap_t wsi_dri3_share_front(struct wsi_dri3 *dri3, xcb_connection_t *connection,
				  xcb_drawable_t target, uint8_t depth,
				  struct vgl_drawable *drawable)
{
	unsigned int number = dri3->next++ % VGL_PICTURES;
	xcb_pixmap_t *pixmap = &dri3->pixmaps[number];
	struct vgl_picture picture;
	xcb_generic_error_t *error;
	xcb_void_cookie_t cookie;

	if (vgl_drawable_share_front(drawable, number, &picture))
		return XCB_NONE;
	if (picture.dma_buf < 0)
		return *pixmap;

	/* XCB closes the descriptor. */
	free_pixmap(connection, pixmap);
	*pixmap = xcb_generate_id(connection);
	cookie = xcb_dri3_pixmap_from_buffer_checked(connection, *pixmap, target,
						     picture.stride * picture.height, picture.width,
						     picture.height, picture.stride, depth,
						     8 * WSI_PIXEL_SIZE, picture.dma_buf);
	error = xcb_request_check(connection, cookie);
	if (error)
		*pixmap = XCB_NONE;
	free(error);
	return *pixmap;
}

void wsi_dri3_fini(struct wsi_dri3 *dri3, xcb_connection_t *connection)
{
	for (unsigned int i = 0; i < VGL_PICTURES; i++)
		free_pixmap(connection, &dri3->pixmaps[i]);
}
