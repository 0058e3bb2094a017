/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_ARGS_H
#define VGX_ARGS_H

#include <linux/types.h>

#include "vgx_drm.h"

int vgx_check_pool_create(const struct drm_vgx_pool_create *args);
int vgx_check_pool_lock(const struct drm_vgx_pool_lock *args);
int vgx_check_submit(const struct drm_vgx_submit *args);
int vgx_check_range(const struct drm_vgx_range *range, u64 *total);
int vgx_array_read(const struct drm_vgx_array *array, u32 index, void *element, size_t size);

#endif
