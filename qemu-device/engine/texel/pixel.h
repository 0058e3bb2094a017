/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Single pixels and rectangles of them. */
#ifndef VGX_TEXEL_PIXEL_H
#define VGX_TEXEL_PIXEL_H

#include <math.h>

#include "engine/core.h"

#define VGX_RED_BITS 0x000000ffU
#define VGX_RGB_BITS 0x00ffffffU
#define VGX_ALPHA_BITS 0xff000000U
#define VGX_STENCIL_BITS 0x000000ffU
#define VGX_DEPTH_BITS 0xffffff00U
#define VGX_DEPTH_SHIFT 8
#define VGX_DEPTH_MAX 0xffffff

/* A pixel and half of one, in window coordinates. */
#define VGX_ONE (1 << VGX_SUBPIXEL_BITS)
#define VGX_HALF (VGX_ONE >> 1)

/* The pixels from (x0, y0) up to but not including (x1, y1). */
typedef struct VgxBox {
    int32_t x0, y0, x1, y1;
} VgxBox;

static inline bool vgx_box_empty(VgxBox box)
{
    return box.x0 >= box.x1 || box.y0 >= box.y1;
}

static inline VgxBox vgx_box_intersect(VgxBox a, VgxBox b)
{
    return (VgxBox){ MAX(a.x0, b.x0), MAX(a.y0, b.y0),
                     MIN(a.x1, b.x1), MIN(a.y1, b.y1) };
}

/* The part of any rectangle that lies in @limit. It is never inside out. */
static inline VgxBox vgx_box_cut(VgxBox limit, int64_t x, int64_t y,
                                 int64_t width, int64_t height)
{
    return (VgxBox){
        MIN(MAX(x, limit.x0), limit.x1),
        MIN(MAX(y, limit.y0), limit.y1),
        MAX(MIN(x + MAX(width, 0), limit.x1), limit.x0),
        MAX(MIN(y + MAX(height, 0), limit.y1), limit.y0),
    };
}

/* NaN becomes @low. */
static inline double vgx_limit(double value, double low, double high)
{
    return value > low ? (value < high ? value : high) : low;
}

/* Rounds as the vector code does, so that a clear equals a drawn value. */
static inline uint32_t vgx_to_fixed(double value, uint32_t max)
{
    float scaled = (float)vgx_limit(value, 0, 1) * (float)max;

    return scaled < 0x1p23f ? scaled + 0x1p23f - 0x1p23f : scaled;
}

static inline uint32_t vgx_pack_color(const float color[4])
{
    uint32_t pixel = 0;

    for (int i = 0; i < 4; i++) {
        pixel |= vgx_to_fixed(color[i], 0xff) << 8 * i;
    }
    return pixel;
}

/* The texel that a colour becomes in an enum vgx_base_format (table 3.7). */
static inline uint32_t vgx_to_texel(uint32_t color, uint32_t base_format)
{
    uint32_t luminance = (color & VGX_RED_BITS) * 0x010101;

    switch (base_format) {
    case VGX_BASE_ALPHA:
        return color & VGX_ALPHA_BITS;
    case VGX_BASE_RGB:
        return color | VGX_ALPHA_BITS;
    case VGX_BASE_LUMINANCE:
        return luminance | VGX_ALPHA_BITS;
    case VGX_BASE_LUMINANCE_ALPHA:
        return luminance | (color & VGX_ALPHA_BITS);
    case VGX_BASE_INTENSITY:
        return luminance | color << 24;
    default:
        return color;
    }
}

#endif
