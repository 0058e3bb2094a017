/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <endian.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "ring.h"
#include "save-area.h"

_Static_assert(sizeof(struct vgx_job_request) == 64, "request size");
_Static_assert(sizeof(struct vgx_ring_entry) == 128,
               "an entry must not straddle pages");

static uint64_t now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

const char *vgx_work_check(const VgxWork *work)
{
    const VgxJob *job = &work->job;

    if (work->flags & ~(VGX_JOB_NO_IRQ | VGX_JOB_STALL)) {
        return "unknown job flags";
    }
    if (work->save % VGX_SAVE_SIZE) {
        return "a misaligned save area";
    }
    if (job->root % VGX_PAGE_SIZE) {
        return "a misaligned page table";
    }
    if (job->depth > VGX_MAX_CALL_DEPTH) {
        return "too many nested calls";
    }
    for (uint32_t i = 0; i <= job->depth; i++) {
        if (job->stream[i].address % 4 || job->stream[i].remaining % 4) {
            return "a misaligned stream";
        }
    }
    if (job->has_context > 1 ||
        (job->has_context && job->context % VGX_PAGE_SIZE)) {
        return "a bad context";
    }
    return NULL;
}

static uint8_t *map_bytes(VgxRing *ring, uint64_t bus)
{
    uint64_t offset = bus % VGX_PAGE_SIZE;
    uint8_t *page = ring->map(ring->opaque, bus - offset);

    return page ? page + offset : NULL;
}

static void reject_request(VgxRing *ring)
{
    ring->work.flags = 0;
    ring->work.job.fault.kind = VGX_FAULT_RING;
    ring->work.job.fault.address = ring->entry;
}

/* The job faults if there is none. */
static uint8_t *map_save_area(VgxRing *ring)
{
    VgxWork *work = &ring->work;
    uint8_t *area = map_bytes(ring, work->save);

    if (!area) {
        work->job.fault.kind = VGX_FAULT_BUS;
        work->job.fault.address = work->save;
    }
    return area;
}

static void resume(VgxRing *ring)
{
    const uint8_t *area = map_save_area(ring);

    if (area && (!vgx_save_area_read(area, &ring->work.job) ||
                 vgx_work_check(&ring->work))) {
        reject_request(ring);
    }
}

static bool read_request(VgxRing *ring)
{
    const uint8_t *entry = map_bytes(ring, ring->entry);
    VgxWork *work = &ring->work;
    struct vgx_job_request request;
    bool resuming;

    if (!entry) {
        return false;
    }
    memcpy(&request, entry, sizeof(request));
    /* What is checked must be what is used: no second look at the guest's. */
    atomic_signal_fence(memory_order_seq_cst);

    resuming = le32toh(request.flags) & VGX_JOB_RESUME;
    work->seqno = le64toh(request.seqno);
    work->flags = le32toh(request.flags) & ~VGX_JOB_RESUME;
    work->save = le64toh(request.save);
    work->job.root = le64toh(request.root);
    work->job.tlb_tag = le64toh(request.tlb_tag);
    work->job.stream[0].address = le64toh(request.stream);
    work->job.stream[0].remaining = le32toh(request.stream_size);

    if (request.reserved[0] || request.reserved[1] || vgx_work_check(work) ||
        (resuming && !work->save)) {
        reject_request(ring);
    } else if (resuming) {
        resume(ring);
    }
    return true;
}

static bool write_result(VgxRing *ring)
{
    const VgxJob *job = &ring->work.job;
    const struct vgx_job_result result = {
        .fault_kind = htole32(ring->turn == VGX_TURN_YIELDED ?
                              VGX_RESULT_YIELDED : job->fault.kind),
        .fault_header = htole32(job->fault.header),
        .fault_address = htole64(job->fault.address),
        .fault_packet = htole64(job->fault.packet),
        .busy_ns = htole64(ring->work.busy_ns),
        .vertices = htole64(job->counters.vertices),
        .simd_vertices = htole64(job->counters.simd_vertices),
        .fetch_bytes = htole64(job->counters.fetch_bytes),
        .primitives = htole64(job->counters.primitives),
    };
    uint8_t *entry = map_bytes(ring, ring->entry);

    if (!entry) {
        return false;
    }
    memcpy(entry + offsetof(struct vgx_ring_entry, result), &result,
           sizeof(result));
    return true;
}

