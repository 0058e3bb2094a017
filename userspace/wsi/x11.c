// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <xcb/shm.h>

#include "wsi/x11.h"

#define OPAQUE_DEPTH	24
#define ALPHA_DEPTH	32

struct wsi_x11_target {
	xcb_connection_t *connection;
	xcb_drawable_t drawable;
	xcb_gcontext_t gc;
	uint8_t depth;
	bool try_shm;

	uint8_t *pixels;
	uint32_t width;
	uint32_t height;
	xcb_shm_seg_t segment;	/* XCB_NONE if the server does not share the pixels */
};

static bool takes_our_pixels(const xcb_setup_t *setup, uint8_t depth)
{
	if (setup->image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST ||
	    (depth != OPAQUE_DEPTH && depth != ALPHA_DEPTH))
		return false;

	for (xcb_format_iterator_t format = xcb_setup_pixmap_formats_iterator(setup); format.rem;
	     xcb_format_next(&format)) {
		if (format.data->depth == depth)
			return format.data->bits_per_pixel == WSI_PIXEL_SIZE * 8;
	}
	return false;
}

static bool visual_is_usable(const xcb_visualtype_t *visual)
{
	return visual->_class == XCB_VISUAL_CLASS_TRUE_COLOR && visual->red_mask == 0xff0000 &&
	       visual->green_mask == 0xff00 && visual->blue_mask == 0xff;
}

static int list_visuals(const xcb_depth_t *depth, xcb_visualid_t first, xcb_visualid_t *visuals,
			int max)
{
	const xcb_visualtype_t *types = xcb_depth_visuals(depth);
	int count = 0;

	for (int i = 0; i < depth->visuals_len && count < max; i++) {
		if (visual_is_usable(&types[i]) && types[i].visual_id == first)
			visuals[count++] = first;
	}
	for (int i = 0; i < depth->visuals_len && count < max; i++) {
		if (visual_is_usable(&types[i]) && types[i].visual_id != first)
			visuals[count++] = types[i].visual_id;
	}
	return count;
}

int wsi_x11_visuals(xcb_connection_t *connection, int screen, xcb_visualid_t *visuals, int max)
{
	const xcb_setup_t *setup = xcb_get_setup(connection);
	xcb_screen_iterator_t root;

	if (!setup || screen < 0 || screen >= setup->roots_len ||
	    !takes_our_pixels(setup, OPAQUE_DEPTH))
		return 0;

	root = xcb_setup_roots_iterator(setup);
	while (screen--)
		xcb_screen_next(&root);

	for (xcb_depth_iterator_t depth = xcb_screen_allowed_depths_iterator(root.data); depth.rem;
	     xcb_depth_next(&depth)) {
		if (depth.data->depth == OPAQUE_DEPTH)
			return list_visuals(depth.data, root.data->root_visual, visuals, max);
	}
	return 0;
}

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

int wsi_x11_target_new(xcb_connection_t *connection, xcb_drawable_t drawable, bool window,
		       struct wsi_x11_target **result)
{
	xcb_get_geometry_reply_t *geometry = get_geometry(connection, drawable);
	struct wsi_x11_target *target;
	uint8_t depth;

	if (!geometry)
		return -ENOENT;
	depth = geometry->depth;
	free(geometry);

	if (is_window(connection, drawable) != window)
		return -ENOENT;
	if (!takes_our_pixels(xcb_get_setup(connection), depth))
		return -EINVAL;

	target = calloc(1, sizeof(*target));
	if (!target)
		return -ENOMEM;

	target->connection = connection;
	target->drawable = drawable;
	target->depth = depth;
	target->try_shm = shm_is_offered(connection);
	target->gc = xcb_generate_id(connection);
	ignore_error(target, xcb_create_gc_checked(connection, target->gc, drawable, 0, NULL));

	*result = target;
	return 0;
}

static size_t picture_size(const struct wsi_x11_target *target)
{
	return (size_t)target->width * target->height * WSI_PIXEL_SIZE;
}

static void free_picture(struct wsi_x11_target *target)
{
	if (target->segment)
		ignore_error(target, xcb_shm_detach_checked(target->connection, target->segment));
	if (target->pixels)
		munmap(target->pixels, picture_size(target));
	target->segment = XCB_NONE;
	target->pixels = NULL;
}

void wsi_x11_target_del(struct wsi_x11_target *target)
{
	if (!target)
		return;
	free_picture(target);
	ignore_error(target, xcb_free_gc_checked(target->connection, target->gc));
	xcb_flush(target->connection);
	free(target);
}

int wsi_x11_target_size(struct wsi_x11_target *target, uint32_t *width, uint32_t *height)
{
	xcb_get_geometry_reply_t *geometry = get_geometry(target->connection, target->drawable);

	if (!geometry)
		return -ENOENT;
	*width = geometry->width;
	*height = geometry->height;
	free(geometry);
	return 0;
}

uint64_t wsi_x11_target_traffic(struct wsi_x11_target *target)
{
	return xcb_total_read(target->connection);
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

void wsi_x11_target_put(struct wsi_x11_target *target)
{
	if (!target->segment) {
		put_through_socket(target);
		return;
	}
	ignore_error(target,
		     xcb_shm_put_image_checked(target->connection, target->drawable, target->gc,
					       target->width, target->height, 0, 0, target->width,
					       target->height, 0, 0, target->depth,
					       XCB_IMAGE_FORMAT_Z_PIXMAP, false, target->segment,
					       0));
}
