/* SPDX-License-Identifier: MIT */
#ifndef VGX_FRAMEBUFFER_H
#define VGX_FRAMEBUFFER_H

#include "vgx_job.h"

void vgx_framebuffer_init(struct vgx_context *ctx);
void vgx_framebuffer_fini(struct vgx_context *ctx);

/* Where a draw goes. The address is zero if there is no such target. */
struct vgx_render_target vgx_claim_color_target(struct vgx_context *ctx, unsigned i);
struct vgx_render_target vgx_claim_depth_target(struct vgx_context *ctx);

/* Before a draw, and back again after it. */
void vgx_copy_stand_ins(struct vgx_context *ctx, bool back);

#endif
