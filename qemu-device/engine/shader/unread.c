/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finds the components of each lookup that nothing reads, such as the alpha of
 * most. It goes backwards through straight runs of instructions, and assumes
 * that whatever ends a run reads every register.
 */
#include "engine/shader/program.h"

typedef struct Registers {
    unsigned first;             /* the vector of register 0 */
    uint64_t unread[VGX_MAX_REGISTERS / 64];
} Registers;

/* Returns whether the register at @vector was unread before. */
static bool mark(Registers *r, unsigned vector, bool unread)
{
    unsigned n = (vector - r->first) / VGX_GROUP_VECTORS;
    uint64_t *word = &r->unread[n / 64], bit = 1ULL << n % 64;
    bool was = *word & bit;

    *word = unread ? *word | bit : *word & ~bit;
    return was;
}

static void note_reads(Registers *r, const VgxPlace *places, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        if (places[i].step) {
            mark(r, places[i].vector, false);
        }
    }
}

static bool ends_run(unsigned op)
{
    return op >= VGX_I_EMIT || op == VGX_I_MERGE || op == VGX_I_LOAD_INDEXED ||
           op == VGX_I_STORE_INDEXED;
}

void vgx_find_unread(VgxProgram *program, unsigned first_register)
{
    Registers r = { .first = first_register };

    memset(r.unread, 0xff, sizeof(r.unread));
    note_reads(&r, program->output, program->outputs);
    for (unsigned at = program->count; at-- > program->preamble;) {
        VgxOp *op = &program->op[at];

        if (ends_run(op->op)) {
            memset(r.unread, 0, sizeof(r.unread));
            continue;
        }
        for (unsigned c = 0; c < vgx_instruction_info(op->op)->results; c++) {
            op->unread |= mark(&r, op->dst + c * VGX_GROUP_VECTORS, true) << c;
        }
        note_reads(&r, op->src, VGX_COUNT(op->src));
    }
}
