/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: finds the pixels and the planes of small triangles. */
#include "engine/raster/corners.h"
#include "engine/raster/interpolate.h"
#include "engine/raster/small.h"

typedef double Doubles __attribute__((vector_size(64)));

typedef struct Boxes {
    VgxInts x0, y0, x1, y1;
    VgxInts left, bottom;       /* of the first block */
} Boxes;

/* Where an edge crosses a row: at the integer part of @at times @scale. */
typedef struct Crossing {
    VgxFloats at, step, scale;
    VgxInts ends;               /* otherwise it starts the row */
} Crossing;

VGX_INLINE VgxFloats whole_pixels(VgxUints value)
{
    return vf_from_ints((VgxInts)value >> VGX_SUBPIXEL_BITS);
}

/*
 * As vgx_outline_edge(). The half keeps a crossing 2^-14 from any column, and
 * rounding moves it by less than 2^-17 within the box.
 */
VGX_INLINE Crossing find_crossing(const VgxCorners *c, const Boxes *box,
                                  const VgxEdges *e, int i)
{
    VgxFloats across = whole_pixels(e->across[i]);
    VgxUints value = e->value[i] +
                     e->across[i] * (VgxUints)(box->left - c->column) +
                     e->up[i] * (VgxUints)(box->bottom - c->row);

    return (Crossing){
        .at = across - whole_pixels(value) - 0.5f,
        .step = whole_pixels(e->up[i]),
        .scale = vf_select(across == 0.0f, vf_splat(0x1p20f), 1.0f / across),
        .ends = across < 0.0f,
    };
}

/* A bit for each pixel of a row that lies inside. Moves on to the next row. */
VGX_INLINE VgxUints cover_row(Crossing crossing[3], VgxFloats from,
                              VgxFloats to)
{
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        VgxInts x = (VgxInts)(crossing[i].at * crossing[i].scale);

        /* All ones are a NaN, which loses. */
        from = vf_max((VgxFloats)(x | crossing[i].ends), from);
        to = vf_min((VgxFloats)(x | ~crossing[i].ends), to);
        crossing[i].at -= crossing[i].step;
    }
    from = vf_min(from, vf_splat(VGX_SMALL_SIZE));
    to = vf_max(to, vf_splat(0));
    return ~0U << (VgxUints)vi_truncate(from) &
           ~(~0U << (VgxUints)vi_truncate(to));
}

/* Exchanges the bits of @low with those that lie @distance above them. */
VGX_INLINE VgxUints exchange(VgxUints bits, uint32_t low, int distance)
{
    VgxUints change = (bits ^ bits >> distance) & low;

    return bits ^ change ^ change << distance;
}

/* Returns the lanes, among those @wanted, that have a pixel. */
VGX_INLINE unsigned find_masks(const VgxCorners *c, const Boxes *box,
                               bool high_edge, VgxInts wanted,
                               VgxInts masks[VGX_LANES])
{
    VgxFloats from = vf_from_ints((box->x0 - box->left) & wanted);
    VgxFloats to = vf_from_ints((box->x1 - box->left) & wanted);
    VgxInts rows = (box->y1 - box->bottom) & wanted, any = { 0 };
    VgxInts skipped = box->y0 - box->bottom;
    VgxEdges edges = vgx_find_edges(c, high_edge);
    Crossing crossing[3];

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        crossing[i] = find_crossing(c, box, &edges, i);
    }
#pragma GCC unroll 8
    for (int i = 0; i < VGX_LANES; i++) {
        masks[i] = vi_splat(0);
    }
    for (int32_t y = 0; vi_bits(rows > y); y += 2) {
        VgxUints lower = cover_row(crossing, from, to) &
                         (VgxUints)((rows > y) & (skipped <= y));
        VgxUints upper = cover_row(crossing, from, to) &
                         (VgxUints)(rows > y + 1);

        /* Four pixels of each row make a block's byte. */
        masks[y / 2] = (VgxInts)exchange(
            exchange(lower | upper << 16, 0x0000ff00, 8), 0x00f000f0, 4);
        any |= masks[y / 2];
    }
    vi_transpose(masks, masks);
    return vi_bits(any != 0);
}

VGX_INLINE VgxFloats times(VgxUints whole, const Doubles *scale)
{
    return __builtin_convertvector(
        __builtin_convertvector((VgxInts)whole, Doubles) * *scale, VgxFloats);
}

/* By axis, the change for each pixel of the second and third one's weights. */
VGX_INLINE void find_gradients(const VgxCorners *c, VgxFloats along[2][2])
{
    VgxUints x1 = (VgxUints)c->x[1] - (VgxUints)c->x[0];
    VgxUints x2 = (VgxUints)c->x[2] - (VgxUints)c->x[0];
    VgxUints y1 = (VgxUints)c->y[1] - (VgxUints)c->y[0];
    VgxUints y2 = (VgxUints)c->y[2] - (VgxUints)c->y[0];
    Doubles scale = (double)VGX_ONE /
        __builtin_convertvector((VgxInts)(x1 * y2 - x2 * y1), Doubles);

    along[0][0] = times(y2, &scale);
    along[0][1] = times(-y1, &scale);
    along[1][0] = times(-x2, &scale);
    along[1][1] = times(x1, &scale);
}

