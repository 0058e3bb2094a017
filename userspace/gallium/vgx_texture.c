/* SPDX-License-Identifier: MIT */
/* Samplers, sampler views and surfaces. */
#include "vgx_context.h"

static_assert((int)PIPE_TEX_WRAP_CLAMP_TO_BORDER == VGX_ADDRESS_CLAMP_TO_BORDER &&
              (int)PIPE_TEX_WRAP_MIRROR_REPEAT == VGX_ADDRESS_MIRROR &&
              (int)PIPE_FUNC_GEQUAL == VGX_GEQUAL, "these need no translation");

static void *
vgx_create_sampler_state(struct pipe_context *pctx, const struct pipe_sampler_state *state)
{
   struct vgx_sampler sampler = {
      .flags = (state->mag_img_filter == PIPE_TEX_FILTER_LINEAR ? VGX_SAMPLER_MAG_LINEAR : 0) |
               (state->min_img_filter == PIPE_TEX_FILTER_LINEAR ? VGX_SAMPLER_MIN_LINEAR : 0) |
               (state->min_mip_filter != PIPE_TEX_MIPFILTER_NONE ? VGX_SAMPLER_MIPMAP : 0) |
               (state->min_mip_filter == PIPE_TEX_MIPFILTER_LINEAR ?
                VGX_SAMPLER_MIPMAP_LINEAR : 0) |
               (vgx_sampler_counts_texels(state) ? VGX_SAMPLER_IN_TEXELS : 0) |
               (state->compare_mode ? VGX_SAMPLER_COMPARE : 0) |
               (state->seamless_cube_map ? VGX_SAMPLER_SEAMLESS : 0),
      .address_mode = { state->wrap_s, state->wrap_t, state->wrap_r },
      .compare = state->compare_func,
      .lod_bias = state->lod_bias,
      .min_lod = state->min_lod,
      .max_lod = state->max_lod,
      .anisotropy = MIN2(state->max_anisotropy, VGX_MAX_ANISOTROPY),
   };

   memcpy(sampler.border, state->border_color.f, sizeof(sampler.border));
   return mem_dup(&sampler, sizeof(sampler));
}

static void
vgx_bind_sampler_states(struct pipe_context *pctx, enum pipe_shader_type shader, unsigned start,
                        unsigned count, void **samplers)
{
   struct vgx_context *ctx = vgx_context(pctx);
   enum vgx_stage stage = vgx_stage_of(shader);

   if (stage == VGX_STAGES)
      return;

   for (unsigned i = 0; i < count && start + i < VGX_MAX_TEXTURES; i++)
      ctx->stage[stage].samplers[start + i] = samplers ? samplers[i] : NULL;
   ctx->dirty |= VGX_DIRTY_TEXTURES << stage;
}

static void
vgx_delete_sampler_state(struct pipe_context *pctx, void *sampler)
{
   struct vgx_context *ctx = vgx_context(pctx);

   for (unsigned s = 0; s < VGX_STAGES; s++) {
      for (unsigned i = 0; i < VGX_MAX_TEXTURES; i++) {
         if (ctx->stage[s].samplers[i] == sampler)
            ctx->stage[s].samplers[i] = NULL;
      }
   }
   FREE(sampler);
}

static struct vgx_view
buffer_view(const struct pipe_resource *prsc, const struct pipe_sampler_view *templ)
{
   unsigned room = prsc->width0 - MIN2(templ->u.buf.offset, prsc->width0);
   unsigned texels = MIN2(templ->u.buf.size, room) / util_format_get_blocksize(templ->format);

   return (struct vgx_view){
      .plane = { .address = templ->u.buf.offset, .format = vgx_texel_format(templ->format) },
      .size = { 1, 1, 1 },
      .shape = texels ? VGX_VIEW_BUFFER : VGX_VIEW_NONE,
      .texels = MIN2(texels, VGX_MAX_BUFFER_TEXELS),
   };
}

