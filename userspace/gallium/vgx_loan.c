/* SPDX-License-Identifier: MIT */
#include <inttypes.h>

#include "vgx_loan.h"

void
vgx_loan_begin(struct vgx_loan *loan, size_t packet_bytes)
{
   const struct vgx_stream *stream = loan->ctx->stream;

   if (loan->method == VGX_LOAN_INLINE && loan->bytes > VGX_INLINE_BYTES)
      loan->method = VGX_LOAN_LEND;

   vgx_job_reserve(loan->ctx, packet_bytes + (loan->method == VGX_LOAN_INLINE ? loan->bytes : 0));
   loan->mark = (struct vgx_stream_mark){ stream->next, stream->end };
   loan->failed = false;
}

static uint64_t
copy_to_pool(struct vgx_context *ctx, const void *memory, size_t size)
{
   struct vgx_bo *bo = vgx_bo_create(&ctx->screen->heap, size, false);
   uint64_t address = 0;

   if (bo && vgx_bo_map(bo)) {
      memcpy(vgx_bo_map(bo), memory, size);
      vgx_job_claim(ctx, bo, false);
      address = bo->address;
   }
   vgx_bo_free(&ctx->screen->heap, bo);
   return address;
}

uint64_t
vgx_loan_address(struct vgx_loan *loan, const void *memory, size_t size)
{
   struct vgx_context *ctx = loan->ctx;
   uint64_t address = 0;

   if (loan->method == VGX_LOAN_INLINE) {
      memcpy(vgx_stream_data(ctx->stream, size, &address), memory, size);
   } else if (loan->method == VGX_LOAN_LEND) {
      loan->failed |= vgx_stream_lend(ctx->stream, memory, size, 0, &address) != 0;
   } else {
      address = copy_to_pool(ctx, memory, size);
      loan->failed |= !address;
   }
   return address;
}

bool
vgx_loan_end(struct vgx_loan *loan)
{
   if (loan->failed)
      vgx_job_rewind(loan->ctx, &loan->mark);

   if (loan->failed && loan->method == VGX_LOAN_COPY && !loan->tried_lending) {
      loan->method = VGX_LOAN_LEND;
      return false;
   }
   if (loan->method != VGX_LOAN_LEND) {
      if (loan->failed)
         mesa_loge("vgx: no memory for %" PRIu64 " bytes of a command's data", loan->bytes);
      return true;
   }

   loan->method = VGX_LOAN_COPY;
   loan->tried_lending = true;
   return (!loan->failed && vgx_job_flush_lent(loan->ctx, &loan->mark)) ||
          vgx_stream_error(loan->ctx->stream);
}
