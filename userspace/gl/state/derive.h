/* SPDX-License-Identifier: MIT */
/* From GL state to the context record. */
#ifndef VGL_STATE_DERIVE_H
#define VGL_STATE_DERIVE_H

#include "context/context.h"

/* Each of these answers a VGL_DIRTY_* flag. */
void vgl_derive_transform(struct vgl_context *ctx);
void vgl_derive_lighting(struct vgl_context *ctx);
void vgl_derive_texgen(struct vgl_context *ctx);
void vgl_derive_eval(struct vgl_context *ctx);
void vgl_derive_raster(struct vgl_context *ctx);
void vgl_derive_fragment(struct vgl_context *ctx);
void vgl_derive_pixel(struct vgl_context *ctx);
/* It cannot wait for a draw, since any glColor changes the material. */
void vgl_derive_color_material(struct vgl_context *ctx);

#endif
