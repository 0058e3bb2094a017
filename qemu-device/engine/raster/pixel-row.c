/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: sends a row of a pixel rectangle or a bitmap down the pipeline. */
#include "engine/raster/queue.h"
#include "engine/raster/transfer.h"

/* Gives the first @count entries the values of the raster position. */
static void fill_constants(const VgxRaster *raster, VgxQueue *q, unsigned count)
{
    const struct vgx_raster_pos *pos = &raster->state->current.raster;

    for (unsigned i = 0; raster->ops.fog && i < count; i++) {
        q->fog[i] = vf_splat(pos->distance);
    }
    for (unsigned u = 0; u < raster->samplers; u++) {
        const float *texcoord = pos->texcoord[raster->sampler[u].unit];

        for (unsigned i = 0; i < count; i++) {
            q->texcoords[u].s[i] = vf_splat(texcoord[0] / texcoord[3]);
            q->texcoords[u].t[i] = vf_splat(texcoord[1] / texcoord[3]);
            q->texcoords[u].scale2[i] = vf_splat(1);
        }
    }
}

static void draw_queue(const VgxRaster *raster, VgxQueue *q)
{
    VGX_KERNEL(vgx_shade)(raster, q, NULL);
    vgx_queue_merge(raster, q);
}

void VGX_KERNEL(vgx_draw_row)(const VgxRaster *raster, VgxRowKind kind,
                              VgxBox box, const uint32_t *row)
{
    const struct vgx_raster_pos *pos = &raster->state->current.raster;
    VgxUints color = vu_splat(vgx_pack_color(pos->color));
    VgxInts z = vi_to_depth(vf_splat(pos->window[2]));
    VgxInts in_row = block_rows() == (box.y0 & 1);
    VgxQueue q;

    vgx_queue_init(&q, 0);
    fill_constants(raster, &q, MIN((box.x1 - box.x0) / 4 + 2, VGX_QUEUE_SIZE));
    for (int32_t x = box.x0 & ~3; x < box.x1; x += 4) {
        const uint32_t *p = row + x;
        VgxUints values = { p[0], p[1], p[2], p[3], p[0], p[1], p[2], p[3] };
        VgxInts column = block_columns() + x;
        unsigned i = q.count++;

        q.place[i] = VGX_PLACE(raster->target.across, x, box.y0 & ~1);
        q.live[i] = in_row & (column >= box.x0) & (column < box.x1);
        q.color[i] = kind == VGX_ROW_COLOR ? values : color;
        q.z[i] = kind == VGX_ROW_DEPTH ? (VgxInts)(values >> VGX_DEPTH_SHIFT) :
                                         z;
        if (kind == VGX_ROW_BITMAP) {
            q.live[i] &= values != 0;
        }
        if (q.count == VGX_QUEUE_SIZE) {
            draw_queue(raster, &q);
        }
    }
    draw_queue(raster, &q);
}
