/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of the translation cache. Lookups are in core.h. */
#ifndef VGX_MMU_H
#define VGX_MMU_H

#include "core.h"

VgxMmu *vgx_mmu_new(void);
void vgx_mmu_free(VgxMmu *mmu);

/* Enters an address space, keeping the translations if the tag allows it. */
void vgx_mmu_switch(VgxCore *core, uint64_t root, uint64_t tag);
/* The job has paused, so keep its translations while others run. */
void vgx_mmu_expect_return(VgxMmu *mmu);
void vgx_mmu_flush(VgxCore *core);
/* How many threads are in a miss, or wait for another's to end. */
unsigned vgx_mmu_waiting(VgxMmu *mmu);

/*
 * For prefetching: the readable pages from @address on, as far as they are
 * cached, and @otherwise for the rest. They lie in one leaf table.
 */
void vgx_mmu_peek(const VgxCore *core, uint64_t address, unsigned count,
                  const uint8_t **pages, const uint8_t *otherwise);

#endif
