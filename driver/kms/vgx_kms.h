/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the rest of the driver sees of the display. Without one, these do nothing. */
#ifndef VGX_KMS_H
#define VGX_KMS_H

#include "vgx_display.h"
#include "vgx_kms_compat.h"

struct drm_mode_create_dumb;
struct vgx_device;

#define VGX_KMS_FEATURES	(DRIVER_MODESET | DRIVER_ATOMIC)
#define VGX_KMS_DRIVER_OPS	.dumb_create = vgx_dumb_create, VGX_FBDEV_DRIVER_OPS

int vgx_dumb_create(struct drm_file *file, struct drm_device *drm,
		    struct drm_mode_create_dumb *args);

int vgx_kms_init(struct vgx_device *vgx);
void vgx_kms_start(struct vgx_device *vgx);
void vgx_kms_stop(struct vgx_device *vgx);
void vgx_kms_release_planes(struct vgx_device *vgx);
int vgx_kms_suspend(struct vgx_device *vgx);
int vgx_kms_resume(struct vgx_device *vgx);

#endif
