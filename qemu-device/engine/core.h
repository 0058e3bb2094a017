/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What every stage of the engine shares: guest memory, faults and threads.
 * Any of the engine's threads may call these, except where noted. A function
 * that returns false or NULL has recorded a fault or seen an abort.
 */
#ifndef VGX_CORE_H
#define VGX_CORE_H

#include <stdatomic.h>

#include "engine.h"

#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define VGX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define VGX_PAGE_MASK ((uint64_t)VGX_PAGE_SIZE - 1)

typedef struct VgxMmu VgxMmu;
typedef struct VgxThreads VgxThreads;

typedef struct VgxCore {
    VgxEngineConfig config;
    VgxMmu *mmu;
    VgxThreads *threads;
    atomic_int request;         /* VgxRequest */
    atomic_uint fault_kind;     /* the job's first fault wins */
    uint64_t fault_address;
} VgxCore;

/* Records a fault and returns false. */
bool vgx_fault(VgxCore *core, enum vgx_fault_kind kind, uint64_t address);

#define vgx_bad_argument(core) vgx_fault(core, VGX_FAULT_ARGUMENT, 0)
#define vgx_bad_state(core, member) \
    vgx_fault(core, VGX_FAULT_STATE, offsetof(struct vgx_state, member))

/* Whether to give up. Every long loop asks at least once a millisecond. */
static inline bool vgx_stopping(VgxCore *core)
{
    return atomic_load_explicit(&core->fault_kind, memory_order_relaxed) ||
           atomic_load_explicit(&core->request, memory_order_relaxed) ==
           VGX_REQUEST_ABORT;
}

static inline bool vgx_pausing(VgxCore *core)
{
    return atomic_load_explicit(&core->request, memory_order_relaxed) ==
           VGX_REQUEST_PAUSE;
}

/*
 * The host address of the byte at device address @address. It is good to the
 * end of the page, and until vgx_mmu_epoch() changes, which it does only
 * between runs. The guest may change the bytes at any time.
 */
uint8_t *vgx_mmu_pointer(VgxCore *core, uint64_t address, bool write);
/* The same for @count whole pages from a page-aligned address. */
bool vgx_mmu_resolve(VgxCore *core, uint64_t address, size_t count, bool write,
                     uint8_t **pages);
uint64_t vgx_mmu_epoch(const VgxCore *core);

bool vgx_read(VgxCore *core, uint64_t address, void *data, size_t size);
bool vgx_write(VgxCore *core, uint64_t address, const void *data, size_t size);

/* @thread is below config.threads, and no two calls at a time share it. */
typedef void VgxTask(void *opaque, unsigned index, unsigned thread);

/*
 * Runs @task for each index below @count, on whichever threads are free, and
 * returns when all are done. Only for the job's own thread, and not nested.
 * Waking the helpers costs microseconds, so do small work directly.
 */
void vgx_parallel(VgxCore *core, unsigned count, VgxTask *task, void *opaque);

/* The parts of the context record, as bits in a set of those that changed. */
enum {
    VGX_DIRTY_ARRAYS = 1 << 0,
    VGX_DIRTY_TRANSFORM = 1 << 1,   /* the matrices and the clip planes */
    VGX_DIRTY_VIEWPORT = 1 << 2,    /* the rest of vgx_transform_state */
    VGX_DIRTY_LIGHTING = 1 << 3,
    VGX_DIRTY_TEXCOORD = 1 << 4,
    VGX_DIRTY_EVAL = 1 << 5,
    VGX_DIRTY_FEEDBACK = 1 << 6,
    VGX_DIRTY_RASTER = 1 << 7,
    VGX_DIRTY_FRAGMENT = 1 << 8,
    VGX_DIRTY_FRAMEBUFFER = 1 << 9,
    VGX_DIRTY_TEXTURE = 1 << 10,
    VGX_DIRTY_PIXEL = 1 << 11,
    VGX_DIRTY_ALL = (1 << 12) - 1,
};

#endif
