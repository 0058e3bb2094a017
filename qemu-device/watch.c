/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Takes host pointers back when what they stand for changes: RAM moves or goes
 * away, bus mastering is turned off (which empties the address space), or an
 * IOMMU appears, disappears or unmaps a page. The running job is paused for
 * that, and translates afresh when it continues.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "qapi/error.h"
#include "qemu/bitmap.h"

#include "trace.h"
#include "vgx.h"

/*
 * The IOVA pages in use are kept modulo this, so that most unmaps need not
 * disturb a job. A collision only costs a needless pause.
 */
#define VGX_IOVA_FILTER_BITS (1UL << 18)

struct VgxIommu {
    VgxState *s;
    MemoryRegion *mr;
    hwaddr bus_offset;
    unsigned sections;
    bool registered;
    IOMMUNotifier notifier;
    QLIST_ENTRY(VgxIommu) next;
};

void vgx_watch_add_iova(VgxState *s, uint64_t bus)
{
    set_bit((bus >> VGX_PAGE_SHIFT) % VGX_IOVA_FILTER_BITS,
            s->watch.lent_iovas);
    s->watch.any_lent = true;
}

void vgx_watch_clear_iovas(VgxState *s)
{
    if (s->watch.any_lent) {
        bitmap_zero(s->watch.lent_iovas, VGX_IOVA_FILTER_BITS);
        s->watch.any_lent = false;
    }
}

static bool vgx_watch_may_use(VgxWatch *watch, uint64_t bus, uint64_t mask)
{
    uint64_t first = (bus >> VGX_PAGE_SHIFT) % VGX_IOVA_FILTER_BITS;
    uint64_t end = first + (mask >> VGX_PAGE_SHIFT) + 1;

    return watch->any_lent &&
           (end > VGX_IOVA_FILTER_BITS ||
            find_next_bit(watch->lent_iovas, end, first) < end);
}

/*
 * A translation can itself change the memory map. The job is then waiting for
 * this very thread, so it cannot be parked until later.
 */
static bool vgx_watch_try_park(VgxState *s)
{
    if (s->worker.translating) {
        qemu_bh_schedule(s->watch.settle_bh);
        return false;
    }
    vgx_worker_park(s);
    return true;
}

static void vgx_watch_revoke(VgxState *s)
{
    if (vgx_watch_try_park(s)) {
        vgx_worker_unpark(s);
    }
}

static void vgx_watch_settle(void *opaque)
{
    VgxState *s = opaque;

    if (!s->watch.parked) {
        vgx_watch_revoke(s);
    } else if (!s->watch.changing) {
        s->watch.parked = false;
        vgx_worker_unpark(s);
    }
}

static void vgx_watch_unmapped(IOMMUNotifier *notifier, IOMMUTLBEntry *entry)
{
    VgxIommu *iommu = container_of(notifier, VgxIommu, notifier);
    uint64_t bus = entry->iova + iommu->bus_offset;

    if (vgx_watch_may_use(&iommu->s->watch, bus, entry->addr_mask)) {
        trace_vgx_iommu_unmap(bus, entry->addr_mask);
        vgx_watch_revoke(iommu->s);
    }
}

/*
 * The worker stays parked until the main loop next runs. One access by the
 * guest can take several transactions, with no memory at all between them.
 */
static void vgx_watch_begin_change(VgxState *s)
{
    s->watch.changing = true;
    if (!s->watch.parked) {
        trace_vgx_memory_map_change();
        s->watch.parked = vgx_watch_try_park(s);
    }
}

static void vgx_watch_end_change(VgxState *s)
{
    VgxWatch *watch = &s->watch;
    VgxIommu *iommu;
    bool silent = false;

    if (!watch->changing) {
        return;
    }
    QLIST_FOREACH(iommu, &watch->iommus, next) {
        silent |= !iommu->registered;
    }
    watch->has_iommu = !QLIST_EMPTY(&watch->iommus);
    watch->iommu_is_silent = silent;
    watch->changing = false;
    qemu_bh_schedule(watch->settle_bh);
}

static VgxIommu *vgx_watch_find_iommu(VgxWatch *watch, MemoryRegion *mr)
{
    VgxIommu *iommu;

    QLIST_FOREACH(iommu, &watch->iommus, next) {
        if (iommu->mr == mr) {
            break;
        }
    }
    return iommu;
}

