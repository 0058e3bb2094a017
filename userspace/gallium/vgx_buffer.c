/* SPDX-License-Identifier: MIT */
/* Mapping and filling buffers, with as little waiting as may be. */
#include "vgx_loan.h"
#include "vgx_transfer.h"

/* Forgets the contents. If a job still needs them, the buffer gets other memory. */
static void
discard(struct vgx_context *ctx, struct vgx_resource *rsc)
{
   /* Another context may have the old address in a job that it is writing. */
   if ((rsc->base.flags & PIPE_RESOURCE_FLAG_MAP_PERSISTENT) || rsc->bo->use.next ||
       (rsc->bo->use.queue && rsc->bo->use.queue != ctx->queue))
      return;

   if (vgx_bo_is_busy(rsc->bo, true)) {
      struct vgx_bo *fresh = vgx_bo_create(&ctx->screen->heap, rsc->size, false);

      if (!fresh)
         return;
      vgx_bo_free(&ctx->screen->heap, rsc->bo);
      rsc->bo = fresh;
      ctx->dirty |= VGX_DIRTY_MEMORY & ~VGX_DIRTY_OUTPUT;
   }
   /* The next capture marks its range as written again. */
   ctx->dirty |= VGX_DIRTY_PRIMITIVES;
   util_range_set_empty(&rsc->valid);
}

/* Whether the CPU can touch the range now. */
static bool
prepare_range(struct vgx_context *ctx, struct vgx_resource *rsc, unsigned usage, unsigned start,
              unsigned end)
{
   if (usage & PIPE_MAP_DISCARD_WHOLE_RESOURCE) {
      discard(ctx, rsc);
      return !vgx_bo_is_busy(rsc->bo, true);
   }
   if (usage & PIPE_MAP_UNSYNCHRONIZED)
      return true;
   return !util_ranges_intersect(&rsc->valid, start, end) ||
          !vgx_bo_is_busy(rsc->bo, usage & PIPE_MAP_WRITE);
}

static void *
vgx_buffer_map(struct pipe_context *pctx, struct pipe_resource *prsc, unsigned level,
               unsigned usage, const struct pipe_box *box, struct pipe_transfer **result)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_resource *rsc = vgx_resource(prsc);
   bool write = usage & PIPE_MAP_WRITE;
   bool ready = prepare_range(ctx, rsc, usage, box->x, box->x + box->width);
   bool staged = !ready && !(usage & (PIPE_MAP_READ | PIPE_MAP_PERSISTENT)) &&
                 (usage & (PIPE_MAP_DISCARD_RANGE | PIPE_MAP_DISCARD_WHOLE_RESOURCE));

   if (!ready && !staged && !vgx_job_wait_for(ctx, rsc->bo, write, !(usage & PIPE_MAP_DONTBLOCK)))
      return NULL;

   struct vgx_transfer *transfer = vgx_transfer_create(ctx, prsc, 0, usage, box, staged);

   if (!transfer)
      return NULL;
   if (write)
      util_range_add(prsc, &rsc->valid, box->x, box->x + box->width);

   *result = &transfer->base;
   return staged ? vgx_bo_map(vgx_resource(transfer->staging)->bo) + box->x % 64 :
                   vgx_bo_map(rsc->bo) + box->x;
}

static void
vgx_transfer_flush_region(struct pipe_context *pctx, struct pipe_transfer *base,
                          const struct pipe_box *part)
{
   struct vgx_transfer *transfer = (struct vgx_transfer *)base;

   if (transfer->staging && base->resource->target == PIPE_BUFFER)
      vgx_transfer_write_back(vgx_context(pctx), transfer, part);
}

static void
vgx_buffer_unmap(struct pipe_context *pctx, struct pipe_transfer *base)
{
   struct pipe_box all;

   u_box_1d(0, base->box.width, &all);
   if (!(base->usage & PIPE_MAP_FLUSH_EXPLICIT))
      vgx_transfer_flush_region(pctx, base, &all);
   vgx_transfer_destroy(vgx_context(pctx), (struct vgx_transfer *)base);
}

static void
vgx_buffer_subdata(struct pipe_context *pctx, struct pipe_resource *prsc, unsigned usage,
                   unsigned offset, unsigned size, const void *data)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_resource *rsc = vgx_resource(prsc);
   struct vgx_loan loan = { ctx, size };

   /* Mesa asks for this while the program has the buffer mapped. */
   if (usage & PIPE_MAP_DIRECTLY)
      usage &= ~PIPE_MAP_DISCARD_WHOLE_RESOURCE;
   else if (size == prsc->width0)
      usage |= PIPE_MAP_DISCARD_WHOLE_RESOURCE;

   bool ready = prepare_range(ctx, rsc, usage | PIPE_MAP_WRITE, offset, offset + size);

   util_range_add(prsc, &rsc->valid, offset, offset + size);

   /* The device copies faster, but a loan waits for all the work before it. */
   if (ready && (size <= VGX_INLINE_BYTES || prsc->usage >= PIPE_USAGE_DYNAMIC) &&
       vgx_bo_map(rsc->bo)) {
      memcpy(vgx_bo_map(rsc->bo) + offset, data, size);
      return;
   }

   do {
      vgx_loan_begin(&loan, VGX_PACKET_ROOM);

      struct vgx_pkt_copy packet = {
         rsc->bo->address + offset, vgx_loan_address(&loan, data, size), size,
      };

      vgx_job_claim(ctx, rsc->bo, true);
      vgx_emit(ctx, VGX_OP_COPY, 0, packet);
   } while (!vgx_loan_end(&loan));
}

void
vgx_buffer_init(struct vgx_context *ctx)
{
   ctx->base.buffer_map = vgx_buffer_map;
   ctx->base.buffer_unmap = vgx_buffer_unmap;
   ctx->base.buffer_subdata = vgx_buffer_subdata;
   ctx->base.transfer_flush_region = vgx_transfer_flush_region;
}
