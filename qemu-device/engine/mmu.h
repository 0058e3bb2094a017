/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of the translation cache. Lookups are in core.h. */
#ifndef VGX_MMU_H
#define VGX_MMU_H

#include "core.h"

VgxMmu *vgx_mmu_new(void);
void vgx_mmu_free(VgxMmu *mmu);

/* Enters an address space, keeping the translations if the tag allows it. */
void vgx_mmu_switch(VgxCore *core, uint64_t root, uint64_t tag);
void vgx_mmu_flush(VgxCore *core);

/* For prefetching: a cached readable address or NULL, and never a fault. */
const uint8_t *vgx_mmu_peek(const VgxCore *core, uint64_t address);

#endif
