/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the device can reach on its bus, and word of when that changes. */
#ifndef VGX_BUS_H
#define VGX_BUS_H

#include "ram-map.h"

/* Bus addresses whose translations may be about to change. */
typedef struct VgxRevocation {
    uint64_t first;
    uint64_t last;
    bool by_iommu;              /* if not, the memory map itself changes */
} VgxRevocation;

typedef struct VgxIommu VgxIommu;

/* Guarded by the BQL. */
typedef struct VgxBus {
    AddressSpace *as;
    VgxRamMap direct;           /* RAM that no IOMMU stands before */
    VgxRamMap system;           /* RAM that an IOMMU can lead to */
    Notifier losing_ram;
    MemoryListener iommu_listener;
    QSLIST_HEAD(, VgxIommu) iommus;

    /*
     * Called with a VgxRevocation, from inside a memory listener or an IOMMU
     * notifier, where the IOMMU's lock may be held and QEMU's lists are being
     * walked. A user must not translate, change the memory map or drop a
     * reference there: that is for a bottom half.
     */
    NotifierList revoke;
    uint64_t revocations;

    /* Any thread may read these. They change only after a revocation. */
    bool has_iommu;
    bool iommu_is_silent;       /* it does not report what it unmaps */
} VgxBus;

void vgx_bus_init(VgxBus *bus);
void vgx_bus_destroy(VgxBus *bus);

/* The rest need the BQL. A bus that is stopped leads nowhere. */
void vgx_bus_start(VgxBus *bus, AddressSpace *as);
void vgx_bus_stop(VgxBus *bus);

/*
 * The guest's RAM from the page at @address on. The extent lasts as long as
 * the caller's RCU critical section, or until it is revoked.
 *
 * Hold no lock but the BQL: an IOMMU may change the memory map meanwhile, or
 * send an interrupt that resets or unplugs this very device.
 */
VgxExtent vgx_bus_translate(VgxBus *bus, uint64_t address, bool write);

#endif
