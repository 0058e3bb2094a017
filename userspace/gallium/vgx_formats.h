/* SPDX-License-Identifier: MIT */
/* Gallium's formats in the device's terms. */
#ifndef VGX_FORMATS_H
#define VGX_FORMATS_H

#include "vgx_mesa.h"
#include "vgx_packets.h"

struct vgx_attribute_format {
   uint32_t packed;    /* for VGX_CONVERSION_PACKED */
   uint8_t format;     /* VGX_FORMAT() */
   uint8_t conversion; /* an enum vgx_conversion */
   uint8_t offset[4];  /* of each component */
   uint8_t last_offset;
   uint8_t bytes;
};

void vgx_formats_init(void);

/* A VGX_TEXEL_FORMAT(), or zero if there is none. Depth is in every component. */
uint32_t vgx_texel_format(enum pipe_format format);
uint32_t vgx_swizzled_format(uint32_t texel_format, const uint8_t swizzle[4]);

/* The device cannot draw to texels of three channels, so images get a fourth. */
enum pipe_format vgx_padded_format(enum pipe_format format);

bool vgx_attribute_format(enum pipe_format format, struct vgx_attribute_format *result);

bool vgx_is_format_supported(struct pipe_screen *pscreen, enum pipe_format format,
                             enum pipe_texture_target target, unsigned samples,
                             unsigned storage_samples, unsigned bind);

#endif
