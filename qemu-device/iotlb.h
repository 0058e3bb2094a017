/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The translations of an IOMMU that jobs may be using. */
#ifndef VGX_IOTLB_H
#define VGX_IOTLB_H

#include "bus.h"

/* The engine keeps the translations of jobs that have yielded, by these. */
typedef struct VgxSpace {
    uint64_t root;
    uint64_t tag;
} VgxSpace;

typedef struct VgxIotlb {
    QemuMutex lock;             /* guards the rest */
    unsigned long *filter;      /* of all the pages in use */
    bool in_use;
    GArray *kept;               /* those that may outlast a revocation */
    bool overflowed;            /* @kept lacks some */

    /* Spans what was revoked, of the pages in use, since the last check. */
    bool in_doubt;
    uint64_t doubt_first;
    uint64_t doubt_last;
} VgxIotlb;

void vgx_iotlb_init(VgxIotlb *tlb);
void vgx_iotlb_destroy(VgxIotlb *tlb);

/* Notes the first page of @extent. Without a @space it cannot be confirmed. */
void vgx_iotlb_add(VgxIotlb *tlb, const VgxExtent *extent, bool write,
                   const VgxSpace *space);
void vgx_iotlb_clear(VgxIotlb *tlb);

/* Returns whether a page in use may be among those revoked. */
bool vgx_iotlb_revoke(VgxIotlb *tlb, const VgxRevocation *revocation);
bool vgx_iotlb_in_doubt(VgxIotlb *tlb);
/*
 * Translates the pages of @space that are in doubt again, as
 * vgx_bus_translate() does. If one now leads elsewhere, returns false and its
 * address in @lost. Those of other spaces must be dropped before they are used.
 */
bool vgx_iotlb_confirm(VgxIotlb *tlb, VgxBus *bus, const VgxSpace *space,
                       uint64_t *lost);

#endif
