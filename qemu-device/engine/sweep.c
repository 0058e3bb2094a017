/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Sweeps. A thread looks for a pause before it claims the next task, and
 * finishes any that it has claimed, so one number says what is done.
 */
#include "core.h"

typedef struct Shared {
    VgxCore *core;
    const VgxSweep *sweep;
    atomic_uint next;
} Shared;

static void take_tasks(void *opaque, unsigned index, unsigned thread)
{
    Shared *shared = opaque;
    const VgxSweep *sweep = shared->sweep;
    VgxCore *core = shared->core;

    while (!vgx_stopping(core)) {
        bool pausing = thread ? vgx_pause_requested(core) : vgx_pausing(core);
        unsigned next = atomic_load(&shared->next);

        if (next >= sweep->end ||
            (pausing && next - sweep->first >= sweep->least)) {
            break;
        }
        if (atomic_compare_exchange_weak(&shared->next, &next, next + 1)) {
            sweep->task(sweep->opaque, next, thread);
        }
    }
}

unsigned vgx_sweep(VgxCore *core, const VgxSweep *sweep)
{
    Shared shared = { core, sweep, sweep->first };

    if (sweep->first < sweep->end) {
        vgx_parallel(core, MIN(sweep->end - sweep->first,
                               sweep->shared ? core->config.threads : 1),
                     take_tasks, &shared);
    }
    return atomic_load(&shared.next);
}
