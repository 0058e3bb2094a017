/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Bitmap, DrawPixels and CopyPixels. They walk the target and look up the
 * source of each pixel, so neither a huge image nor a huge zoom makes more work
 * than the target has pixels.
 */
#include <stdlib.h>

#include "engine/raster/row-order.h"
#include "engine/raster/transfer.h"

/* Source pixels that lie farther apart than this are loaded one by one. */
#define MAX_STEP 4

/* One direction of the zoom (section 3.6.3). */
typedef struct Zoom {
    double origin, factor;
} Zoom;

typedef struct Rectangle {
    VgxRaster *raster;
    uint32_t format;
    VgxTransfer transfer;
    Zoom zoom[2];
    VgxBox valid;               /* the source's pixels that exist */
    VgxBox box;                 /* the target's pixels that they cover */

    /* The source is an image, or else view 0 from (x, y) on. */
    const struct vgx_image *image;
    int32_t x, y;
    bool overlaps;              /* drawing may overwrite the source */
} Rectangle;

void vgx_write_masked(const VgxRaster *raster, const VgxSurface *surface,
                      uint32_t x, uint32_t y, uint32_t count,
                      const uint32_t *pixels, uint32_t mask)
{
    if (mask == ~0U) {
        raster->rows->write(surface, x, y, count, pixels, VGX_UNCHANGED);
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *p = vgx_pixel(surface, x + i, y);

        *p = (*p & ~mask) | (pixels[i] & mask);
    }
}

/* Zeroes the blocks at both ends of a row, which vgx_draw_row() reads whole. */
static void pad_row(uint32_t *row, VgxBox box)
{
    memset(row + (box.x0 & ~3), 0, 4 * sizeof(*row));
    memset(row + ((box.x1 - 1) & ~3), 0, 4 * sizeof(*row));
}

/* To the subpixel grid, which hides the transform's errors of rounding. */
static double snap(double window)
{
    return floor(vgx_limit(window, -0x1p40, 0x1p40) * VGX_ONE + 0.5) / VGX_ONE;
}

bool vgx_bitmap(VgxRaster *raster, const struct vgx_pkt_bitmap *packet,
                uint64_t *done)
{
    const struct vgx_image *image = &packet->image;
    const float *window = raster->state->current.raster.window;
    int64_t x = floor(snap((double)window[0] - packet->origin[0]));
    int64_t y = floor(snap((double)window[1] - packet->origin[1]));
    uint32_t row[VGX_MAX_SURFACE_SIZE], rows;
    VgxBox box;

    if (image->format != VGX_IMAGE_COLOR_INDEX ||
        image->type != VGX_TYPE_BITMAP) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_image_check(raster->core, image) || !vgx_raster_prepare(raster)) {
        return false;
    }
    box = vgx_box_cut(raster->ops.clip, x, y, image->width, image->height);
    rows = vgx_box_rows(box);
    box.y0 += MIN(*done, rows);
    vgx_report_fragments(raster, box);
    for (; !vgx_box_empty(box); box.y0++) {
        pad_row(row, box);
        for (int32_t i = box.x0; i < box.x1; i += VGX_CHUNK) {
            VgxStretch at = { i - x, box.y0 - y, MIN(box.x1 - i, VGX_CHUNK) };

            if (!vgx_unpack_bits(raster->core, image, at, row + i)) {
                return false;
            }
        }
        VGX_PICK(raster->core, vgx_draw_row)(raster, VGX_ROW_BITMAP, box, row);
        if (!vgx_row_done(raster->core, done, rows)) {
            return false;
        }
    }
    return true;
}

/* The source of a pixel. It lies outside any image if there is none. */
static int32_t source_of(const Zoom *zoom, int32_t pixel)
{
    double at = vgx_limit((pixel + 0.5 - zoom->origin) / zoom->factor, -1,
                          VGX_MAX_IMAGE_SIZE + 1);

    /* A centre on a boundary belongs to the square above or right of it. */
    return zoom->factor < 0 ? ceil(at) - 1 : floor(at);
}

