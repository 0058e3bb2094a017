/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The engine's copy of the context record, and who must hear of a change. */
#include <string.h>

#include "decoder.h"

#define OFFSET(member) offsetof(struct vgx_state, member)

/* A job that has no use for the rest neither loads nor stores it. */
#define FIXED_BYTES OFFSET(programs)

#define STAGE(which, member) OFFSET(programs.stage[VGX_STAGE_##which].member)

_Static_assert(sizeof(struct vgx_state) == VGX_STATE_SIZE, "the record's size");

/* Each part lasts until the next one starts. */
static const struct {
    uint32_t start;
    uint32_t dirty;
} parts[] = {
    { OFFSET(arrays), VGX_DIRTY_ARRAYS },
    { OFFSET(current), 0 },
    { OFFSET(transform), VGX_DIRTY_TRANSFORM },
    { OFFSET(transform.flags), VGX_DIRTY_VIEWPORT },
    { OFFSET(lighting), VGX_DIRTY_LIGHTING },
    { OFFSET(texcoord), VGX_DIRTY_TEXCOORD },
    { OFFSET(eval), VGX_DIRTY_EVAL },
    { OFFSET(feedback), VGX_DIRTY_FEEDBACK },
    { OFFSET(raster), VGX_DIRTY_RASTER },
    { OFFSET(fragment), VGX_DIRTY_FRAGMENT },
    { OFFSET(framebuffer), VGX_DIRTY_FRAMEBUFFER },
    { OFFSET(texture), VGX_DIRTY_TEXTURE },
    { OFFSET(pixel), VGX_DIRTY_PIXEL },
    { OFFSET(assembly), 0 },
    { STAGE(VERTEX, program), VGX_DIRTY_VERTEX_PROGRAM },
    { STAGE(VERTEX, textures), VGX_DIRTY_VERTEX_TEXTURES },
    { STAGE(VERTEX, buffer), VGX_DIRTY_VERTEX_BUFFERS },
    { STAGE(FRAGMENT, program), VGX_DIRTY_FRAGMENT_PROGRAM },
    { STAGE(FRAGMENT, textures), VGX_DIRTY_FRAGMENT_TEXTURES },
    { STAGE(FRAGMENT, buffer), VGX_DIRTY_FRAGMENT_BUFFERS },
    { STAGE(GEOMETRY, program), VGX_DIRTY_GEOMETRY_PROGRAM },
    { STAGE(GEOMETRY, textures), VGX_DIRTY_GEOMETRY_TEXTURES },
    { STAGE(GEOMETRY, buffer), VGX_DIRTY_GEOMETRY_BUFFERS },
    { OFFSET(programs.window), VGX_DIRTY_WINDOW },
    { OFFSET(programs.link), VGX_DIRTY_LINKS },
    { OFFSET(programs.output), VGX_DIRTY_OUTPUT },
    { OFFSET(programs.primitives), VGX_DIRTY_PRIMITIVES },
    { OFFSET(programs.reserved), 0 },
};

void vgx_context_init(VgxEngine *engine)
{
    for (size_t i = 0; i + 1 < VGX_COUNT(parts); i++) {
        for (size_t at = parts[i].start; at < parts[i + 1].start;
             at += VGX_STATE_LINE) {
            engine->line_part[at / VGX_STATE_LINE] = parts[i].dirty;
        }
    }
}

void vgx_context_invalidate(VgxEngine *engine, unsigned dirty)
{
    vgx_geometry_invalidate(engine->geometry, dirty);
    if (dirty & VGX_DIRTY_BACK_HALF) {
        vgx_raster_invalidate(engine->raster, dirty);
    }
}

/*
 * Lighting takes tracked colours from the vertices, so the materials need to
 * catch up only when the record is about to be seen or changed.
 */
