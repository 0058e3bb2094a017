/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packets that walk an evaluator's grid. */
#include "decoder.h"
#include "engine/geometry/eval.h"

/* So that a strip's number and a step along it fit in job.progress. */
#define MAX_POINTS (1 << 30)

/* One primitive of a mesh: a row of the grid, or a column. */
typedef struct Strip {
    enum vgx_primitive mode;
    unsigned along;             /* the dimension that it runs in */
    uint32_t across;            /* its number in the other one */
} Strip;

static bool check_dimensions(VgxEngine *engine, const VgxPacket *packet)
{
    return packet->arg == 1 || packet->arg == 2 ||
           vgx_bad_argument(&engine->core);
}

bool vgx_op_eval_point(VgxEngine *engine, const VgxPacket *packet)
{
    return check_dimensions(engine, packet) &&
           vgx_eval_point(&engine->core, engine->geometry, &engine->state,
                          packet->arg, packet->eval_point.index);
}

/* Returns false if the mesh has no such strip. */
static bool find_strip(const VgxPacket *packet, const uint32_t points[2],
                       uint32_t number, Strip *strip)
{
    switch (packet->eval_mesh.mode) {
    case VGX_POLYGON_POINT:
        *strip = (Strip) { VGX_POINTS, 0, number };
        return number < points[1];
    case VGX_POLYGON_FILL:
        *strip = (Strip) { VGX_QUAD_STRIP, 0, number };
        return number < points[1] - 1;
    default:
        if (number < points[1]) {
            *strip = (Strip) { VGX_LINE_STRIP, 0, number };
            return true;
        }
        *strip = (Strip) { VGX_LINE_STRIP, 1, number - points[1] };
        return packet->arg == 2 && strip->across < points[0];
    }
}

static bool take_step(VgxEngine *engine, const VgxPacket *packet,
                      const Strip *strip, uint32_t step)
{
    const int32_t *from = packet->eval_mesh.from;

    for (uint32_t side = 0; side <= (strip->mode == VGX_QUAD_STRIP); side++) {
        int32_t index[2];

        index[strip->along] = (int32_t)(from[strip->along] + step);
        index[!strip->along] = (int32_t)(from[!strip->along] + strip->across +
                                         side);
        if (!vgx_eval_point(&engine->core, engine->geometry, &engine->state,
                            packet->arg, index)) {
            return false;
        }
    }
    return true;
}

static bool walk_mesh(VgxEngine *engine, const VgxPacket *packet,
                      const uint32_t points[2])
{
    uint32_t number = engine->job.progress >> 32;
    uint32_t step = (uint32_t)engine->job.progress;
    Strip strip;

    while (find_strip(packet, points, number, &strip)) {
        /* Only a guest that rewrote its record in a pause can fail this. */
        if ((step != 0) != (engine->state.assembly.open != 0)) {
            return vgx_bad_sequence(engine);
        }
        if (!step) {
            vgx_begin(engine->geometry, strip.mode);
        }
        if (!take_step(engine, packet, &strip, step) ||
            vgx_stopping(&engine->core)) {
            return false;
        }
        if (++step >= points[strip.along]) {
            if (!vgx_end(engine->geometry)) {
                return false;
            }
            number++;
            step = 0;
        }
        engine->job.progress = (uint64_t)number << 32 | step;
        if (vgx_pausing(&engine->core)) {
            return vgx_geometry_flush(engine->geometry) &&
                   vgx_interrupt(&engine->core);
        }
    }
    return true;
}

bool vgx_op_eval_mesh(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_eval_mesh *mesh = &packet->eval_mesh;
    uint32_t points[2] = { 1, 1 };

    if (!check_dimensions(engine, packet)) {
        return false;
    }
    if (mesh->mode > (packet->arg == 1 ? VGX_POLYGON_LINE : VGX_POLYGON_FILL)) {
        return vgx_bad_argument(&engine->core);
    }
    for (unsigned d = 0; d < packet->arg; d++) {
        int64_t count = (int64_t)mesh->to[d] - mesh->from[d] + 1;

        if (count > MAX_POINTS) {
            return vgx_bad_argument(&engine->core);
        }
        if (count <= 0) {
            return true;
        }
        points[d] = count;
    }
    if (walk_mesh(engine, packet, points)) {
        return true;
    }
    /* The job may have gone back to the start of a strip. */
    if (!(uint32_t)engine->job.progress) {
        vgx_undo_begin(engine->geometry);
    }
    return false;
}
