/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The vgx engine runs command streams. It is plain C: all that it knows of the
 * machine around it is VgxHost.
 */
#ifndef VGX_ENGINE_H
#define VGX_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "uapi/vgx_packets.h"
#include "uapi/vgx_regs.h"

#define VGX_MAX_THREADS 16

/* The bits of VGX_REG_FEATURES that say what a stream may hold. */
#define VGX_ENGINE_FEATURES \
    (VGX_FEATURE_GL11 | VGX_FEATURE_PACKED_PIXELS | \
     VGX_FEATURE_BLEND_SEPARATE | VGX_FEATURE_SMALL_SURFACES | \
     VGX_FEATURE_PROGRAMS)

typedef struct VgxEngine VgxEngine;

typedef struct VgxHost {
    void *opaque;
    /*
     * Translates @count page-aligned bus addresses to pointers to whole pages,
     * or to NULL where there is no plain RAM that allows the access. Any of
     * the engine's threads may call it, but only one at a time. A pointer must
     * stay valid until forget() is called.
     */
    void (*map)(void *opaque, const uint64_t *bus, uint8_t **host,
                size_t count, bool write);
    /* Optional. The engine holds no pointer from map() any more. */
    void (*forget)(void *opaque);
    /*
     * Only for vgx_engine_report(). Any thread is about to write in the pages
     * that these pointers lead into.
     */
    void (*writing)(void *opaque, uint8_t *const *host, size_t count);
    /* Optional. VGX_COUNTER_TIME, for the job's own thread. */
    uint64_t (*now)(void *opaque);
    /* Optional. Called by each helper thread as it starts and as it ends. */
    void (*thread_start)(void *opaque);
    void (*thread_end)(void *opaque);
} VgxHost;

typedef struct VgxEngineConfig {
    VgxHost host;
    unsigned threads;           /* 1 to VGX_MAX_THREADS, the caller included */
    bool avx2;                  /* needs vgx_host_has_avx2() */
    /* About the most drawing between two chances to pause. Zero means 4 ms. */
    uint32_t step_ns;
} VgxEngineConfig;

typedef struct VgxFault {
    uint32_t kind;              /* enum vgx_fault_kind */
    uint32_t header;
    uint64_t address;
    uint64_t packet;
} VgxFault;

typedef struct VgxCounters {
    uint64_t vertices;
    uint64_t simd_vertices;
    uint64_t fetch_bytes;
    uint64_t primitives;
} VgxCounters;

typedef struct VgxStreamPos {
    uint64_t address;           /* of the next packet */
    uint32_t remaining;         /* bytes */
} VgxStreamPos;

/*
 * A job and how far it has come. With guest memory, this is all there is to a
 * paused job, so another engine can continue it. Any contents are safe to run.
 * A new job has root, tlb_tag and stream[0], and zero elsewhere.
 */
typedef struct VgxJob {
    uint64_t root;
    uint64_t tlb_tag;
    VgxStreamPos stream[VGX_MAX_CALL_DEPTH + 1];
    uint32_t depth;
    uint32_t has_context;
    uint64_t context;
    uint64_t progress;          /* within the next packet */
    VgxCounters counters;
    VgxFault fault;
} VgxJob;

typedef enum VgxOutcome {
    VGX_JOB_FINISHED,           /* job->fault says how */
    VGX_JOB_PAUSED,             /* run it again to continue */
    VGX_JOB_ABORTED,
} VgxOutcome;

typedef enum VgxRequest {
    VGX_REQUEST_NONE,
    /* Stop at the next point from which the job can continue. */
    VGX_REQUEST_PAUSE,
    /* Stop at once. The job is lost. */
    VGX_REQUEST_ABORT,
} VgxRequest;

bool vgx_host_has_avx2(void);

/* Returns NULL if there is no memory or a thread cannot be started. */
VgxEngine *vgx_engine_new(const VgxEngineConfig *config);
void vgx_engine_free(VgxEngine *engine);

/*
 * Runs @job on the calling thread and the helpers. Under a standing pause
 * request each call still makes some progress.
 */
VgxOutcome vgx_engine_run(VgxEngine *engine, VgxJob *job);

/* For any thread at any time. A request stands until the next one. */
void vgx_engine_request(VgxEngine *engine, VgxRequest request);

/*
 * For any thread at any time. A count that goes up at each point where a job
 * could pause, and stands still while none runs.
 */
uint64_t vgx_engine_progress(VgxEngine *engine);

/*
 * Whether to call writing() for every page that a run changes. Far fewer pages
 * may change than map() made writable. Not while a job runs.
 */
void vgx_engine_report(VgxEngine *engine, bool on);

/*
 * For any thread, while a call of map() is held up: whether all threads have
 * come to rest, so that none touches guest memory until that call returns.
 */
bool vgx_engine_at_rest(VgxEngine *engine);

/* Drops every pointer that map() gave. Not while a job runs. */
void vgx_engine_forget(VgxEngine *engine);

#endif
