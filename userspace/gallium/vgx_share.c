/* SPDX-License-Identifier: MIT */
/* Importing and exporting dma-bufs. */
#include "drm-uapi/drm_fourcc.h"
#include "util/u_drm.h"

#include "vgx_resource.h"

static bool
is_linear(uint64_t modifier)
{
   return modifier == DRM_FORMAT_MOD_LINEAR || modifier == DRM_FORMAT_MOD_INVALID;
}

static struct pipe_resource *
vgx_resource_create_with_modifiers(struct pipe_screen *pscreen, const struct pipe_resource *templ,
                                   const uint64_t *modifiers, int count)
{
   struct pipe_resource shared = *templ;

   if (!drm_find_modifier(DRM_FORMAT_MOD_LINEAR, modifiers, count) &&
       !drm_find_modifier(DRM_FORMAT_MOD_INVALID, modifiers, count))
      return NULL;

   shared.bind |= PIPE_BIND_SHARED;
   return pscreen->resource_create(pscreen, &shared);
}

static struct pipe_resource *
vgx_resource_from_handle(struct pipe_screen *pscreen, const struct pipe_resource *templ,
                         struct winsys_handle *handle, unsigned usage)
{
   if (handle->type != WINSYS_HANDLE_TYPE_FD || !is_linear(handle->modifier) || !handle->stride ||
       templ->target == PIPE_BUFFER || templ->last_level)
      return NULL;

   unsigned bytes = util_format_get_blocksize(templ->format);

   if (util_is_power_of_two_nonzero(bytes) && (handle->offset | handle->stride) % bytes)
      return NULL;

   struct vgx_resource *rsc = vgx_resource_lay_out(pscreen, templ, handle->stride);

   if (!rsc)
      return NULL;

   const struct vgx_level *level = rsc->levels;

   rsc->offset = handle->offset;
   rsc->bo = vgx_bo_import(&vgx_screen(pscreen)->heap, handle->handle);
   if (!rsc->bo || level->pitch < level->row_bytes ||
       rsc->offset + rsc->size - level->pitch + level->row_bytes > rsc->bo->base.size) {
      pscreen->resource_destroy(pscreen, &rsc->base);
      return NULL;
   }
   return &rsc->base;
}

/* The kernel knows nothing of earlier jobs' use, and can only share a whole pool. */
static bool
make_shared(struct vgx_screen *screen, struct pipe_context *pctx, struct vgx_resource *rsc)
{
   struct vgx_bo *old = rsc->bo;

   if (old->shared)
      return true;
   if (pctx)
      pctx->flush(pctx, NULL, 0);
   vgx_bo_wait(old, true, NULL);

   if (old->in_slab) {
      struct vgx_bo *own = vgx_bo_create(&screen->heap, rsc->size, true);

      if (!own || !vgx_bo_map(own) || !vgx_bo_map(old)) {
         vgx_bo_free(&screen->heap, own);
         return false;
      }
      memcpy(vgx_bo_map(own), vgx_bo_map(old), rsc->size);
      rsc->bo = own;
      vgx_bo_free(&screen->heap, old);
   }
   rsc->bo->shared = true;
   return true;
}

static bool
vgx_resource_get_handle(struct pipe_screen *pscreen, struct pipe_context *pctx,
                        struct pipe_resource *prsc, struct winsys_handle *handle, unsigned usage)
{
   struct vgx_resource *rsc = vgx_resource(prsc);

   if (handle->type != WINSYS_HANDLE_TYPE_FD && handle->type != WINSYS_HANDLE_TYPE_KMS)
      return false;

   for (unsigned i = 0; i < handle->plane && rsc->base.next; i++)
      rsc = vgx_resource(rsc->base.next);
   if (prsc->target == PIPE_BUFFER || rsc->padded || !make_shared(vgx_screen(pscreen), pctx, rsc))
      return false;

   handle->stride = rsc->levels[0].pitch;
   handle->offset = rsc->offset;
   handle->modifier = DRM_FORMAT_MOD_LINEAR;
   if (handle->type == WINSYS_HANDLE_TYPE_KMS) {
      handle->handle = vgx_pool_handle(rsc->bo->pool);
      return true;
   }

   int fd = vgx_pool_export(rsc->bo->pool);

   handle->handle = fd;
   return fd >= 0;
}

static bool
vgx_is_dmabuf_modifier_supported(struct pipe_screen *pscreen, uint64_t modifier,
                                 enum pipe_format format, bool *external_only)
{
   if (external_only)
      *external_only = util_format_is_yuv(format);
   return modifier == DRM_FORMAT_MOD_LINEAR;
}

static void
vgx_query_dmabuf_modifiers(struct pipe_screen *pscreen, enum pipe_format format, int max,
                           uint64_t *modifiers, unsigned *external_only, int *count)
{
   *count = 1;
   if (max > 0 && modifiers)
      modifiers[0] = DRM_FORMAT_MOD_LINEAR;
   if (max > 0 && external_only)
      external_only[0] = util_format_is_yuv(format);
}

void
vgx_share_init(struct vgx_screen *screen)
{
   screen->base.resource_create_with_modifiers = vgx_resource_create_with_modifiers;
   screen->base.resource_from_handle = vgx_resource_from_handle;
   screen->base.resource_get_handle = vgx_resource_get_handle;
   screen->base.is_dmabuf_modifier_supported = vgx_is_dmabuf_modifier_supported;
   screen->base.query_dmabuf_modifiers = vgx_query_dmabuf_modifiers;
}
