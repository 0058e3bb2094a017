/* SPDX-License-Identifier: MIT */
/* Mapping, uploading and downloading images. */
#include "vgx_blit.h"
#include "vgx_loan.h"
#include "vgx_transfer.h"

/* An upload goes in bands of about this size, so that little is pinned at a time. */
#define BAND_BYTES (16 * 1024 * 1024)

/* Up to here a copy beats lending, which waits for the drawing between two uploads. */
#define COPIED_BYTES (512 * 1024)

static struct pipe_resource *
create_staging(const struct pipe_resource *prsc, const struct pipe_box *box)
{
   struct pipe_resource templ = {
      .target = prsc->target == PIPE_BUFFER ? PIPE_BUFFER : PIPE_TEXTURE_3D,
      .format = prsc->format,
      .width0 = box->width,
      .height0 = box->height,
      .depth0 = box->depth,
      .array_size = 1,
      .usage = PIPE_USAGE_STAGING,
   };

   /* A buffer's mapping keeps the alignment of its offset. */
   if (prsc->target == PIPE_BUFFER)
      templ.width0 += box->x % 64;
   return prsc->screen->resource_create(prsc->screen, &templ);
}

struct vgx_transfer *
vgx_transfer_create(struct vgx_context *ctx, struct pipe_resource *prsc, unsigned level,
                    unsigned usage, const struct pipe_box *box, bool staged)
{
   struct vgx_transfer *transfer = slab_alloc_st(&ctx->transfers);

   if (!transfer)
      return NULL;

   *transfer = (struct vgx_transfer){ .base = { .usage = usage, .level = level, .box = *box } };
   pipe_resource_reference(&transfer->base.resource, prsc);
   if (staged)
      prsc = transfer->staging = create_staging(prsc, box);

   if (!prsc || !vgx_bo_map(vgx_resource(prsc)->bo)) {
      vgx_transfer_destroy(ctx, transfer);
      return NULL;
   }
   return transfer;
}

void
vgx_transfer_destroy(struct vgx_context *ctx, struct vgx_transfer *transfer)
{
   pipe_resource_reference(&transfer->staging, NULL);
   pipe_resource_reference(&transfer->base.resource, NULL);
   slab_free_st(&ctx->transfers, transfer);
}

void
vgx_transfer_write_back(struct vgx_context *ctx, struct vgx_transfer *transfer,
                        const struct pipe_box *part)
{
   const struct pipe_transfer *base = &transfer->base;
   struct pipe_box from = *part;

   from.x += base->resource->target == PIPE_BUFFER ? base->box.x % 64 : 0;
   ctx->base.resource_copy_region(&ctx->base, base->resource, base->level, base->box.x + part->x,
                                  base->box.y + part->y, base->box.z + part->z, transfer->staging,
                                  0, &from);
}

static void *
vgx_texture_map(struct pipe_context *pctx, struct pipe_resource *prsc, unsigned level,
                unsigned usage, const struct pipe_box *box, struct pipe_transfer **result)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_resource *rsc = vgx_resource(prsc);
   bool write = usage & PIPE_MAP_WRITE, synchronized = !(usage & PIPE_MAP_UNSYNCHRONIZED);
   bool discard = !(usage & PIPE_MAP_READ) &&
                  (usage & (PIPE_MAP_DISCARD_RANGE | PIPE_MAP_DISCARD_WHOLE_RESOURCE));
   bool staged = rsc->padded || prsc->nr_samples > 1 ||
                 (discard && synchronized && vgx_bo_is_busy(rsc->bo, true));
   struct vgx_transfer *transfer = vgx_transfer_create(ctx, prsc, level, usage, box, staged);
   uint64_t offset = 0;

   if (!transfer)
      return NULL;

   if (staged) {
      if (!discard)
         pctx->resource_copy_region(pctx, transfer->staging, 0, 0, 0, 0, prsc, level, box);
      rsc = vgx_resource(transfer->staging);
      level = 0;
   } else {
      offset = vgx_texel_offset(rsc, level, box->x, box->y, box->z);
   }

   if ((staged || synchronized) &&
       !vgx_job_wait_for(ctx, rsc->bo, write, !(usage & PIPE_MAP_DONTBLOCK))) {
      vgx_transfer_destroy(ctx, transfer);
      return NULL;
   }

   transfer->base.stride = rsc->levels[level].pitch;
   transfer->base.layer_stride = rsc->levels[level].layer_pitch;
   *result = &transfer->base;
   return vgx_bo_map(rsc->bo) + offset;
}

