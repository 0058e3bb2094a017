/* SPDX-License-Identifier: MIT */
/* Clearing the framebuffer. */
#include "util/u_pack_color.h"

#include "vgx_query.h"

/* The packet has the value and the mask of one texel. */
static void
fill_surface(struct vgx_context *ctx, const struct pipe_surface *surface,
             const struct pipe_scissor_state *area, struct vgx_pkt_fill packet)
{
   struct vgx_resource *rsc = vgx_resource(surface->texture);
   struct vgx_plane plane = vgx_resource_plane(rsc, surface->format, surface->u.tex.level,
                                               area->minx, area->miny, surface->u.tex.first_layer);
   unsigned bytes = vgx_layout_info(VGX_TEXEL_LAYOUT(plane.format))->bytes;
   unsigned layers = surface->u.tex.last_layer - surface->u.tex.first_layer + 1;
   uint8_t *value = (uint8_t *)packet.value, *mask = (uint8_t *)packet.mask;

   for (unsigned i = bytes; i < sizeof(packet.value); i++) {
      value[i] = value[i - bytes];
      mask[i] = mask[i - bytes];
   }
   packet.dst = (struct vgx_rows){ plane.address, plane.pitch };
   packet.row_bytes = (area->maxx - area->minx) * bytes;
   packet.rows = area->maxy - area->miny;

   for (unsigned i = 0; i < layers * vgx_sample_count(&rsc->base); i++) {
      vgx_job_reserve(ctx, VGX_PACKET_ROOM);
      vgx_job_claim(ctx, rsc->bo, true);
      vgx_emit_condition(ctx, sizeof(packet));
      vgx_emit(ctx, VGX_OP_FILL, 0, packet);
      packet.dst.address += rsc->levels[surface->u.tex.level].layer_pitch;
   }
}

static struct vgx_pkt_fill
depth_stencil_fill(enum pipe_format format, unsigned buffers, double depth, unsigned stencil)
{
   uint32_t depth_bits = buffers & PIPE_CLEAR_DEPTH ? ~0u : 0;
   uint32_t stencil_bits = buffers & PIPE_CLEAR_STENCIL ? ~0u : 0;

   if (format == PIPE_FORMAT_X8Z24_UNORM)
      stencil_bits = depth_bits;
   if (format == PIPE_FORMAT_X8Z24_UNORM || format == PIPE_FORMAT_S8_UINT_Z24_UNORM) {
      return (struct vgx_pkt_fill){
         .value = { util_pack_z_stencil(format, depth, stencil) },
         .mask = { depth_bits << 8 | stencil_bits >> 24 },
      };
   }
   return (struct vgx_pkt_fill){
      .value = { fui(depth), stencil & 0xff },
      .mask = { depth_bits, stencil_bits },
   };
}

static void
vgx_clear(struct pipe_context *pctx, unsigned buffers, const struct pipe_scissor_state *scissor,
          const union pipe_color_union *color, double depth, unsigned stencil)
{
   struct vgx_context *ctx = vgx_context(pctx);
   const struct pipe_framebuffer_state *fb = &ctx->framebuffer;
   struct pipe_scissor_state area = { 0, 0, fb->width, fb->height };

   if (scissor) {
      area = (struct pipe_scissor_state){
         scissor->minx, scissor->miny,
         MIN2(scissor->maxx, fb->width), MIN2(scissor->maxy, fb->height),
      };
   }
   if (area.minx >= area.maxx || area.miny >= area.maxy)
      return;

   for (unsigned i = 0; i < fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = fb->cbufs[i];
      struct vgx_pkt_fill packet = { .mask = { ~0u, ~0u, ~0u, ~0u } };

      if (!surface || !(buffers & (PIPE_CLEAR_COLOR0 << i)))
         continue;
      util_format_pack_rgba(vgx_stored_format(vgx_resource(surface->texture), surface->format),
                            packet.value, color, 1);
      fill_surface(ctx, surface, &area, packet);
   }

   if (fb->zsbuf && (buffers & PIPE_CLEAR_DEPTHSTENCIL)) {
      fill_surface(ctx, fb->zsbuf, &area,
                   depth_stencil_fill(fb->zsbuf->format, buffers, depth, stencil));
   }
}

void
vgx_clear_init(struct vgx_context *ctx)
{
   ctx->base.clear = vgx_clear;
}
