/* SPDX-License-Identifier: MIT */
/* Copies and blits, which the device does without drawing. Mesa makes mipmaps of blits. */
#include "vgx_blit.h"
#include "vgx_query.h"

void
vgx_emit_copy(struct vgx_context *ctx, struct vgx_plane dst, struct vgx_plane src, unsigned width,
              unsigned height)
{
   unsigned layout = VGX_TEXEL_LAYOUT(src.format), bytes = vgx_layout_info(layout)->bytes;
   unsigned side = layout >= VGX_LAYOUT_COMPRESSED ? 4 : 1;

   if (bytes == vgx_layout_info(VGX_TEXEL_LAYOUT(dst.format))->bytes) {
      struct vgx_pkt_copy_rows packet = {
         .dst = { dst.address, dst.pitch },
         .src = { src.address, src.pitch },
         .row_bytes = DIV_ROUND_UP(width, side) * bytes,
         .rows = DIV_ROUND_UP(height, side),
      };

      vgx_emit(ctx, VGX_OP_COPY_ROWS, 0, packet);
   } else {
      struct vgx_pkt_blit packet = {
         .dst = dst,
         .src = { src, { width, height, 1 }, VGX_VIEW_2D },
         .width = width,
         .height = height,
         .step = { 1, 1 },
      };

      vgx_emit(ctx, VGX_OP_BLIT, VGX_BLIT_CHANNELS, packet);
   }
}

static void
claim_both(struct vgx_context *ctx, struct vgx_resource *dst, struct vgx_resource *src)
{
   vgx_job_reserve(ctx, VGX_PACKET_ROOM);
   vgx_job_claim(ctx, src->bo, false);
   vgx_job_claim(ctx, dst->bo, true);
}

/* Between a multisampled image and another. */
static void
copy_by_blit(struct pipe_context *pctx, struct pipe_resource *dst, unsigned dst_level, unsigned x,
             unsigned y, unsigned z, struct pipe_resource *src, unsigned src_level,
             const struct pipe_box *box)
{
   struct pipe_blit_info info = {
      .dst = { .resource = dst, .level = dst_level, .format = src->format },
      .src = { .resource = src, .level = src_level, .format = src->format, .box = *box },
      .mask = util_format_get_mask(src->format),
   };

   u_box_3d(x, y, z, box->width, box->height, box->depth, &info.dst.box);
   pctx->blit(pctx, &info);
}

static void
vgx_resource_copy_region(struct pipe_context *pctx, struct pipe_resource *pdst, unsigned dst_level,
                         unsigned x, unsigned y, unsigned z, struct pipe_resource *psrc,
                         unsigned src_level, const struct pipe_box *box)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_resource *dst = vgx_resource(pdst), *src = vgx_resource(psrc);

   if (pdst->target == PIPE_BUFFER) {
      struct vgx_pkt_copy packet = { dst->bo->address + x, src->bo->address + box->x, box->width };

      claim_both(ctx, dst, src);
      vgx_emit(ctx, VGX_OP_COPY, 0, packet);
      util_range_add(pdst, &dst->valid, x, x + box->width);
      return;
   }

   if (vgx_sample_count(pdst) != vgx_sample_count(psrc)) {
      copy_by_blit(pctx, pdst, dst_level, x, y, z, psrc, src_level, box);
      return;
   }

   /* Both go by one format, so that unpadding changes no bits. */
   struct vgx_plane to = vgx_resource_plane(dst, psrc->format, dst_level, x, y, z);
   struct vgx_plane from = vgx_resource_plane(src, psrc->format, src_level, box->x, box->y, box->z);

   for (unsigned i = 0; box->width && box->height && i < box->depth * vgx_sample_count(psrc); i++) {
      claim_both(ctx, dst, src);
      vgx_emit_copy(ctx, to, from, box->width, box->height);
      to.address += dst->levels[dst_level].layer_pitch;
      from.address += src->levels[src_level].layer_pitch;
   }
}

static unsigned
color_channels(unsigned mask, uint32_t texel_format)
{
   unsigned channels = VGX_BLIT_CHANNELS;

   /* A channel takes the first component that names it. */
   for (int c = 3; c >= 0; c--) {
      unsigned bit = 1u << VGX_TEXEL_SWIZZLE(texel_format, c) & VGX_BLIT_CHANNELS;

      channels = mask & (PIPE_MASK_R << c) ? channels | bit : channels & ~bit;
   }
   return channels;
}

/* Stencil is in the channel that depth is not. */
static uint32_t
as_stencil(uint32_t texel_format)
{
   unsigned c = !VGX_TEXEL_SWIZZLE(texel_format, 0);

   return VGX_TEXEL_FORMAT(VGX_TEXEL_LAYOUT(texel_format), VGX_NUMBER_UINT, c, c, c, c);
}

static void
emit_blit(struct vgx_context *ctx, const struct pipe_blit_info *info, unsigned flags,
          struct vgx_pkt_blit packet)
{
   claim_both(ctx, vgx_resource(info->dst.resource), vgx_resource(info->src.resource));
   if (info->render_condition_enable)
      vgx_emit_condition(ctx, sizeof(packet));
   vgx_emit(ctx, VGX_OP_BLIT, flags, packet);
}

