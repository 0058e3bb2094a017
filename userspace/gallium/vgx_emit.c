/* SPDX-License-Identifier: MIT */
/* From a context's state to the context record. */
#include "vgx_capture.h"
#include "vgx_emit.h"
#include "vgx_framebuffer.h"
#include "vgx_program.h"

/* Reserved fields stay zero, so only those before them are sent. */
#define SEND(ctx, member, value)                                              \
   memcpy(vgx_set_state(ctx, member, offsetof(__typeof__(value), reserved)), &(value), \
          offsetof(__typeof__(value), reserved))

static const uint8_t stencil_ops[] = {
   [PIPE_STENCIL_OP_KEEP] = VGX_STENCIL_KEEP,
   [PIPE_STENCIL_OP_ZERO] = VGX_STENCIL_ZERO,
   [PIPE_STENCIL_OP_REPLACE] = VGX_STENCIL_REPLACE,
   [PIPE_STENCIL_OP_INCR] = VGX_STENCIL_INCR,
   [PIPE_STENCIL_OP_DECR] = VGX_STENCIL_DECR,
   [PIPE_STENCIL_OP_INCR_WRAP] = VGX_STENCIL_INCR_WRAP,
   [PIPE_STENCIL_OP_DECR_WRAP] = VGX_STENCIL_DECR_WRAP,
   [PIPE_STENCIL_OP_INVERT] = VGX_STENCIL_INVERT,
};

static const uint8_t polygon_modes[4] = {
   [PIPE_POLYGON_MODE_FILL] = VGX_POLYGON_FILL,
   [PIPE_POLYGON_MODE_LINE] = VGX_POLYGON_LINE,
   [PIPE_POLYGON_MODE_POINT] = VGX_POLYGON_POINT,
};

static void
emit_raster(struct vgx_context *ctx)
{
   const struct pipe_rasterizer_state *r = ctx->rasterizer;
   struct vgx_raster_state raster = {
      /* Gallium looks at the image with row 0 on top, and the device with it at the bottom. */
      .flags = (r->front_ccw ? VGX_RASTER_FRONT_CW : 0) |
               (r->cull_face & PIPE_FACE_FRONT ? VGX_RASTER_CULL_FRONT : 0) |
               (r->cull_face & PIPE_FACE_BACK ? VGX_RASTER_CULL_BACK : 0) |
               (r->offset_point ? VGX_RASTER_OFFSET_POINT : 0) |
               (r->offset_line ? VGX_RASTER_OFFSET_LINE : 0) |
               (r->offset_tri ? VGX_RASTER_OFFSET_FILL : 0) |
               (r->point_smooth ? VGX_RASTER_POINT_SMOOTH : 0) |
               (r->line_smooth ? VGX_RASTER_LINE_SMOOTH : 0) |
               (r->poly_smooth ? VGX_RASTER_POLYGON_SMOOTH : 0) |
               (r->line_stipple_enable ? VGX_RASTER_LINE_STIPPLE : 0) |
               (r->poly_stipple_enable ? VGX_RASTER_POLYGON_STIPPLE : 0),
      .polygon_mode = { polygon_modes[r->fill_front], polygon_modes[r->fill_back] },
      .offset_factor = r->offset_scale,
      .offset_units = r->offset_units,
      .point_size = r->point_size,
      .line_width = r->line_width,
      .line_stipple = r->line_stipple_pattern,
      .line_repeat = r->line_stipple_factor + 1,
   };

   SEND(ctx, raster, raster);
}

static void
emit_stipple(struct vgx_context *ctx)
{
   uint32_t *rows = vgx_set_state(ctx, raster.polygon_stipple, sizeof(ctx->stipple.stipple));

   for (unsigned i = 0; i < ARRAY_SIZE(ctx->stipple.stipple); i++)
      rows[i] = util_bitreverse(ctx->stipple.stipple[i]);
}

static void
emit_window(struct vgx_context *ctx)
{
   const struct pipe_rasterizer_state *r = ctx->rasterizer;
   const struct vgx_shader *last = vgx_last_shader(ctx);
   bool sized = r->point_size_per_vertex && vgx_writes(last, VARYING_SLOT_PSIZ);
   bool layered = ctx->last_layer && vgx_writes(last, VARYING_SLOT_LAYER);
   struct vgx_window_state window = {
      .flags = (r->bottom_edge_rule ? VGX_WINDOW_HIGH_EDGE : 0) |
               (r->flatshade_first ? VGX_WINDOW_FIRST_PROVOKES : 0) |
               (sized ? VGX_WINDOW_POINT_SIZE : 0) |
               (r->point_quad_rasterization ? VGX_WINDOW_SPRITES : 0) |
               (r->multisample && ctx->multisampled ? VGX_WINDOW_MULTISAMPLE : 0) |
               (r->depth_clip_near ? 0 : VGX_WINDOW_DEPTH_CLAMP) |
               (layered ? VGX_WINDOW_LAYER : 0) |
               (r->rasterizer_discard ? VGX_WINDOW_DISCARD : 0),
      .clip_enables = r->clip_plane_enable,
   };

   memcpy(window.scale, ctx->viewport.scale, sizeof(window.scale));
   memcpy(window.offset, ctx->viewport.translate, sizeof(window.offset));
   SEND(ctx, programs.window, window);
}

