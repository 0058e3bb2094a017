/* SPDX-License-Identifier: MIT */
#include "vgx_resource.h"

#define SHARED_BINDS (PIPE_BIND_SHARED | PIPE_BIND_SCANOUT | PIPE_BIND_CURSOR)

static struct vgx_view
shape_of(const struct pipe_resource *prsc)
{
   static const uint8_t shapes[PIPE_MAX_TEXTURE_TYPES] = {
      [PIPE_TEXTURE_1D] = VGX_VIEW_1D,
      [PIPE_TEXTURE_2D] = VGX_VIEW_2D,
      [PIPE_TEXTURE_RECT] = VGX_VIEW_2D,
      [PIPE_TEXTURE_3D] = VGX_VIEW_3D,
      [PIPE_TEXTURE_CUBE] = VGX_VIEW_CUBE,
      [PIPE_TEXTURE_1D_ARRAY] = VGX_VIEW_1D_ARRAY,
      [PIPE_TEXTURE_2D_ARRAY] = VGX_VIEW_2D_ARRAY,
   };

   return (struct vgx_view){
      .size = { MAX2(prsc->width0, 1), MAX2(prsc->height0, 1),
                MAX3(prsc->depth0, prsc->array_size, 1) * vgx_sample_count(prsc) },
      .shape = prsc->nr_samples > 1 ? VGX_VIEW_2D_ARRAY : shapes[prsc->target],
      .last_level = prsc->last_level,
   };
}

static uint32_t
choose_pitch(const struct pipe_resource *templ, enum pipe_format stored)
{
   uint32_t pitch = util_format_get_stride(stored, align(MAX2(templ->width0, 1), 4));

   if (templ->bind & SHARED_BINDS)
      return align(pitch, 64);

   /* Otherwise the rows would compete for the same few sets of the host's cache. */
   return pitch % 1024 == 0 && templ->height0 > 1 && templ->usage != PIPE_USAGE_STAGING &&
          util_is_power_of_two_nonzero(util_format_get_blocksize(stored)) ? pitch + 64 : pitch;
}

static bool
lay_out_image(struct vgx_resource *rsc, uint32_t pitch)
{
   const struct pipe_resource *prsc = &rsc->base;
   struct vgx_view view = shape_of(prsc);
   struct vgx_level level = { 0 };

   rsc->padded = !pitch && prsc->usage != PIPE_USAGE_STAGING && !(prsc->bind & SHARED_BINDS) &&
                 vgx_padded_format(prsc->format) != prsc->format;

   enum pipe_format stored = vgx_stored_format(rsc, prsc->format);

   view.plane.format = vgx_texel_format(stored);
   view.plane.pitch = pitch ? pitch : choose_pitch(prsc, stored);
   if (!view.plane.format || prsc->last_level >= VGX_MAX_IMAGE_LEVELS ||
       MAX2(prsc->width0, prsc->height0) > VGX_MAX_IMAGE_SIDE ||
       view.size[2] > VGX_MAX_IMAGE_DEPTH)
      return false;

   for (unsigned i = 0; i <= prsc->last_level; i++) {
      vgx_next_level(&view, i, &level);
      rsc->levels[i] = level;
   }
   rsc->size = level.offset + level.layer_pitch * level.size[2];
   return rsc->size <= VGX_MAX_IMAGE_BYTES;
}

struct vgx_resource *
vgx_resource_lay_out(struct pipe_screen *pscreen, const struct pipe_resource *templ, uint32_t pitch)
{
   unsigned levels = templ->target == PIPE_BUFFER ? 0 : templ->last_level + 1;
   struct vgx_resource *rsc =
      align_calloc(sizeof(*rsc) + levels * sizeof(*rsc->levels), CACHE_LINE_SIZE);

   if (!rsc)
      return NULL;

   rsc->base = *templ;
   rsc->base.screen = pscreen;
   pipe_reference_init(&rsc->base.reference, 1);
   rsc->levels = (struct vgx_level *)(rsc + 1);
   rsc->size = templ->width0;
   if (levels && !lay_out_image(rsc, pitch)) {
      align_free(rsc);
      return NULL;
   }
   util_range_init(&rsc->valid);
   return rsc;
}

static void
vgx_resource_destroy(struct pipe_screen *pscreen, struct pipe_resource *prsc)
{
   struct vgx_screen *screen = vgx_screen(pscreen);
   struct vgx_resource *rsc = vgx_resource(prsc);

   if (rsc->display_target)
      screen->winsys->displaytarget_destroy(screen->winsys, rsc->display_target);
   vgx_bo_free(&screen->heap, rsc->bo);
   util_range_destroy(&rsc->valid);
   align_free(rsc);
}

static struct pipe_resource *
vgx_resource_create(struct pipe_screen *pscreen, const struct pipe_resource *templ)
{
   struct vgx_resource *rsc = vgx_resource_lay_out(pscreen, templ, 0);

   if (!rsc)
      return NULL;

   rsc->bo = vgx_bo_create(&vgx_screen(pscreen)->heap, rsc->size, templ->bind & SHARED_BINDS);
   if (!rsc->bo) {
      vgx_resource_destroy(pscreen, &rsc->base);
      return NULL;
   }
   return &rsc->base;
}

static bool
vgx_can_create_resource(struct pipe_screen *pscreen, const struct pipe_resource *templ)
{
   struct vgx_resource *rsc = vgx_resource_lay_out(pscreen, templ, 0);
   uint64_t largest = 0;

   if (!rsc)
      return false;

   uint64_t size = rsc->size;

   vgx_resource_destroy(pscreen, &rsc->base);
   if (size <= 16 * 1024 * 1024)
      return true;
   vgx_device_param(vgx_screen(pscreen)->device, DRM_VGX_PARAM_MEMORY_LIMIT, &largest);
   return size <= largest;
}

uint64_t
vgx_texel_offset(const struct vgx_resource *rsc, unsigned level, unsigned x, unsigned y, unsigned z)
{
   const struct util_format_block *block =
      &util_format_description(vgx_stored_format(rsc, rsc->base.format))->block;
   const struct vgx_level *layout = &rsc->levels[level];

   return rsc->offset + layout->offset + layout->layer_pitch * z * vgx_sample_count(&rsc->base) +
          (uint64_t)(y / block->height) * layout->pitch + x / block->width * (block->bits / 8);
}

struct vgx_plane
vgx_resource_plane(const struct vgx_resource *rsc, enum pipe_format format, unsigned level,
                   unsigned x, unsigned y, unsigned z)
{
   return (struct vgx_plane){
      .address = rsc->bo->address + vgx_texel_offset(rsc, level, x, y, z),
      .pitch = rsc->levels[level].pitch,
      .format = vgx_texel_format(vgx_stored_format(rsc, format)),
   };
}

struct vgx_view
vgx_resource_view(const struct vgx_resource *rsc, enum pipe_format format)
{
   struct vgx_view view = shape_of(&rsc->base);

   view.plane = vgx_resource_plane(rsc, format, 0, 0, 0, 0);
   return view;
}

void
vgx_resource_screen_init(struct vgx_screen *screen)
{
   screen->base.can_create_resource = vgx_can_create_resource;
   screen->base.resource_create = vgx_resource_create;
   screen->base.resource_destroy = vgx_resource_destroy;
}
