/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A program that has been validated, in the form that the interpreter runs.
 *
 * Its values lie in a file of vectors: one of zeros, one for each uniform, and
 * VGX_GROUP_VECTORS for each register. The interpreter checks no operand, so
 * validate.c alone stands between a guest and the host's memory.
 */
#ifndef VGX_SHADER_PROGRAM_H
#define VGX_SHADER_PROGRAM_H

#include "engine/texel/texture.h"

#define VGX_FILE_VECTORS \
    (1 + VGX_MAX_UNIFORMS + VGX_MAX_REGISTERS * VGX_GROUP_VECTORS)

/* The step is 1 for a register, and 0 for a uniform. */
typedef struct VgxPlace {
    uint16_t vector;
    uint16_t step;
} VgxPlace;

typedef struct VgxOp {
    uint8_t op;
    uint8_t cost;
    uint8_t steps;              /* those of the sources, a bit each */
    uint8_t unread;             /* the results that nothing needs, likewise */
    /* For control flow, the depth of its IF or LOOP. */
    uint16_t index;
    uint16_t dst;
    uint16_t jump;              /* for END_LOOP, the start of the body */
    VgxPlace src[3];
    uint16_t skip;              /* where to go on when it leaves no lane on */
} VgxOp;

/* How a varying is interpolated: with neither, by perspective at the centre. */
typedef enum VgxWeighting {
    VGX_WEIGH_LINEAR = 1,
    VGX_WEIGH_CENTROID = 2,
    VGX_WEIGHTINGS = 4,
} VgxWeighting;

static inline unsigned vgx_weighting(unsigned op)
{
    return op == VGX_I_VARYING ? 0 : op - VGX_I_LINEAR + VGX_WEIGH_LINEAR;
}

typedef struct VgxProgram {
    enum vgx_stage stage;
    unsigned vectors;           /* of the file */
    unsigned literals;
    const uint32_t *literal;
    unsigned outputs;
    VgxPlace output[VGX_VERTEX_OUTPUTS];

    uint32_t attributes;        /* a bit for each that it reads */
    uint64_t components;        /* the same, four bits to an attribute */
    unsigned varyings;          /* the highest that it reads, plus one */
    unsigned weights;           /* a bit for each VgxWeighting that it uses */
    uint32_t system_values;
    uint32_t textures;
    uint32_t buffers;
    uint32_t buffer_size[VGX_MAX_BUFFERS];  /* that it can read */
    bool discards;
    bool writes_depth;
    bool loops;
    bool derives;               /* it has DDX or DDY */
    uint32_t cost;              /* of running each instruction once */
    uint32_t lookup_cost[VGX_MAX_TEXTURES];     /* its part in gradients */
    enum vgx_primitive primitive;
    unsigned emitted;

    uint32_t size;
    void *source;               /* the copy that was validated */
    unsigned preamble, count;
    VgxOp op[];
} VgxProgram;

/* The most bytes of a program with this header, or zero if that is bad. */
uint32_t vgx_check_header(const struct vgx_program *header);
/*
 * Takes over @source, which is from malloc() and has the size that its header
 * calls for. Returns NULL with the offset of the first mistake, or with
 * VGX_NO_MEMORY.
 */
VgxProgram *vgx_program_new(void *source, uint32_t *mistake);
void vgx_program_free(VgxProgram *program);
/* For a valid program, whose registers start at that vector of the file. */
void vgx_find_unread(VgxProgram *program, unsigned first_register);

#define VGX_NO_MEMORY UINT32_MAX

typedef struct VgxProgramCache VgxProgramCache;

VgxProgramCache *vgx_program_cache_new(void);
void vgx_program_cache_free(VgxProgramCache *cache);
/*
 * The program at @address, or NULL after a fault. It lasts until the next call.
 */
const VgxProgram *vgx_program_cache_get(VgxProgramCache *cache, VgxCore *core,
                                        uint64_t address);

#endif
