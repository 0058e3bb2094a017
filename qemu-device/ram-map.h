/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where an address space holds the guest's RAM. */
#ifndef VGX_RAM_MAP_H
#define VGX_RAM_MAP_H

#include "exec/memory.h"
#include "qemu/notify.h"
#include "qemu/thread.h"

/* Addresses that lead to consecutive bytes of RAM. */
typedef struct VgxExtent {
    uint64_t address;
    uint64_t size;              /* whole pages; zero if there is no RAM */
    MemoryRegion *mr;
    uint8_t *host;
} VgxExtent;

typedef struct VgxRamMap {
    MemoryListener listener;
    Notifier *losing;           /* called just before RAM leaves the map */
    QemuMutex lock;
    GArray *ranges;             /* changed with both @lock and the BQL */
} VgxRamMap;

void vgx_ram_map_init(VgxRamMap *map, Notifier *losing);
void vgx_ram_map_destroy(VgxRamMap *map);

/* These three need the BQL. A map that is stopped is empty. */
void vgx_ram_map_start(VgxRamMap *map, AddressSpace *as);
void vgx_ram_map_stop(VgxRamMap *map);
bool vgx_ram_map_holds(VgxRamMap *map, const MemoryRegion *mr);

/* For any thread: from the page at @address to the end of its RAM. */
VgxExtent vgx_ram_map_find(VgxRamMap *map, uint64_t address, bool write);

/* Cuts an extent to whole pages of @mr. */
VgxExtent vgx_extent(uint64_t address, uint64_t size, MemoryRegion *mr,
                     hwaddr offset);

#endif
