/* SPDX-License-Identifier: MIT */
/* Buffers and images. Every image is linear. */
#ifndef VGX_RESOURCE_H
#define VGX_RESOURCE_H

#include "util/u_range.h"

#include "vgx_formats.h"
#include "vgx_screen.h"

struct vgx_resource {
   struct pipe_resource base;
   struct vgx_bo *bo;

   /* For a buffer: the bytes that have ever been written. */
   struct util_range valid;

   /* For an image. */
   bool padded; /* it is stored in its vgx_padded_format() */
   uint32_t offset;
   uint64_t size;
   struct vgx_level *levels;

   struct sw_displaytarget *display_target;
   unsigned display_pitch;
};

static inline struct vgx_resource *
vgx_resource(struct pipe_resource *prsc)
{
   return (struct vgx_resource *)prsc;
}

/* How a view of the image in some format finds it in memory. */
static inline enum pipe_format
vgx_stored_format(const struct vgx_resource *rsc, enum pipe_format format)
{
   return rsc->padded ? vgx_padded_format(format) : format;
}

static inline unsigned
vgx_sample_count(const struct pipe_resource *prsc)
{
   return prsc->nr_samples > 1 ? VGX_SAMPLES : 1;
}

/* With no memory yet. A pitch of zero leaves the choice to the driver. */
struct vgx_resource *vgx_resource_lay_out(struct pipe_screen *pscreen,
                                          const struct pipe_resource *templ, uint32_t pitch);

/* Bytes from the start of the buffer object to a texel, or to its first sample. */
uint64_t vgx_texel_offset(const struct vgx_resource *rsc, unsigned level, unsigned x, unsigned y,
                          unsigned z);

/* The rest of a layer from that texel on. */
struct vgx_plane vgx_resource_plane(const struct vgx_resource *rsc, enum pipe_format format,
                                    unsigned level, unsigned x, unsigned y, unsigned z);

/* All of the image. */
struct vgx_view vgx_resource_view(const struct vgx_resource *rsc, enum pipe_format format);

#endif
