/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the host pages of targets and textures from one draw to the next. */
#ifndef VGX_TEXEL_PAGES_H
#define VGX_TEXEL_PAGES_H

#include <string.h>

#include "engine/core.h"

typedef struct VgxPageCache VgxPageCache;

VgxPageCache *vgx_page_cache_new(void);
/*
 * Makes room for all the images of one draw. Returns a number that changes when
 * that, or a new epoch, has voided the tables that the cache gave out before.
 */
uint64_t vgx_page_cache_renew(VgxPageCache *cache, const VgxCore *core);
/* As vgx_resolve_from(), or NULL after a fault. */
uint8_t *const *vgx_page_cache_get(VgxPageCache *cache, VgxCore *core,
                                   uint64_t address, uint32_t count,
                                   bool write);

/* As vgx_mmu_resolve(), but each pointer keeps the offset of @address. */
bool vgx_resolve_from(VgxCore *core, uint64_t address, size_t count, bool write,
                      uint8_t **pages);

/* The pages that hold some bytes. */
static inline uint8_t *const *vgx_pages_of(VgxPageCache *cache, VgxCore *core,
                                           uint64_t address, uint32_t size,
                                           bool write)
{
    uint64_t end = (address & VGX_PAGE_MASK) + size;

    return vgx_page_cache_get(cache, core, address & ~VGX_PAGE_MASK,
                              (end + VGX_PAGE_MASK) >> VGX_PAGE_SHIFT, write);
}

static inline uint8_t *vgx_byte_at(uint8_t *const *pages, uint32_t offset)
{
    return pages[offset >> VGX_PAGE_SHIFT] + (offset & VGX_PAGE_MASK);
}

static inline void vgx_read_paged(uint8_t *const *pages, uint32_t offset,
                                  void *to, size_t size)
{
    for (size_t done = 0, part; done < size; done += part, offset += part) {
        part = MIN(size - done, VGX_PAGE_SIZE - (offset & VGX_PAGE_MASK));
        memcpy((uint8_t *)to + done, vgx_byte_at(pages, offset), part);
    }
}

#endif
