/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What every stage of the engine shares: guest memory, faults and threads.
 * Any of the engine's threads may call these, except where noted. A function
 * that returns false or NULL has recorded a fault, seen an abort, or called
 * vgx_interrupt().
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
    bool programmable;          /* which pipeline the last packet drew with */
    bool reporting;             /* see vgx_engine_report() */
    atomic_int request;         /* VgxRequest */
    atomic_uint fault_kind;     /* the job's first fault wins */
    uint64_t fault_address;
    /* It changes often, so it stays off the line that the helpers poll. */
    uint8_t gap[64];
    _Atomic uint64_t progress;
    bool interrupted;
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

static inline bool vgx_pause_requested(VgxCore *core)
{
    return atomic_load_explicit(&core->request, memory_order_relaxed) ==
           VGX_REQUEST_PAUSE;
}

/* The same for the job's own thread, at a point where the job could pause. */
static inline bool vgx_pausing(VgxCore *core)
{
    uint64_t points = atomic_load_explicit(&core->progress,
                                           memory_order_relaxed);

    atomic_store_explicit(&core->progress, points + 1, memory_order_relaxed);
    return vgx_pause_requested(core);
}

/* For any thread, in work that may keep the job's own waiting for seconds. */
static inline void vgx_note_progress(VgxCore *core)
{
    atomic_fetch_add_explicit(&core->progress, 1, memory_order_relaxed);
}

/*
 * Leaves the current packet in order to pause, and returns false. The job and
 * the context record must say where to go on, beyond where this run began.
 */
static inline bool vgx_interrupt(VgxCore *core)
{
    core->interrupted = true;
    return false;
}

/* Whether to take the next step of a packet that has more to do. */
static inline bool vgx_go_on(VgxCore *core)
{
    return !vgx_stopping(core) && (!vgx_pausing(core) || vgx_interrupt(core));
}

/*
 * The host address of the byte at device address @address. It is good to the
 * end of the page, and until vgx_mmu_epoch() changes, which it does only
 * between runs. The guest may change the bytes at any time.
 */
uint8_t *vgx_mmu_pointer(VgxCore *core, uint64_t address, bool write);
/*
 * The same for @count whole pages from a page-aligned address, except that the
 * caller must report those that it writes, in each run.
 */
bool vgx_mmu_resolve(VgxCore *core, uint64_t address, size_t count, bool write,
                     uint8_t **pages);
uint64_t vgx_mmu_epoch(const VgxCore *core);

static inline void vgx_report_writes(const VgxCore *core, uint8_t *const *pages,
                                     size_t count)
{
    if (core->reporting) {
        core->config.host.writing(core->config.host.opaque, pages, count);
    }
}

bool vgx_read(VgxCore *core, uint64_t address, void *data, size_t size);
bool vgx_write(VgxCore *core, uint64_t address, const void *data, size_t size);
/* Copies as far as the end of either page. Returns the bytes, or zero. */
size_t vgx_copy_in_pages(VgxCore *core, uint64_t to, uint64_t from,
                         uint64_t size);

/* Zeros, aligned for vectors, that take no memory until they are used. */
void *vgx_alloc_vectors(size_t size);
void vgx_free_vectors(void *memory);

static inline bool vgx_is_zero(const void *data, size_t size)
{
    const uint8_t *bytes = data;
    unsigned any = 0;

    for (size_t i = 0; i < size; i++) {
        any |= bytes[i];
    }
    return !any;
}

/* @thread is below config.threads, and no two calls at a time share it. */
typedef void VgxTask(void *opaque, unsigned index, unsigned thread);

/*
 * Runs @task for each index below @count, on whichever threads are free, and
 * returns when all are done. Only for the job's own thread, and not nested.
 * Waking the helpers costs microseconds, so do small work directly.
 */
void vgx_parallel(VgxCore *core, unsigned count, VgxTask *task, void *opaque);

/* Tasks that can stop for a pause with no gap among those that are done. */
typedef struct VgxSweep {
    VgxTask *task;
    void *opaque;
    unsigned first, end;
    unsigned least;             /* so many run even if a pause is requested */
    bool shared;                /* otherwise the helpers take none */
} VgxSweep;

/* As vgx_parallel(). Returns the first index that has not run. */
unsigned vgx_sweep(VgxCore *core, const VgxSweep *sweep);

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
    /* Three for each stage, in the order of enum vgx_stage. */
    VGX_DIRTY_VERTEX_PROGRAM = 1 << 12,
    VGX_DIRTY_VERTEX_BUFFERS = 1 << 13,
    VGX_DIRTY_VERTEX_TEXTURES = 1 << 14,
    VGX_DIRTY_FRAGMENT_PROGRAM = 1 << 15,
    VGX_DIRTY_FRAGMENT_BUFFERS = 1 << 16,
    VGX_DIRTY_FRAGMENT_TEXTURES = 1 << 17,
    VGX_DIRTY_GEOMETRY_PROGRAM = 1 << 18,
    VGX_DIRTY_GEOMETRY_BUFFERS = 1 << 19,
    VGX_DIRTY_GEOMETRY_TEXTURES = 1 << 20,
    VGX_DIRTY_WINDOW = 1 << 21,
    VGX_DIRTY_LINKS = 1 << 22,
    VGX_DIRTY_OUTPUT = 1 << 23,
    VGX_DIRTY_PRIMITIVES = 1 << 24,
    VGX_DIRTY_ALL = (1 << 25) - 1,
    /* These take their buffers and textures with them. */
    VGX_DIRTY_IN_MEMORY = VGX_DIRTY_VERTEX_PROGRAM |
                          VGX_DIRTY_FRAGMENT_PROGRAM |
                          VGX_DIRTY_GEOMETRY_PROGRAM,
    VGX_DIRTY_STAGE_TEXTURES = VGX_DIRTY_VERTEX_TEXTURES |
                               VGX_DIRTY_FRAGMENT_TEXTURES |
                               VGX_DIRTY_GEOMETRY_TEXTURES,
};

#endif
