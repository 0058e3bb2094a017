// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <X11/Xlib-xcb.h>
#include <xcb/shm.h>

#include "wsi/dri3.h"
#include "wsi/x11.h"

struct wsi_x11_target {
	Display *display;
	xcb_connection_t *connection;
	xcb_drawable_t drawable;
	xcb_gcontext_t gc;
	uint8_t depth;
	bool try_shm;
	bool try_dri3;
	bool busy;
	uint64_t traffic;	/* at the last round trip */

	struct wsi_dri3 dri3;

	uint8_t *pixels;
	uint32_t width;
	uint32_t height;
	xcb_shm_seg_t segment;	/* XCB_NONE if the server does not share the pixels */
};

/* Segments are passed as descriptors, which takes a local socket and MIT-SHM 1.2. */
static bool shm_is_offered(xcb_connection_t *connection)
{
	const xcb_query_extension_reply_t *extension;
	xcb_shm_query_version_reply_t *version;
	socklen_t size = sizeof(int);
	bool offered;
	int domain;

	if (getsockopt(xcb_get_file_descriptor(connection), SOL_SOCKET, SO_DOMAIN, &domain,
		       &size) || domain != AF_UNIX)
		return false;

	extension = xcb_get_extension_data(connection, &xcb_shm_id);
	if (!extension || !extension->present)
		return false;

	version = xcb_shm_query_version_reply(connection, xcb_shm_query_version(connection), NULL);
	offered = version && (version->major_version > 1 || version->minor_version >= 2);
	free(version);
	return offered;
}

/* Sends a checked request without waiting to hear how it went. */
static void ignore_error(struct wsi_x11_target *target, xcb_void_cookie_t cookie)
{
	xcb_discard_reply(target->connection, cookie.sequence);
}

static xcb_get_geometry_reply_t *get_geometry(xcb_connection_t *connection,
					      xcb_drawable_t drawable)
{
	xcb_generic_error_t *error = NULL;
	xcb_get_geometry_reply_t *reply;

	reply = xcb_get_geometry_reply(connection, xcb_get_geometry(connection, drawable), &error);
	free(error);
	return reply;
}

static bool is_window(xcb_connection_t *connection, xcb_drawable_t drawable)
{
	xcb_get_window_attributes_cookie_t cookie = xcb_get_window_attributes(connection, drawable);
	xcb_generic_error_t *error = NULL;

	free(xcb_get_window_attributes_reply(connection, cookie, &error));
	if (!error)
		return true;
	free(error);
	return false;
}

int wsi_x11_target_new(Display *display, xcb_drawable_t drawable, bool window,
		       struct wsi_x11_target **result)
{
	xcb_connection_t *connection = XGetXCBConnection(display);
	xcb_get_geometry_reply_t *geometry = get_geometry(connection, drawable);
	struct wsi_x11_target *target;
	uint8_t depth;

	if (!geometry)
		return -ENOENT;
	depth = geometry->depth;
	free(geometry);

	if (is_window(connection, drawable) != window)
		return -ENOENT;
	if (!wsi_depth_is_usable(xcb_get_setup(connection), depth))
		return -EINVAL;

	target = calloc(1, sizeof(*target));
	if (!target)
		return -ENOMEM;

	target->display = display;
	target->connection = connection;
	target->drawable = drawable;
	target->depth = depth;
	target->try_shm = shm_is_offered(connection);
	target->try_dri3 = target->try_shm && wsi_dri3_is_offered(connection, drawable);
	target->gc = xcb_generate_id(connection);
	ignore_error(target, xcb_create_gc_checked(connection, target->gc, drawable,
						   XCB_GC_GRAPHICS_EXPOSURES, &(uint32_t){ 0 }));

	*result = target;
	return 0;
}

static size_t picture_size(const struct wsi_x11_target *target)
{
	return (size_t)target->width * target->height * WSI_PIXEL_SIZE;
}

static void free_picture(struct wsi_x11_target *target)
{
	void *pixels = target->pixels;

	if (target->segment)
		ignore_error(target, xcb_shm_detach_checked(target->connection, target->segment));
	target->segment = XCB_NONE;
	/* In this order, so that the child of a fork() meanwhile cannot unmap it again. */
	target->pixels = NULL;
	if (pixels)
		munmap(pixels, picture_size(target));
}

void wsi_x11_target_del(struct wsi_x11_target *target)
{
	if (!target)
		return;
	free_picture(target);
	wsi_dri3_fini(&target->dri3, target->connection);
	ignore_error(target, xcb_free_gc_checked(target->connection, target->gc));
	xcb_flush(target->connection);
	free(target);
}

void wsi_x11_target_forget(struct wsi_x11_target *target)
{
	if (!target)
		return;
	target->segment = XCB_NONE;
	free_picture(target);
	free(target);
}

