/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The thread that runs jobs, and how holders of the BQL deal with it. */
#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/lockable.h"
#include "qemu/log.h"
#include "qemu/rcu.h"
#include "qemu/timer.h"

#include "compat.h"
#include "trace.h"
#include "worker.h"

/* How often a waiter looks at the time, and at threads that come to rest. */
#define VGX_PAUSE_POLL_MS 1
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
    } else if (ring->turn == VGX_TURN_YIELDED) {
        trace_vgx_job_yielded(work->seqno, work->busy_ns);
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
static void vgx_worker_take_turn(VgxWorker *worker)
{
    worker->in_turn = true;
    worker->request = VGX_REQUEST_NONE;
    vgx_engine_request(worker->ring.engine, VGX_REQUEST_NONE);
    qemu_mutex_unlock(&worker->lock);

    trace_vgx_job_run(worker->ring.entry);
    vgx_memory_begin_turn(&worker->memory);
    vgx_ring_run(&worker->ring);
    vgx_memory_end_turn(&worker->memory);
    vgx_worker_trace_turn(&worker->ring);

    qemu_mutex_lock(&worker->lock);
    worker->in_turn = false;
    if (!worker->memory.relay.closed) {
        vgx_ring_end(&worker->ring, &worker->regs);
    }
    qemu_cond_signal(&worker->progress);
    if (worker->memory.revoked) {
        qemu_bh_schedule(worker->bh);
    }
    if (worker->regs.message_due) {
        /* Unlocked, or the main loop would wake only to wait for the lock. */
        qemu_mutex_unlock(&worker->lock);
        qemu_bh_schedule(worker->irq_bh);
        qemu_mutex_lock(&worker->lock);
    }
}

static void *vgx_worker_thread(void *opaque)
{
    VgxWorker *worker = opaque;

    rcu_register_thread();
    qemu_mutex_lock(&worker->lock);
    while (!worker->quit) {
        if (!worker->parked && !worker->memory.revoked &&
            vgx_ring_begin(&worker->ring, &worker->regs)) {
            vgx_worker_take_turn(worker);
        } else {
            qemu_cond_wait(&worker->wake, &worker->lock);
        }
    }
    qemu_mutex_unlock(&worker->lock);
    rcu_unregister_thread();
    return NULL;
}

/* With the lock. A pause never takes the place of an abort. */
static void vgx_worker_request(VgxWorker *worker, VgxRequest request)
{
    if (worker->in_turn && worker->request != VGX_REQUEST_ABORT) {
        worker->request = request;
        vgx_engine_request(worker->ring.engine, request);
    }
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
 * With the lock: waits until the turn has ended, or has come to rest for want
 * of a translation. Time is the worker's CPU time, so that a busy host does not
 * cost a guest its job.
 */
static void vgx_worker_pause(VgxWorker *worker, bool may_translate)
{
    VgxRelay *relay = &worker->memory.relay;
    int64_t timeout = worker->pause_timeout_ms;
    int64_t cpu_limit, wall_limit;

    if (!worker->in_turn) {
        return;
    }
    cpu_limit = vgx_worker_cpu_ms(worker) + timeout;
    wall_limit = qemu_clock_get_ms(QEMU_CLOCK_REALTIME) +
                 timeout * VGX_PAUSE_WALL_FACTOR;
    vgx_worker_request(worker, VGX_REQUEST_PAUSE);

    while (worker->in_turn) {
        if (worker->request != VGX_REQUEST_ABORT &&
            (vgx_worker_cpu_ms(worker) >= cpu_limit ||
             qemu_clock_get_ms(QEMU_CLOCK_REALTIME) >= wall_limit)) {
            trace_vgx_pause_timeout(worker->pause_timeout_ms);
            vgx_worker_request(worker, VGX_REQUEST_ABORT);
        }
        if (relay->request && may_translate) {
            /* The main loop cannot, while this thread has the BQL. */
            qemu_mutex_unlock(&worker->lock);
            vgx_relay_serve(relay);
            qemu_mutex_lock(&worker->lock);
        } else if (relay->request && vgx_engine_at_rest(worker->ring.engine)) {
            trace_vgx_job_at_rest();
            return;
        } else {
            qemu_cond_timedwait(&worker->progress, &worker->lock,
                                VGX_PAUSE_POLL_MS);
        }
    }
}

/*
 * No thread may touch the revoked pages once this returns, yet nothing may be
 * translated here. So a job that needs a translation in order to pause is left
 * waiting for it, and the relay confirms its other pages before it answers.
 *
 * No turn starts until the bottom half has run. One access by the guest can
 * take several transactions, with no memory at all between them.
 */
static void vgx_worker_revoke(Notifier *notifier, void *data)
{
    VgxWorker *worker = container_of(notifier, VgxWorker, revoke);
    const VgxRevocation *revocation = data;

    if (!vgx_iotlb_revoke(&worker->memory.relay.tlb, revocation) &&
        revocation->by_iommu) {
        return;
    }
    QEMU_LOCK_GUARD(&worker->lock);
    qatomic_set(&worker->memory.revoked, true);
    vgx_worker_pause(worker, false);
    qemu_bh_schedule(worker->bh);
}

static void vgx_worker_bh(void *opaque)
{
    VgxWorker *worker = opaque;

    vgx_relay_serve(&worker->memory.relay);
    WITH_QEMU_LOCK_GUARD(&worker->lock) {
        if (!worker->memory.revoked || worker->in_turn) {
            return;
        }
        qatomic_set(&worker->memory.revoked, false);
        worker->parked++;
    }
    vgx_memory_release(&worker->memory);
    vgx_worker_unpark(worker);
}

void vgx_worker_park(VgxWorker *worker)
{
    assert(bql_locked());
    WITH_QEMU_LOCK_GUARD(&worker->lock) {
        worker->parked++;
        vgx_worker_pause(worker, true);
    }
    vgx_memory_release(&worker->memory);
}

void vgx_worker_unpark(VgxWorker *worker)
{
    QEMU_LOCK_GUARD(&worker->lock);
    if (!--worker->parked && vgx_regs_busy(&worker->regs)) {
        qemu_cond_signal(&worker->wake);
    }
}

void vgx_worker_reset(VgxWorker *worker)
{
    WITH_QEMU_LOCK_GUARD(&worker->lock) {
        worker->parked++;
        vgx_worker_request(worker, VGX_REQUEST_ABORT);
        vgx_relay_set_closed(&worker->memory.relay, true);
        while (worker->in_turn) {
            qemu_cond_wait(&worker->progress, &worker->lock);
        }
        vgx_relay_set_closed(&worker->memory.relay, false);
        vgx_ring_reset(&worker->ring, &worker->regs);
    }
    vgx_memory_release(&worker->memory);
    vgx_worker_unpark(worker);
}

/* A running job may write its pages again, so they are done with at a pause. */
void vgx_worker_sync_dirty(VgxWorker *worker)
{
    QEMU_LOCK_GUARD(&worker->lock);
    if (worker->in_turn) {
        vgx_dma_mark_dirty(&worker->memory.dma, false);
        vgx_worker_request(worker, VGX_REQUEST_PAUSE);
    } else {
        vgx_memory_follow_dirty_log(&worker->memory);
    }
}

bool vgx_worker_read(VgxWorker *worker, const VgxInfo *info, uint64_t offset,
                     uint32_t *value)
{
    QEMU_LOCK_GUARD(&worker->lock);
    if (offset == VGX_REG_PROGRESS) {
        vgx_ring_count_progress(&worker->ring, &worker->regs);
    }
    return vgx_regs_read(&worker->regs, info, offset, value);
}

VgxWriteResult vgx_worker_write(VgxWorker *worker, uint64_t offset,
                                uint32_t value)
{
    VgxRegs *regs = &worker->regs;
    VgxWriteResult result;
    bool wake, irq;

    qemu_mutex_lock(&worker->lock);
    result = vgx_regs_write(regs, offset, value);
    if (offset == VGX_REG_YIELD && value == regs->tail) {
        vgx_worker_request(worker, VGX_REQUEST_PAUSE);
    }
    wake = vgx_regs_busy(regs) && !regs->active;
    irq = regs->message_due;
    qemu_mutex_unlock(&worker->lock);

    if (result == VGX_WRITE_RESET) {
        trace_vgx_reset();
        vgx_worker_reset(worker);
    }
    if (wake) {
        qemu_cond_signal(&worker->wake);
    }
    if (irq) {
        qemu_bh_schedule(worker->irq_bh);
    }
    return result;
}

bool vgx_worker_start(VgxWorker *worker, DeviceState *dev, const VgxInfo *info,
                      QEMUBHFunc *send_irq, Error **errp)
{
    MemReentrancyGuard *guard = &dev->mem_reentrancy_guard;
    const VgxEngineConfig config = {
        .host = vgx_memory_host(&worker->memory),
        .threads = info->host & VGX_HOST_THREADS_MASK,
        .avx2 = info->host & VGX_HOST_AVX2,
    };

    worker->ring.engine = vgx_engine_new(&config);
    if (!worker->ring.engine) {
        error_setg(errp, "cannot get memory and %u threads for the engine",
                   config.threads);
        return false;
    }
    worker->irq_bh = qemu_bh_new_guarded(send_irq, dev, guard);
    worker->bh = qemu_bh_new_guarded(vgx_worker_bh, worker, guard);
    worker->memory.relay.bh = worker->bh;
    qemu_thread_create(&worker->thread, "vgx", vgx_worker_thread, worker,
                       QEMU_THREAD_JOINABLE);
    return true;
}

void vgx_worker_stop(VgxWorker *worker)
{
    vgx_worker_reset(worker);
    WITH_QEMU_LOCK_GUARD(&worker->lock) {
        worker->quit = true;
        qemu_cond_signal(&worker->wake);
    }
    qemu_thread_join(&worker->thread);
}

void vgx_worker_init(VgxWorker *worker, VgxBus *bus)
{
    VgxRelay *relay = &worker->memory.relay;

    qemu_mutex_init(&worker->lock);
    qemu_cond_init(&worker->wake);
    qemu_cond_init(&worker->progress);
    worker->revoke.notify = vgx_worker_revoke;
    notifier_list_add(&bus->revoke, &worker->revoke);

    relay->lock = &worker->lock;
    relay->asked = &worker->progress;
    vgx_memory_init(&worker->memory, bus, &worker->ring);
}

void vgx_worker_destroy(VgxWorker *worker)
{
    vgx_engine_free(worker->ring.engine);
    vgx_memory_destroy(&worker->memory);
    notifier_remove(&worker->revoke);
    g_clear_pointer(&worker->bh, qemu_bh_delete);
    g_clear_pointer(&worker->irq_bh, qemu_bh_delete);
    qemu_cond_destroy(&worker->progress);
    qemu_cond_destroy(&worker->wake);
    qemu_mutex_destroy(&worker->lock);
}
