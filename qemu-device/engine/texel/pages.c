/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cache of page tables, by the address that they start at. */
#include <stdlib.h>

#include "engine/texel/pages.h"

#define ENTRY_BITS 10

/* Each image may start and end inside a page. */
#define DRAW_PAGES ((VGX_MAX_DRAW_BYTES >> VGX_PAGE_SHIFT) + 256)
#define CACHE_PAGES (DRAW_PAGES + DRAW_PAGES / 2)

typedef struct Entry {
    uint64_t key;               /* the address, plus one if writable */
    uint64_t generation;
    uint32_t first;
    uint32_t count;
} Entry;

/* Tables are never freed one by one: a new generation drops them all. */
struct VgxPageCache {
    uint64_t epoch;
    uint64_t generation;
    uint32_t used;
    Entry entry[1 << ENTRY_BITS];
    uint8_t *pages[CACHE_PAGES];
};

VgxPageCache *vgx_page_cache_new(void)
{
    VgxPageCache *cache = calloc(1, sizeof(*cache));

    if (cache) {
        cache->generation = 1;
    }
    return cache;
}

uint64_t vgx_page_cache_renew(VgxPageCache *cache, const VgxCore *core)
{
    uint64_t epoch = vgx_mmu_epoch(core);

    if (cache->epoch != epoch || cache->used > CACHE_PAGES - DRAW_PAGES) {
        cache->epoch = epoch;
        cache->generation++;
        cache->used = 0;
    }
    return cache->generation;
}

bool vgx_resolve_from(VgxCore *core, uint64_t address, size_t count, bool write,
                      uint8_t **pages)
{
    if (!vgx_mmu_resolve(core, address & ~VGX_PAGE_MASK, count, write, pages)) {
        return false;
    }
    for (size_t i = 0; (address & VGX_PAGE_MASK) && i < count; i++) {
        pages[i] += address & VGX_PAGE_MASK;
    }
    return true;
}

uint8_t *const *vgx_page_cache_get(VgxPageCache *cache, VgxCore *core,
                                   uint64_t address, uint32_t count, bool write)
{
    uint64_t key = address | write;
    Entry *entry =
        &cache->entry[key * 0x9e3779b97f4a7c15ULL >> (64 - ENTRY_BITS)];

    if (entry->key != key || entry->generation != cache->generation ||
        entry->count < count) {
        if (count > CACHE_PAGES - cache->used) {
            vgx_fault(core, VGX_FAULT_RESOURCE, 0);
            return NULL;
        }
        if (!vgx_resolve_from(core, address, count, write,
                              cache->pages + cache->used)) {
            return NULL;
        }
        *entry = (Entry){ key, cache->generation, cache->used, count };
        cache->used += count;
    }
    return cache->pages + entry->first;
}
