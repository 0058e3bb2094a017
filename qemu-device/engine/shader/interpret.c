/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: runs a program on a group of invocations. Each instruction is a loop
 * over the group's vectors, so that its dispatch is paid once for all of them.
 */
#include "engine/shader/arithmetic.h"
#include "engine/shader/stage.h"

/* The lanes that an IF or a LOOP has turned off for now. */
typedef struct Frame {
    uint64_t waiting;           /* for the other branch, or for the end */
    uint64_t continued;
} Frame;

typedef struct Run {
    const VgxStage *stage;
    VgxGroup *group;
    VgxFloats *file;
    unsigned vectors;
    uint64_t lanes;
    uint32_t surcharge;         /* for anisotropy */
    const VgxPlace *argument[VGX_INDEX_ARGUMENTS];  /* three each */
    Frame frame[VGX_MAX_NESTING];
} Run;

VGX_INLINE VgxUints source(const Run *run, const VgxOp *op, int n, size_t i)
{
    return (VgxUints)run->file[op->src[n].vector + i * op->src[n].step];
}

/* The lanes that are on, and in which the first source is true. */
VGX_INLINE uint64_t test(const Run *run, const VgxOp *op)
{
    const VgxInts *value = (const VgxInts *)run->file + op->src[0].vector;
    uint64_t zeros = 0;

    if (!op->src[0].step) {
        return value[0][0] ? run->lanes : 0;
    }
    /* A register has room for a whole group, however little of it runs. */
#pragma GCC unroll 8
    for (size_t i = 0; i < VGX_GROUP_VECTORS; i++) {
        zeros |= (uint64_t)vi_bits(value[i] == 0) << VGX_LANES * i;
    }
    return run->lanes & ~zeros;
}

static void merge(const Run *run, const VgxOp *op)
{
    VgxOperand from = vgx_operand(run->file, op->src[0]);
    VgxFloats *to = run->file + op->dst, *end = to + run->vectors;

    for (uint64_t lanes = run->lanes; to < end; to++, lanes >>= VGX_LANES) {
        *to = vf_select(vi_from_bits(lanes & 0xff), *from.at, *to);
        from.at += from.step;
    }
}

static void load_indexed(const Run *run, const VgxOp *op)
{
    for (size_t i = 0; i < run->vectors; i++) {
        const VgxFloats *array = run->file + op->src[0].vector + i;
        VgxUints index = source(run, op, 1, i), value = { 0 };

        for (int lane = 0; lane < VGX_LANES; lane++) {
            if (index[lane] < op->index) {
                value[lane] = ((VgxUints)array[(size_t)index[lane] *
                                               VGX_GROUP_VECTORS])[lane];
            }
        }
        run->file[op->dst + i] = (VgxFloats)value;
    }
}

static void store_indexed(const Run *run, const VgxOp *op)
{
    for (size_t i = 0; i < run->vectors; i++) {
        VgxUints value = source(run, op, 0, i), index = source(run, op, 1, i);
        VgxUints *array = (VgxUints *)run->file + op->dst + i;

        for (int lane = 0; lane < VGX_LANES; lane++) {
            if ((run->lanes >> (VGX_LANES * i + lane) & 1) &&
                index[lane] < op->index) {
                array[(size_t)index[lane] * VGX_GROUP_VECTORS][lane] =
                    value[lane];
            }
        }
    }
}

static void load_constant(const Run *run, const VgxOp *op)
{
    const uint32_t *buffer = run->stage->buffer[op->index];
    uint32_t words = run->stage->buffer_words[op->index];

    for (size_t i = 0; i < run->vectors; i++) {
        VgxUints word = source(run, op, 0, i) / 4;
        VgxUints value = vu_splat(word[0] < words ? buffer[word[0]] : 0);

        if (vi_bits(word != word[0])) {
            for (int lane = 1; lane < VGX_LANES; lane++) {
                value[lane] = word[lane] < words ? buffer[word[lane]] : 0;
            }
        }
        run->file[op->dst + i] = (VgxFloats)value;
    }
}

VGX_INLINE void copy_in(const Run *run, const VgxOp *op, const float *from)
{
    VgxFloats *to = run->file + op->dst;

#pragma GCC unroll 4
    for (size_t i = 0, vectors = run->vectors; i < vectors; i++) {
        to[i] = vf_load(from + VGX_LANES * i);
    }
}

