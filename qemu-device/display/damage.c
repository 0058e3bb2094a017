/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "damage.h"

#include "uapi/vgx_display.h"

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t most(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

VgxScreenRect vgx_screen_rect(uint32_t position, uint32_t size)
{
    return (VgxScreenRect) {
        .left = VGX_X(position),
        .top = VGX_Y(position),
        .right = VGX_X(position) + VGX_X(size),
        .bottom = VGX_Y(position) + VGX_Y(size),
    };
}

static bool is_empty(VgxScreenRect rect)
{
    return rect.left >= rect.right || rect.top >= rect.bottom;
}

bool vgx_screen_rect_clip(VgxScreenRect *rect, VgxScreenRect bounds)
{
    rect->left = most(rect->left, bounds.left);
    rect->top = most(rect->top, bounds.top);
    rect->right = least(rect->right, bounds.right);
    rect->bottom = least(rect->bottom, bounds.bottom);
    return !is_empty(*rect);
}

/* The index of a rectangle that @rect cannot be kept beside, or the count. */
static uint32_t find_rival(const VgxDamage *damage, VgxScreenRect rect)
{
    for (uint32_t i = 0; i < damage->count; i++) {
        VgxScreenRect common = rect;

        if (vgx_screen_rect_clip(&common, damage->rects[i])) {
            return i;
        }
    }
    return least(damage->count, VGX_DAMAGE_RECTS - 1);
}

void vgx_damage_add(VgxDamage *damage, VgxScreenRect rect)
{
    uint32_t i;

    if (is_empty(rect)) {
        return;
    }
    while ((i = find_rival(damage, rect)) < damage->count) {
        rect.left = least(rect.left, damage->rects[i].left);
        rect.top = least(rect.top, damage->rects[i].top);
        rect.right = most(rect.right, damage->rects[i].right);
        rect.bottom = most(rect.bottom, damage->rects[i].bottom);
        damage->rects[i] = damage->rects[--damage->count];
    }
    damage->rects[damage->count++] = rect;
}
