/* SPDX-License-Identifier: MIT */
/*
 * The framebuffer. The device draws four pixels at a time, so an imported image
 * whose rows do not allow that is drawn through a stand-in.
 */
#include "util/u_framebuffer.h"

#include "vgx_framebuffer.h"

static bool
needs_stand_in(const struct pipe_surface *surface)
{
   const struct vgx_resource *rsc = vgx_resource(surface->texture);
   unsigned step = 4 * util_format_get_blocksize(vgx_stored_format(rsc, surface->format));

   return (rsc->offset | rsc->levels[0].pitch) % step ||
          rsc->offset + rsc->size > rsc->bo->base.size;
}

/* The last that every surface has. */
static unsigned
last_layer(const struct pipe_framebuffer_state *fb)
{
   unsigned last = UINT_MAX;

   for (unsigned i = 0; i <= fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = i < fb->nr_cbufs ? fb->cbufs[i] : fb->zsbuf;

      if (surface)
         last = MIN2(last, surface->u.tex.last_layer - surface->u.tex.first_layer);
   }
   return last == UINT_MAX ? 0 : last;
}

static void
vgx_set_framebuffer_state(struct pipe_context *pctx, const struct pipe_framebuffer_state *state)
{
   struct vgx_context *ctx = vgx_context(pctx);

   vgx_framebuffer_fini(ctx);
   util_copy_framebuffer_state(&ctx->framebuffer, state);
   ctx->multisampled = util_framebuffer_get_num_samples(state) > 1;
   ctx->last_layer = last_layer(state);
   ctx->dirty |= VGX_DIRTY_OUTPUT | VGX_DIRTY_WINDOW;

   for (unsigned i = 0; i < state->nr_cbufs; i++) {
      if (!state->cbufs[i] || !needs_stand_in(state->cbufs[i]))
         continue;

      struct pipe_resource templ = *state->cbufs[i]->texture;

      templ.bind = PIPE_BIND_RENDER_TARGET;
      templ.next = NULL;
      ctx->stand_ins[i] = pctx->screen->resource_create(pctx->screen, &templ);
      ctx->stand_in_mask |= BITFIELD_BIT(i);
      if (!ctx->stand_ins[i])
         mesa_loge("vgx: no memory to draw to an image with an odd pitch");
   }
}

void
vgx_copy_stand_ins(struct vgx_context *ctx, bool back)
{
   u_foreach_bit(i, ctx->stand_in_mask) {
      struct pipe_resource *pair[] = { ctx->stand_ins[i], ctx->framebuffer.cbufs[i]->texture };
      struct pipe_box box;

      u_box_origin_2d(ctx->framebuffer.width, ctx->framebuffer.height, &box);
      if (pair[0])
         ctx->base.resource_copy_region(&ctx->base, pair[back], 0, 0, 0, 0, pair[!back], 0, &box);
   }
}

static struct vgx_render_target
claim(struct vgx_context *ctx, const struct pipe_surface *surface, struct pipe_resource *prsc)
{
   if (!surface || !prsc)
      return (struct vgx_render_target){ 0 };

   vgx_job_claim(ctx, vgx_resource(prsc)->bo, true);
   return (struct vgx_render_target){
      .plane = vgx_resource_plane(vgx_resource(prsc), surface->format, surface->u.tex.level, 0, 0,
                                  surface->u.tex.first_layer),
      .layer_pitch = vgx_resource(prsc)->levels[surface->u.tex.level].layer_pitch,
   };
}

struct vgx_render_target
vgx_claim_color_target(struct vgx_context *ctx, unsigned i)
{
   const struct pipe_surface *surface =
      i < ctx->framebuffer.nr_cbufs ? ctx->framebuffer.cbufs[i] : NULL;

   return claim(ctx, surface, ctx->stand_in_mask & BITFIELD_BIT(i) ? ctx->stand_ins[i] :
                              surface ? surface->texture : NULL);
}

struct vgx_render_target
vgx_claim_depth_target(struct vgx_context *ctx)
{
   const struct pipe_surface *surface = ctx->framebuffer.zsbuf;

   return claim(ctx, surface, surface ? surface->texture : NULL);
}

void
vgx_framebuffer_init(struct vgx_context *ctx)
{
   ctx->base.set_framebuffer_state = vgx_set_framebuffer_state;
}

void
vgx_framebuffer_fini(struct vgx_context *ctx)
{
   u_foreach_bit(i, ctx->stand_in_mask)
      pipe_resource_reference(&ctx->stand_ins[i], NULL);
   ctx->stand_in_mask = 0;
   util_unreference_framebuffer_state(&ctx->framebuffer);
}
