/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pixel packets: whether they draw at all. raster/ does the work. */
#include "decoder.h"
#include "engine/geometry/feedback.h"

static bool rendering(const VgxEngine *engine)
{
    return engine->state.feedback.render_mode == VGX_RENDER;
}

/* For a rectangle that is not drawn, feedback may still get a token. */
static bool draws_at_raster_pos(VgxEngine *engine, VgxToken token)
{
    if (!engine->state.current.raster.valid) {
        return false;
    }
    vgx_feedback_pixels(&engine->core, &engine->state, token);
    return rendering(engine);
}

bool vgx_op_clear(VgxEngine *engine, const VgxPacket *packet)
{
    return !rendering(engine) ||
           vgx_clear(engine->raster, packet->arg, &packet->clear,
                     &engine->job.progress);
}

bool vgx_op_accum(VgxEngine *engine, const VgxPacket *packet)
{
    return !rendering(engine) ||
           vgx_accum(engine->raster, packet->arg, packet->number,
                     &engine->job.progress);
}

bool vgx_op_bitmap(VgxEngine *engine, const VgxPacket *packet)
{
    struct vgx_raster_pos *pos = &engine->state.current.raster;

    if (draws_at_raster_pos(engine, VGX_TOKEN_BITMAP) &&
        !vgx_bitmap(engine->raster, &packet->bitmap, &engine->job.progress)) {
        return false;
    }
    if (pos->valid) {
        pos->window[0] += packet->bitmap.move[0];
        pos->window[1] += packet->bitmap.move[1];
    }
    return true;
}

bool vgx_op_draw_pixels(VgxEngine *engine, const VgxPacket *packet)
{
    return !draws_at_raster_pos(engine, VGX_TOKEN_DRAW_PIXEL) ||
           vgx_draw_pixels(engine->raster, &packet->image,
                           &engine->job.progress);
}

bool vgx_op_copy_pixels(VgxEngine *engine, const VgxPacket *packet)
{
    return !draws_at_raster_pos(engine, VGX_TOKEN_COPY_PIXEL) ||
           vgx_copy_pixels(engine->raster, packet->arg, &packet->copy_pixels,
                           &engine->job.progress);
}

bool vgx_op_read_pixels(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_read_pixels(engine->raster, &packet->read_pixels,
                           &engine->job.progress);
}

bool vgx_op_tex_image(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_tex_image(engine->raster, &packet->tex_image,
                         &engine->job.progress);
}

bool vgx_op_copy_tex_image(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_copy_tex_image(engine->raster, &packet->copy_tex_image,
                              &engine->job.progress);
}

bool vgx_op_read_surface(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_read_surface(engine->raster, &packet->tex_image,
                            &engine->job.progress);
}
