/* SPDX-License-Identifier: MIT */
/* Transform feedback. The device keeps each target's cursor in a word of memory. */
#include "vgx_capture.h"
#include "vgx_program.h"

struct vgx_capture_target {
   struct pipe_stream_output_target base;
   struct vgx_bo *cursor;
   unsigned stride; /* of the last capture */
};

static struct pipe_stream_output_target *
vgx_create_stream_output_target(struct pipe_context *pctx, struct pipe_resource *prsc,
                                unsigned offset, unsigned size)
{
   struct vgx_heap *heap = &vgx_context(pctx)->screen->heap;
   struct vgx_capture_target *target = CALLOC_STRUCT(vgx_capture_target);
   struct vgx_bo *cursor = vgx_bo_create(heap, sizeof(uint32_t), false);

   if (!target || !cursor || !vgx_bo_map(cursor)) {
      vgx_bo_free(heap, cursor);
      FREE(target);
      return NULL;
   }
   memset(vgx_bo_map(cursor), 0, sizeof(uint32_t));
   target->cursor = cursor;
   pipe_reference_init(&target->base.reference, 1);
   pipe_resource_reference(&target->base.buffer, prsc);
   target->base.context = pctx;
   target->base.buffer_offset = MIN2(offset, prsc->width0);
   target->base.buffer_size = MIN2(size, prsc->width0 - target->base.buffer_offset);
   return &target->base;
}

static void
vgx_stream_output_target_destroy(struct pipe_context *pctx, struct pipe_stream_output_target *base)
{
   vgx_bo_free(&vgx_context(pctx)->screen->heap, ((struct vgx_capture_target *)base)->cursor);
   pipe_resource_reference(&base->buffer, NULL);
   FREE(base);
}

static void
move_cursor(struct vgx_context *ctx, const struct vgx_capture_target *target, uint32_t offset)
{
   vgx_job_reserve(ctx, VGX_PACKET_ROOM);
   vgx_job_claim(ctx, target->cursor, true);

   uint32_t *payload = vgx_stream_packet(ctx->stream, VGX_OP_WRITE, 0, 3);

   memcpy(payload, &target->cursor->address, sizeof(uint64_t));
   payload[2] = offset;
}

static void
vgx_set_stream_output_targets(struct pipe_context *pctx, unsigned count,
                              struct pipe_stream_output_target **targets, const unsigned *offsets)
{
   struct vgx_context *ctx = vgx_context(pctx);

   for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
      pipe_so_target_reference(&ctx->captures[i], i < count ? targets[i] : NULL);
      if (i < count && targets[i] && offsets[i] != UINT_MAX)
         move_cursor(ctx, (struct vgx_capture_target *)targets[i], offsets[i]);
   }
   ctx->dirty |= VGX_DIRTY_PRIMITIVES;
}

bool
vgx_claim_capture(struct vgx_context *ctx, unsigned i, struct vgx_capture_buffer *buffer)
{
   struct vgx_capture_target *target = (struct vgx_capture_target *)ctx->captures[i];
   const struct vgx_shader *shader = vgx_last_shader(ctx);

   if (!target || !shader->capture[i].values)
      return false;

   struct vgx_resource *rsc = vgx_resource(target->base.buffer);
   unsigned offset = target->base.buffer_offset;

   vgx_job_claim(ctx, rsc->bo, true);
   vgx_job_claim(ctx, target->cursor, true);
   util_range_add(&rsc->base, &rsc->valid, offset, offset + target->base.buffer_size);

   *buffer = shader->capture[i];
   buffer->address = rsc->bo->address + offset;
   buffer->cursor = target->cursor->address;
   buffer->size = target->base.buffer_size;
   target->stride = 4 * buffer->values;
   return true;
}

unsigned
vgx_captured_count(struct vgx_context *ctx, struct pipe_stream_output_target *base)
{
   const struct vgx_capture_target *target = (struct vgx_capture_target *)base;

   vgx_job_wait_for(ctx, target->cursor, false, true);
   return target->stride ? *(uint32_t *)vgx_bo_map(target->cursor) / target->stride : 0;
}

void
vgx_capture_init(struct vgx_context *ctx)
{
   ctx->base.create_stream_output_target = vgx_create_stream_output_target;
   ctx->base.stream_output_target_destroy = vgx_stream_output_target_destroy;
   ctx->base.set_stream_output_targets = vgx_set_stream_output_targets;
}