/* Narrows a range of pixels to those whose source is from @low up to @high. */
static void cut_range(const Zoom *zoom, int32_t low, int32_t high,
                      int32_t *from, int32_t *to)
{
    double a = zoom->origin + zoom->factor * low;
    double b = zoom->origin + zoom->factor * high;
    int32_t first = vgx_limit(MIN(a, b) - 1, *from, *to);
    int32_t end = vgx_limit(MAX(a, b) + 2, *from, *to);

    while (first < end &&
           (source_of(zoom, first) < low || source_of(zoom, first) >= high)) {
        first++;
    }
    while (first < end && (source_of(zoom, end - 1) < low ||
                           source_of(zoom, end - 1) >= high)) {
        end--;
    }
    *from = first;
    *to = end;
}

/* Prepares for drawing, given the format and the valid part of the source. */
static bool place_rectangle(Rectangle *r)
{
    VgxRaster *raster = r->raster;

    if (!vgx_raster_prepare(raster) ||
        !vgx_transfer_init(&r->transfer, raster, r->format)) {
        return false;
    }
    for (int i = 0; i < 2; i++) {
        r->zoom[i] = (Zoom){ snap(raster->state->current.raster.window[i]),
                             raster->state->pixel.zoom[i] };
    }
    r->box = raster->ops.clip;
    if (vgx_box_empty(r->box)) {
        return true;
    }
    if (r->format == VGX_IMAGE_STENCIL &&
        !(raster->target.flags & VGX_TARGET_STENCIL)) {
        return vgx_bad_state(raster->core, framebuffer.draw.flags);
    }
    cut_range(&r->zoom[0], r->valid.x0, r->valid.x1, &r->box.x0, &r->box.x1);
    cut_range(&r->zoom[1], r->valid.y0, r->valid.y1, &r->box.y0, &r->box.y1);
    return true;
}

static bool load(const Rectangle *r, VgxStretch at, uint32_t *pixels)
{
    const VgxRaster *raster = r->raster;

    if (r->image) {
        return vgx_transfer_load(&r->transfer, r->image, at, pixels);
    }
    raster->rows->read(&raster->view[0].surface, r->x + at.x, r->y + at.y,
                       at.count, pixels, vgx_read_map(raster, r->format));
    vgx_transfer_pixels(&r->transfer, pixels, at.count);
    return true;
}

/* Fills the box's columns of @row from row @y of the source. */
static bool load_zoomed(const Rectangle *r, const int32_t *source, int32_t y,
                        uint32_t *row)
{
    const VgxBox *box = &r->box;
    uint32_t pixels[VGX_CHUNK];

    if (r->zoom[0].factor == 1) {
        return load(r, (VgxStretch){ source[box->x0], y, box->x1 - box->x0 },
                    row + box->x0);
    }
    for (int32_t x = box->x0; x < box->x1;) {
        int32_t end = x + 1, low, high;

        while (end < box->x1 && abs(source[end] - source[x]) < VGX_CHUNK &&
               abs(source[end] - source[end - 1]) <= MAX_STEP) {
            end++;
        }
        low = MIN(source[x], source[end - 1]);
        high = MAX(source[x], source[end - 1]);
        if (vgx_stopping(r->raster->core) ||
            !load(r, (VgxStretch){ low, y, high - low + 1 }, pixels)) {
            return false;
        }
        for (; x < end; x++) {
            row[x] = pixels[source[x] - low];
        }
    }
    return true;
}

/* Draws row @i of the box. */
static void draw_row(const Rectangle *r, int32_t i, const uint32_t *row)
{
    VgxBox box = { r->box.x0, r->box.y0 + i, r->box.x1, r->box.y0 + i + 1 };
    const VgxRaster *raster = r->raster;
    const VgxFragmentOps *ops = &raster->ops;
    uint32_t count = box.x1 - box.x0;

    if (r->format == VGX_IMAGE_STENCIL) {
        vgx_write_masked(raster, &raster->target.depth_stencil, box.x0, box.y0,
                         count, row + box.x0,
                         raster->state->fragment.stencil_write_mask &
                         VGX_STENCIL_BITS);
    } else if (r->format == VGX_IMAGE_DEPTH) {
        VGX_PICK(raster->core, vgx_draw_row)(raster, VGX_ROW_DEPTH, box, row);
    } else if (ops->plain && !ops->depth_test && !ops->alpha_test &&
               !ops->fog && !raster->samplers) {
        raster->rows->write(&raster->target.color[0], box.x0, box.y0, count,
                            row + box.x0, VGX_UNCHANGED);
    } else {
        VGX_PICK(raster->core, vgx_draw_row)(raster, VGX_ROW_COLOR, box, row);
    }
}

