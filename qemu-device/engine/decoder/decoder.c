/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading packets from streams, and checking them against one table. */
#include <string.h>

#include "decoder.h"

enum {
    NO_CONTEXT = 1 << 0,        /* it needs no context record */
    IN_PRIMITIVE = 1 << 1,      /* it is allowed while a primitive is open */
    ARGUMENT = 1 << 2,          /* it takes one */
    LONGER = 1 << 3,            /* more words may follow the fixed ones */
    DRAIN = 1 << 4,             /* it may touch what earlier drawing does */
};

typedef struct Opcode {
    VgxHandler *run;
    uint16_t bytes;
    uint16_t flags;
} Opcode;

static bool op_nop(VgxEngine *engine, const VgxPacket *packet)
{
    return true;
}

static bool op_call(VgxEngine *engine, const VgxPacket *packet)
{
    VgxJob *job = &engine->job;

    if (packet->range.reserved || packet->range.size % 4 ||
        packet->range.address % 4) {
        return vgx_bad_argument(&engine->core);
    }
    if (job->depth == VGX_MAX_CALL_DEPTH) {
        return vgx_bad_sequence(engine);
    }
    job->stream[++job->depth] = (VgxStreamPos) {
        .address = packet->range.address,
        .remaining = packet->range.size,
    };
    return true;
}

static bool op_skip(VgxEngine *engine, const VgxPacket *packet)
{
    VgxStreamPos *pos = &engine->job.stream[engine->job.depth];
    const struct vgx_pkt_skip *skip = &packet->skip;
    uint64_t number[2];

    if (packet->arg > VGX_IF_UNEQUAL || skip->reserved || skip->size % 4) {
        return vgx_bad_argument(&engine->core);
    }
    if (skip->size > pos->remaining - 4 - sizeof(*skip)) {
        return vgx_bad_length(engine);
    }
    if (!vgx_read(&engine->core, skip->address, number, sizeof(number))) {
        return false;
    }
    if ((number[0] == number[1]) == (packet->arg == VGX_IF_EQUAL)) {
        pos->address += skip->size;
        pos->remaining -= skip->size;
    }
    return true;
}

#define ANYWHERE (NO_CONTEXT | IN_PRIMITIVE)
#define PKT(name) sizeof(struct vgx_pkt_##name)