static struct vgx_view
image_view(const struct vgx_resource *rsc, const struct pipe_sampler_view *templ)
{
   struct vgx_view view = vgx_resource_view(rsc, templ->format);

   view.plane.address = rsc->offset;
   view.last_level = MIN2(templ->u.tex.last_level, rsc->base.last_level);
   view.first_level = MIN2(templ->u.tex.first_level, view.last_level);
   return view;
}

static struct pipe_sampler_view *
vgx_create_sampler_view(struct pipe_context *pctx, struct pipe_resource *prsc,
                        const struct pipe_sampler_view *templ)
{
   const uint8_t swizzle[4] = {
      templ->swizzle_r, templ->swizzle_g, templ->swizzle_b, templ->swizzle_a,
   };
   struct vgx_sampler_view *view = CALLOC_STRUCT_CL(vgx_sampler_view);

   if (!view)
      return NULL;

   view->base = *templ;
   view->base.context = pctx;
   view->base.texture = NULL;
   pipe_reference_init(&view->base.reference, 1);
   pipe_resource_reference(&view->base.texture, prsc);

   view->view = prsc->target == PIPE_BUFFER ? buffer_view(prsc, templ) :
                                              image_view(vgx_resource(prsc), templ);
   if (!view->view.plane.format)
      view->view.shape = VGX_VIEW_NONE;
   view->view.plane.format = vgx_swizzled_format(view->view.plane.format, swizzle);
   return &view->base;
}

static void
vgx_sampler_view_destroy(struct pipe_context *pctx, struct pipe_sampler_view *view)
{
   pipe_resource_reference(&view->texture, NULL);
   FREE_CL(view);
}

static void
vgx_set_sampler_views(struct pipe_context *pctx, enum pipe_shader_type shader, unsigned start,
                      unsigned count, unsigned trailing, bool take_ownership,
                      struct pipe_sampler_view **views)
{
   struct vgx_context *ctx = vgx_context(pctx);
   enum vgx_stage stage = vgx_stage_of(shader);

   if (stage == VGX_STAGES)
      return;

   for (unsigned i = 0; i < count + trailing && start + i < VGX_MAX_TEXTURES; i++) {
      struct pipe_sampler_view **slot = &ctx->stage[stage].views[start + i];
      struct pipe_sampler_view *view = views && i < count ? views[i] : NULL;

      pipe_sampler_view_reference(slot, take_ownership ? NULL : view);
      *slot = view;
   }
   ctx->dirty |= VGX_DIRTY_TEXTURES << stage;
}

static struct pipe_surface *
vgx_create_surface(struct pipe_context *pctx, struct pipe_resource *prsc,
                   const struct pipe_surface *templ)
{
   struct pipe_surface *surface = CALLOC_STRUCT(pipe_surface);

   if (!surface)
      return NULL;

   pipe_surface_init(pctx, surface, prsc, templ->u.tex.level, templ->u.tex.first_layer);
   surface->format = templ->format;
   surface->u = templ->u;
   return surface;
}

static void
vgx_surface_destroy(struct pipe_context *pctx, struct pipe_surface *surface)
{
   pipe_resource_reference(&surface->texture, NULL);
   FREE(surface);
}

void
vgx_texture_init(struct vgx_context *ctx)
{
   ctx->base.create_sampler_state = vgx_create_sampler_state;
   ctx->base.bind_sampler_states = vgx_bind_sampler_states;
   ctx->base.delete_sampler_state = vgx_delete_sampler_state;
   ctx->base.create_sampler_view = vgx_create_sampler_view;
   ctx->base.sampler_view_destroy = vgx_sampler_view_destroy;
   ctx->base.set_sampler_views = vgx_set_sampler_views;
   ctx->base.create_surface = vgx_create_surface;
   ctx->base.surface_destroy = vgx_surface_destroy;
}
