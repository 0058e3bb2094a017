/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The newest form of the KMS interfaces, for kernels that lack it. */
#ifndef VGX_KMS_COMPAT_H
#define VGX_KMS_COMPAT_H

#include <drm/drm_atomic.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper.h>

/* This hides the function of the same name, which the driver does not call. */
#ifndef VGX_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define VGX_FBDEV_DRIVER_OPS
#define drm_client_setup(drm, format) drm_fbdev_shmem_setup(drm, 0)
#else
#define VGX_FBDEV_DRIVER_OPS DRM_FBDEV_SHMEM_DRIVER_OPS
#if __has_include("drm/clients/drm_client_setup.h")
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#endif

struct drm_framebuffer *vgx_framebuffer_create(struct drm_device *drm, struct drm_file *file,
					       const struct drm_format_info *info,
					       const struct drm_mode_fb_cmd2 *args);

#ifdef VGX_HAVE_FB_FORMAT_INFO
#define vgx_fb_create_hook vgx_framebuffer_create
#else
#define drm_helper_mode_fill_fb_struct(drm, fb, info, args) \
	drm_helper_mode_fill_fb_struct(drm, fb, args)

static inline struct drm_framebuffer *vgx_fb_create_hook(struct drm_device *drm,
							 struct drm_file *file,
							 const struct drm_mode_fb_cmd2 *args)
{
	return vgx_framebuffer_create(drm, file, drm_get_format_info(drm, args), args);
}
#endif

#endif
