/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The thread that runs jobs, and how holders of the BQL deal with it. */
#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/lockable.h"
#include "qemu/log.h"
#include "qemu/rcu.h"
#include "qemu/timer.h"

#include "trace.h"
#include "vgx.h"

/* How often a parker looks at the time. */
#define VGX_PAUSE_POLL_MS 10
/* The pause timeout counts CPU time. It runs out anyway after this multiple. */
#define VGX_PAUSE_WALL_FACTOR 10

static void vgx_worker_trace_turn(const VgxRing *ring)
{
    const VgxWork *work = &ring->work;
    const VgxFault *fault = &work->job.fault;

    if (ring->turn == VGX_TURN_UNFINISHED) {
        trace_vgx_job_paused(work->seqno, work->job.progress);
    } else if (ring->turn == VGX_TURN_UNREACHABLE) {
        trace_vgx_ring_unreachable(ring->entry);
    } else if (!fault->kind) {
        trace_vgx_job_done(work->seqno, work->busy_ns);
    } else {
        trace_vgx_job_fault(work->seqno, fault->kind, fault->address,
                            fault->header, fault->packet);
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: job %" PRIu64 ": fault %" PRIu32
                      " at 0x%" PRIx64 " in packet 0x%08" PRIx32 "\n",
                      work->seqno, fault->kind, fault->address, fault->header);
    }
}

/* Called with the lock, which it drops for the length of the job. */
static void vgx_worker_take_turn(VgxState *s)
{
    VgxWorker *worker = &s->worker;

    worker->in_turn = true;
    vgx_engine_request(s->ring.engine, VGX_REQUEST_NONE);
    qemu_mutex_unlock(&s->lock);

    trace_vgx_job_run(s->ring.entry);
    vgx_ring_run(&s->ring);
    vgx_worker_trace_turn(&s->ring);
    if (s->watch.iommu_is_silent) {
        vgx_engine_forget(s->ring.engine);
        vgx_dma_forget(s);
    }

    qemu_mutex_lock(&s->lock);
    worker->in_turn = false;
    if (!worker->aborting) {
        vgx_ring_end(&s->ring, &s->regs);
    }
    if (worker->parked) {
        qemu_cond_signal(&worker->progress);
    }
    if (s->regs.message_due) {
        /* Unlocked, or the main loop would wake only to wait for the lock. */
        qemu_mutex_unlock(&s->lock);
        qemu_bh_schedule(s->irq_bh);
        qemu_mutex_lock(&s->lock);
    }
}

static void *vgx_worker_thread(void *opaque)
{
    VgxState *s = opaque;
    VgxWorker *worker = &s->worker;

    rcu_register_thread();
    qemu_mutex_lock(&s->lock);
    while (!worker->quit) {
        if (!worker->parked && vgx_ring_begin(&s->ring, &s->regs)) {
            vgx_worker_take_turn(s);
        } else {
            qemu_cond_wait(&worker->wake, &s->lock);
        }
    }
    qemu_mutex_unlock(&s->lock);
    rcu_unregister_thread();
    return NULL;
}

void vgx_worker_translate(VgxState *s, const uint64_t *bus, uint8_t **host,
                          size_t count, bool write)
{
    VgxWorker *worker = &s->worker;
    VgxTranslation *request = &worker->request;

    memset(host, 0, count * sizeof(*host));
    WITH_QEMU_LOCK_GUARD(&s->lock) {
        *request = (VgxTranslation) {
            bus, host, count, write, request->serial + 1
        };
        qemu_cond_signal(&worker->progress);
    }
    qemu_bh_schedule(worker->translate_bh);

    QEMU_LOCK_GUARD(&s->lock);
    while (request->count && !worker->aborting) {
        qemu_cond_wait(&worker->translated, &s->lock);
    }
    request->count = 0;
}

/*
 * An IOMMU fault can end in a write to any device, even in a reset of this
 * one. So the lock is not held meanwhile, and the request may be withdrawn.
 */
static void vgx_worker_serve(void *opaque)
{
    VgxState *s = opaque;
    VgxWorker *worker = &s->worker;
    VgxExtent extents[VGX_TRANSLATE_BATCH];
    VgxTranslation request;

    qemu_mutex_lock(&s->lock);
    request = worker->request;
    for (size_t i = 0; i < request.count; i++) {
        extents[i].bus = request.bus[i];
    }
    qemu_mutex_unlock(&s->lock);
    if (!request.count) {
        return;
    }

    RCU_READ_LOCK_GUARD();
    worker->translating = true;
    for (size_t i = 0; i < request.count; i++) {
        extents[i] = vgx_dma_translate(s, extents[i].bus, request.write);
    }
    worker->translating = false;

    qemu_mutex_lock(&s->lock);
    if (worker->request.count && worker->request.serial == request.serial) {
        for (size_t i = 0; i < request.count; i++) {
            request.host[i] = vgx_dma_lend(s, &extents[i], extents[i].bus,
                                           request.write);
            vgx_watch_add_iova(s, extents[i].bus);
        }
        worker->request.count = 0;
    }
    qemu_mutex_unlock(&s->lock);
    qemu_cond_signal(&worker->translated);
}

