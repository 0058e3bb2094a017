/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The thread pool.
 *
 * Tasks are claimed one at a time, and the job's own thread claims them too.
 * So a helper that the host does not schedule, because a vCPU has its core,
 * delays nothing.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "threads.h"

/* Long enough to bridge two steps of a draw, short against any frame. */
#define SPIN_NS 40000

typedef struct Helper {
    VgxThreads *pool;
    pthread_t thread;
    unsigned number;
} Helper;

struct VgxThreads {
    VgxHost host;
    Helper helper[VGX_MAX_THREADS];
    unsigned helpers;

    /* Constant while any task is unfinished. */
    VgxTask *task;
    void *opaque;
    unsigned count;

    atomic_uint unclaimed;
    atomic_uint unfinished;

    pthread_mutex_t lock;       /* guards @quit, and the waits on these two */
    pthread_cond_t work;
    pthread_cond_t done;
    bool quit;
};

static int64_t now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Waits a little for a counter to become zero, or to stop being zero. */
static bool spin_until(atomic_uint *counter, bool zero)
{
    int64_t deadline = now_ns() + SPIN_NS;

    while ((atomic_load(counter) == 0) != zero) {
        if (now_ns() > deadline) {
            return false;
        }
    }
    return true;
}

static void wake(VgxThreads *pool, pthread_cond_t *cond)
{
    pthread_mutex_lock(&pool->lock);
    pthread_cond_broadcast(cond);
    pthread_mutex_unlock(&pool->lock);
}

static void run_tasks(VgxThreads *pool, unsigned thread)
{
    unsigned left = atomic_load(&pool->unclaimed);

    while (left) {
        if (!atomic_compare_exchange_weak(&pool->unclaimed, &left, left - 1)) {
            continue;
        }
        pool->task(pool->opaque, pool->count - left, thread);
        if (atomic_fetch_sub(&pool->unfinished, 1) == 1 && thread) {
            wake(pool, &pool->done);
        }
        left = atomic_load(&pool->unclaimed);
    }
}

static void *helper_main(void *opaque)
{
    Helper *helper = opaque;
    VgxThreads *pool = helper->pool;
    bool quit = false;

    if (pool->host.thread_start) {
        pool->host.thread_start(pool->host.opaque);
    }
    while (!quit) {
        while (spin_until(&pool->unclaimed, false)) {
            run_tasks(pool, helper->number);
        }
        pthread_mutex_lock(&pool->lock);
        while (!pool->quit && !atomic_load(&pool->unclaimed)) {
            pthread_cond_wait(&pool->work, &pool->lock);
        }
        quit = pool->quit;
        pthread_mutex_unlock(&pool->lock);
    }
    if (pool->host.thread_end) {
        pool->host.thread_end(pool->host.opaque);
    }
    return NULL;
}

void vgx_parallel(VgxCore *core, unsigned count, VgxTask *task, void *opaque)
{
    VgxThreads *pool = core->threads;

    if (count < 2 || !pool->helpers) {
        for (unsigned i = 0; i < count; i++) {
            task(opaque, i, 0);
        }
        return;
    }
    pool->task = task;
    pool->opaque = opaque;
    pool->count = count;
    atomic_store(&pool->unfinished, count);
    atomic_store(&pool->unclaimed, count);
    wake(pool, &pool->work);

    run_tasks(pool, 0);
    if (!spin_until(&pool->unfinished, true)) {
        pthread_mutex_lock(&pool->lock);
        while (atomic_load(&pool->unfinished)) {
            pthread_cond_wait(&pool->done, &pool->lock);
        }
        pthread_mutex_unlock(&pool->lock);
    }
}

unsigned vgx_threads_needed(VgxThreads *pool)
{
    unsigned tasks = atomic_load(&pool->unfinished);

    return MIN(tasks, pool->helpers + 1);
}

VgxThreads *vgx_threads_new(const VgxEngineConfig *config)
{
    VgxThreads *pool = calloc(1, sizeof(*pool));
    sigset_t all, old;

    if (!pool) {
        return NULL;
    }
    pool->host = config->host;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->work, NULL);
    pthread_cond_init(&pool->done, NULL);

    /* The process's signals are meant for other threads. */
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    sigdelset(&all, SIGFPE);
    sigdelset(&all, SIGILL);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    while (pool->helpers + 1 < config->threads) {
        Helper *helper = &pool->helper[pool->helpers];

        helper->pool = pool;
        helper->number = pool->helpers + 1;
        if (pthread_create(&helper->thread, NULL, helper_main, helper)) {
            break;
        }
        pool->helpers++;
    }
    pthread_sigmask(SIG_SETMASK, &old, NULL);

    if (pool->helpers + 1 < config->threads) {
        vgx_threads_free(pool);
        return NULL;
    }
    return pool;
}

void vgx_threads_free(VgxThreads *pool)
{
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->quit = true;
    pthread_cond_broadcast(&pool->work);
    pthread_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->helpers; i++) {
        pthread_join(pool->helper[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->done);
    pthread_cond_destroy(&pool->work);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
