/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * vgx, a virtual geometry accelerator.
 *
 * Jobs run on a worker thread and the engine's helpers, none of which ever
 * takes the big lock (BQL). A holder of the BQL can therefore always wait for
 * them, and it does so, by parking the worker, before it touches anything that
 * is marked here as the worker's.
 */
#ifndef VGX_H
#define VGX_H

#include "exec/memory.h"
#include "qapi/qapi-types-common.h"
#include "qemu/main-loop.h"
#include "qemu/thread.h"
#include "qom/object.h"

#include "compat.h"
#include "ring.h"

#define TYPE_VGX "vgx"
OBJECT_DECLARE_SIMPLE_TYPE(VgxState, VGX)

/* Most pages in one request to the main loop. */
#define VGX_TRANSLATE_BATCH 256

typedef struct VgxRam VgxRam;
typedef struct VgxIommu VgxIommu;

/* Bus addresses that lead to consecutive bytes of RAM. */
typedef struct VgxExtent {
    uint64_t bus;
    uint64_t size;              /* whole pages; zero if there is no RAM */
    MemoryRegion *mr;
    hwaddr offset;
} VgxExtent;

/* The worker's. */
typedef struct VgxDma {
    QSLIST_HEAD(, VgxRam) rams;
    VgxExtent recent[2];        /* for reads and for writes */
    uint64_t ring_bus;
    uint8_t *ring_page;
} VgxDma;

/* Guarded by the BQL. A job reads the IOMMU flags, but not as they change. */
typedef struct VgxWatch {
    MemoryListener bus_listener;
    MemoryListener system_listener;
    QLIST_HEAD(, VgxIommu) iommus;
    unsigned long *lent_iovas;
    bool any_lent;
    bool changing;
    bool parked;
    bool has_iommu;
    bool iommu_is_silent;       /* it does not report what it unmaps */
    QEMUBH *settle_bh;
} VgxWatch;

/* Pages that an engine thread needs a holder of the BQL to translate. */
typedef struct VgxTranslation {
    const uint64_t *bus;
    uint8_t **host;
    size_t count;               /* zero when there is no request */
    bool write;
    uint64_t serial;
} VgxTranslation;

typedef struct VgxWorker {
    QemuThread thread;
    QEMUBH *translate_bh;
    bool translating;           /* guarded by the BQL */

    /* Guarded by VgxState.lock. */
    QemuCond wake;              /* for the worker: there may be work */
    QemuCond progress;          /* for a parker: a turn's end, or a request */
    QemuCond translated;
    VgxTranslation request;
    unsigned parked;
    bool in_turn;
    bool aborting;
    bool quit;
} VgxWorker;

/* What migrates. A stream is loaded here and checked before it takes effect. */
typedef struct VgxSavedState {
    uint32_t version;
    uint32_t features;
    VgxRegs regs;
    VgxWork work;
} VgxSavedState;

struct VgxState {
    PCIDevice parent_obj;

    uint32_t threads;
    OnOffAuto avx2;
    uint32_t pause_timeout_ms;

    uint32_t host_info;
    MemoryRegion mmio;
    QEMUBH *irq_bh;
    VMChangeStateEntry *vm_state_entry;
    bool vm_stopped;            /* the worker is parked for that reason */

    QemuMutex lock;             /* taken after the BQL; guards @regs */
    VgxRegs regs;
    VgxRing ring;               /* the worker's */
    VgxWorker worker;
    VgxDma dma;
    VgxWatch watch;
    VgxSavedState saved;
};

/* worker.c. All but vgx_worker_translate() need the BQL. */
bool vgx_worker_start(VgxState *s, bool avx2, Error **errp);
void vgx_worker_stop(VgxState *s);
/*
 * Pauses the running job, drops every host pointer and keeps the worker idle
 * until vgx_worker_unpark(). Calls nest. Not while worker.translating is set.
 */
void vgx_worker_park(VgxState *s);
void vgx_worker_unpark(VgxState *s);
/* Abandons the running job and restores the state of power-on. */
void vgx_worker_reset(VgxState *s);
/* Has the main loop translate pages, and waits for it. */
void vgx_worker_translate(VgxState *s, const uint64_t *bus, uint8_t **host,
                          size_t count, bool write);

/* dma.c. The first three are for VgxHost and VgxRing. */
void vgx_dma_map(void *opaque, const uint64_t *bus, uint8_t **host,
                 size_t count, bool write);
void vgx_dma_forget(void *opaque);
uint8_t *vgx_dma_map_ring(void *opaque, uint64_t bus);
/* In an RCU critical section, and with the BQL if there is an IOMMU. */
VgxExtent vgx_dma_translate(VgxState *s, uint64_t bus, bool write);
/* In the same critical section: pins the RAM and returns the page, or NULL. */
uint8_t *vgx_dma_lend(VgxState *s, const VgxExtent *extent, uint64_t bus,
                      bool write);
/* With the BQL, between turns: makes the engine forget, and unpins the RAM. */
void vgx_dma_release(VgxState *s);

/* watch.c. All need the BQL. */
void vgx_watch_start(VgxState *s);
void vgx_watch_stop(VgxState *s);
/* Notes that an IOMMU's translation of @bus is in use, or that none is. */
void vgx_watch_add_iova(VgxState *s, uint64_t bus);
void vgx_watch_clear_iovas(VgxState *s);

/* migration.c */
extern const VMStateDescription vmstate_vgx;
void vgx_vm_state_changed(void *opaque, bool running, RunState state);

static inline QEMUBH *vgx_bh_new(VgxState *s, void (*cb)(void *))
{
    return qemu_bh_new_guarded(cb, s, &DEVICE(s)->mem_reentrancy_guard);
}

#endif
