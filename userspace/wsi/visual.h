/* SPDX-License-Identifier: MIT */
/* The X depths and visuals that take our pictures as they are. */
#ifndef WSI_VISUAL_H
#define WSI_VISUAL_H

#include <stdbool.h>

#include <xcb/xcb.h>

/* Pixels are four bytes, B, G, R and A, and rows have no padding. */
#define WSI_PIXEL_SIZE		4
#define WSI_OPAQUE_DEPTH	24
#define WSI_ALPHA_DEPTH		32

bool wsi_depth_is_usable(const xcb_setup_t *setup, uint8_t depth);
/* Lists up to @max of a screen's visuals of one depth, the default one first. Returns how many. */
int wsi_x11_visuals(xcb_connection_t *connection, int screen, uint8_t wanted,
		    xcb_visualid_t *visuals, int max);

#endif