/* Xlib counts the requests that it has not sent yet. */
static uint64_t traffic(const struct wsi_x11_target *target)
{
	return xcb_total_read(target->connection) + xcb_total_written(target->connection) +
	       NextRequest(target->display);
}

int wsi_x11_target_size(struct wsi_x11_target *target, uint32_t *width, uint32_t *height)
{
	xcb_get_geometry_reply_t *geometry = get_geometry(target->connection, target->drawable);

	target->busy = false;
	target->traffic = traffic(target);
	if (!geometry)
		return -ENOENT;
	*width = geometry->width;
	*height = geometry->height;
	free(geometry);
	return 0;
}

bool wsi_x11_target_saw_traffic(struct wsi_x11_target *target)
{
	return traffic(target) != target->traffic;
}

bool wsi_x11_target_is_busy(const struct wsi_x11_target *target)
{
	return target->busy;
}

static void *map_pixels(size_t size, int flags, int fd)
{
	void *pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, fd, 0);

	return pixels == MAP_FAILED ? NULL : pixels;
}

/* The pixels remain usable if the server turns the segment down. */
static void share_picture(struct wsi_x11_target *target)
{
	int fd = memfd_create("vgx-picture", MFD_CLOEXEC);
	xcb_generic_error_t *error;
	xcb_void_cookie_t cookie;
	xcb_shm_seg_t segment;

	if (fd < 0)
		return;
	if (!ftruncate(fd, (off_t)picture_size(target)))
		target->pixels = map_pixels(picture_size(target), MAP_SHARED, fd);
	if (!target->pixels) {
		close(fd);
		return;
	}

	/* XCB closes the descriptor. */
	segment = xcb_generate_id(target->connection);
	cookie = xcb_shm_attach_fd_checked(target->connection, segment, fd, true);
	error = xcb_request_check(target->connection, cookie);
	if (error)
		target->try_shm = false;
	else
		target->segment = segment;
	free(error);
}

void *wsi_x11_target_picture(struct wsi_x11_target *target, uint32_t width, uint32_t height)
{
	if (target->pixels && target->width == width && target->height == height)
		return target->pixels;

	free_picture(target);
	target->width = width;
	target->height = height;
	if (target->try_shm)
		share_picture(target);
	if (!target->pixels)
		target->pixels = map_pixels(picture_size(target), MAP_PRIVATE | MAP_ANONYMOUS, -1);
	return target->pixels;
}

/* A request's length is limited, so the picture goes in bands of whole rows. */
static void put_through_socket(struct wsi_x11_target *target)
{
	size_t limit = (size_t)xcb_get_maximum_request_length(target->connection) * 4;
	size_t header = sizeof(xcb_put_image_request_t) + sizeof(uint32_t);
	size_t stride = (size_t)target->width * WSI_PIXEL_SIZE;
	uint32_t band;

	if (limit < header + stride)
		return;
	band = (limit - header) / stride;

	for (uint32_t y = 0; y < target->height; y += band) {
		uint32_t rows = target->height - y < band ? target->height - y : band;

		ignore_error(target,
			     xcb_put_image_checked(target->connection, XCB_IMAGE_FORMAT_Z_PIXMAP,
						   target->drawable, target->gc, target->width,
						   rows, 0, (int16_t)y, 0, target->depth,
						   rows * stride, target->pixels + y * stride));
	}
}

static void put_shared(struct wsi_x11_target *target)
{
	ignore_error(target,
		     xcb_shm_put_image_checked(target->connection, target->drawable, target->gc,
					       target->width, target->height, 0, 0, target->width,
					       target->height, 0, 0, target->depth,
					       XCB_IMAGE_FORMAT_Z_PIXMAP, false, target->segment,
					       0));
}

void wsi_x11_target_put(struct wsi_x11_target *target)
{
	if (target->segment)
		put_shared(target);
	else
		put_through_socket(target);
	xcb_flush(target->connection);
	target->busy = true;
}

bool wsi_x11_target_put_from_device(struct wsi_x11_target *target, struct vgl_drawable *drawable,
				    uint32_t width, uint32_t height)
{
	xcb_pixmap_t pixmap;

	if (!target->try_dri3)
		return false;
	pixmap = wsi_dri3_share_front(&target->dri3, target->connection, target->drawable,
				      target->depth, drawable);
	if (!pixmap) {
		wsi_dri3_fini(&target->dri3, target->connection);
		target->try_dri3 = false;
		return false;
	}
	ignore_error(target, xcb_copy_area_checked(target->connection, pixmap, target->drawable,
						   target->gc, 0, 0, 0, 0, width, height));
	xcb_flush(target->connection);
	target->busy = true;
	return true;
}
