/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The accumulation buffer (section 4.2.4), a row at a time. */
#include "engine/raster/transfer.h"

#define ACCUM_ONE 32767

typedef struct Rows {
    uint32_t color[VGX_MAX_SURFACE_SIZE];
    int16_t half[2][VGX_MAX_SURFACE_SIZE][2];
} Rows;

static bool has_accum(const VgxRaster *raster)
{
    const __u64 *accum = raster->state->framebuffer.draw.accum;

    return accum[0] && accum[1];
}

static const VgxSurface *half_of(const VgxRaster *raster, int half)
{
    return &raster->view[1 + half].surface;
}

static bool map_accum(VgxRaster *raster, VgxBox box)
{
    const struct vgx_target *draw = &raster->state->framebuffer.draw;

    return vgx_view_map(&raster->view[1], raster->core, draw->accum[0],
                        draw->width, box, true) &&
           vgx_view_map(&raster->view[2], raster->core, draw->accum[1],
                        draw->width, box, true);
}

/* Rounds and saturates a value that counts in 1 / ACCUM_ONE. */
static int16_t to_accum(double value)
{
    return (int32_t)(vgx_limit(value, -ACCUM_ONE, ACCUM_ONE) + ACCUM_ONE +
                     0.5) - ACCUM_ONE;
}

bool vgx_clear_accum(VgxRaster *raster, const float value[4], uint64_t *done)
{
    VgxBox box = raster->ops.clip;
    uint32_t rows = vgx_box_rows(box), pair[2] = { 0 };

    if (!has_accum(raster) || *done >= rows) {
        return true;
    }
    if (!map_accum(raster, box)) {
        return false;
    }
    for (int c = 0; c < 4; c++) {
        uint32_t bits = (uint16_t)to_accum((double)value[c] * ACCUM_ONE);

        pair[c / 2] |= bits << c % 2 * 16;
    }
    for (int32_t y = box.y0 + *done; y < box.y1; y++) {
        for (int half = 0; half < 2; half++) {
            raster->rows->fill(half_of(raster, half),
                               (VgxBox){ box.x0, y, box.x1, y + 1 }, pair[half],
                               ~0U);
        }
        if (!vgx_row_done(raster->core, done, rows)) {
            return false;
        }
    }
    return true;
}

static void return_row(VgxRaster *raster, Rows *rows, int32_t x, int32_t y,
                       uint32_t count, double value)
{
    double scale = value / ACCUM_ONE;

    for (uint32_t i = 0; i < count; i++) {
        rows->color[i] = 0;
        for (int c = 0; c < 4; c++) {
            int16_t sum = rows->half[c / 2][i][c % 2];

            rows->color[i] |= vgx_to_fixed(sum * scale, 0xff) << 8 * c;
        }
    }
    for (unsigned i = 0; i < raster->target.colors; i++) {
        vgx_report_box(raster, &raster->target.color[i],
                       (VgxBox){ x, y, x + count, y + 1 });
        vgx_write_masked(raster, &raster->target.color[i], x, y, count,
                         rows->color, raster->ops.color_bits);
    }
}

static bool reads_color(uint32_t op)
{
    return op == VGX_ACCUM_ACCUM || op == VGX_ACCUM_LOAD;
}

static void update_row(VgxRaster *raster, Rows *rows, int32_t x, int32_t y,
                       uint32_t count, uint32_t op, double value)
{
    double keep = op == VGX_ACCUM_MULT ? value : op != VGX_ACCUM_LOAD;
    double take = reads_color(op) ? value * ACCUM_ONE / 0xff : 0;
    double add = op == VGX_ACCUM_ADD ? value * ACCUM_ONE : 0;

    if (reads_color(op)) {
        raster->rows->read(&raster->view[0].surface, x, y, count, rows->color,
                           vgx_read_map(raster, VGX_IMAGE_RGBA));
    } else {
        memset(rows->color, 0, count * sizeof(rows->color[0]));
    }
    for (uint32_t i = 0; i < count; i++) {
        for (int c = 0; c < 4; c++) {
            int16_t *sum = &rows->half[c / 2][i][c % 2];

            *sum = to_accum(*sum * keep +
                            (rows->color[i] >> 8 * c & 0xff) * take + add);
        }
    }
    for (int half = 0; half < 2; half++) {
        raster->rows->write(half_of(raster, half), x, y, count,
                            rows->half[half], VGX_UNCHANGED);
    }
}

bool vgx_accum(VgxRaster *raster, uint32_t op, float value, uint64_t *done)
{
    VgxBox box;
    Rows rows;

    if (op > VGX_ACCUM_ADD) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_prepare_target(raster)) {
        return false;
    }
    if (!has_accum(raster)) {
        return vgx_bad_state(raster->core, framebuffer.draw.accum);
    }
    box = raster->ops.clip;
    if (reads_color(op) &&
        !vgx_map_source(raster, VGX_IMAGE_RGBA,
                        &(struct vgx_rect){ box.x0, box.y0, box.x1 - box.x0,
                                            box.y1 - box.y0 }, &box)) {
        return false;
    }
    if (*done >= vgx_box_rows(box)) {
        return true;
    }
    if (!map_accum(raster, box)) {
        return false;
    }
    for (int32_t y = box.y0 + *done; y < box.y1; y++) {
        uint32_t count = box.x1 - box.x0;

        for (int half = 0; half < 2; half++) {
            raster->rows->read(half_of(raster, half), box.x0, y, count,
                               rows.half[half], VGX_UNCHANGED);
        }
        if (op == VGX_ACCUM_RETURN) {
            return_row(raster, &rows, box.x0, y, count, value);
        } else {
            update_row(raster, &rows, box.x0, y, count, op, value);
        }
        if (!vgx_row_done(raster->core, done, vgx_box_rows(box))) {
            return false;
        }
    }
    return true;
}
