// SPDX-License-Identifier: MIT
#include "wsi/visual.h"

bool wsi_depth_is_usable(const xcb_setup_t *setup, uint8_t depth)
{
	if (setup->image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST ||
	    (depth != WSI_OPAQUE_DEPTH && depth != WSI_ALPHA_DEPTH))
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

int wsi_x11_visuals(xcb_connection_t *connection, int screen, uint8_t wanted,
		    xcb_visualid_t *visuals, int max)
{
	const xcb_setup_t *setup = xcb_get_setup(connection);
	xcb_screen_iterator_t root;

	if (!setup || screen < 0 || screen >= setup->roots_len ||
	    !wsi_depth_is_usable(setup, wanted))
		return 0;

	root = xcb_setup_roots_iterator(setup);
	while (screen--)
		xcb_screen_next(&root);

	for (xcb_depth_iterator_t depth = xcb_screen_allowed_depths_iterator(root.data); depth.rem;
	     xcb_depth_next(&depth)) {
		if (depth.data->depth == wanted)
			return list_visuals(depth.data, root.data->root_visual, visuals, max);
	}
	return 0;
}
