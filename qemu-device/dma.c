/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * pci_dma_map() is no use here: for MMIO, holes and IOMMU faults it returns a
 * bounce buffer instead of failing, and it wants an unmap for each page. So one
 * reference keeps a whole region alive, and a bitmap collects the pages to mark
 * dirty.
 */
#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "qemu/hbitmap.h"
#include "qemu/lockable.h"
#include "qemu/log.h"

#include "dma.h"
#include "trace.h"
#include "uapi/vgx_regs.h"

struct VgxRam {
    MemoryRegion *mr;
    uint8_t *host;
    uint64_t size;
    HBitmap *written;
    QSLIST_ENTRY(VgxRam) next;
};

static VgxRam *vgx_dma_find(VgxDma *dma, const uint8_t *host)
{
    VgxRam *ram;

    QSLIST_FOREACH(ram, &dma->rams, next) {
        if ((uintptr_t)host - (uintptr_t)ram->host < ram->size) {
            break;
        }
    }
    return ram;
}

static VgxRam *vgx_dma_pin(VgxDma *dma, MemoryRegion *mr)
{
    VgxRam *ram = g_new0(VgxRam, 1);

    memory_region_ref(mr);
    ram->mr = mr;
    ram->host = memory_region_get_ram_ptr(mr);
    ram->size = memory_region_size(mr);
    ram->written = hbitmap_alloc(ram->size, VGX_PAGE_SHIFT);
    QSLIST_INSERT_HEAD(&dma->rams, ram, next);
    return ram;
}

static uint8_t *vgx_dma_lend_locked(VgxDma *dma, const VgxExtent *extent,
                                    uint64_t address, bool write)
{
    uint8_t *page;
    VgxRam *ram;

    if (!extent->size) {
        trace_vgx_dma_refused(address, write);
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: no RAM to %s at 0x%" PRIx64 "\n",
                      write ? "write" : "read", address);
        return NULL;
    }
    page = extent->host + (address - extent->address);
    ram = vgx_dma_find(dma, page);
    if (!ram) {
        ram = vgx_dma_pin(dma, extent->mr);
    }
    if (write && !dma->exact) {
        hbitmap_set(ram->written, page - ram->host, 1);
    }
    return page;
}

uint8_t *vgx_dma_lend(VgxDma *dma, const VgxExtent *extent, uint64_t address,
                      bool write)
{
    QEMU_LOCK_GUARD(&dma->lock);
    return vgx_dma_lend_locked(dma, extent, address, write);
}

void vgx_dma_lend_from(VgxDma *dma, VgxRamMap *map, const uint64_t *address,
                       uint8_t **host, size_t count, bool write)
{
    VgxExtent *recent = &dma->recent[write];

    /* An extent runs to the end of its RAM, so it soon covers every page. */
    QEMU_LOCK_GUARD(&dma->lock);
    for (size_t i = 0; i < count; i++) {
        if (address[i] - recent->address >= recent->size) {
            *recent = vgx_ram_map_find(map, address[i], write);
        }
        host[i] = vgx_dma_lend_locked(dma, recent, address[i], write);
    }
}

void vgx_dma_writing(VgxDma *dma, uint8_t *const *host, size_t count)
{
    QEMU_LOCK_GUARD(&dma->lock);
    for (size_t i = 0; i < count; i++) {
        VgxRam *ram = vgx_dma_find(dma, host[i]);

        hbitmap_set(ram->written, host[i] - ram->host, 1);
    }
}

void vgx_dma_mark_dirty(VgxDma *dma, bool done)
{
    VgxRam *ram;

    QEMU_LOCK_GUARD(&dma->lock);
    QSLIST_FOREACH(ram, &dma->rams, next) {
        int64_t start = 0, size;

        while (hbitmap_next_dirty_area(ram->written, start, ram->size,
                                       INT64_MAX, &start, &size)) {
            /*
             * Unlike memory_region_set_dirty(), an unmap also discards the
             * code that TCG translated from these pages. It drops a reference.
             */
            memory_region_ref(ram->mr);
            address_space_unmap(&address_space_memory, ram->host + start, size,
                                true, size);
            if (done) {
                hbitmap_reset(ram->written, start, size);
            }
            start += size;
        }
    }
}

void vgx_dma_unpin(VgxDma *dma)
{
    QSLIST_HEAD(, VgxRam) rams;
    VgxRam *ram;

    WITH_QEMU_LOCK_GUARD(&dma->lock) {
        QSLIST_MOVE_ATOMIC(&rams, &dma->rams);
        memset(dma->recent, 0, sizeof(dma->recent));
    }
    while ((ram = QSLIST_FIRST(&rams))) {
        QSLIST_REMOVE_HEAD(&rams, next);
        hbitmap_free(ram->written);
        memory_region_unref(ram->mr);
        g_free(ram);
    }
}

bool vgx_dma_has_pins(VgxDma *dma)
{
    QEMU_LOCK_GUARD(&dma->lock);
    return !QSLIST_EMPTY(&dma->rams);
}

void vgx_dma_init(VgxDma *dma)
{
    qemu_mutex_init(&dma->lock);
}

void vgx_dma_destroy(VgxDma *dma)
{
    qemu_mutex_destroy(&dma->lock);
}