static VgxTurn yield(VgxRing *ring)
{
    uint8_t *area = map_save_area(ring);

    if (!area) {
        return VGX_TURN_FINISHED;
    }
    vgx_save_area_write(area, &ring->work.job);
    return VGX_TURN_YIELDED;
}

static VgxTurn run_job(VgxRing *ring)
{
    VgxJob *job = &ring->work.job;
    uint64_t start = now_ns();
    VgxOutcome outcome;

    ring->blamed = false;
    outcome = vgx_engine_run(ring->engine, job);
    ring->work.busy_ns += now_ns() - start;
    if (outcome == VGX_JOB_ABORTED) {
        job->fault = (VgxFault) {
            .kind = VGX_FAULT_RESOURCE,
            .packet = job->stream[job->depth].address,
        };
    } else if (ring->blamed && job->fault.kind == VGX_FAULT_BUS) {
        job->fault.address = ring->blamed_page;
    }
    return outcome == VGX_JOB_PAUSED ? VGX_TURN_UNFINISHED : VGX_TURN_FINISHED;
}

void vgx_ring_blame(VgxRing *ring, uint64_t bus)
{
    ring->blamed = true;
    ring->blamed_page = bus;
}

bool vgx_ring_begin(VgxRing *ring, VgxRegs *regs)
{
    if (!vgx_regs_busy(regs) ||
        (regs->active && (ring->work.flags & VGX_JOB_STALL))) {
        return false;
    }
    ring->turn = regs->active ? VGX_TURN_UNFINISHED : VGX_TURN_NEW;
    ring->entry = vgx_regs_entry(regs);
    ring->must_yield = vgx_regs_must_yield(regs);
    regs->active = true;
    return true;
}

void vgx_ring_run(VgxRing *ring)
{
    VgxWork *work = &ring->work;

    if (ring->turn == VGX_TURN_NEW) {
        memset(work, 0, sizeof(*work));
        if (!read_request(ring)) {
            ring->turn = VGX_TURN_UNREACHABLE;
            return;
        }
    }
    /* A running job is first paused, and yields in the turn that follows. */
    if (work->job.fault.kind) {
        ring->turn = VGX_TURN_FINISHED;
    } else if (work->flags & VGX_JOB_STALL) {
        ring->turn = VGX_TURN_UNFINISHED;
    } else if (ring->must_yield && work->save) {
        ring->turn = yield(ring);
    } else {
        ring->turn = run_job(ring);
    }
    if (ring->turn != VGX_TURN_UNFINISHED && !write_result(ring)) {
        ring->turn = VGX_TURN_UNREACHABLE;
    }
}

void vgx_ring_end(VgxRing *ring, VgxRegs *regs)
{
    const VgxWork *work = &ring->work;
    uint32_t irqs = VGX_IRQ_DONE | (work->job.fault.kind ? VGX_IRQ_FAULT : 0);

    if (ring->turn == VGX_TURN_UNFINISHED) {
        return;
    }
    regs->active = false;
    if (ring->turn == VGX_TURN_UNREACHABLE) {
        vgx_regs_halt(regs, VGX_FAULT_BUS, ring->entry);
    } else {
        vgx_regs_retire(regs, work->seqno,
                        work->flags & VGX_JOB_NO_IRQ ? 0 : irqs);
    }
}

void vgx_ring_count_progress(VgxRing *ring, VgxRegs *regs)
{
    uint64_t progress = vgx_engine_progress(ring->engine);

    regs->progress += progress - ring->counted;
    ring->counted = progress;
}

void vgx_ring_reset(VgxRing *ring, VgxRegs *regs)
{
    ring->counted = vgx_engine_progress(ring->engine);
    memset(regs, 0, sizeof(*regs));
}
