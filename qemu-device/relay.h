/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Has a holder of the BQL translate pages for a thread that may not take it. */
#ifndef VGX_RELAY_H
#define VGX_RELAY_H

#include "dma.h"
#include "iotlb.h"

/* Most pages in one request. */
#define VGX_RELAY_BATCH 256

typedef struct VgxTranslation {
    const uint64_t *address;
    uint8_t **host;
    size_t count;
    bool write;
    /* The asker goes on using these pages, and those that it got before. */
    bool kept;
    VgxSpace space;             /* if it is kept */
    uint64_t lost;              /* see vgx_relay_ask() */
} VgxTranslation;

typedef struct VgxRelay {
    VgxBus *bus;
    VgxDma *dma;
    QEMUBH *bh;                 /* the owner's, which calls vgx_relay_serve() */
    QemuMutex *lock;            /* the owner's, which guards what follows */
    QemuCond *asked;            /* the owner's */
    QemuCond answered;
    VgxTranslation *request;    /* if any */
    uint64_t serial;
    bool refused;
    bool closed;

    VgxIotlb tlb;
} VgxRelay;

/* The owner sets the fields up to @asked. */
void vgx_relay_init(VgxRelay *relay);
void vgx_relay_destroy(VgxRelay *relay);

/*
 * Waits for the pages, without the lock, and for one thread at a time. Returns
 * false, and none of them, if the asker must first drop the pages that it has:
 * for a request that is kept, because the page at its @lost has changed, and
 * for another, because any may have.
 */
bool vgx_relay_ask(VgxRelay *relay, VgxTranslation *request);

/* With the BQL and without the lock, where vgx_bus_translate() is allowed. */
void vgx_relay_serve(VgxRelay *relay);

/* With the lock. While it is closed, no address leads to RAM. */
void vgx_relay_set_closed(VgxRelay *relay, bool closed);

#endif
