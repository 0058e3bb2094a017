// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The primary plane and the cursor, which differ only in how large they may be.
 * The helpers wait for the fences of a framebuffer's writers.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "vgx_drv.h"
#include "vgx_framebuffer.h"
#include "vgx_output.h"

static const u32 vgx_plane_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };
static const u64 vgx_plane_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static int vgx_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	if (plane->type == DRM_PLANE_TYPE_CURSOR && new->fb &&
	    max(new->crtc_w, new->crtc_h) > VGX_DISPLAY_MAX_CURSOR_SIZE) {
		drm_dbg_kms(plane->dev, "the cursor is too large\n");
		return -EINVAL;
	}

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static void vgx_plane_write(struct drm_plane *plane, u32 reg, u32 value)
{
	struct vgx_output *output = to_vgx(plane->dev)->output;

	vgx_output_write(output, VGX_DISPLAY_PLANE(plane - output->planes) + reg, value);
}

static u32 vgx_rect_size(const struct drm_rect *rect)
{
	return VGX_XY(drm_rect_width(rect), drm_rect_height(rect));
}

static void vgx_plane_stage(struct drm_plane *plane, const struct drm_plane_state *new)
{
	struct drm_framebuffer *fb = new->fb;
	dma_addr_t root = to_vgx_framebuffer(fb)->pgtable.root;
	u64 address = fb->offsets[0] + (u64)fb->pitches[0] * (new->src.y1 >> 16) +
		      fb->format->cpp[0] * (new->src.x1 >> 16);

	vgx_plane_write(plane, VGX_PLANE_FORMAT,
			fb->format->has_alpha ? VGX_PLANE_ARGB8888 : VGX_PLANE_XRGB8888);
	vgx_plane_write(plane, VGX_PLANE_POSITION, VGX_XY(new->dst.x1, new->dst.y1));
	vgx_plane_write(plane, VGX_PLANE_SIZE, vgx_rect_size(&new->dst));
	vgx_plane_write(plane, VGX_PLANE_PITCH, fb->pitches[0]);
	vgx_plane_write(plane, VGX_PLANE_ROOT_LO, lower_32_bits(root));
	vgx_plane_write(plane, VGX_PLANE_ROOT_HI, upper_32_bits(root));
	vgx_plane_write(plane, VGX_PLANE_ADDRESS_LO, lower_32_bits(address));
	vgx_plane_write(plane, VGX_PLANE_ADDRESS_HI, upper_32_bits(address));
}

static void vgx_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct vgx_output *output = to_vgx(plane->dev)->output;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (!new->fb || !new->visible) {
		vgx_plane_write(plane, VGX_PLANE_FORMAT, VGX_PLANE_OFF);
		return;
	}

	vgx_plane_stage(plane, new);

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage) {
		drm_rect_translate(&damage, new->dst.x1 - (new->src.x1 >> 16),
				   new->dst.y1 - (new->src.y1 >> 16));
		if (!drm_rect_intersect(&damage, &new->dst))
			continue;

		vgx_output_write(output, VGX_DISPLAY_DAMAGE_POSITION, VGX_XY(damage.x1, damage.y1));
		vgx_output_write(output, VGX_DISPLAY_DAMAGE_SIZE, vgx_rect_size(&damage));
	}
}

static const struct drm_plane_helper_funcs vgx_plane_helper_funcs = {
	.prepare_fb = drm_gem_plane_helper_prepare_fb,
	.atomic_check = vgx_plane_atomic_check,
	.atomic_update = vgx_plane_atomic_update,
};

static const struct drm_plane_funcs vgx_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

int vgx_planes_init(struct drm_device *drm, struct vgx_output *output)
{
	static const enum drm_plane_type types[VGX_PLANE_COUNT] = {
		[VGX_PLANE_PRIMARY] = DRM_PLANE_TYPE_PRIMARY,
		[VGX_PLANE_CURSOR] = DRM_PLANE_TYPE_CURSOR,
	};
	int i, ret;

	for (i = 0; i < VGX_PLANE_COUNT; i++) {
		struct drm_plane *plane = &output->planes[i];

		ret = drm_universal_plane_init(drm, plane, 0, &vgx_plane_funcs, vgx_plane_formats,
					       ARRAY_SIZE(vgx_plane_formats), vgx_plane_modifiers,
					       types[i], NULL);
		if (ret)
			return ret;

		drm_plane_helper_add(plane, &vgx_plane_helper_funcs);
		drm_plane_enable_fb_damage_clips(plane);
		ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
		if (ret)
			return ret;
	}

	return 0;
}