static void track_color(struct vgx_state *state)
{
    for (uint32_t left = state->lighting.color_material & 0xff; left;
         left &= left - 1) {
        unsigned bit = __builtin_ctz(left);

        memcpy(state->lighting.material[bit / 4].color[bit % 4],
               state->current.attrib[VGX_ATTRIB_COLOR], 4 * sizeof(float));
    }
}

bool vgx_context_load(VgxEngine *engine)
{
    const VgxJob *job = &engine->job;

    vgx_context_invalidate(engine, VGX_DIRTY_ALL);
    engine->core.programmable = false;
    engine->has_programs = false;
    if (!job->has_context) {
        engine->state.assembly.open = 0;
        return true;
    }
    if (job->context & VGX_PAGE_MASK) {
        return vgx_bad_argument(&engine->core);
    }
    if (!vgx_read(&engine->core, job->context, &engine->state, FIXED_BYTES)) {
        return false;
    }
    return engine->state.assembly.mode <= VGX_POLYGON ||
           vgx_bad_state(&engine->core, assembly.mode);
}

bool vgx_context_need_programs(VgxEngine *engine)
{
    if (!engine->has_programs) {
        engine->has_programs =
            vgx_read(&engine->core, engine->job.context + FIXED_BYTES,
                     &engine->state.programs, sizeof(engine->state.programs));
    }
    return engine->has_programs;
}

bool vgx_context_switch(VgxEngine *engine, bool programmable)
{
    if (engine->core.programmable == programmable) {
        return true;
    }
    if (!vgx_geometry_drain(engine->geometry) ||
        !vgx_context_need_programs(engine)) {
        return false;
    }
    engine->core.programmable = programmable;
    vgx_context_invalidate(engine, VGX_DIRTY_ALL);
    return true;
}

bool vgx_context_store(VgxEngine *engine)
{
    if (!engine->job.has_context) {
        return true;
    }
    track_color(&engine->state);
    return vgx_geometry_drain(engine->geometry) &&
           vgx_write(&engine->core, engine->job.context, &engine->state,
                     engine->has_programs ? VGX_STATE_SIZE : FIXED_BYTES);
}

static uint8_t *locate(VgxEngine *engine, uint32_t word, uint32_t words,
                       size_t limit)
{
    if ((uint64_t)word + words > limit / 4) {
        vgx_bad_argument(&engine->core);
        return NULL;
    }
    if ((size_t)word + words > FIXED_BYTES / 4 &&
        !vgx_context_need_programs(engine)) {
        return NULL;
    }
    track_color(&engine->state);
    return (uint8_t *)&engine->state + (size_t)word * 4;
}

bool vgx_context_read(VgxEngine *engine, uint32_t word, void *data,
                      uint32_t words)
{
    const uint8_t *from = locate(engine, word, words, VGX_STATE_SIZE);

    if (!from || !vgx_geometry_flush(engine->geometry)) {
        return false;
    }
    memcpy(data, from, (size_t)words * 4);
    return true;
}

bool vgx_context_write(VgxEngine *engine, uint32_t word, const void *data,
                       uint32_t words)
{
    size_t start = (size_t)word * 4, size = (size_t)words * 4;
    uint8_t *to = locate(engine, word, words,
                         start < FIXED_BYTES ? OFFSET(assembly) :
                                               OFFSET(programs.tally));
    unsigned dirty = 0;

    /* Waiting vertices may yet change the feedback state. */
    if (!to || !vgx_geometry_flush(engine->geometry)) {
        return false;
    }
    if (!memcmp(to, data, size)) {
        return true;
    }
    for (size_t line = start / VGX_STATE_LINE;
         line * VGX_STATE_LINE < start + size; line++) {
        dirty |= engine->line_part[line];
    }
    if ((dirty & VGX_DIRTY_BACK_HALF) &&
        !vgx_geometry_drain(engine->geometry)) {
        return false;
    }
    memcpy(to, data, size);
    track_color(&engine->state);
    vgx_context_invalidate(engine, dirty);
    return true;
}
