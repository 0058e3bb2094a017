/* SPDX-License-Identifier: MIT */
/* Draws, and the arrays that they fetch from. */
#include "vgx_capture.h"
#include "vgx_emit.h"
#include "vgx_framebuffer.h"
#include "vgx_loan.h"
#include "vgx_program.h"
#include "vgx_query.h"

static_assert((int)PIPE_PRIM_TRIANGLE_STRIP_ADJACENCY == VGX_TRIANGLE_STRIP_ADJACENCY,
              "primitives need no translation");

/* What a draw costs the device, however small, in the units of vgx_job_pace(). */
#define DRAW_WORK 256

struct span {
   uintptr_t start, end;
   uint64_t address;
};

/* The program's own memory that a draw reads. Interleaved arrays share a span. */
struct client_arrays {
   uint32_t first[VGX_MAX_ATTRIBUTES]; /* elements */
   unsigned span_count;
   struct span spans[VGX_MAX_ATTRIBUTES];
   struct span attribute[VGX_MAX_ATTRIBUTES];
};

static void
add_span(struct client_arrays *client, struct span span)
{
   for (unsigned i = 0; i < client->span_count;) {
      const struct span *other = &client->spans[i];

      if (other->start > span.end || other->end < span.start) {
         i++;
         continue;
      }
      span.start = MIN2(span.start, other->start);
      span.end = MAX2(span.end, other->end);
      client->spans[i] = client->spans[--client->span_count];
   }
   client->spans[client->span_count++] = span;
}

/* Returns how many bytes they have. */
static uint64_t
find_client_arrays(const struct vgx_context *ctx, const struct pipe_draw_info *info,
                   const struct pipe_draw_start_count_bias *draw, struct client_arrays *client)
{
   uint32_t first = draw->start, count = draw->count;
   uint64_t bytes = 0;

   if (info->index_size) {
      int64_t least = (int64_t)info->min_index + draw->index_bias;
      int64_t most = (int64_t)info->max_index + draw->index_bias;

      first = CLAMP(least, 0, UINT32_MAX);
      count = CLAMP(most - first + 1, 1, UINT32_MAX);
   }

   for (unsigned i = 0; i < ctx->elements->count; i++) {
      const struct vgx_attribute *attribute = &ctx->elements->attribute[i];
      const struct pipe_vertex_buffer *buffer = &ctx->vertex_buffers[attribute->buffer];
      uint32_t last = attribute->divisor ? (info->instance_count - 1) / attribute->divisor :
                                           count - 1;
      struct span *span = &client->attribute[i];

      if (!(ctx->user_buffers & BITFIELD_BIT(attribute->buffer)))
         continue;
      client->first[i] = attribute->divisor ? info->start_instance : first;
      span->start = (uintptr_t)buffer->buffer.user + buffer->buffer_offset + attribute->offset +
                    (uintptr_t)client->first[i] * buffer->stride;
      span->end = span->start + (uintptr_t)last * buffer->stride + attribute->format.bytes;
      add_span(client, *span);
   }

   for (unsigned i = 0; i < client->span_count; i++)
      bytes += client->spans[i].end - client->spans[i].start;
   return bytes;
}

static uint64_t
client_address(const struct client_arrays *client, uintptr_t pointer)
{
   const struct span *span = client->spans;

   while (pointer < span->start || pointer >= span->end)
      span++;
   return span->address + (pointer - span->start);
}

static void
emit_arrays(struct vgx_context *ctx, const struct client_arrays *client)
{
   unsigned count = ctx->elements->count;
   uint32_t *payload = vgx_set_state(ctx, arrays, offsetof(struct vgx_array_state, array[count]));

   memset(payload, 0, offsetof(struct vgx_array_state, array));
   payload[0] = BITFIELD_MASK(count);

   for (unsigned i = 0; i < count; i++) {
      const struct vgx_attribute *attribute = &ctx->elements->attribute[i];
      const struct vgx_attribute_format *format = &attribute->format;
      const struct pipe_vertex_buffer *buffer = &ctx->vertex_buffers[attribute->buffer];
      struct vgx_array array = {
         .stride = buffer->stride,
         .format = format->format,
         .conversion = format->conversion,
         .divisor = attribute->divisor,
         .packed = format->packed,
      };
      uint64_t address = 0;
      int64_t size = 0;

      if (client->span_count && (ctx->user_buffers & BITFIELD_BIT(attribute->buffer))) {
         address = client_address(client, client->attribute[i].start);
         size = client->attribute[i].end - client->attribute[i].start;
         array.first = client->first[i];
      } else if (!buffer->is_user_buffer && buffer->buffer.resource) {
         struct vgx_resource *rsc = vgx_resource(buffer->buffer.resource);
         uint64_t offset = (uint64_t)buffer->buffer_offset + attribute->offset;

         vgx_job_claim(ctx, rsc->bo, false);
         address = rsc->bo->address + offset;
         size = rsc->size - offset;
      }

      for (unsigned c = 0; c < 4; c++)
         array.address[c] = address + format->offset[c];
      array.limit = MAX2(size - format->last_offset, 0);
      memcpy((char *)payload + offsetof(struct vgx_array_state, array[i]), &array, sizeof(array));
   }
   ctx->dirty &= ~VGX_DIRTY_ARRAYS;
}

