/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The RAM that jobs have pointers into, and the pages that they write. */
#ifndef VGX_DMA_H
#define VGX_DMA_H

#include "ram-map.h"

typedef struct VgxRam VgxRam;

typedef struct VgxDma {
    QemuMutex lock;             /* guards @rams and their bitmaps */
    QSLIST_HEAD(, VgxRam) rams;
    /*
     * Whether vgx_dma_writing() hears of every write. If not, a page counts as
     * written once it is lent for writing. It changes only with none lent.
     */
    bool exact;
    VgxExtent recent[2];        /* for reads and for writes */
} VgxDma;

void vgx_dma_init(VgxDma *dma);
void vgx_dma_destroy(VgxDma *dma);

/* Pins the RAM, and returns the page at @address in @extent, or NULL. */
uint8_t *vgx_dma_lend(VgxDma *dma, const VgxExtent *extent, uint64_t address,
                      bool write);
/* The same for pages of @map. For one thread at a time. */
void vgx_dma_lend_from(VgxDma *dma, VgxRamMap *map, const uint64_t *address,
                       uint8_t **host, size_t count, bool write);
/* Notes the pages that these lent pointers lead into. */
void vgx_dma_writing(VgxDma *dma, uint8_t *const *host, size_t count);

/* Marks the noted pages dirty. Unless the writes are @done, they stay noted. */
void vgx_dma_mark_dirty(VgxDma *dma, bool done);

/* With the BQL, and with no pointer in use. */
void vgx_dma_unpin(VgxDma *dma);
bool vgx_dma_has_pins(VgxDma *dma);

#endif
