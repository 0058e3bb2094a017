/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Copies a stage's program, buffers and table of textures out of the guest. */
#include <stdlib.h>

#include "engine/shader/stage.h"

VgxStage *vgx_stage_new(VgxCore *core, const struct vgx_state *state,
                        enum vgx_stage which)
{
    VgxStage *stage = calloc(1, sizeof(*stage));
    bool complete;

    if (!stage) {
        return NULL;
    }
    stage->core = core;
    stage->which = which;
    stage->state = &state->programs.stage[which];
    stage->cache = vgx_program_cache_new();
    stage->buffer = calloc(VGX_MAX_BUFFERS, sizeof(*stage->buffer));
    complete = stage->cache && stage->buffer;
    for (unsigned i = 0; i < core->config.threads; i++) {
        stage->machine[i] = vgx_alloc_vectors(sizeof(VgxMachine));
        complete &= stage->machine[i] != NULL;
    }
    if (!complete) {
        vgx_stage_free(stage);
        return NULL;
    }
    return stage;
}

void vgx_stage_free(VgxStage *stage)
{
    if (!stage) {
        return;
    }
    for (unsigned i = 0; i < VGX_MAX_THREADS; i++) {
        vgx_free_vectors(stage->machine[i]);
    }
    vgx_program_cache_free(stage->cache);
    free(stage->buffer);
    free(stage);
}

static bool read_program(VgxStage *stage)
{
    uint64_t address = stage->state->program;

    stage->programs++;
    stage->program = vgx_program_cache_get(stage->cache, stage->core, address);
    return stage->program &&
           (stage->program->stage == stage->which ||
            vgx_fault(stage->core, VGX_FAULT_PROGRAM, address));
}

static bool read_buffers(VgxStage *stage)
{
    stage->changes++;
    for (uint32_t left = stage->program->buffers; left; left &= left - 1) {
        unsigned i = __builtin_ctz(left);
        const struct vgx_buffer *given = &stage->state->buffer[i];
        uint32_t words = MIN(given->size, stage->program->buffer_size[i]) / 4;

        if (given->size > VGX_MAX_BUFFER_SIZE || given->reserved) {
            return vgx_bad_state(stage->core,
                                 programs.stage[stage->which].buffer[i]);
        }
        if (!vgx_read(stage->core, given->address, stage->buffer[i],
                      words * sizeof(uint32_t))) {
            return false;
        }
        stage->buffer_words[i] = words;
    }
    return true;
}

static bool read_textures(VgxStage *stage, VgxPageCache *pages)
{
    stage->cost = stage->program->cost;
    stage->quads = stage->program->derives;
    for (uint32_t left = stage->program->textures; left; left &= left - 1) {
        unsigned i = __builtin_ctz(left);
        struct vgx_texture given = { .view.shape = VGX_VIEW_NONE };
        uint64_t address = stage->state->textures + i * sizeof(given);

        if ((i < stage->state->texture_count &&
             !vgx_read(stage->core, address, &given, sizeof(given))) ||
            !vgx_texture_prepare(&stage->texture[i], &given, address, pages,
                                 stage->core)) {
            return false;
        }
        stage->cost += stage->program->lookup_cost[i] *
                       (MAX(stage->texture[i].sampler.anisotropy, 1) - 1);
        stage->quads |= stage->program->lookup_cost[i] &&
                        (stage->texture[i].needs_lod ||
                         stage->texture[i].sampler.anisotropy > 1);
    }
    return true;
}

bool vgx_stage_update(VgxStage *stage, unsigned dirty, VgxPageCache *pages)
{
    dirty >>= 3 * stage->which;
    if (dirty & VGX_DIRTY_VERTEX_PROGRAM) {
        return read_program(stage) && read_buffers(stage) &&
               read_textures(stage, pages);
    }
    return (!(dirty & VGX_DIRTY_VERTEX_BUFFERS) || read_buffers(stage)) &&
           (!(dirty & VGX_DIRTY_VERTEX_TEXTURES) ||
            read_textures(stage, pages));
}
