/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An IOMMU may interrupt or change the memory map, so it needs the BQL. */
#include "qemu/osdep.h"
#include "qemu/lockable.h"
#include "qemu/main-loop.h"
#include "qemu/rcu.h"

#include "relay.h"

/* How often to start again when translating itself revokes translations. */
#define VGX_RELAY_TRIES 4

bool vgx_relay_ask(VgxRelay *relay, VgxTranslation *request)
{
    assert(request->count <= VGX_RELAY_BATCH);
    memset(request->host, 0, request->count * sizeof(*request->host));
    WITH_QEMU_LOCK_GUARD(relay->lock) {
        relay->request = request;
        relay->serial++;
        relay->refused = false;
        qemu_cond_signal(relay->asked);
    }
    qemu_bh_schedule(relay->bh);

    QEMU_LOCK_GUARD(relay->lock);
    while (relay->request && !relay->closed) {
        qemu_cond_wait(&relay->answered, relay->lock);
    }
    relay->request = NULL;
    return !relay->refused;
}

/* Takes the addresses from @extents. Returns false to refuse the request. */
static bool vgx_relay_translate(VgxRelay *relay, VgxTranslation *request,
                                VgxExtent *extents)
{
    for (int try = 0; try < VGX_RELAY_TRIES; try++) {
        uint64_t revocations = relay->bus->revocations;

        if (request->kept ?
            !vgx_iotlb_confirm(&relay->tlb, relay->bus, &request->space,
                               &request->lost) :
            vgx_iotlb_in_doubt(&relay->tlb)) {
            return false;
        }
        for (size_t i = 0; i < request->count; i++) {
            extents[i] = vgx_bus_translate(relay->bus, extents[i].address,
                                           request->write);
        }
        if (relay->bus->revocations == revocations) {
            return true;
        }
    }
    for (size_t i = 0; i < request->count; i++) {
        extents[i] = (VgxExtent) { .address = extents[i].address };
    }
    return true;
}

/* It works on a copy, because a reset meanwhile withdraws the request. */
void vgx_relay_serve(VgxRelay *relay)
{
    VgxExtent extents[VGX_RELAY_BATCH];
    VgxTranslation request = { 0 };
    uint64_t serial = 0;
    bool granted;

    WITH_QEMU_LOCK_GUARD(relay->lock) {
        if (!relay->request) {
            return;
        }
        request = *relay->request;
        serial = relay->serial;
        for (size_t i = 0; i < request.count; i++) {
            extents[i].address = request.address[i];
        }
    }

    RCU_READ_LOCK_GUARD();
    granted = vgx_relay_translate(relay, &request, extents);

    WITH_QEMU_LOCK_GUARD(relay->lock) {
        if (!relay->request || relay->serial != serial) {
            return;
        }
        for (size_t i = 0; granted && i < request.count; i++) {
            request.host[i] = vgx_dma_lend(relay->dma, &extents[i],
                                           extents[i].address, request.write);
            if (request.host[i]) {
                vgx_iotlb_add(&relay->tlb, &extents[i], request.write,
                              request.kept ? &request.space : NULL);
            }
        }
        relay->request->lost = request.lost;
        relay->request = NULL;
        relay->refused = !granted;
    }
    qemu_cond_signal(&relay->answered);
}

void vgx_relay_set_closed(VgxRelay *relay, bool closed)
{
    qatomic_set(&relay->closed, closed);
    qemu_cond_signal(&relay->answered);
}

void vgx_relay_init(VgxRelay *relay)
{
    qemu_cond_init(&relay->answered);
    vgx_iotlb_init(&relay->tlb);
}

void vgx_relay_destroy(VgxRelay *relay)
{
    vgx_iotlb_destroy(&relay->tlb);
    qemu_cond_destroy(&relay->answered);
}