static int64_t vgx_worker_cpu_ms(VgxWorker *worker)
{
    struct timespec used;
    clockid_t clock;

    if (pthread_getcpuclockid(worker->thread.thread, &clock) ||
        clock_gettime(clock, &used)) {
        return 0;
    }
    return used.tv_sec * 1000LL + used.tv_nsec / SCALE_MS;
}

/*
 * The main loop cannot run while this thread has the BQL, so translations are
 * served from here. Time is the worker's CPU time, so that a busy host does
 * not cost a guest its job.
 */
static void vgx_worker_pause_job(VgxState *s)
{
    VgxWorker *worker = &s->worker;
    int64_t cpu_limit = vgx_worker_cpu_ms(worker) + s->pause_timeout_ms;
    int64_t wall_limit = qemu_clock_get_ms(QEMU_CLOCK_REALTIME) +
                         (int64_t)s->pause_timeout_ms * VGX_PAUSE_WALL_FACTOR;
    bool expired = false;

    vgx_engine_request(s->ring.engine, VGX_REQUEST_PAUSE);
    while (worker->in_turn) {
        if (!expired &&
            (vgx_worker_cpu_ms(worker) >= cpu_limit ||
             qemu_clock_get_ms(QEMU_CLOCK_REALTIME) >= wall_limit)) {
            trace_vgx_pause_timeout(s->pause_timeout_ms);
            vgx_engine_request(s->ring.engine, VGX_REQUEST_ABORT);
            expired = true;
        }
        if (worker->request.count) {
            qemu_mutex_unlock(&s->lock);
            vgx_worker_serve(s);
            qemu_mutex_lock(&s->lock);
        } else {
            qemu_cond_timedwait(&worker->progress, &s->lock, VGX_PAUSE_POLL_MS);
        }
    }
}

void vgx_worker_park(VgxState *s)
{
    assert(bql_locked() && !s->worker.translating);
    WITH_QEMU_LOCK_GUARD(&s->lock) {
        s->worker.parked++;
        if (s->worker.in_turn) {
            vgx_worker_pause_job(s);
        }
    }
    vgx_dma_release(s);
}

void vgx_worker_unpark(VgxState *s)
{
    QEMU_LOCK_GUARD(&s->lock);
    if (!--s->worker.parked && vgx_regs_busy(&s->regs)) {
        qemu_cond_signal(&s->worker.wake);
    }
}

void vgx_worker_reset(VgxState *s)
{
    VgxWorker *worker = &s->worker;

    WITH_QEMU_LOCK_GUARD(&s->lock) {
        worker->parked++;
        qatomic_set(&worker->aborting, true);
        vgx_engine_request(s->ring.engine, VGX_REQUEST_ABORT);
        qemu_cond_signal(&worker->translated);
        while (worker->in_turn) {
            qemu_cond_wait(&worker->progress, &s->lock);
        }
        qatomic_set(&worker->aborting, false);
        memset(&s->regs, 0, sizeof(s->regs));
    }
    vgx_dma_release(s);
    vgx_worker_unpark(s);
}

static void vgx_helper_start(void *opaque)
{
    rcu_register_thread();
}

static void vgx_helper_end(void *opaque)
{
    rcu_unregister_thread();
}

static VgxEngine *vgx_worker_new_engine(VgxState *s, bool avx2)
{
    const VgxEngineConfig config = {
        .host = {
            .opaque = s,
            .map = vgx_dma_map,
            .forget = vgx_dma_forget,
            .thread_start = vgx_helper_start,
            .thread_end = vgx_helper_end,
        },
        .threads = s->threads,
        .avx2 = avx2,
    };
    sigset_t all, old;
    VgxEngine *engine;

    /* The helpers inherit the mask. Signals belong to the main loop. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    engine = vgx_engine_new(&config);
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    return engine;
}

bool vgx_worker_start(VgxState *s, bool avx2, Error **errp)
{
    VgxWorker *worker = &s->worker;

    s->ring.engine = vgx_worker_new_engine(s, avx2);
    if (!s->ring.engine) {
        error_setg(errp, "cannot get memory and %" PRIu32
                   " threads for the engine", s->threads);
        return false;
    }
    s->ring.map = vgx_dma_map_ring;
    s->ring.opaque = s;

    worker->translate_bh = vgx_bh_new(s, vgx_worker_serve);
    qemu_thread_create(&worker->thread, "vgx", vgx_worker_thread, s,
                       QEMU_THREAD_JOINABLE);
    return true;
}

void vgx_worker_stop(VgxState *s)
{
    VgxWorker *worker = &s->worker;

    WITH_QEMU_LOCK_GUARD(&s->lock) {
        assert(!worker->in_turn);
        worker->quit = true;
        qemu_cond_signal(&worker->wake);
    }
    qemu_thread_join(&worker->thread);
    qemu_bh_delete(worker->translate_bh);
    g_clear_pointer(&s->ring.engine, vgx_engine_free);
}