VGX_INLINE void interpolate(const Run *run, const VgxOp *op)
{
    const VgxGroup *group = run->group;
    size_t kind = vgx_weighting(op->op);
    VgxFloats *to = run->file + op->dst;

    if (run->vectors == VGX_GROUP_VECTORS && group->one_primitive) {
        const VgxLinear value = group->varyings[0][op->index];

#pragma GCC unroll 8
        for (size_t i = 0; i < VGX_GROUP_VECTORS; i++) {
            to[i] = value.base + (value.step[0] * group->weight[kind][0][i] +
                                  value.step[1] * group->weight[kind][1][i]);
        }
        return;
    }
    for (size_t i = 0, index = op->index, runs = group->runs; i < runs; i++) {
        const VgxLinear *value = &group->varyings[i][index];
        size_t lane = group->start[i];
        VgxFloats second = vf_load((float *)group->weight[kind][0] + lane);
        VgxFloats third = vf_load((float *)group->weight[kind][1] + lane);

        vf_store((float *)to + lane, value->base + (value->step[0] * second +
                                                    value->step[1] * third));
    }
}

VGX_INLINE void copy_flat(const Run *run, const VgxOp *op)
{
    const VgxGroup *group = run->group;

    for (size_t i = 0; i < group->runs; i++) {
        vf_store((float *)(run->file + op->dst) + group->start[i],
                 vf_splat(group->varyings[i][op->index].base));
    }
}

static void read_input(const Run *run, const VgxOp *op)
{
    const VgxExchange *x = run->group->exchange;
    size_t from = x->input[op->index];

    for (size_t i = 0; i < run->vectors; i++) {
        VgxUints corner = source(run, op, 0, i);
        VgxFloats value = { 0 };

        for (size_t n = 0; from < x->inputs && n < VGX_LANES; n++) {
            size_t lane = VGX_LANES * i + n;

            if ((run->lanes >> lane & 1) && corner[n] < x->corners) {
                value[n] = x->in[from * x->stride +
                                 x->slots[lane * x->corners + corner[n]]];
            }
        }
        run->file[op->dst + i] = value;
    }
}

static void emit_vertices(const Run *run)
{
    const VgxProgram *program = run->stage->program;
    VgxExchange *x = run->group->exchange;

    for (uint64_t left = run->lanes; left; left &= left - 1) {
        size_t lane = __builtin_ctzll(left);
        size_t slot = lane * program->emitted + x->emitted[lane];

        if (x->emitted[lane] == program->emitted) {
            continue;
        }
        x->emitted[lane]++;
        x->starts[slot] = !(x->joined >> lane & 1);
        for (unsigned n = 0; n < x->outputs; n++) {
            VgxOperand from = vgx_operand(run->file,
                                          program->output[x->output[n]]);

            x->out[x->output[n] * x->stride + slot] =
                vgx_operand_at(from, lane / VGX_LANES)[lane % VGX_LANES];
        }
    }
    x->joined |= run->lanes;
}

VGX_INLINE void forget_arguments(Run *run)
{
    static const VgxPlace zeros[3];

    for (int i = 0; i < VGX_INDEX_ARGUMENTS; i++) {
        run->argument[i] = zeros;
    }
}

static void look_up(Run *run, const VgxOp *op)
{
    const VgxTexture *texture = &run->stage->texture[op->index];
    const VgxPlace *shift = run->argument[3];
    const VgxFloats *file = run->file;
    VgxOperand offset[3];
    VgxLookup lookup;

    /* An initialiser would clear it first, at the cost of a plain lookup. */
    lookup.detail = (VgxDetail)(op->op - VGX_I_TEX);
    lookup.reference = vgx_operand(file, run->argument[0][0]);
    lookup.lod = vgx_operand(file, run->argument[0][1]);
    lookup.offset = shift[0].vector ? offset : NULL;
    lookup.vectors = run->vectors;
    lookup.lanes = run->lanes;
    lookup.unread = op->unread;
    lookup.out = run->file + op->dst;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        lookup.coordinate[i] = vgx_operand(file, op->src[i]);
    }
    for (int i = 0; i < 3 && op->op == VGX_I_TEX_GRAD; i++) {
        lookup.gradient[0][i] = vgx_operand(file, run->argument[1][i]);
        lookup.gradient[1][i] = vgx_operand(file, run->argument[2][i]);
    }
    for (int i = 0; i < 3 && lookup.offset; i++) {
        offset[i] = vgx_operand(file, shift[i]);
    }
    if (op->op == VGX_I_TEX_FETCH) {
        VGX_KERNEL(vgx_fetch_texels)(texture, &lookup);
    } else if (op->op == VGX_I_TEX_SIZE) {
        VGX_KERNEL(vgx_measure_levels)(texture, &lookup);
    } else if (op->op != VGX_I_TEX_LOD && texture->sampler.anisotropy > 1) {
        VGX_KERNEL(vgx_look_along)(texture, &lookup);
        run->surcharge += op->cost * (texture->sampler.anisotropy - 1);
    } else {
        VGX_KERNEL(vgx_look_up)(texture, &lookup);
    }
}