static const Opcode opcodes[256] = {
    [VGX_OP_NOP] = { op_nop, 0, ANYWHERE | LONGER },
    [VGX_OP_CONTEXT] = { vgx_op_context, PKT(address), ANYWHERE },
    [VGX_OP_CALL] = { op_call, PKT(range), ANYWHERE },
    [VGX_OP_WRITE] = { vgx_op_write, PKT(address), ANYWHERE | LONGER | DRAIN },
    [VGX_OP_COPY] = { vgx_op_copy, PKT(copy), ANYWHERE | DRAIN },
    [VGX_OP_CONVERT] = { vgx_op_convert, PKT(convert), ANYWHERE | DRAIN },
    [VGX_OP_INDEX_RANGE] = { vgx_op_index_range, PKT(index_range), ANYWHERE },

    [VGX_OP_SET_STATE] = {
        vgx_op_set_state, 0, IN_PRIMITIVE | ARGUMENT | LONGER
    },
    [VGX_OP_STORE_STATE] = {
        vgx_op_store_state, PKT(range), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_LOAD_STATE] = {
        vgx_op_load_state, PKT(range), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_MATRIX] = { vgx_op_matrix, PKT(matrix), ARGUMENT | LONGER },
    [VGX_OP_SET_EYE] = { vgx_op_set_eye, PKT(set_eye), ARGUMENT },

    [VGX_OP_BEGIN] = { vgx_op_begin, 0, ARGUMENT },
    [VGX_OP_END] = { vgx_op_end, 0, IN_PRIMITIVE },
    [VGX_OP_VALUE] = { vgx_op_value, 0, IN_PRIMITIVE | ARGUMENT | LONGER },
    [VGX_OP_VALUE_AT] = {
        vgx_op_value_at, PKT(address), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_ELEMENT] = { vgx_op_element, 4, IN_PRIMITIVE },
    [VGX_OP_DRAW] = { vgx_op_draw, PKT(draw), IN_PRIMITIVE | ARGUMENT },
    [VGX_OP_DRAW_INDEXED] = {
        vgx_op_draw_indexed, PKT(draw_indexed), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_RECT] = { vgx_op_rect, PKT(rect), ARGUMENT },
    [VGX_OP_EVAL_POINT] = {
        vgx_op_eval_point, PKT(eval_point), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_EVAL_MESH] = { vgx_op_eval_mesh, PKT(eval_mesh), ARGUMENT },
    [VGX_OP_PASS_THROUGH] = { vgx_op_pass_through, 4, 0 },
    [VGX_OP_HIT_RECORD] = { vgx_op_hit_record, 0, LONGER },

    [VGX_OP_CLEAR] = { vgx_op_clear, PKT(clear), ARGUMENT | DRAIN },
    [VGX_OP_ACCUM] = { vgx_op_accum, 4, ARGUMENT | DRAIN },
    [VGX_OP_BITMAP] = { vgx_op_bitmap, PKT(bitmap), DRAIN },
    [VGX_OP_DRAW_PIXELS] = {
        vgx_op_draw_pixels, sizeof(struct vgx_image), DRAIN
    },
    [VGX_OP_READ_PIXELS] = { vgx_op_read_pixels, PKT(read_pixels), DRAIN },
    [VGX_OP_COPY_PIXELS] = {
        vgx_op_copy_pixels, sizeof(struct vgx_rect), ARGUMENT | DRAIN
    },
    [VGX_OP_TEX_IMAGE] = { vgx_op_tex_image, PKT(tex_image), DRAIN },
    [VGX_OP_COPY_TEX_IMAGE] = {
        vgx_op_copy_tex_image, PKT(copy_tex_image), DRAIN
    },
    [VGX_OP_READ_SURFACE] = {
        vgx_op_read_surface, PKT(tex_image), ANYWHERE | DRAIN
    },

    [VGX_OP_DRAW_PROGRAM] = {
        vgx_op_draw_program, PKT(draw_program), IN_PRIMITIVE | ARGUMENT
    },
    [VGX_OP_WRITE_COUNTER] = {
        vgx_op_write_counter, PKT(address), IN_PRIMITIVE | ARGUMENT | DRAIN
    },
    [VGX_OP_SKIP] = { op_skip, PKT(skip), ANYWHERE | ARGUMENT },
    [VGX_OP_FILL] = { vgx_op_fill, PKT(fill), ANYWHERE | DRAIN },
    [VGX_OP_COPY_ROWS] = { vgx_op_copy_rows, PKT(copy_rows), ANYWHERE | DRAIN },
    [VGX_OP_BLIT] = { vgx_op_blit, PKT(blit), ANYWHERE | ARGUMENT | DRAIN },
};

static bool check(VgxEngine *engine, const Opcode *op, const VgxPacket *packet)
{
    uint32_t bytes = packet->words * 4;

    if (!op->run) {
        return vgx_fault(&engine->core, VGX_FAULT_OPCODE, 0);
    }
    if (op->flags & LONGER ? bytes < op->bytes : bytes != op->bytes) {
        return vgx_bad_length(engine);
    }
    if (packet->arg && !(op->flags & ARGUMENT)) {
        return vgx_bad_argument(&engine->core);
    }
    /* A packet that paused may have left its own primitive open. */
    if ((!engine->job.has_context && !(op->flags & NO_CONTEXT)) ||
        (engine->state.assembly.open && !(op->flags & IN_PRIMITIVE) &&
         !(op->run == vgx_op_eval_mesh && engine->job.progress))) {
        return vgx_bad_sequence(engine);
    }
    return true;
}

/* Most payloads are a few words, which a fixed-size copy serves best. */
#define SHORT_PAYLOAD 32

