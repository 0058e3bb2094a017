/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A draw with instances, restarts, adjacency, a geometry program or a capture
 * goes by lists of whole primitives, since each depends on those before it. It
 * is cut into pieces. One is a part of an instance or some whole ones, and
 * changes the record only once its pixels are safe, so it can run again.
 */
#ifndef VGX_LISTS_H
#define VGX_LISTS_H

#include "chunk.h"
#include "emit.h"

/* The most elements of a piece, and slots for a geometry program's group. */
#define VGX_MAX_PIECE 1536
#define VGX_EMITTED_SLOTS 6144

typedef struct VgxList {
    enum vgx_primitive mode;
    unsigned corners, count;
    uint16_t slots[3 * VGX_BATCH_SLOTS];    /* as vgx_assemble() turns them */
    uint8_t edges[VGX_BATCH_SLOTS];
    uint32_t number[VGX_BATCH_SLOTS];
} VgxList;

typedef struct VgxLists {
    VgxBatch emitted;
    bool starts[VGX_EMITTED_SLOTS];
    VgxList given, made;        /* before a geometry program, and after it */
} VgxLists;

typedef struct VgxPiece {
    VgxGeometry *geometry;
    VgxEmitter emitter;
    uint64_t most_cost;
    /* It set up or cost too much, and a smaller one must take its place. */
    bool overflowed;

    /* What becomes of the record, and of the counters. */
    uint32_t run_length, next_primitive;
    uint64_t primitives, captured;
    uint32_t cursor[VGX_CAPTURE_BUFFERS];
    VgxCounters counters;
} VgxPiece;

void vgx_list_start(VgxList *list, enum vgx_primitive mode);
/* Appends the primitives of a run. *@number counts them. */
void vgx_list_add(VgxList *list, VgxBatch *batch, const VgxRun *run,
                  bool outlines, uint32_t *number);
/* Makes @count instances of it, whose vertices lie @vertices slots apart. */
void vgx_list_repeat(VgxList *list, unsigned count, unsigned vertices);
/* Leaves lines or triangles, for a list that no geometry program takes. */
void vgx_list_drop_adjacency(VgxList *list, bool first_provokes);
/* Brings the corners into GL's order, or back. */
void vgx_list_turn(VgxList *list, bool first_provokes, bool back);

/* Takes the list of the first batch through all that follows assembly. */
bool vgx_piece_send(VgxPiece *piece, VgxList *list, unsigned end);

/* These read the cursors, write the primitives, and store the cursors. */
bool vgx_capture_begin(VgxPiece *piece);
bool vgx_capture(VgxPiece *piece, const VgxBatch *batch, const VgxList *list);
bool vgx_capture_end(const VgxPiece *piece);

#endif
