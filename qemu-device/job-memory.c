/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "qemu/osdep.h"
#include "qemu/rcu.h"
#include "qemu/timer.h"

#include "job-memory.h"
#include "trace.h"

static void vgx_memory_map(void *opaque, const uint64_t *address,
                           uint8_t **host, size_t count, bool write)
{
    VgxMemory *memory = opaque;
    const VgxJob *job = &memory->ring->work.job;

    trace_vgx_dma_map(count, write);
    if (!memory->relayed) {
        vgx_dma_lend_from(&memory->dma, &memory->bus->direct, address, host,
                          count, write);
        return;
    }
    for (size_t i = 0; i < count; i += VGX_RELAY_BATCH) {
        VgxTranslation request = {
            .address = address + i,
            .host = host + i,
            .count = MIN(count - i, VGX_RELAY_BATCH),
            .write = write,
            .kept = true,
            .space = { job->root, job->tlb_tag },
        };

        if (!vgx_relay_ask(&memory->relay, &request)) {
            /* With no page at all, the engine faults before it goes on. */
            trace_vgx_dma_lost(request.lost);
            memset(host, 0, count * sizeof(*host));
            vgx_ring_blame(memory->ring, request.lost);
            return;
        }
    }
}

static void vgx_memory_forget(void *opaque)
{
    VgxMemory *memory = opaque;

    trace_vgx_dma_forget();
    memory->page = NULL;
    vgx_iotlb_clear(&memory->relay.tlb);
    vgx_dma_mark_dirty(&memory->dma, true);
}

static void vgx_memory_writing(void *opaque, uint8_t *const *host, size_t count)
{
    VgxMemory *memory = opaque;

    vgx_dma_writing(&memory->dma, host, count);
}

/* The engine is not running, so it can simply forget what is in doubt. */
static uint8_t *vgx_memory_translate_page(VgxMemory *memory, uint64_t address)
{
    uint8_t *page;
    VgxTranslation request = {
        .address = &address, .host = &page, .count = 1, .write = true,
    };

    if (!memory->relayed) {
        vgx_memory_map(memory, &address, &page, 1, true);
        return page;
    }
    while (!vgx_relay_ask(&memory->relay, &request)) {
        vgx_engine_forget(memory->ring->engine);
    }
    return page;
}

static uint8_t *vgx_memory_map_ring(void *opaque, uint64_t address)
{
    VgxMemory *memory = opaque;

    if (qatomic_read(&memory->relay.closed)) {
        return NULL;
    }
    if (!memory->page || memory->page_address != address ||
        qatomic_read(&memory->revoked)) {
        memory->page = vgx_memory_translate_page(memory, address);
        memory->page_address = address;
    }
    if (memory->page && memory->dma.exact) {
        vgx_dma_writing(&memory->dma, &memory->page, 1);
    }
    return memory->page;
}

/* QEMU's log and its RAM pointers are under RCU. */
static void vgx_helper_start(void *opaque)
{
#ifdef CONFIG_PTHREAD_SETNAME_NP_W_TID
    pthread_setname_np(pthread_self(), "vgx-helper");
#endif
    rcu_register_thread();
}

static void vgx_helper_end(void *opaque)
{
    rcu_unregister_thread();
}

/* This clock migrates with the guest. */
static uint64_t vgx_guest_time(void *opaque)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

VgxHost vgx_memory_host(VgxMemory *memory)
{
    return (VgxHost) {
        .opaque = memory,
        .map = vgx_memory_map,
        .forget = vgx_memory_forget,
        .writing = vgx_memory_writing,
        .now = vgx_guest_time,
        .thread_start = vgx_helper_start,
        .thread_end = vgx_helper_end,
    };
}

void vgx_memory_follow_dirty_log(VgxMemory *memory)
{
    bool logging = qatomic_read(&global_dirty_tracking);

    if (memory->dma.exact != logging) {
        vgx_engine_forget(memory->ring->engine);
        vgx_engine_report(memory->ring->engine, logging);
        memory->dma.exact = logging;
    }
}

void vgx_memory_begin_turn(VgxMemory *memory)
{
    memory->relayed = qatomic_read(&memory->bus->has_iommu);
    vgx_memory_follow_dirty_log(memory);
}

void vgx_memory_end_turn(VgxMemory *memory)
{
    if (qatomic_read(&memory->bus->iommu_is_silent)) {
        vgx_engine_forget(memory->ring->engine);
    } else if (memory->dma.exact) {
        vgx_dma_mark_dirty(&memory->dma, true);
    }
}

void vgx_memory_release(VgxMemory *memory)
{
    vgx_engine_forget(memory->ring->engine);
    vgx_dma_unpin(&memory->dma);
}

void vgx_memory_init(VgxMemory *memory, VgxBus *bus, VgxRing *ring)
{
    memory->bus = bus;
    memory->ring = ring;
    memory->relay.bus = bus;
    memory->relay.dma = &memory->dma;
    ring->map = vgx_memory_map_ring;
    ring->opaque = memory;
    vgx_dma_init(&memory->dma);
    vgx_relay_init(&memory->relay);
}

void vgx_memory_destroy(VgxMemory *memory)
{
    vgx_relay_destroy(&memory->relay);
    vgx_dma_destroy(&memory->dma);
}