static VgxIommu *vgx_watch_new_iommu(VgxState *s, MemoryRegionSection *section)
{
    VgxIommu *iommu = g_new0(VgxIommu, 1);
    int index = memory_region_iommu_attrs_to_index(
        IOMMU_MEMORY_REGION(section->mr), MEMTXATTRS_UNSPECIFIED);

    iommu->s = s;
    iommu->mr = section->mr;
    iommu->bus_offset = section->offset_within_address_space -
                        section->offset_within_region;
    /* Not one for each section: an unmap across a notifier's end asserts. */
    iommu_notifier_init(&iommu->notifier, vgx_watch_unmapped,
                        IOMMU_NOTIFIER_UNMAP, 0, HWADDR_MAX, index);
    iommu->registered = !memory_region_register_iommu_notifier(
        iommu->mr, &iommu->notifier, NULL);
    QLIST_INSERT_HEAD(&s->watch.iommus, iommu, next);
    return iommu;
}

static void vgx_watch_bus_add(MemoryListener *listener,
                              MemoryRegionSection *section)
{
    VgxState *s = container_of(listener, VgxState, watch.bus_listener);
    VgxIommu *iommu;

    if (!memory_region_is_iommu(section->mr)) {
        return;
    }
    vgx_watch_begin_change(s);
    iommu = vgx_watch_find_iommu(&s->watch, section->mr);
    if (!iommu) {
        iommu = vgx_watch_new_iommu(s, section);
    }
    iommu->sections++;
}

static void vgx_watch_bus_del(MemoryListener *listener,
                              MemoryRegionSection *section)
{
    VgxState *s = container_of(listener, VgxState, watch.bus_listener);
    VgxIommu *iommu = vgx_watch_find_iommu(&s->watch, section->mr);

    if (iommu || memory_region_is_ram(section->mr)) {
        vgx_watch_begin_change(s);
    }
    if (iommu && !--iommu->sections) {
        if (iommu->registered) {
            memory_region_unregister_iommu_notifier(iommu->mr,
                                                    &iommu->notifier);
        }
        QLIST_REMOVE(iommu, next);
        g_free(iommu);
    }
}

static void vgx_watch_bus_commit(MemoryListener *listener)
{
    vgx_watch_end_change(container_of(listener, VgxState, watch.bus_listener));
}

/* What lies behind an IOMMU is no part of the device's own address space. */
static void vgx_watch_system_del(MemoryListener *listener,
                                 MemoryRegionSection *section)
{
    VgxState *s = container_of(listener, VgxState, watch.system_listener);

    if (s->watch.has_iommu && memory_region_is_ram(section->mr)) {
        vgx_watch_begin_change(s);
    }
}

static void vgx_watch_system_commit(MemoryListener *listener)
{
    vgx_watch_end_change(container_of(listener, VgxState,
                                      watch.system_listener));
}

void vgx_watch_start(VgxState *s)
{
    VgxWatch *watch = &s->watch;

    watch->lent_iovas = bitmap_new(VGX_IOVA_FILTER_BITS);
    watch->settle_bh = vgx_bh_new(s, vgx_watch_settle);
    watch->bus_listener = (MemoryListener) {
        .name = "vgx-bus",
        .region_add = vgx_watch_bus_add,
        .region_del = vgx_watch_bus_del,
        .commit = vgx_watch_bus_commit,
    };
    watch->system_listener = (MemoryListener) {
        .name = "vgx-system",
        .region_del = vgx_watch_system_del,
        .commit = vgx_watch_system_commit,
    };
    memory_listener_register(&watch->bus_listener,
                             pci_get_address_space(&s->parent_obj));
    memory_listener_register(&watch->system_listener, &address_space_memory);
}

void vgx_watch_stop(VgxState *s)
{
    VgxWatch *watch = &s->watch;

    memory_listener_unregister(&watch->bus_listener);
    memory_listener_unregister(&watch->system_listener);
    qemu_bh_delete(watch->settle_bh);
    watch->any_lent = false;
    g_clear_pointer(&watch->lent_iovas, g_free);
}
