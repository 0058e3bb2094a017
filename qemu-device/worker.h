/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Jobs run on a worker thread and the engine's helpers, none of which ever
 * takes the big lock (BQL). A holder of the BQL can therefore always wait for
 * them. All these functions need the BQL.
 */
#ifndef VGX_WORKER_H
#define VGX_WORKER_H

#include "hw/qdev-core.h"
#include "qemu/main-loop.h"

#include "job-memory.h"

typedef struct VgxWorker {
    QemuThread thread;
    QEMUBH *bh;                 /* serves the relay, and settles revocations */
    QEMUBH *irq_bh;
    Notifier revoke;
    uint32_t pause_timeout_ms;

    /* The worker's during a turn, and otherwise guarded by @lock. */
    VgxRing ring;
    VgxMemory memory;

    QemuMutex lock;             /* taken after the BQL; guards what follows */
    VgxRegs regs;
    QemuCond wake;              /* for the worker: there may be work */
    QemuCond progress;          /* for a waiter: a turn's end, or a request */
    VgxRequest request;         /* the most that was asked of this turn */
    unsigned parked;
    bool in_turn;
    bool quit;
} VgxWorker;

void vgx_worker_init(VgxWorker *worker, VgxBus *bus);
void vgx_worker_destroy(VgxWorker *worker);
/*
 * @send_irq is called with @dev, from a bottom half, when an interrupt is due.
 * From here until it is destroyed, a worker is safe to call even if stopped.
 */
bool vgx_worker_start(VgxWorker *worker, DeviceState *dev, const VgxInfo *info,
                      QEMUBHFunc *send_irq, Error **errp);
void vgx_worker_stop(VgxWorker *worker);

bool vgx_worker_read(VgxWorker *worker, const VgxInfo *info, uint64_t offset,
                     uint32_t *value);
/* Carries out the write, even a reset. */
VgxWriteResult vgx_worker_write(VgxWorker *worker, uint64_t offset,
                                uint32_t value);

/*
 * Pauses the running job, drops every host pointer and keeps the worker idle
 * until vgx_worker_unpark(). Calls nest. Only where vgx_bus_translate() is
 * allowed.
 */
void vgx_worker_park(VgxWorker *worker);
void vgx_worker_unpark(VgxWorker *worker);
/* Abandons the running job and restores the state of power-on. */
void vgx_worker_reset(VgxWorker *worker);
/* Marks what jobs have written as dirty, without waiting for them. */
void vgx_worker_sync_dirty(VgxWorker *worker);

#endif
