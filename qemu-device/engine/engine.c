/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of an engine and of a job. */
#include <stdlib.h>

#include "decoder/decoder.h"
#include "fetch/fetch.h"
#include "mmu.h"
#include "threads.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "the engine uses little-endian guest data as it is");

bool vgx_host_has_avx2(void)
{
#ifdef VGX_HAVE_AVX2
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

VgxEngine *vgx_engine_new(const VgxEngineConfig *config)
{
    VgxEngine *engine;

    if (config->threads < 1 || config->threads > VGX_MAX_THREADS ||
        (config->avx2 && !vgx_host_has_avx2())) {
        return NULL;
    }
    engine = calloc(1, sizeof(*engine));
    if (!engine) {
        return NULL;
    }
    engine->core.config = *config;
    engine->core.mmu = vgx_mmu_new();
    engine->core.threads = vgx_threads_new(config);
    engine->indices = aligned_alloc(_Alignof(VgxIndexList),
                                    sizeof(VgxIndexList));
    engine->pages = vgx_page_cache_new();
    engine->raster = vgx_raster_new(&engine->core, &engine->state,
                                    engine->pages);
    engine->geometry = vgx_geometry_new(&engine->core, engine->raster,
                                        &engine->state, &engine->job);
    if (!engine->core.mmu || !engine->core.threads || !engine->indices ||
        !engine->pages || !engine->raster || !engine->geometry) {
        vgx_engine_free(engine);
        return NULL;
    }
    vgx_context_init(engine);
    return engine;
}

void vgx_engine_free(VgxEngine *engine)
{
    if (!engine) {
        return;
    }
    vgx_geometry_free(engine->geometry);
    if (engine->raster) {
        vgx_raster_free(engine->raster);
    }
    free(engine->pages);
    free(engine->indices);
    vgx_threads_free(engine->core.threads);
    vgx_mmu_free(engine->core.mmu);
    free(engine);
}

VgxOutcome vgx_engine_run(VgxEngine *engine, VgxJob *job)
{
    VgxOutcome outcome = VGX_JOB_ABORTED;
    VgxCore *core = &engine->core;

    engine->job = *job;
    atomic_fetch_add_explicit(&core->progress, 1, memory_order_relaxed);
    atomic_store(&core->fault_kind, VGX_FAULT_NONE);
    core->interrupted = false;
    vgx_mmu_switch(core, job->root, job->tlb_tag);

    if (vgx_context_load(engine)) {
        outcome = vgx_decode(engine);
    }
    if (outcome == VGX_JOB_ABORTED || !vgx_context_store(engine)) {
        vgx_geometry_reset(engine->geometry);
        outcome = VGX_JOB_ABORTED;
    }
    if (outcome == VGX_JOB_PAUSED) {
        vgx_mmu_expect_return(core->mmu);
    }

    *job = engine->job;
    job->fault.kind = atomic_load(&core->fault_kind);
    if (!job->fault.kind) {
        job->fault = (VgxFault) { 0 };
        return outcome;
    }
    job->fault.address = core->fault_address;
    /* An abort may make the host refuse a page, which is no fault. */
    return atomic_load(&core->request) == VGX_REQUEST_ABORT ? VGX_JOB_ABORTED :
           VGX_JOB_FINISHED;
}

void vgx_engine_request(VgxEngine *engine, VgxRequest request)
{
    atomic_store(&engine->core.request, request);
}

uint64_t vgx_engine_progress(VgxEngine *engine)
{
    return atomic_load_explicit(&engine->core.progress, memory_order_relaxed);
}

void vgx_engine_report(VgxEngine *engine, bool on)
{
    engine->core.reporting = on;
}

bool vgx_engine_at_rest(VgxEngine *engine)
{
    /* Meanwhile the first number can only grow, and the second only shrink. */
    return vgx_mmu_waiting(engine->core.mmu) >=
           vgx_threads_needed(engine->core.threads);
}

void vgx_engine_forget(VgxEngine *engine)
{
    vgx_mmu_flush(&engine->core);
}
