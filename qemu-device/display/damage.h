/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Parts of the screen that have to be read again. */
#ifndef VGX_DISPLAY_DAMAGE_H
#define VGX_DISPLAY_DAMAGE_H

#include <stdbool.h>
#include <stdint.h>

#define VGX_DAMAGE_RECTS 16

/* The right and the bottom edge are not part of it. */
typedef struct VgxScreenRect {
    uint32_t left, top, right, bottom;
} VgxScreenRect;

/*
 * Rectangles that do not overlap, so that no guest can have more than one
 * screenful read at a time. They may cover more than was added.
 */
typedef struct VgxDamage {
    uint32_t count;
    VgxScreenRect rects[VGX_DAMAGE_RECTS];
} VgxDamage;

/* From two words in the form of VGX_XY(). */
VgxScreenRect vgx_screen_rect(uint32_t position, uint32_t size);
/* Cuts @rect down to @bounds, and returns whether anything is left. */
bool vgx_screen_rect_clip(VgxScreenRect *rect, VgxScreenRect bounds);

void vgx_damage_add(VgxDamage *damage, VgxScreenRect rect);

#endif