VGX_INLINE VgxLinears on_the_screen(VgxLinears value, VgxFloats along[2][2])
{
    return (VgxLinears){
        value.base,
        { vgx_change(value, along[0]), vgx_change(value, along[1]) },
    };
}

VGX_INLINE VgxInts origin(VgxInts pixel, VgxInts offset)
{
    VgxUints at = (VgxUints)pixel * VGX_ONE + VGX_HALF + (VgxUints)offset;

    return (VgxInts)(vf_from_ints((VgxInts)at) * (1.0f / VGX_ONE));
}

VGX_INLINE void find_heads(const VgxRaster *raster, const VgxWindowVertices *v,
                           const uint16_t *const corner[3], const VgxCorners *c,
                           const Boxes *box, VgxEight *eight)
{
    VgxLinears z = vgx_gather_linears(v->z, corner), inverse_w;
    VgxFloats first = vf_gather(v->inverse_w, corner[0]);
    VgxFloats second = vf_gather(v->inverse_w, corner[1]);
    VgxFloats third = vf_gather(v->inverse_w, corner[2]);
    VgxInts perspective = vf_abs(second - first) + vf_abs(third - first) != 0;
    VgxFloats along[2][2];

    find_gradients(c, along);
    z = on_the_screen(z, along);
    inverse_w = on_the_screen(
        (VgxLinears){ first, { second - first, third - first } }, along);
    second = vf_select(perspective, second, vf_splat(1));
    third = vf_select(perspective, third, vf_splat(1));
    eight->perspective = vi_bits(perspective);
    vi_transpose(eight->head[0], (VgxInts[]){
        box->x0, box->y0, box->x1, box->y1,
        origin(c->column, c->x[0]), origin(c->row, c->y[0]),
        (VgxInts)(along[0][0] * second), (VgxInts)(along[1][0] * second),
    });
    vi_transpose(eight->head[1], (VgxInts[]){
        (VgxInts)(along[0][1] * third), (VgxInts)(along[1][1] * third),
        (VgxInts)vgx_offset_depth(raster, z),
        (VgxInts)z.step[0], (VgxInts)z.step[1], (VgxInts)inverse_w.base,
        (VgxInts)inverse_w.step[0], (VgxInts)inverse_w.step[1],
    });
}

VGX_INLINE VgxInts band_of(VgxInts y)
{
    return (VgxInts)(1U << ((VgxUints)y >> VGX_BAND_SHIFT) % VGX_BANDS);
}

void VGX_KERNEL(vgx_measure_eight)(const VgxRaster *raster,
                                   const VgxWindowVertices *v,
                                   const VgxTriangles *list, VgxEight *eight)
{
    bool high_edge = raster->window_flags & VGX_WINDOW_HIGH_EDGE;
    const VgxBox *clip = &raster->polygon_clip;
    VgxCorners c = vgx_corners(v, list->corner);
    VgxInts width = vgx_extent(c.x, false), height = vgx_extent(c.y, high_edge);
    Boxes box = {
        .x0 = vi_max(c.column, vi_splat(clip->x0)),
        .y0 = vi_max(c.row, vi_splat(clip->y0)),
        .x1 = vi_min(c.column + width, vi_splat(clip->x1)),
        .y1 = vi_min(c.row + height, vi_splat(clip->y1)),
    };
    VgxInts columns = box.x1 - box.x0, rows = box.y1 - box.y0;
    VgxInts visible = (vi_lanes() < (int32_t)list->count) &
                      (vi_min(columns, rows) > 0), small;

    box.left = box.x0 & ~3;
    box.bottom = box.y0 & ~1;
    small = visible & (vi_max(vi_max(width, box.x1 - box.left),
                              vi_max(height, box.y1 - box.bottom)) <=
                       VGX_SMALL_SIZE);
    eight->visible = vi_bits(visible & ~small);
    eight->small = vi_bits(small) ?
                   find_masks(&c, &box, high_edge, small, eight->masks) : 0;
    if (!eight->small) {
        return;
    }
    eight->visible |= eight->small;
    find_heads(raster, v, list->corner, &c, &box, eight);
    eight->bands = band_of(box.y0) | band_of(box.y1 - 1);
    columns &= small;
    eight->work = (columns * rows >> 1) + 4 * (columns + rows);
}

void VGX_KERNEL(vgx_setup_eights)(const VgxRaster *raster, VgxBin *bin,
                                  const VgxWindowVertices *v,
                                  const VgxTriangles *list)
{
    for (unsigned i = 0; i < list->count; i += VGX_LANES) {
        const VgxTriangles rest = vgx_triangles_from(list, i);
        VgxEight eight;

        VGX_KERNEL(vgx_measure_eight)(raster, v, &rest, &eight);
        for (unsigned left = eight.visible; left; left &= left - 1) {
            vgx_setup_lane(raster, bin, v, &rest, &eight, vgx_first_lane(left));
        }
    }
}
