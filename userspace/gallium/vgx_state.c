/* SPDX-License-Identifier: MIT */
/* The state that a context merely keeps until a draw. */
#include "util/u_helpers.h"

#include "vgx_context.h"

static const uint8_t blend_factors[] = {
   [PIPE_BLENDFACTOR_ZERO] = VGX_BLEND_ZERO,
   [PIPE_BLENDFACTOR_ONE] = VGX_BLEND_ONE,
   [PIPE_BLENDFACTOR_SRC_COLOR] = VGX_BLEND_SRC_COLOR,
   [PIPE_BLENDFACTOR_SRC_ALPHA] = VGX_BLEND_SRC_ALPHA,
   [PIPE_BLENDFACTOR_DST_ALPHA] = VGX_BLEND_DST_ALPHA,
   [PIPE_BLENDFACTOR_DST_COLOR] = VGX_BLEND_DST_COLOR,
   [PIPE_BLENDFACTOR_CONST_COLOR] = VGX_BLEND_CONSTANT_COLOR,
   [PIPE_BLENDFACTOR_CONST_ALPHA] = VGX_BLEND_CONSTANT_ALPHA,
   [PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE] = VGX_BLEND_SRC_ALPHA_SATURATE,
   [PIPE_BLENDFACTOR_INV_SRC_COLOR] = VGX_BLEND_ONE_MINUS_SRC_COLOR,
   [PIPE_BLENDFACTOR_INV_SRC_ALPHA] = VGX_BLEND_ONE_MINUS_SRC_ALPHA,
   [PIPE_BLENDFACTOR_INV_DST_ALPHA] = VGX_BLEND_ONE_MINUS_DST_ALPHA,
   [PIPE_BLENDFACTOR_INV_DST_COLOR] = VGX_BLEND_ONE_MINUS_DST_COLOR,
   [PIPE_BLENDFACTOR_INV_CONST_COLOR] = VGX_BLEND_ONE_MINUS_CONSTANT_COLOR,
   [PIPE_BLENDFACTOR_INV_CONST_ALPHA] = VGX_BLEND_ONE_MINUS_CONSTANT_ALPHA,
   [PIPE_BLENDFACTOR_SRC1_COLOR] = VGX_BLEND_SRC1_COLOR,
   [PIPE_BLENDFACTOR_SRC1_ALPHA] = VGX_BLEND_SRC1_ALPHA,
   [PIPE_BLENDFACTOR_INV_SRC1_COLOR] = VGX_BLEND_ONE_MINUS_SRC1_COLOR,
   [PIPE_BLENDFACTOR_INV_SRC1_ALPHA] = VGX_BLEND_ONE_MINUS_SRC1_ALPHA,
};

static_assert((int)PIPE_BLEND_MAX == VGX_EQUATION_MAX, "equations need no translation");

static void *
vgx_create_blend_state(struct pipe_context *pctx, const struct pipe_blend_state *state)
{
   struct vgx_blend_state blend = {
      .logic_op_enabled = state->logicop_enable,
      .alpha_to_coverage = state->alpha_to_coverage,
      .alpha_to_one = state->alpha_to_one,
      /* Gallium reads the truth table from the other end than OpenGL does. */
      .logic_op = util_bitreverse(state->logicop_func) >> 28,
   };

   for (unsigned i = 0; i < VGX_MAX_TARGETS; i++) {
      const struct pipe_rt_blend_state *rt = &state->rt[state->independent_blend_enable ? i : 0];

      blend.target[i] = (struct vgx_blend){
         .enable = rt->blend_enable,
         .mask = rt->colormask,
         .equation = { rt->rgb_func, rt->alpha_func },
         .src = { blend_factors[rt->rgb_src_factor], blend_factors[rt->alpha_src_factor] },
         .dst = { blend_factors[rt->rgb_dst_factor], blend_factors[rt->alpha_dst_factor] },
      };
   }
   return mem_dup(&blend, sizeof(blend));
}

static void *
vgx_create_rasterizer_state(struct pipe_context *pctx, const struct pipe_rasterizer_state *state)
{
   return mem_dup(state, sizeof(*state));
}

static void *
vgx_create_depth_stencil_alpha_state(struct pipe_context *pctx,
                                     const struct pipe_depth_stencil_alpha_state *state)
{
   return mem_dup(state, sizeof(*state));
}

static void *
vgx_create_vertex_elements_state(struct pipe_context *pctx, unsigned count,
                                 const struct pipe_vertex_element *given)
{
   struct vgx_vertex_elements elements = { .count = MIN2(count, VGX_MAX_ATTRIBUTES) };

   for (unsigned i = 0; i < elements.count; i++) {
      struct vgx_attribute *attribute = &elements.attribute[i];

      vgx_attribute_format(given[i].src_format, &attribute->format);
      attribute->divisor = given[i].instance_divisor;
      attribute->offset = given[i].src_offset;
      attribute->buffer = given[i].vertex_buffer_index;
      elements.buffers |= BITFIELD_BIT(attribute->buffer);
   }
   return mem_dup(&elements, sizeof(elements));
}

static void
vgx_delete_state(struct pipe_context *pctx, void *state)
{
   FREE(state);
}

#define BIND(name, member, parts)                            \
   static void                                               \
   vgx_bind_##name##_state(struct pipe_context *pctx, void *state) \
   {                                                         \
      vgx_context(pctx)->member = state;                     \
      vgx_context(pctx)->dirty |= parts;                     \
   }