static void
draw_one(struct vgx_context *ctx, const struct pipe_draw_info *info,
         const struct pipe_draw_start_count_bias *draw)
{
   bool has_client_arrays = ctx->user_buffers & ctx->elements->buffers;
   uint64_t index_offset = (uint64_t)draw->start * info->index_size;
   struct vgx_resource *indices = NULL;
   struct vgx_loan loan = { ctx };
   struct client_arrays client;
   struct vgx_pkt_draw_program packet = {
      .count = draw->count,
      .index_size = info->index_size,
      .base = info->index_size ? draw->index_bias : draw->start,
      .flags = info->index_size && info->primitive_restart ? VGX_DRAW_RESTARTS : 0,
      .restart = info->index_size && info->primitive_restart ? info->restart_index : 0,
      .last_instance = info->instance_count - 1,
      .base_instance = info->start_instance,
   };

   client.span_count = 0;
   if (has_client_arrays)
      loan.bytes = find_client_arrays(ctx, info, draw, &client);

   if (info->index_size && info->has_user_indices) {
      loan.bytes += (uint64_t)draw->count * info->index_size;
   } else if (info->index_size) {
      indices = vgx_resource(info->index.resource);
      if (!indices || index_offset >= indices->size)
         return;
      packet.indices = indices->bo->address + index_offset;
      packet.count = MIN2(packet.count, (indices->size - index_offset) / info->index_size);
   }

   do {
      vgx_loan_begin(&loan, vgx_state_room(ctx));
      for (struct span *span = client.spans; span < client.spans + client.span_count; span++)
         span->address = vgx_loan_address(&loan, (void *)span->start, span->end - span->start);

      if (indices) {
         vgx_job_claim(ctx, indices->bo, false);
      } else if (info->index_size) {
         packet.indices = vgx_loan_address(&loan, (const char *)info->index.user + index_offset,
                                           (size_t)draw->count * info->index_size);
      }

      if (has_client_arrays || (ctx->dirty & VGX_DIRTY_ARRAYS))
         emit_arrays(ctx, &client);
      if (ctx->dirty)
         vgx_emit_state(ctx);
      vgx_emit_condition(ctx, sizeof(packet));
      vgx_emit(ctx, VGX_OP_DRAW_PROGRAM, info->mode, packet);
   } while (!vgx_loan_end(&loan));

   vgx_job_pace(ctx, DRAW_WORK + (uint64_t)draw->count * info->instance_count);
}

static bool
can_draw(const struct vgx_context *ctx, const struct pipe_draw_info *info)
{
   for (unsigned i = 0; i < VGX_STAGES; i++) {
      if (ctx->stage[i].shader ? !ctx->stage[i].shader->bo : i != VGX_STAGE_GEOMETRY)
         return false;
   }
   return ctx->elements && ctx->rasterizer && ctx->zsa && ctx->blend &&
          info->mode <= PIPE_PRIM_TRIANGLE_STRIP_ADJACENCY && info->instance_count;
}

static void
vgx_draw_vbo(struct pipe_context *pctx, const struct pipe_draw_info *info, unsigned drawid_offset,
             const struct pipe_draw_indirect_info *indirect,
             const struct pipe_draw_start_count_bias *draws, unsigned count)
{
   struct vgx_context *ctx = vgx_context(pctx);

   if (!can_draw(ctx, info))
      return;

   if (unlikely(ctx->stand_in_mask))
      vgx_copy_stand_ins(ctx, false);

   for (unsigned i = 0; i < count; i++) {
      struct pipe_draw_start_count_bias draw = draws[i];

      if (!info->index_bias_varies)
         draw.index_bias = draws[0].index_bias;
      if (indirect && indirect->count_from_stream_output) {
         draw.start = 0;
         draw.count = vgx_captured_count(ctx, indirect->count_from_stream_output);
      }
      if (draw.count)
         draw_one(ctx, info, &draw);
   }

   if (unlikely(ctx->stand_in_mask))
      vgx_copy_stand_ins(ctx, true);
}

void
vgx_draw_init(struct vgx_context *ctx)
{
   ctx->base.draw_vbo = vgx_draw_vbo;
}
