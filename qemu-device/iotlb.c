/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A filter tells which revocations may concern a job, so that most need not
 * disturb it. A list tells whether one really changed anything, for guests also
 * invalidate pages that stay mapped.
 */
#include "qemu/osdep.h"
#include "qemu/bitmap.h"
#include "qemu/lockable.h"

#include "iotlb.h"
#include "uapi/vgx_regs.h"

/* Pages are numbered modulo this. A collision only costs a needless pause. */
#define VGX_FILTER_BITS (1UL << 18)
/* 40 MiB of entries, for 4 GiB of pages of which no two are neighbours. */
#define VGX_MAX_KEPT (1U << 20)

typedef struct VgxKept {
    VgxSpace space;
    uint64_t address;
    uint8_t *host;
    uint32_t pages;
    bool write;
} VgxKept;

static bool vgx_kept_is_of(const VgxKept *kept, const VgxSpace *space)
{
    return kept->space.root == space->root && kept->space.tag == space->tag;
}

static bool vgx_kept_extend(VgxKept *kept, const VgxExtent *extent, bool write)
{
    uint64_t size = (uint64_t)kept->pages * VGX_PAGE_SIZE;

    if (kept->write != write || kept->pages == VGX_TABLE_ENTRIES ||
        kept->address + size != extent->address ||
        kept->host + size != extent->host) {
        return false;
    }
    kept->pages++;
    return true;
}

void vgx_iotlb_add(VgxIotlb *tlb, const VgxExtent *extent, bool write,
                   const VgxSpace *space)
{
    VgxKept *last;
    guint count;

    QEMU_LOCK_GUARD(&tlb->lock);
    set_bit((extent->address >> VGX_PAGE_SHIFT) % VGX_FILTER_BITS, tlb->filter);
    tlb->in_use = true;

    count = tlb->kept->len;
    last = count ? &g_array_index(tlb->kept, VgxKept, count - 1) : NULL;
    if (!space || (last && vgx_kept_is_of(last, space) &&
                   vgx_kept_extend(last, extent, write))) {
        return;
    }
    if (count == VGX_MAX_KEPT) {
        tlb->overflowed = true;
    } else {
        VgxKept entry = { *space, extent->address, extent->host, 1, write };

        g_array_append_val(tlb->kept, entry);
    }
}

void vgx_iotlb_clear(VgxIotlb *tlb)
{
    QEMU_LOCK_GUARD(&tlb->lock);
    if (tlb->in_use) {
        bitmap_zero(tlb->filter, VGX_FILTER_BITS);
        g_array_set_size(tlb->kept, 0);
        tlb->in_use = false;
        tlb->overflowed = false;
        tlb->in_doubt = false;
    }
}

bool vgx_iotlb_revoke(VgxIotlb *tlb, const VgxRevocation *revocation)
{
    uint64_t first = revocation->first, last = revocation->last;
    uint64_t start = (first >> VGX_PAGE_SHIFT) % VGX_FILTER_BITS;
    uint64_t end = start + (last >> VGX_PAGE_SHIFT) -
                   (first >> VGX_PAGE_SHIFT) + 1;

    QEMU_LOCK_GUARD(&tlb->lock);
    if (!tlb->in_use || (end <= VGX_FILTER_BITS &&
                         find_next_bit(tlb->filter, end, start) >= end)) {
        return false;
    }
    tlb->doubt_first = tlb->in_doubt ? MIN(tlb->doubt_first, first) : first;
    tlb->doubt_last = tlb->in_doubt ? MAX(tlb->doubt_last, last) : last;
    tlb->in_doubt = true;
    return true;
}

bool vgx_iotlb_in_doubt(VgxIotlb *tlb)
{
    QEMU_LOCK_GUARD(&tlb->lock);
    return tlb->in_doubt;
}

/* A translation may end in a reset, which empties the list. */
static bool vgx_iotlb_get(VgxIotlb *tlb, guint index, VgxKept *kept)
{
    QEMU_LOCK_GUARD(&tlb->lock);
    if (index >= tlb->kept->len) {
        return false;
    }
    *kept = g_array_index(tlb->kept, VgxKept, index);
    return true;
}

bool vgx_iotlb_confirm(VgxIotlb *tlb, VgxBus *bus, const VgxSpace *space,
                       uint64_t *lost)
{
    uint64_t first = 0, last = 0;
    VgxKept kept;

    WITH_QEMU_LOCK_GUARD(&tlb->lock) {
        if (!tlb->in_doubt) {
            return true;
        }
        tlb->in_doubt = false;
        first = QEMU_ALIGN_DOWN(tlb->doubt_first, VGX_PAGE_SIZE);
        last = tlb->doubt_last;
        if (tlb->overflowed) {
            *lost = first;
            return false;
        }
    }
    for (guint i = 0; vgx_iotlb_get(tlb, i, &kept); i++) {
        if (!vgx_kept_is_of(&kept, space)) {
            continue;
        }
        for (uint64_t page = 0; page < kept.pages; page++) {
            uint64_t address = kept.address + page * VGX_PAGE_SIZE;

            if (address >= first && address <= last &&
                vgx_bus_translate(bus, address, kept.write).host !=
                kept.host + page * VGX_PAGE_SIZE) {
                *lost = address;
                return false;
            }
        }
    }
    return true;
}

void vgx_iotlb_init(VgxIotlb *tlb)
{
    qemu_mutex_init(&tlb->lock);
    tlb->filter = bitmap_new(VGX_FILTER_BITS);
    tlb->kept = g_array_new(false, false, sizeof(VgxKept));
}

void vgx_iotlb_destroy(VgxIotlb *tlb)
{
    g_array_free(tlb->kept, true);
    g_free(tlb->filter);
    qemu_mutex_destroy(&tlb->lock);
}
