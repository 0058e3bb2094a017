/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Stopping, saving and loading. A paused job has put all else that it knows in
 * guest memory, so the state is the registers and the job's place.
 *
 * Every later version must load what this one saves: add to the state in
 * subsections, and never change what a field means.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/pci/msix.h"
#include "migration/vmstate.h"
#include "qemu/cutils.h"
#include "qemu/error-report.h"
#include "qemu/lockable.h"

#include "trace.h"
#include "vgx.h"

/*
 * Parking marks the pages that the device wrote as dirty. That has to happen
 * before RAM is sent for the last time, and pre_save() comes after it.
 */
void vgx_vm_state_changed(void *opaque, bool running, RunState state)
{
    VgxState *s = opaque;

    if (s->vm_stopped != running) {
        return;
    }
    trace_vgx_vm_state(running);
    s->vm_stopped = !running;
    if (running) {
        vgx_worker_unpark(&s->worker);
        qemu_bh_schedule(s->worker.irq_bh);
    } else {
        vgx_worker_park(&s->worker);
    }
}

/* Without this, QEMU would plan the downtime without the device's pages. */
static void vgx_log_sync(MemoryListener *listener, MemoryRegionSection *section)
{
    VgxState *s = container_of(listener, VgxState, dirty_listener);

    if (global_dirty_tracking &&
        vgx_ram_map_holds(&s->bus.system, section->mr)) {
        vgx_worker_sync_dirty(&s->worker);
    }
}

void vgx_migration_start(VgxState *s)
{
    s->dirty_listener = (MemoryListener) {
        .name = "vgx-dirty",
        .log_sync = vgx_log_sync,
    };
    memory_listener_register(&s->dirty_listener, &address_space_memory);
    s->vm_state_entry = qdev_add_vm_change_state_handler(
        DEVICE(s), vgx_vm_state_changed, s);
    vgx_vm_state_changed(s, runstate_is_running(), RUN_STATE_PRELAUNCH);
}

void vgx_migration_stop(VgxState *s)
{
    qemu_del_vm_change_state_handler(s->vm_state_entry);
    memory_listener_unregister(&s->dirty_listener);
}

static int vgx_pre_save(void *opaque)
{
    VgxState *s = opaque;
    VgxWorker *worker = &s->worker;

    QEMU_LOCK_GUARD(&worker->lock);
    /* The savevm of QEMU 7.2 does not stop a guest that is suspended. */
    if (!s->vm_stopped && (vgx_regs_busy(&worker->regs) ||
                           vgx_dma_has_pins(&worker->memory.dma))) {
        error_report("vgx: the guest was suspended with the device in use; "
                     "wake it first");
        return -EBUSY;
    }
    vgx_ring_count_progress(&worker->ring, &worker->regs);
    s->saved = (VgxSavedState) {
        .version = VGX_VERSION,
        .features = s->info.features,
        .regs = worker->regs,
    };
    if (worker->regs.active) {
        s->saved.work = worker->ring.work;
    }
    return 0;
}

/* What a stream has no subsection for is zero. */
static int vgx_pre_load(void *opaque)
{
    VgxState *s = opaque;

    memset(&s->saved, 0, sizeof(s->saved));
    return 0;
}

static const char *vgx_saved_state_check(const VgxState *s)
{
    const VgxSavedState *saved = &s->saved;
    const char *problem;

    if (saved->version >> 16 != VGX_VERSION_MAJOR ||
        saved->version > VGX_VERSION || (saved->features & ~s->info.features)) {
        return "the version or the features of a newer device";
    }
    problem = vgx_regs_check(&saved->regs);
    return problem ? problem : vgx_work_check(&saved->work);
}

static int vgx_post_load(void *opaque, int version_id)
{
    VgxState *s = opaque;
    VgxWorker *worker = &s->worker;
    const char *problem = vgx_saved_state_check(s);

    if (problem) {
        error_report("vgx: the saved state has %s", problem);
        return -EINVAL;
    }

    vgx_worker_reset(worker);
    QEMU_LOCK_GUARD(&worker->lock);
    worker->regs = s->saved.regs;
    worker->ring.work = s->saved.work;
    return 0;
}

static const VMStateDescription vmstate_vgx_stream = {
    .name = "vgx/stream",
    .fields = (VMStateField[]) {
        VMSTATE_UINT64(address, VgxStreamPos),
        VMSTATE_UINT32(remaining, VgxStreamPos),
        VMSTATE_END_OF_LIST()
    },
};

