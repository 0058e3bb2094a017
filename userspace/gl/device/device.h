/* SPDX-License-Identifier: MIT */
/* The device that the whole process shares. */
#ifndef VGL_DEVICE_DEVICE_H
#define VGL_DEVICE_DEVICE_H

#include "base/util.h"
#include "libdrm_vgx.h"

/* The process's device. It does not change while there is a context or a drawable. */
struct vgl_device {
	struct vgx_device *handle;
	uint64_t features;		/* VGX_FEATURE_* */
	uint64_t max_pool_size;
	uint64_t max_lent_size;
	uint64_t min_lent_size;
	char renderer[64];
};

extern struct vgl_device vgl_device;

/* -ENODEV: there is none. */
int vgl_device_open(struct vgl_device *device);

#endif
