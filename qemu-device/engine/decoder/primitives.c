/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packets that make vertices and primitives. */
#include "decoder.h"
#include "engine/fetch/fetch.h"
#include "engine/fetch/format.h"
#include "engine/geometry/eval.h"
#include "engine/geometry/feedback.h"

#define DRAW_ARGUMENT (VGX_DRAW_PRIMITIVE_MASK | VGX_DRAW_BEGIN | VGX_DRAW_END)

static bool begin(VgxEngine *engine, uint32_t mode)
{
    if (mode > VGX_POLYGON) {
        return vgx_bad_argument(&engine->core);
    }
    vgx_begin(engine->geometry, mode);
    return true;
}

bool vgx_op_begin(VgxEngine *engine, const VgxPacket *packet)
{
    return begin(engine, packet->arg);
}

bool vgx_op_end(VgxEngine *engine, const VgxPacket *packet)
{
    return engine->state.assembly.open ? vgx_end(engine->geometry) :
           vgx_bad_sequence(engine);
}

static bool take_value(VgxEngine *engine, uint32_t arg, const uint8_t *bytes)
{
    struct vgx_state *state = &engine->state;
    uint32_t target = VGX_VALUE_TARGET(arg);
    float value[4];

    if (target < VGX_ATTRIB_SLOTS && (VGX_KNOWN_ATTRIBS & (1u << target))) {
        vgx_decode_value(arg, bytes, state->current.attrib[target]);
        return target != VGX_ATTRIB_POSITION || !state->assembly.open ||
               vgx_vertex(engine->geometry, state->current.attrib);
    }
    vgx_decode_value(arg, bytes, value);
    switch (target) {
    case VGX_VALUE_RASTER_POS:
        return state->assembly.open ? vgx_bad_sequence(engine) :
               vgx_raster_pos(engine->geometry, value);
    case VGX_VALUE_EVAL_COORD1:
    case VGX_VALUE_EVAL_COORD2:
        return vgx_eval_coord(&engine->core, engine->geometry, state,
                              target == VGX_VALUE_EVAL_COORD1 ? 1 : 2, value);
    default:
        return vgx_bad_argument(&engine->core);
    }
}

bool vgx_op_value(VgxEngine *engine, const VgxPacket *packet)
{
    if (packet->words != (vgx_format_bytes(packet->arg) + 3) / 4) {
        return vgx_bad_length(engine);
    }
    return take_value(engine, packet->arg, (const uint8_t *)packet->word);
}

bool vgx_op_value_at(VgxEngine *engine, const VgxPacket *packet)
{
    uint8_t bytes[VGX_MAX_VALUE_BYTES];

    return vgx_read(&engine->core, packet->address.address, bytes,
                    vgx_format_bytes(packet->arg)) &&
           take_value(engine, packet->arg, bytes);
}

bool vgx_op_element(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_element(engine->geometry, packet->word[0]);
}

bool vgx_run_draw(VgxEngine *engine, uint32_t arg, VgxDraw *draw)
{
    uint64_t *done = &engine->job.progress;
    bool begins = (arg & VGX_DRAW_BEGIN) && !*done;

    if ((arg & ~DRAW_ARGUMENT) || *done > draw->count) {
        return vgx_bad_argument(&engine->core);
    }
    if (begins == (engine->state.assembly.open != 0)) {
        return vgx_bad_sequence(engine);
    }
    draw->ends = arg & VGX_DRAW_END;
    if (begins && !begin(engine, arg & VGX_DRAW_PRIMITIVE_MASK)) {
        return false;
    }
    if (vgx_draw(engine->geometry, draw, done)) {
        return true;
    }
    if (begins && !*done) {
        vgx_undo_begin(engine->geometry);
    }
    return false;
}

bool vgx_op_draw(VgxEngine *engine, const VgxPacket *packet)
{
    VgxDraw draw = { .base = packet->draw.first, .count = packet->draw.count };

    return vgx_run_draw(engine, packet->arg, &draw);
}

bool vgx_op_draw_indexed(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_draw_indexed *given = &packet->draw_indexed;
    VgxDraw draw = {
        .indexed = true,
        .type = given->type,
        .indices = given->indices,
        .base = given->base,
        .count = given->count,
    };

    if (!vgx_is_index_type(given->type) || given->reserved) {
        return vgx_bad_argument(&engine->core);
    }
    return vgx_run_draw(engine, packet->arg, &draw);
}

/* Section 2.9 of the GL specification. */
bool vgx_op_rect(VgxEngine *engine, const VgxPacket *packet)
{
    float *position = engine->state.current.attrib[VGX_ATTRIB_POSITION];
    uint32_t format = VGX_FORMAT(packet->arg, 2);
    float corner[2][4];

    if (packet->arg > VGX_TYPE_DOUBLE) {
        return vgx_bad_argument(&engine->core);
    }
    for (int i = 0; i < 2; i++) {
        uint8_t bytes[VGX_MAX_VALUE_BYTES];

        if (!vgx_read(&engine->core, packet->rect.corner[i], bytes,
                      vgx_format_bytes(format))) {
            return false;
        }
        vgx_decode_value(format, bytes, corner[i]);
    }
    vgx_begin(engine->geometry, VGX_POLYGON);
    for (int i = 0; i < 4; i++) {
        memcpy(position, corner[i / 2], sizeof(corner[0]));
        position[0] = corner[i == 1 || i == 2][0];
        if (!vgx_vertex(engine->geometry, engine->state.current.attrib)) {
            return false;
        }
    }
    if (!vgx_end(engine->geometry)) {
        vgx_undo_begin(engine->geometry);
        return false;
    }
    return true;
}

bool vgx_op_pass_through(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_feedback_pass_through(&engine->core, &engine->state.feedback,
                                     packet->number);
}

bool vgx_op_hit_record(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_select_record(&engine->core, &engine->state.feedback,
                             packet->word, packet->words);
}