static void
emit_links(struct vgx_context *ctx)
{
   const struct vgx_shader *fs = ctx->stage[VGX_STAGE_FRAGMENT].shader;

   if (!fs->info.input_count)
      return;

   void *links = vgx_set_state(ctx, programs.link, fs->info.input_count * sizeof(struct vgx_link));

   vgx_link_fragments(vgx_last_shader(ctx), fs, ctx->rasterizer, links);
}

static void
emit_primitives(struct vgx_context *ctx)
{
   const struct vgx_shader *gs = ctx->stage[VGX_STAGE_GEOMETRY].shader;
   struct vgx_primitive_state state = {
      .flags = vgx_is_counting(ctx, VGX_COUNTER_PRIMITIVES) ? VGX_PRIMITIVES_COUNT : 0,
   };
   bool needed = state.flags || gs;

   if (gs)
      vgx_link_geometry(ctx->stage[VGX_STAGE_VERTEX].shader, gs, state.input);
   for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++)
      needed |= vgx_claim_capture(ctx, i, &state.capture[i]);

   if (needed || ctx->primitives_sent)
      memcpy(vgx_set_state(ctx, programs.primitives, sizeof(state)), &state, sizeof(state));
   ctx->primitives_sent = needed;
}

static struct vgx_stencil_face
stencil_face(const struct vgx_context *ctx, unsigned face)
{
   const struct pipe_stencil_state *s = &ctx->zsa->stencil[face];

   if (!s->enabled)
      return (struct vgx_stencil_face){ 0 };
   return (struct vgx_stencil_face){
      s->func, ctx->stencil_ref.ref_value[face], s->valuemask, s->writemask,
      { stencil_ops[s->fail_op], stencil_ops[s->zfail_op], stencil_ops[s->zpass_op] },
   };
}

static void
emit_fragment(struct vgx_context *ctx)
{
   const struct pipe_scissor_state *box = &ctx->scissor;
   struct vgx_stencil_face front = stencil_face(ctx, 0);
   struct vgx_fragment_state fragment = {
      .flags = (ctx->rasterizer->scissor ? VGX_FRAGMENT_SCISSOR : 0) |
               (ctx->zsa->stencil[0].enabled ? VGX_FRAGMENT_STENCIL_TEST : 0) |
               (ctx->zsa->depth_enabled ? VGX_FRAGMENT_DEPTH_TEST : 0) |
               (ctx->zsa->depth_writemask ? VGX_FRAGMENT_DEPTH_WRITE : 0) |
               (ctx->blend->logic_op_enabled ? VGX_FRAGMENT_LOGIC_OP : 0),
      .scissor = { box->minx, box->miny, MAX2(box->maxx - box->minx, 0),
                   MAX2(box->maxy - box->miny, 0) },
      .stencil_func = front.func,
      .stencil_ref = front.ref,
      .stencil_value_mask = front.value_mask,
      .stencil_write_mask = front.write_mask,
      .stencil_op = { front.op[0], front.op[1], front.op[2] },
      .depth_func = ctx->zsa->depth_func,
      .logic_op = ctx->blend->logic_op,
   };

   SEND(ctx, fragment, fragment);
}

static void
emit_output(struct vgx_context *ctx)
{
   const struct pipe_framebuffer_state *fb = &ctx->framebuffer;
   unsigned count = MAX2(fb->nr_cbufs, ctx->targets_sent);
   struct vgx_render_target target = vgx_claim_depth_target(ctx);
   struct vgx_output_state output;

   output.flags = (ctx->zsa->stencil[1].enabled ? VGX_TARGETS_TWO_SIDED : 0) |
                  (vgx_is_counting(ctx, VGX_COUNTER_SAMPLES) ? VGX_TARGETS_COUNT : 0) |
                  (ctx->multisampled ? VGX_TARGETS_MULTISAMPLED : 0) |
                  (ctx->blend->alpha_to_coverage ? VGX_TARGETS_ALPHA_TO_COVERAGE : 0) |
                  (ctx->blend->alpha_to_one ? VGX_TARGETS_ALPHA_TO_ONE : 0);
   if (fb->zsbuf) {
      output.flags |= VGX_TARGETS_DEPTH |
                      (fb->zsbuf->format == PIPE_FORMAT_X8Z24_UNORM ? 0 : VGX_TARGETS_STENCIL);
   }
   output.width = fb->width;
   output.height = fb->height;
   output.last_layer = ctx->last_layer;
   output.samples_off = ~ctx->sample_mask & BITFIELD_MASK(VGX_SAMPLES);
   output.back = stencil_face(ctx, 1);
   memcpy(output.blend_color, ctx->blend_color.color, sizeof(output.blend_color));
   SEND(ctx, programs.output, output);
   SEND(ctx, programs.output.depth_stencil, target);

   for (unsigned i = 0; i < count; i++) {
      target = vgx_claim_color_target(ctx, i);
      target.blend = ctx->blend->target[i];
      SEND(ctx, programs.output.color[i], target);
   }
   ctx->targets_sent = fb->nr_cbufs;
}