static void
vgx_texture_unmap(struct pipe_context *pctx, struct pipe_transfer *base)
{
   struct vgx_transfer *transfer = (struct vgx_transfer *)base;
   struct pipe_box all = { 0, 0, 0, base->box.width, base->box.height, base->box.depth };

   if (transfer->staging && (base->usage & PIPE_MAP_WRITE))
      vgx_transfer_write_back(vgx_context(pctx), transfer, &all);
   vgx_transfer_destroy(vgx_context(pctx), transfer);
}

static void
upload_band(struct vgx_context *ctx, struct vgx_resource *rsc, unsigned level,
            const struct pipe_box *box, const uint8_t *data, unsigned stride)
{
   enum pipe_format format = rsc->base.format;
   unsigned row_bytes = util_format_get_stride(format, box->width);
   unsigned rows = util_format_get_nblocksy(format, box->height);
   struct vgx_plane dst = vgx_resource_plane(rsc, format, level, box->x, box->y, box->z);
   struct vgx_plane src = { .pitch = stride, .format = vgx_texel_format(format) };
   struct vgx_loan loan = { ctx, (uint64_t)stride * (rows - 1) + row_bytes };

   /* A small part of a wide image, such as a glyph or a window's damage. */
   if (rows * row_bytes <= VGX_INLINE_BYTES && row_bytes < stride) {
      vgx_job_reserve(ctx, VGX_PACKET_ROOM + rows * row_bytes);

      uint64_t address;
      uint8_t *packed = vgx_stream_data(ctx->stream, rows * row_bytes, &address);

      for (size_t i = 0; i < rows; i++)
         memcpy(packed + i * row_bytes, data + i * stride, row_bytes);
      vgx_job_claim(ctx, rsc->bo, true);
      vgx_emit_copy(ctx, dst, (struct vgx_plane){ address, row_bytes, src.format }, box->width,
                    box->height);
      return;
   }

   bool copied = loan.bytes > VGX_INLINE_BYTES && loan.bytes < COPIED_BYTES;

   if (copied)
      loan.method = VGX_LOAN_COPY;
   do {
      vgx_loan_begin(&loan, VGX_PACKET_ROOM);
      src.address = vgx_loan_address(&loan, data, loan.bytes);
      vgx_job_claim(ctx, rsc->bo, true);
      vgx_emit_copy(ctx, dst, src, box->width, box->height);
   } while (!vgx_loan_end(&loan));
   if (copied)
      vgx_job_flush(ctx);
}

static void
vgx_texture_subdata(struct pipe_context *pctx, struct pipe_resource *prsc, unsigned level,
                    unsigned usage, const struct pipe_box *box, const void *data, unsigned stride,
                    unsigned layer_stride)
{
   unsigned side = util_format_get_blockheight(prsc->format);
   int band = MAX2(BAND_BYTES / MAX2(stride, 1), 1) * side;

   for (int z = 0; box->width && z < box->depth; z++) {
      for (int y = 0; y < box->height; y += band) {
         struct pipe_box part;

         u_box_2d_zslice(box->x, box->y + y, box->z + z, box->width, MIN2(band, box->height - y),
                         &part);
         upload_band(vgx_context(pctx), vgx_resource(prsc), level, &part,
                     (const uint8_t *)data + (size_t)z * layer_stride + (size_t)y / side * stride,
                     stride);
      }
   }
}

static bool
vgx_texture_read(struct pipe_context *pctx, struct pipe_resource *prsc, const struct pipe_box *box,
                 void *data, unsigned stride)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_resource *rsc = vgx_resource(prsc);
   struct vgx_plane src = vgx_resource_plane(rsc, prsc->format, 0, box->x, box->y, box->z);
   struct vgx_plane dst = { .pitch = stride, .format = vgx_texel_format(prsc->format) };
   size_t size = (size_t)stride * (box->height - 1) +
                 util_format_get_stride(prsc->format, box->width);
   uint64_t address;

   /* The device draws while the pages are being pinned. */
   vgx_job_flush(ctx);
   vgx_job_reserve(ctx, VGX_PACKET_ROOM);

   struct vgx_stream_mark mark = { ctx->stream->next, ctx->stream->end };

   if (vgx_stream_lend(ctx->stream, data, size, DRM_VGX_ACCESS_WRITE, &address))
      return false;

   dst.address = address;
   vgx_job_claim(ctx, rsc->bo, false);
   vgx_emit_copy(ctx, dst, src, box->width, box->height);
   return vgx_job_flush_lent(ctx, &mark);
}

void
vgx_transfer_init(struct vgx_context *ctx)
{
   ctx->base.texture_map = vgx_texture_map;
   ctx->base.texture_unmap = vgx_texture_unmap;
   ctx->base.texture_subdata = vgx_texture_subdata;
   ctx->base.texture_read = vgx_texture_read;
}
