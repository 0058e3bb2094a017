/* SPDX-License-Identifier: MIT */
/*
 * Lets a command read the program's own memory:
 *
 *    struct vgx_loan loan = { ctx, bytes };
 *    do {
 *       vgx_loan_begin(&loan, room);
 *       ... vgx_loan_address(&loan, ...) and the packets ...
 *    } while (!vgx_loan_end(&loan));
 *
 * Much memory is lent, which means waiting for the job. A little is copied into
 * the stream. Pages that cannot be pinned are copied in a second round. A caller
 * may start with VGX_LOAN_COPY, and then lending is the second round.
 */
#ifndef VGX_LOAN_H
#define VGX_LOAN_H

#include "vgx_job.h"

/* Up to here, the copy costs an emulated guest less than the wait. */
#define VGX_INLINE_BYTES (96 * 1024)

struct vgx_loan {
   struct vgx_context *ctx;
   uint64_t bytes; /* of all its ranges */

   enum { VGX_LOAN_INLINE, VGX_LOAN_LEND, VGX_LOAN_COPY } method;
   bool failed, tried_lending;
   struct vgx_stream_mark mark;
};

void vgx_loan_begin(struct vgx_loan *loan, size_t packet_bytes);
uint64_t vgx_loan_address(struct vgx_loan *loan, const void *memory, size_t size);
bool vgx_loan_end(struct vgx_loan *loan);

#endif