/* A deeper call stack would be a new format. */
QEMU_BUILD_BUG_ON(VGX_MAX_CALL_DEPTH != 2);

static const VMStateDescription vmstate_vgx_work = {
    .name = "vgx/work",
    .fields = (VMStateField[]) {
        VMSTATE_UINT64(seqno, VgxWork),
        VMSTATE_UINT64(busy_ns, VgxWork),
        VMSTATE_UINT32(flags, VgxWork),
        VMSTATE_UINT64(job.root, VgxWork),
        VMSTATE_UINT64(job.tlb_tag, VgxWork),
        VMSTATE_STRUCT_ARRAY(job.stream, VgxWork, VGX_MAX_CALL_DEPTH + 1, 0,
                             vmstate_vgx_stream, VgxStreamPos),
        VMSTATE_UINT32(job.depth, VgxWork),
        VMSTATE_UINT32(job.has_context, VgxWork),
        VMSTATE_UINT64(job.context, VgxWork),
        VMSTATE_UINT64(job.progress, VgxWork),
        VMSTATE_UINT64(job.counters.vertices, VgxWork),
        VMSTATE_UINT64(job.counters.simd_vertices, VgxWork),
        VMSTATE_UINT64(job.counters.fetch_bytes, VgxWork),
        VMSTATE_UINT64(job.counters.primitives, VgxWork),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_vgx_regs = {
    .name = "vgx/regs",
    .fields = (VMStateField[]) {
        VMSTATE_UINT64(ring_base, VgxRegs),
        VMSTATE_UINT32(ring_entries, VgxRegs),
        VMSTATE_UINT32(head, VgxRegs),
        VMSTATE_UINT32(tail, VgxRegs),
        VMSTATE_UINT32(control, VgxRegs),
        VMSTATE_UINT32(irq_status, VgxRegs),
        VMSTATE_UINT32(irq_enable, VgxRegs),
        VMSTATE_UINT64(seqno, VgxRegs),
        VMSTATE_UINT64(halt_address, VgxRegs),
        VMSTATE_UINT32(halt_kind, VgxRegs),
        VMSTATE_UINT8(active, VgxRegs),
        VMSTATE_UINT8(message_due, VgxRegs),
        VMSTATE_END_OF_LIST()
    },
};

static bool vgx_yield_needed(void *opaque)
{
    const VgxSavedState *saved = &VGX(opaque)->saved;

    return saved->work.save || saved->regs.progress ||
           !buffer_is_zero(saved->regs.yields, sizeof(saved->regs.yields));
}

static const VMStateDescription vmstate_vgx_yield = {
    .name = "vgx/yield",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = vgx_yield_needed,
    .fields = (VMStateField[]) {
        VMSTATE_UINT64(saved.work.save, VgxState),
        VMSTATE_UINT32(saved.regs.progress, VgxState),
        VMSTATE_BUFFER(saved.regs.yields, VgxState),
        VMSTATE_END_OF_LIST()
    },
};

static bool vgx_display_needed(void *opaque)
{
    VgxState *s = opaque;

    return s->display.enabled;
}

static const VMStateDescription vmstate_vgx_display_section = {
    .name = "vgx/display",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = vgx_display_needed,
    .fields = (VMStateField[]) {
        VMSTATE_STRUCT(display, VgxState, 0, vmstate_vgx_display, VgxDisplay),
        VMSTATE_END_OF_LIST()
    },
};

const VMStateDescription vmstate_vgx = {
    .name = TYPE_VGX,
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_save = vgx_pre_save,
    .pre_load = vgx_pre_load,
    .post_load = vgx_post_load,
    .fields = (VMStateField[]) {
        VMSTATE_PCI_DEVICE(parent_obj, VgxState),
        VMSTATE_MSIX(parent_obj, VgxState),
        VMSTATE_UINT32(saved.version, VgxState),
        VMSTATE_UINT32(saved.features, VgxState),
        VMSTATE_STRUCT(saved.regs, VgxState, 0, vmstate_vgx_regs, VgxRegs),
        VMSTATE_STRUCT(saved.work, VgxState, 0, vmstate_vgx_work, VgxWork),
        VMSTATE_END_OF_LIST()
    },
    .subsections = (const VMStateDescription * []) {
        &vmstate_vgx_yield,
        &vmstate_vgx_display_section,
        NULL
    },
};
