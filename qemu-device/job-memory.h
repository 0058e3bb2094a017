/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Guest memory as the engine and the ring see it. */
#ifndef VGX_JOB_MEMORY_H
#define VGX_JOB_MEMORY_H

#include "relay.h"
#include "ring.h"

/* Apart from the locks inside them, the fields are the running turn's. */
typedef struct VgxMemory {
    VgxBus *bus;
    VgxRing *ring;
    VgxDma dma;
    VgxRelay relay;
    bool relayed;               /* this turn's translations go to @relay */
    /* Set by a holder of the BQL: no turn may start with what is lent. */
    bool revoked;
    uint64_t page_address;      /* the last page that the ring asked for */
    uint8_t *page;
} VgxMemory;

/* The owner sets the relay's bottom half, lock and condition. */
void vgx_memory_init(VgxMemory *memory, VgxBus *bus, VgxRing *ring);
void vgx_memory_destroy(VgxMemory *memory);
VgxHost vgx_memory_host(VgxMemory *memory);

void vgx_memory_begin_turn(VgxMemory *memory);
void vgx_memory_end_turn(VgxMemory *memory);

/*
 * Between turns: tracks writes exactly if and only if QEMU logs dirty pages.
 * While it does, no written page is held back between turns.
 */
void vgx_memory_follow_dirty_log(VgxMemory *memory);
/* With the BQL, between turns: drops every pointer, and unpins the RAM. */
void vgx_memory_release(VgxMemory *memory);

#endif
