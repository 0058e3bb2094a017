/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Takes entries from the submission ring through the engine. A turn is
 * vgx_ring_begin(), vgx_ring_run() and vgx_ring_end(). Only the first and the
 * last use the registers, so the guest can go on using them in between.
 */
#ifndef VGX_RING_H
#define VGX_RING_H

#include "engine/engine.h"
#include "regs.h"

/* The entry that is active, as the device copied it and as far as it got. */
typedef struct VgxWork {
    uint64_t seqno;
    uint64_t busy_ns;
    uint64_t save;
    uint32_t flags;             /* without VGX_JOB_RESUME */
    VgxJob job;
} VgxWork;

typedef enum VgxTurn {
    VGX_TURN_NEW,               /* the entry is yet to be read */
    VGX_TURN_UNFINISHED,
    VGX_TURN_FINISHED,
    VGX_TURN_YIELDED,
    VGX_TURN_UNREACHABLE,       /* the entry is not in writable RAM */
} VgxTurn;

typedef struct VgxRing {
    VgxEngine *engine;
    /* Gives a writable page, or NULL, for immediate use. */
    uint8_t *(*map)(void *opaque, uint64_t bus);
    void *opaque;

    VgxWork work;
    uint64_t entry;
    VgxTurn turn;
    bool must_yield;
    bool blamed;
    uint64_t blamed_page;
    uint64_t counted;           /* of the engine's progress */
} VgxRing;

/* Returns false if there is nothing to do. */
bool vgx_ring_begin(VgxRing *ring, VgxRegs *regs);
/*
 * Runs until the job ends, yields or pauses. An aborted job ends with
 * VGX_FAULT_RESOURCE, so for a reset let map() fail.
 */
void vgx_ring_run(VgxRing *ring);
void vgx_ring_end(VgxRing *ring, VgxRegs *regs);
/* Names the page that is really at fault, before the engine is refused one. */
void vgx_ring_blame(VgxRing *ring, uint64_t bus);

/* Brings the PROGRESS register up to date, even during a turn. */
void vgx_ring_count_progress(VgxRing *ring, VgxRegs *regs);
/* Between turns: restores the state of power-on. */
void vgx_ring_reset(VgxRing *ring, VgxRegs *regs);

/* Names what is impossible in an unfinished job, or returns NULL. */
const char *vgx_work_check(const VgxWork *work);

#endif
