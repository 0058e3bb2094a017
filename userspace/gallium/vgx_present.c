/* SPDX-License-Identifier: MIT */
/* Showing a frame where the window system takes only pixels, as Xvfb does. */
#include "util/u_surface.h"

#include "vgx_job.h"

static void
copy_out(struct vgx_context *ctx, struct vgx_resource *rsc, const struct pipe_box *box,
         uint8_t *pixels)
{
   enum pipe_format format = rsc->base.format;
   uint8_t *first =
      pixels + (size_t)box->y * rsc->display_pitch + util_format_get_stride(format, box->x);

   if (ctx->base.texture_read(&ctx->base, &rsc->base, box, first, rsc->display_pitch) ||
       !vgx_bo_map(rsc->bo))
      return;

   vgx_job_wait_for(ctx, rsc->bo, false, true);
   util_copy_rect(first, format, rsc->display_pitch, 0, 0, box->width, box->height,
                  vgx_bo_map(rsc->bo), rsc->levels[0].pitch, box->x, box->y);
}

static void
vgx_flush_frontbuffer(struct pipe_screen *pscreen, struct pipe_context *pctx,
                      struct pipe_resource *prsc, unsigned level, unsigned layer, void *drawable,
                      struct pipe_box *part)
{
   struct sw_winsys *winsys = vgx_screen(pscreen)->winsys;
   struct vgx_resource *rsc = vgx_resource(prsc);
   struct pipe_box box;

   u_box_origin_2d(prsc->width0, prsc->height0, &box);
   if ((part && u_box_clip_2d(&box, part, prsc->width0, prsc->height0) < 0) || !pctx ||
       box.width <= 0 || box.height <= 0)
      return;

   if (!rsc->display_target) {
      rsc->display_target = winsys->displaytarget_create(winsys, prsc->bind, prsc->format,
                                                         prsc->width0, prsc->height0, 64, NULL,
                                                         &rsc->display_pitch);
   }

   uint8_t *pixels = !rsc->display_target ? NULL :
                     winsys->displaytarget_map(winsys, rsc->display_target, PIPE_MAP_WRITE);

   if (!pixels) {
      mesa_loge("vgx: no memory to show a frame");
      return;
   }
   copy_out(vgx_context(pctx), rsc, &box, pixels);
   winsys->displaytarget_unmap(winsys, rsc->display_target);
   winsys->displaytarget_display(winsys, rsc->display_target, drawable, part ? &box : NULL);
}

void
vgx_present_init(struct vgx_screen *screen)
{
   screen->base.flush_frontbuffer = vgx_flush_frontbuffer;
}
