/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packets of the programmable pipeline, and of linear images. */
#include "decoder.h"
#include "engine/texel/blit.h"

static bool draw_lists(VgxEngine *engine, const VgxDraw *draw)
{
    if (engine->state.assembly.open) {
        return vgx_bad_sequence(engine);
    }
    if (!vgx_draw_lists(engine->geometry, draw, &engine->job.progress)) {
        return false;
    }
    /* The next draw's programs may read what this one has written. */
    if (vgx_is_capturing(engine->geometry)) {
        if (!vgx_geometry_drain(engine->geometry)) {
            return false;
        }
        vgx_context_invalidate(engine, VGX_DIRTY_IN_MEMORY);
    }
    return true;
}

bool vgx_op_draw_program(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_draw_program *given = &packet->draw_program;
    VgxDraw draw = {
        .indexed = given->index_size,
        .type = given->index_size == 4 ? VGX_TYPE_UINT :
                given->index_size == 2 ? VGX_TYPE_USHORT : VGX_TYPE_UBYTE,
        .indices = given->indices,
        .base = given->base,
        .count = given->count,
        .mode = packet->arg,
        .restarts = given->index_size && (given->flags & VGX_DRAW_RESTARTS),
        .restart = given->restart,
        .last_instance = given->last_instance,
        .base_instance = given->base_instance,
    };
    bool by_lists;

    if (packet->arg > VGX_TRIANGLE_STRIP_ADJACENCY || given->index_size == 3 ||
        given->index_size > 4 || given->flags > VGX_DRAW_RESTARTS ||
        given->reserved) {
        return vgx_bad_argument(&engine->core);
    }
    if (!vgx_context_switch(engine, true) ||
        !vgx_needs_lists(engine->geometry, &draw, &by_lists)) {
        return false;
    }
    return by_lists ? draw_lists(engine, &draw) :
           vgx_run_draw(engine, packet->arg | VGX_DRAW_BEGIN | VGX_DRAW_END,
                        &draw);
}

bool vgx_op_write_counter(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_tally_state *tally = &engine->state.programs.tally;
    const VgxHost *host = &engine->core.config.host;
    uint64_t value;

    if (!vgx_context_need_programs(engine)) {
        return false;
    }
    switch (packet->arg) {
    case VGX_COUNTER_SAMPLES:
        value = tally->samples;
        break;
    case VGX_COUNTER_PRIMITIVES:
        value = tally->primitives;
        break;
    case VGX_COUNTER_CAPTURED:
        value = tally->captured;
        break;
    case VGX_COUNTER_TIME:
        value = host->now ? host->now(host->opaque) : 0;
        break;
    default:
        return vgx_bad_argument(&engine->core);
    }
    return vgx_write(&engine->core, packet->address.address, &value,
                     sizeof(value));
}

bool vgx_op_fill(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_fill(&engine->core, &packet->fill, &engine->job.progress);
}

bool vgx_op_copy_rows(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_copy_rows(&engine->core, &packet->copy_rows,
                         &engine->job.progress);
}

bool vgx_op_blit(VgxEngine *engine, const VgxPacket *packet)
{
    /* It may take the tables of the targets and textures out of the cache. */
    vgx_context_invalidate(engine, VGX_DIRTY_TEXTURE);
    return vgx_blit(&engine->core, engine->pages, packet->arg, &packet->blit,
                    &engine->job.progress);
}
