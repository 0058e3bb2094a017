/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_FRAMEBUFFER_H
#define VGX_FRAMEBUFFER_H

#include <drm/drm_framebuffer.h>

#include "vgx_pgtable.h"

/**
 * struct vgx_framebuffer - A pool that the display can read
 * @base: The framebuffer, which holds the pool.
 * @account: A reference to the account that pays for @pgtable.
 * @is_console: The kernel's own client made it.
 * @pgtable: Maps the pool, read-only, at device address 0.
 */
struct vgx_framebuffer {
	struct drm_framebuffer base;
	struct vgx_account *account;
	bool is_console;
	struct vgx_pgtable pgtable;
};

static inline struct vgx_framebuffer *to_vgx_framebuffer(struct drm_framebuffer *fb)
{
	return container_of(fb, struct vgx_framebuffer, base);
}

#endif