static void
blit_depth_stencil(struct vgx_context *ctx, const struct pipe_blit_info *info,
                   struct vgx_pkt_blit packet)
{
   unsigned mask = info->mask & util_format_get_mask(info->dst.format) &
                   util_format_get_mask(info->src.format);
   unsigned channel = VGX_TEXEL_SWIZZLE(packet.dst.format, 0);
   unsigned depth = mask & PIPE_MASK_Z ? 1u << channel : 0;
   unsigned stencil = mask & PIPE_MASK_S ? 1u << !channel : 0;

   if (depth && !stencil && info->filter == PIPE_TEX_FILTER_LINEAR)
      depth |= VGX_BLIT_LINEAR;
   if (packet.dst.format == packet.src.plane.format) {
      emit_blit(ctx, info, depth | stencil, packet);
      return;
   }
   if (depth)
      emit_blit(ctx, info, depth, packet);
   packet.dst.format = as_stencil(packet.dst.format);
   packet.src.plane.format = as_stencil(packet.src.plane.format);
   if (stencil)
      emit_blit(ctx, info, stencil, packet);
}

/* Depth, stencil and integers have no mean, and are resolved to their first sample. */
static void
blit_samples(struct vgx_context *ctx, const struct pipe_blit_info *info, struct vgx_pkt_blit packet)
{
   const struct vgx_resource *dst = vgx_resource(info->dst.resource);
   const struct vgx_resource *src = vgx_resource(info->src.resource);
   unsigned flags = color_channels(info->mask, packet.dst.format);
   bool color = !util_format_is_depth_or_stencil(info->dst.format);

   if (color && !util_format_is_pure_integer(info->src.format)) {
      if (info->filter == PIPE_TEX_FILTER_LINEAR)
         flags |= VGX_BLIT_LINEAR;
      if (vgx_sample_count(&src->base) > vgx_sample_count(&dst->base) && !info->sample0_only) {
         flags |= VGX_BLIT_RESOLVE;
         packet.src.shape = VGX_VIEW_3D;
         packet.src.size[2] = VGX_SAMPLES;
      }
   }

   for (unsigned s = 0; s < vgx_sample_count(&dst->base); s++) {
      if (color)
         emit_blit(ctx, info, flags, packet);
      else
         blit_depth_stencil(ctx, info, packet);

      packet.dst.address += dst->levels[info->dst.level].layer_pitch;
      if (src->base.nr_samples > 1)
         packet.src.plane.address += src->levels[0].layer_pitch;
   }
}

/* One level as a view of its own: a layer, or all of a 3D image. */
static struct vgx_view
level_view(const struct vgx_resource *rsc, enum pipe_format format, unsigned level, unsigned layer)
{
   const uint32_t *size = rsc->levels[level].size;
   bool volume = rsc->base.target == PIPE_TEXTURE_3D;

   return (struct vgx_view){
      .plane = vgx_resource_plane(rsc, format, level, 0, 0, volume ? 0 : layer),
      .size = { size[0], size[1], volume ? size[2] : 1 },
      .shape = volume ? VGX_VIEW_3D : VGX_VIEW_2D,
   };
}

static void
vgx_blit(struct pipe_context *pctx, const struct pipe_blit_info *info)
{
   struct vgx_resource *dst = vgx_resource(info->dst.resource);
   struct vgx_resource *src = vgx_resource(info->src.resource);
   const struct pipe_box *to = &info->dst.box, *from = &info->src.box;
   const uint32_t *size = dst->levels[info->dst.level].size;
   struct pipe_scissor_state clip = { 0, 0, size[0], size[1] };

   if (info->scissor_enable)
      clip = info->scissor;

   int x0 = MAX2(MIN2(to->x, to->x + to->width), clip.minx);
   int y0 = MAX2(MIN2(to->y, to->y + to->height), clip.miny);
   int x1 = MIN3(MAX2(to->x, to->x + to->width), clip.maxx, (int)size[0]);
   int y1 = MIN3(MAX2(to->y, to->y + to->height), clip.maxy, (int)size[1]);

   for (int i = 0; x0 < x1 && y0 < y1 && i < to->depth; i++) {
      double step_x = (double)from->width / to->width, step_y = (double)from->height / to->height;
      float z = from->z + (i + 0.5f) * from->depth / to->depth;

      blit_samples(vgx_context(pctx), info, (struct vgx_pkt_blit){
         .dst = vgx_resource_plane(dst, info->dst.format, info->dst.level, x0, y0, to->z + i),
         .src = level_view(src, info->src.format, info->src.level, z),
         .width = x1 - x0,
         .height = y1 - y0,
         .origin = { from->x + (x0 - to->x) * step_x, from->y + (y0 - to->y) * step_y, z },
         .step = { step_x, step_y },
      });
   }
}

/* Every image is always fit to be shown. */
static void
vgx_flush_resource(struct pipe_context *pctx, struct pipe_resource *prsc)
{
}

void
vgx_blit_init(struct vgx_context *ctx)
{
   ctx->base.resource_copy_region = vgx_resource_copy_region;
   ctx->base.blit = vgx_blit;
   ctx->base.flush_resource = vgx_flush_resource;
}
