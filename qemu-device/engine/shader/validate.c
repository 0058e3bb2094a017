/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks a program against the table of vgx_isa.h, and translates it. */
#include <stdlib.h>

#include "engine/shader/program.h"

_Static_assert(VGX_FILE_VECTORS <= UINT16_MAX + 1, "a place fits");
_Static_assert(VGX_MAX_INSTRUCTIONS <= UINT16_MAX, "a jump fits");
_Static_assert((int)VGX_FRAGMENT_OUTPUTS <= VGX_VERTEX_OUTPUTS, "both fit");

typedef struct Validator {
    const struct vgx_program *header;
    VgxProgram *program;
    unsigned place;             /* a VGX_IN_* */
    unsigned depth;
    /* The IF, ELSE or LOOP that each open construct is at. */
    unsigned open[VGX_MAX_NESTING];
} Validator;

static const struct {
    uint8_t place;
    uint8_t outputs;
    uint8_t system_values;      /* as a set */
} stages[VGX_STAGES] = {
    [VGX_STAGE_VERTEX] = {
        VGX_IN_VERTEX, VGX_VERTEX_OUTPUTS,
        1 << VGX_SYSTEM_VERTEX | 1 << VGX_SYSTEM_INSTANCE
    },
    [VGX_STAGE_FRAGMENT] = {
        VGX_IN_FRAGMENT, VGX_FRAGMENT_OUTPUTS, (2 << VGX_SYSTEM_FRONT) - 1
    },
    [VGX_STAGE_GEOMETRY] = {
        VGX_IN_GEOMETRY, VGX_VERTEX_OUTPUTS, 1 << VGX_SYSTEM_PRIMITIVE
    },
};

static bool emission_is_valid(const struct vgx_program *header)
{
    if (header->stage != VGX_STAGE_GEOMETRY) {
        return !header->primitive && !header->emitted;
    }
    return header->emitted <= VGX_MAX_EMITTED &&
           (header->primitive == VGX_POINTS ||
            header->primitive == VGX_LINE_STRIP ||
            header->primitive == VGX_TRIANGLE_STRIP);
}

uint32_t vgx_check_header(const struct vgx_program *header)
{
    if (header->stage >= VGX_STAGES || header->registers > VGX_MAX_REGISTERS ||
        header->uniforms > VGX_MAX_UNIFORMS ||
        header->literals > header->uniforms || !emission_is_valid(header) ||
        header->outputs > stages[header->stage].outputs ||
        header->instructions > VGX_MAX_INSTRUCTIONS ||
        header->preamble > header->instructions ||
        !vgx_is_zero(header->reserved, sizeof(header->reserved))) {
        return 0;
    }
    return vgx_program_size(header);
}

/* Of @count registers, or of one uniform. */
static bool locate(const Validator *v, unsigned operand, unsigned count,
                   VgxPlace *place)
{
    const struct vgx_program *header = v->header;

    if (operand >= VGX_UNIFORM) {
        *place = (VgxPlace){ 1 + operand - VGX_UNIFORM, 0 };
        return count == 1 && operand - VGX_UNIFORM < header->uniforms;
    }
    *place = (VgxPlace){
        1 + header->uniforms + operand * VGX_GROUP_VECTORS, 1
    };
    return v->place != VGX_IN_PREAMBLE && count &&
           operand + count <= header->registers;
}

static bool check_operands(const Validator *v, const struct vgx_instruction *in,
                           const struct vgx_instruction_info *info, VgxOp *op)
{
    unsigned results = in->op == VGX_I_STORE_INDEXED ? in->index :
                                                       info->results;
    VgxPlace dst = { 0 };

    if (info->results ? !locate(v, in->dst, results, &dst) ||
                        dst.step == (v->place == VGX_IN_PREAMBLE) :
                        in->dst != VGX_NO_OPERAND) {
        return false;
    }
    /* What buffers may be read is known from the literals. */
    if (dst.vector && dst.vector <= v->header->literals) {
        return false;
    }
    op->dst = dst.vector;
    for (unsigned i = 0; i < VGX_COUNT(in->src); i++) {
        bool array = in->op == VGX_I_LOAD_INDEXED && i == 0;

        op->src[i] = (VgxPlace){ 0 };
        if (i < info->sources ?
            !locate(v, in->src[i], array ? in->index : 1, &op->src[i]) ||
            (array && !op->src[i].step) : in->src[i] != VGX_NO_OPERAND) {
            return false;
        }
        op->steps |= op->src[i].step << i;
    }
    return true;
}

static void note_constant(VgxProgram *program, const VgxOp *op)
{
    unsigned uniform = op->src[0].vector - 1;
    uint32_t *size = &program->buffer_size[op->index];
    uint64_t end = VGX_MAX_BUFFER_SIZE;

    if (uniform < program->literals) {
        end = MIN(end, program->literal[uniform] / 4 * 4 + 4ULL);
    }
    *size = MAX(*size, end);
    program->buffers |= 1U << op->index;
}

static void note_uses(VgxProgram *program, const VgxOp *op)
{
    switch (op->op) {
    case VGX_I_CONSTANT:
        note_constant(program, op);
        break;
    case VGX_I_ATTRIBUTE:
        program->attributes |= 1U << op->index / 4;
        program->components |= 1ULL << op->index;
        break;
    case VGX_I_VARYING:
    case VGX_I_LINEAR:
    case VGX_I_CENTROID:
    case VGX_I_LINEAR_CENTROID:
        program->weights |= 1U << vgx_weighting(op->op);
        /* fall through */
    case VGX_I_FLAT:
        program->varyings = MAX(program->varyings, op->index + 1U);
        break;
    case VGX_I_SYSTEM:
        program->system_values |= 1U << op->index;
        break;
    case VGX_I_TEX:
    case VGX_I_TEX_GRAD:
        program->lookup_cost[op->index] += op->cost;
        /* fall through */
    case VGX_I_TEX_LOD:
    case VGX_I_TEX_FETCH:
    case VGX_I_TEX_SIZE:
        program->textures |= 1U << op->index;
        break;
    case VGX_I_DDX:
    case VGX_I_DDY:
        program->derives = true;
        break;
    case VGX_I_DISCARD:
        program->discards = true;
        break;
    case VGX_I_LOOP:
        program->loops = true;
        break;
    default:
        break;
    }
    program->cost += op->cost;
}

