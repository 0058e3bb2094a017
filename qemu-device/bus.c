/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Translations are revoked when RAM moves or goes away, when bus mastering is
 * turned off (which empties the address space), and when an IOMMU appears,
 * disappears or unmaps a page.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "qemu/rcu.h"

#include "bus.h"
#include "trace.h"

/* One that has been seen. It is kept until the bus stops. */
struct VgxIommu {
    VgxBus *bus;
    MemoryRegion *mr;
    hwaddr bus_offset;
    unsigned sections;
    bool registered;
    IOMMUNotifier notifier;
    QSLIST_ENTRY(VgxIommu) next;
};

VgxExtent vgx_bus_translate(VgxBus *bus, uint64_t address, bool write)
{
    hwaddr offset, size = ~address;
    MemoryRegion *mr;

    if (!bus->has_iommu) {
        return vgx_ram_map_find(&bus->direct, address, write);
    }
    RCU_READ_LOCK_GUARD();
    mr = address_space_translate(bus->as, address, &offset, &size, write,
                                 MEMTXATTRS_UNSPECIFIED);
    if (!vgx_ram_map_holds(&bus->system, mr) ||
        (write && memory_region_is_rom(mr))) {
        size = 0;
    }
    return vgx_extent(address, size, mr, offset);
}

static void vgx_bus_revoke(VgxBus *bus, VgxRevocation revocation)
{
    bus->revocations++;
    notifier_list_notify(&bus->revoke, &revocation);
}

static void vgx_bus_revoke_all(VgxBus *bus)
{
    trace_vgx_memory_map_change();
    vgx_bus_revoke(bus, (VgxRevocation) { .last = UINT64_MAX });
}

static void vgx_bus_losing_ram(Notifier *notifier, void *data)
{
    vgx_bus_revoke_all(container_of(notifier, VgxBus, losing_ram));
}

static void vgx_iommu_unmapped(IOMMUNotifier *notifier, IOMMUTLBEntry *entry)
{
    VgxIommu *iommu = container_of(notifier, VgxIommu, notifier);
    uint64_t first = entry->iova + iommu->bus_offset;

    trace_vgx_iommu_unmap(first, entry->addr_mask);
    vgx_bus_revoke(iommu->bus, (VgxRevocation) {
        .first = first,
        .last = first + MIN(entry->addr_mask, ~first),
        .by_iommu = true,
    });
}

/*
 * To accept a notifier is no promise to call it: amd-iommu never does. So only
 * a model that is known to is trusted, and the others merely cost time.
 */
static bool vgx_iommu_reports_unmaps(const VgxIommu *iommu)
{
    return iommu->registered &&
           object_dynamic_cast(OBJECT(iommu->mr),
                               "intel-iommu-iommu-memory-region");
}

static VgxIommu *vgx_bus_get_iommu(VgxBus *bus, MemoryRegionSection *section)
{
    VgxIommu *iommu;

    QSLIST_FOREACH(iommu, &bus->iommus, next) {
        if (iommu->mr == section->mr) {
            return iommu;
        }
    }
    iommu = g_new0(VgxIommu, 1);
    iommu->bus = bus;
    iommu->mr = section->mr;
    iommu->bus_offset = section->offset_within_address_space -
                        section->offset_within_region;
    memory_region_ref(iommu->mr);
    /* Not one for each section: an unmap across a notifier's end asserts. */
    iommu_notifier_init(&iommu->notifier, vgx_iommu_unmapped,
                        IOMMU_NOTIFIER_UNMAP, 0, HWADDR_MAX,
                        memory_region_iommu_attrs_to_index(
                            IOMMU_MEMORY_REGION(iommu->mr),
                            MEMTXATTRS_UNSPECIFIED));
    iommu->registered = !memory_region_register_iommu_notifier(
        iommu->mr, &iommu->notifier, NULL);
    QSLIST_INSERT_HEAD(&bus->iommus, iommu, next);
    return iommu;
}

static void vgx_bus_count_section(MemoryListener *listener,
                                  MemoryRegionSection *section, int change)
{
    VgxBus *bus = container_of(listener, VgxBus, iommu_listener);
    bool any = false, silent = false;
    VgxIommu *iommu;

    if (!memory_region_is_iommu(section->mr)) {
        return;
    }
    vgx_bus_revoke_all(bus);
    vgx_bus_get_iommu(bus, section)->sections += change;
    QSLIST_FOREACH(iommu, &bus->iommus, next) {
        any |= iommu->sections > 0;
        silent |= iommu->sections > 0 && !vgx_iommu_reports_unmaps(iommu);
    }
    qatomic_set(&bus->has_iommu, any);
    qatomic_set(&bus->iommu_is_silent, silent);
}

static void vgx_bus_add(MemoryListener *listener, MemoryRegionSection *section)
{
    vgx_bus_count_section(listener, section, 1);
}

static void vgx_bus_del(MemoryListener *listener, MemoryRegionSection *section)
{
    vgx_bus_count_section(listener, section, -1);
}

void vgx_bus_start(VgxBus *bus, AddressSpace *as)
{
    bus->as = as;
    vgx_ram_map_start(&bus->system, &address_space_memory);
    vgx_ram_map_start(&bus->direct, as);
    memory_listener_register(&bus->iommu_listener, as);
}

void vgx_bus_stop(VgxBus *bus)
{
    VgxIommu *iommu;

    memory_listener_unregister(&bus->iommu_listener);
    vgx_ram_map_stop(&bus->direct);
    vgx_ram_map_stop(&bus->system);
    while ((iommu = QSLIST_FIRST(&bus->iommus))) {
        QSLIST_REMOVE_HEAD(&bus->iommus, next);
        if (iommu->registered) {
            memory_region_unregister_iommu_notifier(iommu->mr,
                                                    &iommu->notifier);
        }
        memory_region_unref(iommu->mr);
        g_free(iommu);
    }
}

void vgx_bus_init(VgxBus *bus)
{
    bus->losing_ram.notify = vgx_bus_losing_ram;
    bus->iommu_listener = (MemoryListener) {
        .name = "vgx-iommu",
        .region_add = vgx_bus_add,
        .region_del = vgx_bus_del,
    };
    notifier_list_init(&bus->revoke);
    vgx_ram_map_init(&bus->direct, &bus->losing_ram);
    vgx_ram_map_init(&bus->system, &bus->losing_ram);
}

void vgx_bus_destroy(VgxBus *bus)
{
    vgx_ram_map_destroy(&bus->system);
    vgx_ram_map_destroy(&bus->direct);
}
