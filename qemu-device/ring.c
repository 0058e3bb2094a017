/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <endian.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "ring.h"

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

static uint8_t *map_entry(VgxRing *ring)
{
    uint64_t offset = ring->entry % VGX_PAGE_SIZE;
    uint8_t *page = ring->map(ring->opaque, ring->entry - offset);

    return page ? page + offset : NULL;
}

static bool read_request(VgxRing *ring)
{
    const uint8_t *entry = map_entry(ring);
    VgxWork *work = &ring->work;
    struct vgx_job_request request;

    if (!entry) {
        return false;
    }
    memcpy(&request, entry, sizeof(request));
    /* What is checked must be what is used: no second look at the guest's. */
    atomic_signal_fence(memory_order_seq_cst);

    work->seqno = le64toh(request.seqno);
    work->flags = le32toh(request.flags);
    work->job.root = le64toh(request.root);
    work->job.tlb_tag = le64toh(request.tlb_tag);
    work->job.stream[0].address = le64toh(request.stream);
    work->job.stream[0].remaining = le32toh(request.stream_size);

    if (request.reserved[0] || request.reserved[1] || request.reserved[2] ||
        vgx_work_check(work)) {
        work->flags = 0;
        work->job.fault.kind = VGX_FAULT_RING;
        work->job.fault.address = ring->entry;
    }
    return true;
}

static bool write_result(VgxRing *ring)
{
    const VgxJob *job = &ring->work.job;
    const struct vgx_job_result result = {
        .fault_kind = htole32(job->fault.kind),
        .fault_header = htole32(job->fault.header),
        .fault_address = htole64(job->fault.address),
        .fault_packet = htole64(job->fault.packet),
        .busy_ns = htole64(ring->work.busy_ns),
        .vertices = htole64(job->counters.vertices),
        .simd_vertices = htole64(job->counters.simd_vertices),
        .fetch_bytes = htole64(job->counters.fetch_bytes),
        .primitives = htole64(job->counters.primitives),
    };
    uint8_t *entry = map_entry(ring);

    if (!entry) {
        return false;
    }
    memcpy(entry + offsetof(struct vgx_ring_entry, result), &result,
           sizeof(result));
    return true;
}

/* Returns whether the job has ended. */
static bool run_job(VgxRing *ring)
{
    VgxJob *job = &ring->work.job;
    uint64_t start = now_ns();
    VgxOutcome outcome = vgx_engine_run(ring->engine, job);

    ring->work.busy_ns += now_ns() - start;
    if (outcome == VGX_JOB_ABORTED) {
        job->fault = (VgxFault) {
            .kind = VGX_FAULT_RESOURCE,
            .packet = job->stream[job->depth].address,
        };
    }
    return outcome != VGX_JOB_PAUSED;
}

bool vgx_ring_begin(VgxRing *ring, VgxRegs *regs)
{
    if (!vgx_regs_busy(regs) ||
        (regs->active && (ring->work.flags & VGX_JOB_STALL))) {
        return false;
    }
    ring->turn = regs->active ? VGX_TURN_UNFINISHED : VGX_TURN_NEW;
    ring->entry = vgx_regs_entry(regs);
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
    if ((work->flags & VGX_JOB_STALL) ||
        (!work->job.fault.kind && !run_job(ring))) {
        ring->turn = VGX_TURN_UNFINISHED;
        return;
    }
    ring->turn = write_result(ring) ? VGX_TURN_FINISHED : VGX_TURN_UNREACHABLE;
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