/* Rows are numbered from the bottom of the box, and so are their sources. */
typedef struct Rows {
    int32_t origin;             /* that number for the source's first row */
    int32_t source[VGX_MAX_SURFACE_SIZE];
    uint16_t order[VGX_MAX_SURFACE_SIZE];
} Rows;

static void plan_rows(const Rectangle *r, uint32_t count, Rows *rows)
{
    rows->origin = r->y - r->box.y0;
    for (uint32_t i = 0; i < count; i++) {
        rows->source[i] = rows->origin + source_of(&r->zoom[1], r->box.y0 + i);
        rows->order[i] = i;
    }
    if (r->overlaps) {
        vgx_order_rows(rows->source, count, rows->order);
    }
}

static bool draw_rows(const Rectangle *r, const int32_t *columns,
                      uint64_t *done)
{
    uint32_t row[VGX_MAX_SURFACE_SIZE], other[VGX_MAX_SURFACE_SIZE];
    uint32_t count = vgx_box_rows(r->box);
    VgxCore *core = r->raster->core;
    int32_t loaded = INT32_MIN;
    Rows rows;

    plan_rows(r, count, &rows);
    pad_row(row, r->box);
    pad_row(other, r->box);
    for (unsigned turn = 1; *done < count; turn++) {
        int32_t i = rows.order[(*done)++], from = rows.source[i];

        if (from != loaded &&
            !load_zoomed(r, columns, from - rows.origin, row)) {
            return false;
        }
        loaded = from;
        /* Two rows that change places are one turn, with no pause inside. */
        if (r->overlaps && *done < count && rows.order[*done] == from &&
            rows.source[rows.order[*done]] == i) {
            if (!load_zoomed(r, columns, i - rows.origin, other)) {
                return false;
            }
            draw_row(r, from, other);
            ++*done;
        }
        draw_row(r, i, row);
        if (vgx_stopping(core) ||
            (turn % VGX_STEP_ROWS == 0 && *done < count && !vgx_go_on(core))) {
            return false;
        }
    }
    return true;
}

static bool draw_rectangle(const Rectangle *r, uint64_t *done)
{
    int32_t columns[VGX_MAX_SURFACE_SIZE];
    VgxBox box = r->box;

    if (vgx_box_empty(box)) {
        return true;
    }
    if (r->format == VGX_IMAGE_STENCIL) {
        vgx_report_box(r->raster, &r->raster->target.depth_stencil, box);
    } else {
        vgx_report_fragments(r->raster, box);
    }
    for (int32_t x = box.x0; x < box.x1; x++) {
        columns[x] = source_of(&r->zoom[0], x);
    }
    return draw_rows(r, columns, done);
}

bool vgx_draw_pixels(VgxRaster *raster, const struct vgx_image *image,
                     uint64_t *done)
{
    Rectangle r = {
        .raster = raster,
        .format = image->format,
        .valid = { 0, 0, image->width, image->height },
        .image = image,
    };

    return vgx_image_check(raster->core, image) && place_rectangle(&r) &&
           draw_rectangle(&r, done);
}

bool vgx_copy_pixels(VgxRaster *raster, uint32_t format,
                     const struct vgx_rect *source, uint64_t *done)
{
    Rectangle r = {
        .raster = raster, .format = format, .x = source->x, .y = source->y,
    };
    VgxBox box = { 0 };

    if (format != VGX_IMAGE_RGBA && format != VGX_IMAGE_DEPTH &&
        format != VGX_IMAGE_STENCIL) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_map_source(raster, format, source, &box)) {
        return false;
    }
    if (vgx_box_empty(box)) {
        return true;
    }
    r.valid = (VgxBox){ box.x0 - r.x, box.y0 - r.y, box.x1 - r.x,
                        box.y1 - r.y };
    if (!place_rectangle(&r)) {
        return false;
    }
    r.overlaps = !vgx_box_empty(vgx_box_intersect(box, r.box));
    return draw_rectangle(&r, done);
}