static void
emit_program(struct vgx_context *ctx, enum vgx_stage stage)
{
   const struct vgx_shader *shader = ctx->stage[stage].shader;
   uint64_t address = shader ? shader->bo->address : 0;

   if (shader)
      vgx_job_claim(ctx, shader->bo, false);
   memcpy(vgx_set_state(ctx, programs.stage[stage].program, 8), &address, 8);
}

static void
emit_textures(struct vgx_context *ctx, enum vgx_stage stage)
{
   const struct vgx_stage_bindings *bindings = &ctx->stage[stage];
   unsigned count = bindings->shader->info.texture_count;
   uint64_t address;

   if (!count)
      return;

   struct vgx_texture *table = vgx_stream_data(ctx->stream, count * sizeof(*table), &address);

   for (unsigned i = 0; i < count; i++) {
      const struct vgx_sampler_view *view = (struct vgx_sampler_view *)bindings->views[i];

      if (!view) {
         table[i].view.shape = VGX_VIEW_NONE;
         continue;
      }

      const struct vgx_resource *rsc = vgx_resource(view->base.texture);

      vgx_job_claim(ctx, rsc->bo, false);
      table[i].view = view->view;
      table[i].view.plane.address += rsc->bo->address;
      table[i].sampler = bindings->samplers[i] ? *bindings->samplers[i] : (struct vgx_sampler){ 0 };
   }

   uint32_t *payload = vgx_set_state(ctx, programs.stage[stage].textures, 12);

   memcpy(payload, &address, sizeof(address));
   payload[2] = count;
}

static void
emit_buffer(struct vgx_context *ctx, enum vgx_stage stage, unsigned i)
{
   const struct pipe_constant_buffer *given = &ctx->stage[stage].constants[i];
   uint32_t wanted = ctx->stage[stage].shader->info.buffer_bytes[i], size = 0;
   uint64_t address = 0;

   if (given->user_buffer) {
      size = MIN2(given->buffer_size, wanted);
      memcpy(vgx_stream_data(ctx->stream, size, &address), given->user_buffer, size);
   } else if (given->buffer && given->buffer_offset < given->buffer->width0) {
      size = MIN3(given->buffer_size, wanted, given->buffer->width0 - given->buffer_offset);
      address = vgx_resource(given->buffer)->bo->address + given->buffer_offset;
      vgx_job_claim(ctx, vgx_resource(given->buffer)->bo, false);
   }

   struct vgx_buffer buffer = { address, size };

   SEND(ctx, programs.stage[stage].buffer[i], buffer);
}

size_t
vgx_state_room(const struct vgx_context *ctx)
{
   size_t room = sizeof(struct vgx_program_state) + sizeof(struct vgx_array_state) +
                 sizeof(struct vgx_texture) * VGX_MAX_TEXTURES * VGX_STAGES;

   for (const struct vgx_stage_bindings *s = ctx->stage; s < ctx->stage + VGX_STAGES; s++) {
      u_foreach_bit(i, s->shader ? s->shader->info.buffers : 0) {
         if (s->constants[i].user_buffer)
            room += MIN2(s->shader->info.buffer_bytes[i], s->constants[i].buffer_size);
      }
   }
   return room;
}

void
vgx_emit_state(struct vgx_context *ctx)
{
   uint32_t dirty = ctx->dirty;

   if (dirty & VGX_DIRTY_RASTER)
      emit_raster(ctx);
   if (dirty & VGX_DIRTY_STIPPLE)
      emit_stipple(ctx);
   if (dirty & VGX_DIRTY_WINDOW)
      emit_window(ctx);
   if (dirty & VGX_DIRTY_LINKS)
      emit_links(ctx);
   if (dirty & VGX_DIRTY_FRAGMENT)
      emit_fragment(ctx);
   if (dirty & VGX_DIRTY_OUTPUT)
      emit_output(ctx);
   if (dirty & VGX_DIRTY_PRIMITIVES)
      emit_primitives(ctx);

   for (enum vgx_stage stage = 0; stage < VGX_STAGES; stage++) {
      if (dirty & VGX_DIRTY_PROGRAM << stage)
         emit_program(ctx, stage);
      if (!ctx->stage[stage].shader)
         continue;
      if (dirty & VGX_DIRTY_TEXTURES << stage)
         emit_textures(ctx, stage);
      if (dirty & VGX_DIRTY_CONSTANTS << stage) {
         u_foreach_bit(i, ctx->stage[stage].shader->info.buffers)
            emit_buffer(ctx, stage, i);
      }
   }
   ctx->dirty &= VGX_DIRTY_ARRAYS;
}