BIND(blend, blend, VGX_DIRTY_FRAGMENT | VGX_DIRTY_OUTPUT)
BIND(depth_stencil_alpha, zsa, VGX_DIRTY_FRAGMENT | VGX_DIRTY_OUTPUT)
BIND(rasterizer, rasterizer,
     VGX_DIRTY_RASTER | VGX_DIRTY_WINDOW | VGX_DIRTY_LINKS | VGX_DIRTY_FRAGMENT)
BIND(vertex_elements, elements, VGX_DIRTY_ARRAYS)

static void
vgx_set_blend_color(struct pipe_context *pctx, const struct pipe_blend_color *color)
{
   vgx_context(pctx)->blend_color = *color;
   vgx_context(pctx)->dirty |= VGX_DIRTY_OUTPUT;
}

static void
vgx_set_stencil_ref(struct pipe_context *pctx, const struct pipe_stencil_ref ref)
{
   vgx_context(pctx)->stencil_ref = ref;
   vgx_context(pctx)->dirty |= VGX_DIRTY_FRAGMENT | VGX_DIRTY_OUTPUT;
}

static void
vgx_set_polygon_stipple(struct pipe_context *pctx, const struct pipe_poly_stipple *stipple)
{
   vgx_context(pctx)->stipple = *stipple;
   vgx_context(pctx)->dirty |= VGX_DIRTY_STIPPLE;
}

static void
vgx_set_scissor_states(struct pipe_context *pctx, unsigned start, unsigned count,
                       const struct pipe_scissor_state *scissor)
{
   vgx_context(pctx)->scissor = *scissor;
   vgx_context(pctx)->dirty |= VGX_DIRTY_FRAGMENT;
}

static void
vgx_set_viewport_states(struct pipe_context *pctx, unsigned start, unsigned count,
                        const struct pipe_viewport_state *viewport)
{
   vgx_context(pctx)->viewport = *viewport;
   vgx_context(pctx)->dirty |= VGX_DIRTY_WINDOW;
}

/* As in other drivers, a user buffer is read at the draw. */
static void
vgx_set_constant_buffer(struct pipe_context *pctx, enum pipe_shader_type shader, unsigned index,
                        bool take_ownership, const struct pipe_constant_buffer *buffer)
{
   struct vgx_context *ctx = vgx_context(pctx);
   enum vgx_stage stage = vgx_stage_of(shader);

   if (stage == VGX_STAGES || index >= VGX_MAX_BUFFERS)
      return;

   util_copy_constant_buffer(&ctx->stage[stage].constants[index], buffer, take_ownership);
   ctx->dirty |= VGX_DIRTY_CONSTANTS << stage;
}

static void
vgx_set_vertex_buffers(struct pipe_context *pctx, unsigned start, unsigned count, unsigned trailing,
                       bool take_ownership, const struct pipe_vertex_buffer *buffers)
{
   struct vgx_context *ctx = vgx_context(pctx);
   uint32_t enabled = 0;

   util_set_vertex_buffers_mask(ctx->vertex_buffers, &enabled, buffers, start, count, trailing,
                                take_ownership);

   ctx->user_buffers &= ~u_bit_consecutive(start, count + trailing);
   u_foreach_bit(i, enabled)
      ctx->user_buffers |= (uint32_t)ctx->vertex_buffers[i].is_user_buffer << i;
   ctx->dirty |= VGX_DIRTY_ARRAYS;
}

/* Mesa puts the clip planes in the shaders. */
static void
vgx_set_clip_state(struct pipe_context *pctx, const struct pipe_clip_state *state)
{
}

static void
vgx_set_sample_mask(struct pipe_context *pctx, unsigned mask)
{
   vgx_context(pctx)->sample_mask = mask;
   vgx_context(pctx)->dirty |= VGX_DIRTY_OUTPUT;
}

static void
vgx_get_sample_position(struct pipe_context *pctx, unsigned count, unsigned index, float *at)
{
   at[0] = count > 1 ? VGX_SAMPLE_X(index) / 8.0f : 0.5f;
   at[1] = count > 1 ? VGX_SAMPLE_Y(index) / 8.0f : 0.5f;
}

#define STATE_OBJECT(name)                                    \
   ctx->base.create_##name##_state = vgx_create_##name##_state; \
   ctx->base.bind_##name##_state = vgx_bind_##name##_state;     \
   ctx->base.delete_##name##_state = vgx_delete_state

void
vgx_state_init(struct vgx_context *ctx)
{
   STATE_OBJECT(blend);
   STATE_OBJECT(depth_stencil_alpha);
   STATE_OBJECT(rasterizer);
   STATE_OBJECT(vertex_elements);
   ctx->base.get_sample_position = vgx_get_sample_position;
   ctx->base.set_blend_color = vgx_set_blend_color;
   ctx->base.set_clip_state = vgx_set_clip_state;
   ctx->base.set_constant_buffer = vgx_set_constant_buffer;
   ctx->base.set_polygon_stipple = vgx_set_polygon_stipple;
   ctx->base.set_sample_mask = vgx_set_sample_mask;
   ctx->base.set_scissor_states = vgx_set_scissor_states;
   ctx->base.set_stencil_ref = vgx_set_stencil_ref;
   ctx->base.set_vertex_buffers = vgx_set_vertex_buffers;
   ctx->base.set_viewport_states = vgx_set_viewport_states;
}
