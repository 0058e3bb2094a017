/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A copy of the part of an address space that is the guest's RAM. A thread
 * without the BQL can search it, and never meets a device or an IOMMU there.
 */
#include "qemu/osdep.h"
#include "hw/boards.h"
#include "qemu/lockable.h"

#include "compat.h"
#include "ram-map.h"
#include "uapi/vgx_regs.h"

typedef struct VgxRange {
    uint64_t address;
    uint64_t size;
    MemoryRegion *mr;
    hwaddr offset;
    bool readonly;
} VgxRange;

/*
 * RAM in a BAR is the device's own, like a display's, or a memory backend that
 * it has put on its bus, like ivshmem's. The machine puts its backends in one
 * of two containers, or maps them by aliases.
 */
static bool vgx_is_guest_ram(MemoryRegion *mr)
{
    MachineState *ms = MACHINE(qdev_get_machine());

    if (!memory_region_is_ram(mr) || memory_region_is_ram_device(mr)) {
        return false;
    }
    if (!mr->owner || mr->owner == OBJECT(ms) || mr == ms->ram) {
        return true;
    }
    return object_dynamic_cast(mr->owner, TYPE_MEMORY_BACKEND) &&
           (!mr->container || mr->container == ms->ram ||
            (ms->device_memory && mr->container == &ms->device_memory->mr));
}

static void vgx_ram_map_add(MemoryListener *listener,
                            MemoryRegionSection *section)
{
    VgxRamMap *map = container_of(listener, VgxRamMap, listener);
    VgxRange range;

    if (!vgx_is_guest_ram(section->mr)) {
        return;
    }
    range = (VgxRange) {
        .address = section->offset_within_address_space,
        .size = int128_get64(section->size),
        .mr = section->mr,
        .offset = section->offset_within_region,
        .readonly = section->readonly,
    };
    QEMU_LOCK_GUARD(&map->lock);
    g_array_append_val(map->ranges, range);
}

static void vgx_ram_map_del(MemoryListener *listener,
                            MemoryRegionSection *section)
{
    VgxRamMap *map = container_of(listener, VgxRamMap, listener);

    for (guint i = 0; i < map->ranges->len; i++) {
        if (g_array_index(map->ranges, VgxRange, i).address ==
            section->offset_within_address_space) {
            map->losing->notify(map->losing, NULL);
            qemu_mutex_lock(&map->lock);
            g_array_remove_index_fast(map->ranges, i);
            qemu_mutex_unlock(&map->lock);
            return;
        }
    }
}

bool vgx_ram_map_holds(VgxRamMap *map, const MemoryRegion *mr)
{
    for (guint i = 0; i < map->ranges->len; i++) {
        if (g_array_index(map->ranges, VgxRange, i).mr == mr) {
            return true;
        }
    }
    return false;
}

VgxExtent vgx_extent(uint64_t address, uint64_t size, MemoryRegion *mr,
                     hwaddr offset)
{
    if (size < VGX_PAGE_SIZE || !QEMU_IS_ALIGNED(offset, VGX_PAGE_SIZE)) {
        return (VgxExtent) { .address = address };
    }
    return (VgxExtent) {
        .address = address,
        .size = QEMU_ALIGN_DOWN(size, VGX_PAGE_SIZE),
        .mr = mr,
        .host = (uint8_t *)memory_region_get_ram_ptr(mr) + offset,
    };
}

VgxExtent vgx_ram_map_find(VgxRamMap *map, uint64_t address, bool write)
{
    QEMU_LOCK_GUARD(&map->lock);
    for (guint i = 0; i < map->ranges->len; i++) {
        const VgxRange *range = &g_array_index(map->ranges, VgxRange, i);
        uint64_t skip = address - range->address;

        if (skip < range->size && !(write && range->readonly)) {
            return vgx_extent(address, range->size - skip, range->mr,
                              range->offset + skip);
        }
    }
    return (VgxExtent) { .address = address };
}

void vgx_ram_map_start(VgxRamMap *map, AddressSpace *as)
{
    memory_listener_register(&map->listener, as);
}

void vgx_ram_map_stop(VgxRamMap *map)
{
    memory_listener_unregister(&map->listener);
}

void vgx_ram_map_init(VgxRamMap *map, Notifier *losing)
{
    map->listener = (MemoryListener) {
        .name = "vgx-ram",
        .region_add = vgx_ram_map_add,
        .region_del = vgx_ram_map_del,
    };
    map->losing = losing;
    map->ranges = g_array_new(false, false, sizeof(VgxRange));
    qemu_mutex_init(&map->lock);
}

void vgx_ram_map_destroy(VgxRamMap *map)
{
    qemu_mutex_destroy(&map->lock);
    g_array_free(map->ranges, true);
}