static unsigned opened_by(const Validator *v, unsigned depth)
{
    return v->program->op[v->open[depth]].op;
}

/* Checks the nesting, and points each IF, ELSE and LOOP to what closes it. */
static bool check_flow(Validator *v, unsigned at)
{
    VgxOp *all = v->program->op, *op = &all[at];
    unsigned top = v->depth - 1;

    switch (op->op) {
    case VGX_I_IF:
    case VGX_I_LOOP:
        if (v->depth == VGX_MAX_NESTING) {
            return false;
        }
        op->index = v->depth;
        v->open[v->depth++] = at;
        return true;
    case VGX_I_BREAK:
    case VGX_I_CONTINUE:
        while (top < v->depth && opened_by(v, top) != VGX_I_LOOP) {
            top--;
        }
        op->index = top;
        return top < v->depth;
    case VGX_I_ELSE:
    case VGX_I_END_IF:
    case VGX_I_END_LOOP:
        break;
    default:
        return true;
    }
    if (!v->depth ||
        (opened_by(v, top) == VGX_I_LOOP) != (op->op == VGX_I_END_LOOP) ||
        (op->op == VGX_I_ELSE && opened_by(v, top) == VGX_I_ELSE)) {
        return false;
    }
    op->index = top;
    op->jump = v->open[top] + 1;
    all[v->open[top]].jump = at;
    v->open[top] = at;
    v->depth -= op->op != VGX_I_ELSE;
    return true;
}

/* Where lanes can next come back on, for the instructions that may lose all. */
static void find_skips(VgxProgram *program)
{
    unsigned join[VGX_MAX_NESTING + 1] = { program->count }, depth = 0;

    for (unsigned at = program->preamble; at < program->count; at++) {
        VgxOp *op = &program->op[at];

        if (op->op == VGX_I_IF || op->op == VGX_I_LOOP) {
            depth++;
        } else if (op->op == VGX_I_END_IF || op->op == VGX_I_END_LOOP) {
            depth--;
        }
        if (op->op == VGX_I_IF || op->op == VGX_I_ELSE ||
            op->op == VGX_I_LOOP) {
            join[depth] = op->jump;
        }
        op->skip = join[depth];
    }
}

static bool check_instruction(Validator *v, const struct vgx_instruction *in,
                              unsigned at)
{
    const struct vgx_instruction_info *info = vgx_instruction_info(in->op);
    VgxOp *op = &v->program->op[at];

    *op = (VgxOp){ .op = in->op, .cost = info->cost, .index = in->index };
    if (!(info->places & v->place) || in->reserved ||
        in->index >= info->indices || !check_operands(v, in, info, op)) {
        return false;
    }
    note_uses(v->program, op);
    return !(v->program->system_values &
             ~stages[v->header->stage].system_values) && check_flow(v, at);
}

/* Returns the offset of the first mistake, or zero if there is none. */
static uint32_t check_body(Validator *v, const uint8_t *source)
{
    const struct vgx_program *header = v->header;
    unsigned body = stages[header->stage].place;
    uint32_t offset = vgx_outputs_offset(header);

    v->place = body;
    for (unsigned i = 0; i < header->outputs; i++, offset += 2) {
        uint16_t operand = *(const uint16_t *)(source + offset);

        if (operand != VGX_NO_OPERAND &&
            !locate(v, operand, 1, &v->program->output[i])) {
            return offset;
        }
    }
    offset = vgx_instructions_offset(header);
    for (unsigned at = 0; at < header->instructions; at++) {
        v->place = at < header->preamble ? VGX_IN_PREAMBLE : body;
        if (!check_instruction(v, (const void *)(source + offset), at)) {
            return offset;
        }
        offset += sizeof(struct vgx_instruction);
    }
    return v->depth ? offset : 0;
}

VgxProgram *vgx_program_new(void *source, uint32_t *mistake)
{
    const struct vgx_program *header = source;
    VgxProgram *program = calloc(1, sizeof(*program) +
                                    header->instructions * sizeof(VgxOp));
    Validator v = { .header = header, .program = program };

    if (!program) {
        free(source);
        *mistake = VGX_NO_MEMORY;
        return NULL;
    }
    program->stage = header->stage;
    program->vectors = 1 + header->uniforms +
                       header->registers * VGX_GROUP_VECTORS;
    program->literals = header->literals;
    program->literal = (const uint32_t *)(header + 1);
    program->outputs = header->outputs;
    program->size = vgx_program_size(header);
    program->source = source;
    program->primitive = header->primitive;
    program->emitted = header->emitted;
    program->preamble = header->preamble;
    program->count = header->instructions;

    *mistake = check_body(&v, source);
    if (*mistake) {
        vgx_program_free(program);
        return NULL;
    }
    find_skips(program);
    vgx_find_unread(program, 1 + header->uniforms);
    program->writes_depth = header->stage == VGX_STAGE_FRAGMENT &&
                            program->output[VGX_OUTPUT_DEPTH].vector;
    return program;
}

void vgx_program_free(VgxProgram *program)
{
    if (program) {
        free(program->source);
        free(program);
    }
}
