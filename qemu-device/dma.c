/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Host pointers to guest RAM.
 *
 * pci_dma_map() is no use here: for MMIO, holes and IOMMU faults it returns a
 * bounce buffer instead of failing, and it wants an unmap for each page. So
 * pages are translated and accepted only if they are plain RAM. One reference
 * keeps a whole region alive, and a bitmap collects the pages to mark dirty.
 */
#include "qemu/osdep.h"
#include "qemu/hbitmap.h"
#include "qemu/log.h"
#include "qemu/rcu.h"

#include "trace.h"
#include "vgx.h"

struct VgxRam {
    MemoryRegion *mr;
    uint8_t *host;
    uint64_t size;
    HBitmap *written;
    QSLIST_ENTRY(VgxRam) next;
};

VgxExtent vgx_dma_translate(VgxState *s, uint64_t bus, bool write)
{
    AddressSpace *as = pci_get_address_space(&s->parent_obj);
    VgxExtent extent = { .bus = bus };
    hwaddr size = ~bus;

    extent.mr = address_space_translate(as, bus, &extent.offset, &size, write,
                                        MEMTXATTRS_UNSPECIFIED);
    if (memory_region_is_ram(extent.mr) &&
        !memory_region_is_ram_device(extent.mr) &&
        !(write && memory_region_is_rom(extent.mr)) &&
        QEMU_IS_ALIGNED(extent.offset, VGX_PAGE_SIZE)) {
        extent.size = QEMU_ALIGN_DOWN(size, VGX_PAGE_SIZE);
    }
    return extent;
}

static VgxRam *vgx_dma_pin(VgxDma *dma, MemoryRegion *mr)
{
    VgxRam *ram;

    QSLIST_FOREACH(ram, &dma->rams, next) {
        if (ram->mr == mr) {
            return ram;
        }
    }
    memory_region_ref(mr);
    ram = g_new0(VgxRam, 1);
    ram->mr = mr;
    ram->host = memory_region_get_ram_ptr(mr);
    ram->size = memory_region_size(mr);
    ram->written = hbitmap_alloc(ram->size, VGX_PAGE_SHIFT);
    QSLIST_INSERT_HEAD(&dma->rams, ram, next);
    return ram;
}

uint8_t *vgx_dma_lend(VgxState *s, const VgxExtent *extent, uint64_t bus,
                      bool write)
{
    hwaddr offset = extent->offset + (bus - extent->bus);
    VgxRam *ram;

    if (!extent->size) {
        trace_vgx_dma_refused(bus, write);
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: no RAM to %s at 0x%" PRIx64 "\n",
                      write ? "write" : "read", bus);
        return NULL;
    }
    ram = vgx_dma_pin(&s->dma, extent->mr);
    if (write) {
        hbitmap_set(ram->written, offset, VGX_PAGE_SIZE);
    }
    return ram->host + offset;
}

void vgx_dma_map(void *opaque, const uint64_t *bus, uint8_t **host,
                 size_t count, bool write)
{
    VgxState *s = opaque;
    VgxExtent *recent = &s->dma.recent[write];

    trace_vgx_dma_map(count, write);
    if (s->watch.has_iommu) {
        /* An IOMMU fault raises an interrupt, which needs the BQL. */
        for (size_t i = 0; i < count; i += VGX_TRANSLATE_BATCH) {
            vgx_worker_translate(s, bus + i, host + i,
                                 MIN(count - i, VGX_TRANSLATE_BATCH), write);
        }
        return;
    }

    /* An extent runs to the end of its RAM, so it soon covers every page. */
    RCU_READ_LOCK_GUARD();
    for (size_t i = 0; i < count; i++) {
        if (bus[i] - recent->bus >= recent->size) {
            *recent = vgx_dma_translate(s, bus[i], write);
        }
        host[i] = vgx_dma_lend(s, recent, bus[i], write);
    }
}

uint8_t *vgx_dma_map_ring(void *opaque, uint64_t bus)
{
    VgxState *s = opaque;
    VgxDma *dma = &s->dma;

    if (qatomic_read(&s->worker.aborting)) {
        return NULL;
    }
    if (!dma->ring_page || dma->ring_bus != bus) {
        vgx_dma_map(s, &bus, &dma->ring_page, 1, true);
        dma->ring_bus = bus;
    }
    return dma->ring_page;
}

static void vgx_dma_mark_dirty(VgxState *s, VgxRam *ram)
{
    AddressSpace *as = pci_get_address_space(&s->parent_obj);
    int64_t start = 0, size;

    while (hbitmap_next_dirty_area(ram->written, start, ram->size, INT64_MAX,
                                   &start, &size)) {
        /*
         * Unlike memory_region_set_dirty(), an unmap also discards the code
         * that TCG translated from these pages. It drops a reference.
         */
        memory_region_ref(ram->mr);
        address_space_unmap(as, ram->host + start, size, true, size);
        hbitmap_reset(ram->written, start, size);
        start += size;
    }
}

void vgx_dma_forget(void *opaque)
{
    VgxState *s = opaque;
    VgxRam *ram;

    trace_vgx_dma_forget();
    s->dma.ring_page = NULL;
    QSLIST_FOREACH(ram, &s->dma.rams, next) {
        vgx_dma_mark_dirty(s, ram);
    }
}

void vgx_dma_release(VgxState *s)
{
    VgxDma *dma = &s->dma;

    assert(bql_locked());
    vgx_engine_forget(s->ring.engine);
    vgx_dma_forget(s);
    vgx_watch_clear_iovas(s);
    memset(dma->recent, 0, sizeof(dma->recent));

    while (!QSLIST_EMPTY(&dma->rams)) {
        VgxRam *ram = QSLIST_FIRST(&dma->rams);

        QSLIST_REMOVE_HEAD(&dma->rams, next);
        hbitmap_free(ram->written);
        memory_region_unref(ram->mr);
        g_free(ram);
    }
}
