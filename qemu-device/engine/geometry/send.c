/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes a list through the geometry program, the capture and set-up. */
#include "lists.h"

/* The list's vertices lie in @batch, below the slot @end. */
static bool deliver(VgxPiece *piece, VgxBatch *batch, VgxList *list,
                    unsigned end)
{
    VgxGeometry *g = piece->geometry;
    const VgxPipeline *p = &g->pipeline;
    VgxEmitter *e = &piece->emitter;
    bool turned = p->captures && p->first_provokes;
    uint32_t codes;

    vgx_list_turn(list, turned, false);
    if (!vgx_capture(piece, batch, list)) {
        return false;
    }
    vgx_list_turn(list, turned, true);
    if (!list->count ||
        (g->state->programs.window.flags & VGX_WINDOW_DISCARD)) {
        return true;
    }

    codes = VGX_PICK(g->core, vgx_transform_kernels)->project(
        p, batch, VGX_SLOT_ELEMENTS, end);
    e->batch = batch;
    e->mode = list->mode;
    if (list->corners < 3 || p->unfilled || p->numbered) {
        vgx_emit_each(e, &(VgxPrimitives) {
            list->corners, list->count, list->slots, 0, list->edges,
            list->number
        });
    } else {
        for (size_t i = 0; i < (size_t)3 * VGX_LANES; i++) {
            list->slots[(size_t)3 * list->count + i] = list->slots[0];
        }
        vgx_emit_survivors(e, VGX_PICK(g->core, vgx_cull_kernels)->cull(
            p, batch, list->slots, list->count, codes));
    }
    piece->overflowed = e->allowance < 0;
    return !vgx_stopping(g->core);
}

/* Lists the strips that one invocation has emitted, from @slot on. */
static void list_strips(VgxPiece *piece, unsigned slot, unsigned count,
                        uint32_t number)
{
    const VgxPipeline *p = &piece->geometry->pipeline;
    VgxLists *lists = piece->geometry->lists;
    uint16_t order[VGX_MAX_EMITTED];
    VgxRun run = {
        .mode = lists->made.mode,
        .slots = order,
        .ends = true,
        .first_provokes = p->first_provokes,
    };
    unsigned first = lists->made.count;
    uint32_t uncounted = 0;

    for (unsigned i = 0; i < count; i++) {
        order[run.count++] = VGX_SLOT_ELEMENTS + slot + i;
        if (i + 1 == count || lists->starts[slot + i + 1]) {
            vgx_list_add(&lists->made, &lists->emitted, &run, p->unfilled,
                         &uncounted);
            run.count = 0;
        }
    }
    for (unsigned i = first; i < lists->made.count; i++) {
        lists->made.number[i] = number;
    }
}

static bool amplify(VgxPiece *piece, const VgxList *list)
{
    VgxGeometry *g = piece->geometry;
    const VgxPipeline *p = &g->pipeline;
    const VgxProgram *program = p->geometry->program;
    unsigned lanes = MIN(VGX_EMITTED_SLOTS / MAX(program->emitted, 1),
                         VGX_GROUP_LANES);
    VgxLists *lists = g->lists;
    VgxExchange exchange = {
        .stride = VGX_BATCH_SLOTS,
        .in = (const float *)g->batch[0]->out,
        .inputs = p->stage->program->outputs,
        .input = g->state->programs.primitives.input,
        .corners = list->corners,
        .out = (float *)lists->emitted.out + VGX_SLOT_ELEMENTS,
        .outputs = p->outputs,
        .output = p->output,
        .starts = lists->starts,
    };
    uint64_t cost = 0;

    for (unsigned i = 0; i < list->count && !piece->overflowed; i += lanes) {
        unsigned count = MIN(list->count - i, lanes);

        if (cost > piece->most_cost) {
            piece->overflowed = true;
            break;
        }
        exchange.slots = list->slots + (size_t)i * list->corners;
        if (!VGX_PICK(g->core, vgx_run_primitives)(p->geometry, &exchange,
                                                   list->number + i, count,
                                                   &cost)) {
            return false;
        }
        vgx_list_start(&lists->made, program->primitive);
        for (unsigned lane = 0; lane < count; lane++) {
            list_strips(piece, lane * program->emitted, exchange.emitted[lane],
                        list->number[i + lane]);
        }
        if (!deliver(piece, &lists->emitted, &lists->made,
                     VGX_SLOT_ELEMENTS + count * program->emitted)) {
            return false;
        }
    }
    return true;
}

bool vgx_piece_send(VgxPiece *piece, VgxList *list, unsigned end)
{
    const VgxPipeline *p = &piece->geometry->pipeline;

    if (p->geometry) {
        return amplify(piece, list);
    }
    if (list->mode > VGX_POLYGON) {
        vgx_list_drop_adjacency(list, p->first_provokes);
    }
    return deliver(piece, piece->geometry->batch[0], list, end);
}