static bool read_payload(VgxEngine *engine, const uint8_t *header,
                         uint64_t address)
{
    VgxPacket *packet = &engine->packet;
    size_t bytes = (size_t)packet->words * 4;

    if (bytes <= SHORT_PAYLOAD &&
        (address & VGX_PAGE_MASK) + 4 + SHORT_PAYLOAD <= VGX_PAGE_SIZE) {
        memcpy(packet->word, header + 4, SHORT_PAYLOAD);
        return true;
    }
    return vgx_read(&engine->core, address + 4, packet->word, bytes);
}

/* What has to happen before a packet while the programs are in use. */
static bool leave_programs(VgxEngine *engine, uint32_t opcode)
{
    if (opcode >= VGX_OP_BEGIN && opcode < VGX_OP_DRAW_PROGRAM) {
        return vgx_context_switch(engine, false);
    }
    if (opcodes[opcode].flags & DRAIN) {
        vgx_context_invalidate(engine, VGX_DIRTY_IN_MEMORY);
    }
    return true;
}

/* Before a packet that may touch what earlier drawing does. */
static bool drain(VgxEngine *engine)
{
    bool drained = vgx_geometry_drain(engine->geometry);

    vgx_raster_forget_texels(engine->raster);
    return drained;
}

static bool run_packet(VgxEngine *engine, VgxStreamPos *pos)
{
    VgxPacket *packet = &engine->packet;
    VgxJob *job = &engine->job;
    const uint8_t *host;
    const Opcode *op;
    uint32_t header, size;

    job->fault.packet = pos->address;
    job->fault.header = 0;
    if (pos->address % 4 || pos->remaining % 4) {
        return vgx_fault(&engine->core, VGX_FAULT_RING, pos->address);
    }
    host = vgx_mmu_pointer(&engine->core, pos->address, false);
    if (!host) {
        return false;
    }
    header = __atomic_load_n((const uint32_t *)host, __ATOMIC_RELAXED);
    job->fault.header = header;
    op = &opcodes[VGX_HEADER_OP(header)];
    packet->arg = VGX_HEADER_ARG(header);
    packet->words = VGX_HEADER_WORDS(header);
    size = 4 + packet->words * 4;

    if (!check(engine, op, packet)) {
        return false;
    }
    if (size > pos->remaining) {
        return vgx_bad_length(engine);
    }
    if ((op->run != op_nop && !read_payload(engine, host, pos->address)) ||
        ((op->flags & DRAIN) && !drain(engine)) ||
        (engine->core.programmable &&
         !leave_programs(engine, VGX_HEADER_OP(header))) ||
        !op->run(engine, packet)) {
        return false;
    }
    pos->address += size;
    pos->remaining -= size;
    job->progress = 0;
    return true;
}

/* Returns true between two packets: at the end, or in order to pause. */
static bool run_packets(VgxEngine *engine)
{
    VgxJob *job = &engine->job;
    bool started = false;

    while (!vgx_stopping(&engine->core)) {
        VgxStreamPos *pos = &job->stream[job->depth];

        if (!pos->remaining) {
            if (!job->depth) {
                return true;
            }
            job->depth--;
        } else if (started && vgx_pausing(&engine->core)) {
            return true;
        } else if (run_packet(engine, pos)) {
            started = true;
        } else {
            break;
        }
    }
    return false;
}

VgxOutcome vgx_decode(VgxEngine *engine)
{
    VgxCore *core = &engine->core;
    VgxJob *job = &engine->job;

    if (job->depth > VGX_MAX_CALL_DEPTH) {
        vgx_fault(core, VGX_FAULT_RING, 0);
    }
    /* Even the last vertices of a job may have to be interrupted. */
    if (run_packets(engine) && vgx_geometry_flush(engine->geometry)) {
        return job->stream[job->depth].remaining ? VGX_JOB_PAUSED :
                                                   VGX_JOB_FINISHED;
    }
    return core->interrupted && !vgx_stopping(core) ? VGX_JOB_PAUSED :
                                                      VGX_JOB_ABORTED;
}
