/* SPDX-License-Identifier: MIT */
/* Queries: one of the device's counters, before and after. */
#include "vgx_query.h"

struct pipe_query {
   enum pipe_query_type type;
   enum vgx_counter counter;
   struct vgx_bo *counts;
   bool active;
};

/* An enum vgx_counter, or -1. */
static int
counter_of(enum pipe_query_type type)
{
   switch (type) {
   case PIPE_QUERY_OCCLUSION_COUNTER:
   case PIPE_QUERY_OCCLUSION_PREDICATE:
   case PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE:
      return VGX_COUNTER_SAMPLES;
   case PIPE_QUERY_PRIMITIVES_GENERATED:
      return VGX_COUNTER_PRIMITIVES;
   case PIPE_QUERY_PRIMITIVES_EMITTED:
      return VGX_COUNTER_CAPTURED;
   case PIPE_QUERY_TIMESTAMP:
   case PIPE_QUERY_TIME_ELAPSED:
      return VGX_COUNTER_TIME;
   default:
      return -1;
   }
}

static struct pipe_query *
vgx_create_query(struct pipe_context *pctx, unsigned type, unsigned index)
{
   struct vgx_heap *heap = &vgx_context(pctx)->screen->heap;

   if (counter_of(type) < 0)
      return NULL;

   struct pipe_query *query = CALLOC_STRUCT(pipe_query);
   struct vgx_bo *counts = vgx_bo_create(heap, 2 * sizeof(uint64_t), false);

   if (!query || !counts || !vgx_bo_map(counts)) {
      vgx_bo_free(heap, counts);
      FREE(query);
      return NULL;
   }
   query->type = type;
   query->counter = counter_of(type);
   query->counts = counts;
   return query;
}

static void
set_active(struct vgx_context *ctx, struct pipe_query *query, bool active)
{
   ctx->active_queries[query->counter] += active - query->active;
   ctx->dirty |= VGX_DIRTY_OUTPUT | VGX_DIRTY_PRIMITIVES;
   query->active = active;
}

static void
vgx_destroy_query(struct pipe_context *pctx, struct pipe_query *query)
{
   struct vgx_context *ctx = vgx_context(pctx);

   set_active(ctx, query, false);
   if (ctx->condition == query)
      ctx->condition = NULL;
   vgx_bo_free(&ctx->screen->heap, query->counts);
   FREE(query);
}

static bool
write_count(struct vgx_context *ctx, struct pipe_query *query, bool end)
{
   struct vgx_pkt_address packet = { query->counts->address + end * sizeof(uint64_t) };

   vgx_job_reserve(ctx, VGX_PACKET_ROOM);
   vgx_job_claim(ctx, query->counts, true);
   vgx_emit(ctx, VGX_OP_WRITE_COUNTER, query->counter, packet);
   set_active(ctx, query, !end);
   return true;
}

static bool
vgx_begin_query(struct pipe_context *pctx, struct pipe_query *query)
{
   return write_count(vgx_context(pctx), query, false);
}

static bool
vgx_end_query(struct pipe_context *pctx, struct pipe_query *query)
{
   return write_count(vgx_context(pctx), query, true);
}

static bool
vgx_get_query_result(struct pipe_context *pctx, struct pipe_query *query, bool wait,
                     union pipe_query_result *result)
{
   struct vgx_context *ctx = vgx_context(pctx);
   const uint64_t *counts = (const uint64_t *)vgx_bo_map(query->counts);

   if (!vgx_job_wait_for(ctx, query->counts, false, wait)) {
      /* A program that polls must see the end of a job that has failed, too. */
      vgx_queue_wait(ctx->queue, UINT64_MAX, 0);
      return false;
   }

   if (query->counter == VGX_COUNTER_SAMPLES && query->type != PIPE_QUERY_OCCLUSION_COUNTER)
      result->b = counts[1] != counts[0];
   else
      result->u64 = counts[1] - (query->type == PIPE_QUERY_TIMESTAMP ? 0 : counts[0]);
   return true;
}

/* Only a job can read the device's clock. */
static uint64_t
vgx_get_timestamp(struct pipe_context *pctx)
{
   struct pipe_query *query = vgx_create_query(pctx, PIPE_QUERY_TIMESTAMP, 0);
   union pipe_query_result result = { .u64 = 0 };

   if (query) {
      vgx_end_query(pctx, query);
      vgx_get_query_result(pctx, query, true, &result);
      vgx_destroy_query(pctx, query);
   }
   return result.u64;
}

/* The device runs packets in order, so no mode has to wait. */
static void
vgx_render_condition(struct pipe_context *pctx, struct pipe_query *query, bool skip_on,
                     enum pipe_render_cond_flag mode)
{
   vgx_context(pctx)->condition = query;
   vgx_context(pctx)->skip_if = skip_on ? VGX_IF_UNEQUAL : VGX_IF_EQUAL;
}

void
vgx_emit_condition(struct vgx_context *ctx, size_t payload)
{
   if (!ctx->condition)
      return;

   struct vgx_pkt_skip packet = { ctx->condition->counts->address, sizeof(uint32_t) + payload };

   vgx_job_claim(ctx, ctx->condition->counts, false);
   vgx_emit(ctx, VGX_OP_SKIP, ctx->skip_if, packet);
}

static void
vgx_set_active_query_state(struct pipe_context *pctx, bool enable)
{
   struct vgx_context *ctx = vgx_context(pctx);

   ctx->queries_paused = !enable;
   ctx->dirty |= VGX_DIRTY_OUTPUT | VGX_DIRTY_PRIMITIVES;
}

void
vgx_query_init(struct vgx_context *ctx)
{
   ctx->base.create_query = vgx_create_query;
   ctx->base.destroy_query = vgx_destroy_query;
   ctx->base.begin_query = vgx_begin_query;
   ctx->base.end_query = vgx_end_query;
   ctx->base.get_query_result = vgx_get_query_result;
   ctx->base.get_timestamp = vgx_get_timestamp;
   ctx->base.render_condition = vgx_render_condition;
   ctx->base.set_active_query_state = vgx_set_active_query_state;
}
