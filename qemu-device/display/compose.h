/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the planes from guest memory into a picture. Plain C, as scanout.h. */
#ifndef VGX_DISPLAY_COMPOSE_H
#define VGX_DISPLAY_COMPOSE_H

#include "scanout.h"

/*
 * Returns the page at @bus, or NULL if there is no RAM to read there. The page
 * must stay until vgx_compose() returns, and is not used after that.
 */
typedef const uint8_t *VgxReadPage(void *opaque, uint64_t bus);

/*
 * Paints the damaged parts of @picture, which has the screen's size and no
 * padding. The top byte of its pixels means nothing. If a plane faults, the
 * rest of it is left out and the result is false.
 */
bool vgx_compose(VgxScanout *scanout, uint32_t *picture, VgxReadPage *read_page,
                 void *opaque);

#endif
