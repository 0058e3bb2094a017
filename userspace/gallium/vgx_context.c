/* SPDX-License-Identifier: MIT */
/* The life of a context. */
#include "util/u_upload_mgr.h"

#include "vgx_framebuffer.h"
#include "vgx_transfer.h"

#define UPLOAD_BYTES (256 * 1024)

static void
unbind_all(struct vgx_context *ctx)
{
   vgx_framebuffer_fini(ctx);
   for (unsigned i = 0; i < ARRAY_SIZE(ctx->vertex_buffers); i++)
      pipe_vertex_buffer_unreference(&ctx->vertex_buffers[i]);

   for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++)
      pipe_so_target_reference(&ctx->captures[i], NULL);

   for (unsigned s = 0; s < VGX_STAGES; s++) {
      for (unsigned i = 0; i < VGX_MAX_BUFFERS; i++)
         pipe_resource_reference(&ctx->stage[s].constants[i].buffer, NULL);
      for (unsigned i = 0; i < VGX_MAX_TEXTURES; i++)
         pipe_sampler_view_reference(&ctx->stage[s].views[i], NULL);
   }
}

static void
vgx_context_destroy(struct pipe_context *pctx)
{
   struct vgx_context *ctx = vgx_context(pctx);

   if (pctx->stream_uploader)
      u_upload_destroy(pctx->stream_uploader);
   unbind_all(ctx);
   vgx_job_fini(ctx);
   slab_destroy(&ctx->transfers);
   FREE(ctx);
}

/* Within a job, one band of a draw may start before another band of the last has ended. */
static void
vgx_texture_barrier(struct pipe_context *pctx, unsigned flags)
{
   vgx_job_flush(vgx_context(pctx));
}

struct pipe_context *
vgx_context_create(struct pipe_screen *pscreen, void *priv, unsigned flags)
{
   struct vgx_context *ctx = CALLOC_STRUCT(vgx_context);

   if (!ctx)
      return NULL;

   ctx->base.screen = pscreen;
   ctx->base.priv = priv;
   ctx->base.destroy = vgx_context_destroy;
   ctx->base.texture_barrier = vgx_texture_barrier;
   ctx->screen = vgx_screen(pscreen);
   ctx->dirty = VGX_DIRTY_ALL;
   ctx->sample_mask = ~0u;
   slab_create(&ctx->transfers, sizeof(struct vgx_transfer), 16);

   vgx_blit_init(ctx);
   vgx_buffer_init(ctx);
   vgx_capture_init(ctx);
   vgx_clear_init(ctx);
   vgx_draw_init(ctx);
   vgx_fence_init(ctx);
   vgx_framebuffer_init(ctx);
   vgx_program_init(ctx);
   vgx_query_init(ctx);
   vgx_state_init(ctx);
   vgx_texture_init(ctx);
   vgx_transfer_init(ctx);

   ctx->base.stream_uploader =
      u_upload_create(&ctx->base, UPLOAD_BYTES, PIPE_BIND_VERTEX_BUFFER, PIPE_USAGE_STREAM, 0);
   ctx->base.const_uploader = ctx->base.stream_uploader;
   if (!ctx->base.stream_uploader || !vgx_job_init(ctx)) {
      vgx_context_destroy(&ctx->base);
      return NULL;
   }
   return &ctx->base;
}