/* The instructions that read or write more than their operands. */
VGX_INLINE void transfer(Run *run, const VgxOp *op)
{
    const VgxGroup *group = run->group;

    switch (op->op) {
    case VGX_I_MERGE:
        return merge(run, op);
    case VGX_I_LOAD_INDEXED:
        return load_indexed(run, op);
    case VGX_I_STORE_INDEXED:
        return store_indexed(run, op);
    case VGX_I_CONSTANT:
        return load_constant(run, op);
    case VGX_I_ATTRIBUTE:
        return copy_in(run, op,
                       group->attributes + op->index * group->attribute_stride);
    case VGX_I_LINEAR:
    case VGX_I_CENTROID:
    case VGX_I_LINEAR_CENTROID:
        return interpolate(run, op);
    case VGX_I_FLAT:
        return copy_flat(run, op);
    case VGX_I_INPUT:
        return read_input(run, op);
    case VGX_I_EMIT:
        return emit_vertices(run);
    case VGX_I_CUT:
        group->exchange->joined &= ~run->lanes;
        return;
    case VGX_I_SYSTEM:
        return copy_in(run, op, (const float *)group->system[op->index]);
    case VGX_I_ARGUMENTS:
        run->argument[op->index] = op->src;
        return;
    default:
        look_up(run, op);
        forget_arguments(run);
    }
}

/* Changes the lanes that are on. Returns whether a loop goes round again. */
VGX_INLINE bool steer(Run *run, const VgxOp *op)
{
    Frame *frame = &run->frame[op->index];
    uint64_t before = run->lanes;

    switch (op->op) {
    case VGX_I_IF:
        run->lanes = test(run, op);
        frame->waiting = before & ~run->lanes;
        return false;
    case VGX_I_ELSE:
        run->lanes = frame->waiting;
        frame->waiting = before;
        return false;
    case VGX_I_LOOP:
        *frame = (Frame){ 0 };
        return false;
    case VGX_I_BREAK:
        run->lanes &= ~test(run, op);
        frame->waiting |= before & ~run->lanes;
        return false;
    case VGX_I_CONTINUE:
        run->lanes &= ~test(run, op);
        frame->continued |= before & ~run->lanes;
        return false;
    case VGX_I_DISCARD:
        run->group->alive &= ~test(run, op);
        return false;
    case VGX_I_END_LOOP:
        run->lanes |= frame->continued;
        frame->continued = 0;
        if (run->lanes) {
            return true;
        }
        break;
    default:
        break;
    }
    run->lanes |= frame->waiting;
    return false;
}

static bool execute(Run *run, unsigned first, unsigned last)
{
    const VgxOp *all = run->stage->program->op, *end = all + last;
    VgxCore *core = run->stage->core;
    VgxFloats *file = run->file;
    size_t vectors = run->vectors;
    uint32_t cost = 0;

    for (const VgxOp *op = all + first, *next; op < end; op = next) {
        next = op + 1;
        cost += op->cost;
        /* Short programs are mostly these, which would be looked for last. */
        if (op->op == VGX_I_VARYING) {
            interpolate(run, op);
            continue;
        }
        if (op->op < VGX_I_ARGUMENTS && compute(op, file, vectors)) {
            continue;
        }
        if (op->op < VGX_I_IF) {
            transfer(run, op);
            if (cost + run->surcharge > VGX_PROGRAM_BUDGET) {
                break;
            }
        } else if (steer(run, op)) {
            next = all + op->jump;
            if (cost > VGX_PROGRAM_BUDGET) {
                break;
            }
        } else if (!run->lanes) {
            next = all + op->skip;
        } else if (!run->group->alive) {
            break;
        }
    }
    run->group->cost = cost + run->surcharge;
    return run->group->cost <= VGX_PROGRAM_BUDGET ||
           vgx_fault(core, VGX_FAULT_BUDGET, run->stage->state->program);
}

/* What another program has left in the file is none of this one's business. */
static void load_literals(const VgxProgram *program, VgxFloats *file)
{
    memset(file, 0, program->vectors * sizeof(*file));
    for (unsigned i = 0; i < program->literals; i++) {
        file[1 + i] = (VgxFloats)vu_splat(program->literal[i]);
    }
}

const VgxFloats *VGX_KERNEL(vgx_run_group)(const VgxStage *stage,
                                           unsigned thread, VgxGroup *group)
{
    const VgxProgram *program = stage->program;
    VgxMachine *machine = stage->machine[thread];
    Run run;

    run.stage = stage;
    run.group = group;
    run.file = machine->file;
    run.lanes = group->lanes;
    run.surcharge = 0;
    forget_arguments(&run);
    if (machine->programs != stage->programs) {
        machine->programs = stage->programs;
        load_literals(program, machine->file);
    }
    if (machine->changes != stage->changes) {
        machine->changes = stage->changes;
        run.vectors = 1;
        execute(&run, 0, program->preamble);
    }
    run.vectors = group->vectors;
    return execute(&run, program->preamble, program->count) ? run.file : NULL;
}
