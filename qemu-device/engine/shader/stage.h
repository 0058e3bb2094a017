/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A stage is a program with all that it reads, and each thread's registers. */
#ifndef VGX_SHADER_STAGE_H
#define VGX_SHADER_STAGE_H

#include "engine/shader/program.h"

/* With more than this cost, or a loop, one group can take milliseconds. */
#define VGX_LIGHT_COST 4096

typedef struct VgxMachine {
    /* The stage's counts when the file was cleared, and the preamble run. */
    uint64_t programs, changes;
    VgxFloats file[VGX_FILE_VECTORS];
} VgxMachine;

typedef struct VgxStage {
    VgxCore *core;
    enum vgx_stage which;
    const struct vgx_stage_state *state;
    VgxProgramCache *cache;

    const VgxProgram *program;
    uint64_t programs, changes; /* they count what a machine must follow */
    uint64_t pages_generation;  /* that the textures belong to */
    uint32_t cost;              /* the program's, with its textures */
    bool quads;                 /* a fragment needs its neighbours */
    uint32_t buffer_words[VGX_MAX_BUFFERS];
    uint32_t (*buffer)[VGX_MAX_BUFFER_SIZE / 4];
    VgxTexture texture[VGX_MAX_TEXTURES];
    VgxMachine *machine[VGX_MAX_THREADS];
} VgxStage;

VgxStage *vgx_stage_new(VgxCore *core, const struct vgx_state *state,
                        enum vgx_stage which);
void vgx_stage_free(VgxStage *stage);
/* Reads again its parts among @dirty. @pages has been renewed for the draw. */
bool vgx_stage_update(VgxStage *stage, unsigned dirty, VgxPageCache *pages);

static inline bool vgx_is_heavy(const VgxStage *stage)
{
    return stage->program->loops || stage->cost > VGX_LIGHT_COST;
}

/* A value, and its change with each of two quantities. */
typedef struct VgxLinear {
    float base, step[2];
} VgxLinear;

/*
 * The vertices that a geometry program reads and emits. Output c of a slot is
 * at c * stride + slot.
 */
typedef struct VgxExchange {
    size_t stride;

    const float *in;
    unsigned inputs;            /* the outputs that are valid there */
    const uint8_t *input;       /* vgx_primitive_state.input */
    unsigned corners;
    const uint16_t *slots;      /* so many for each lane */

    /* Each lane has as many slots in a row as the program can emit. */
    float *out;
    unsigned outputs;
    const uint8_t *output;      /* those that are wanted */
    bool *starts;               /* by slot, whether it follows a cut */
    uint16_t emitted[VGX_GROUP_LANES];
    uint64_t joined;            /* the lanes whose next vertex does not */
} VgxExchange;

/* Invocations that run together. A quad has four lanes in a row. */
typedef struct VgxGroup {
    unsigned vectors;
    uint64_t lanes;             /* that run */
    uint64_t alive;             /* that count; DISCARD takes them out */
    uint32_t cost;              /* the result: what it took */

    const float *attributes;    /* component c from c * attribute_stride on */
    size_t attribute_stride;

    VgxExchange *exchange;

    /* In this order, each run gives varyings to eight lanes from its start. */
    unsigned runs;
    const uint16_t *start;
    const VgxLinear *varyings[VGX_GROUP_LANES + 1];
    bool one_primitive;         /* the first are those of every lane */
    VgxFloats weight[VGX_WEIGHTINGS][2][VGX_GROUP_VECTORS];
    VgxFloats system[VGX_SYSTEM_VALUES][VGX_GROUP_VECTORS];
} VgxGroup;

/* Kernel, for other kernels. Returns the file, or NULL after a fault. */
const VgxFloats *VGX_KERNEL(vgx_run_group)(const VgxStage *stage,
                                           unsigned thread, VgxGroup *group);

static inline VgxOperand vgx_operand(const VgxFloats *file, VgxPlace place)
{
    return (VgxOperand){ file + place.vector, place.step };
}

#endif
