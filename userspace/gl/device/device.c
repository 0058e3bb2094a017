// SPDX-License-Identifier: MIT
/* Opening the device, and learning its limits. */
#include <stdio.h>
#include <stdlib.h>

#include "device/device.h"

/* Below this, copying costs less than pinning the pages and waiting for the device. */
#define DEFAULT_MIN_LENT_SIZE ((uint64_t)128 * 1024)

struct vgl_device vgl_device;

static uint64_t min_lent_size(void)
{
	const char *text = secure_getenv("VGX_IN_PLACE_BYTES");
	uint64_t size;
	char *end;

	if (!text)
		return DEFAULT_MIN_LENT_SIZE;
	size = strtoull(text, &end, 0);
	if (end != text && !*end)
		return MAX(size, 1);
	fprintf(stderr, "vgx: ignoring VGX_IN_PLACE_BYTES=%s, which is not a number\n", text);
	return DEFAULT_MIN_LENT_SIZE;
}

int vgl_device_open(struct vgl_device *device)
{
	struct vgx_device *handle;
	uint64_t host;
	int ret;

	ret = vgx_device_new(NULL, &handle);
	if (ret)
		return ret;
	ret = vgx_device_param(handle, DRM_VGX_PARAM_HOST_INFO, &host);
	if (!ret)
		ret = vgx_device_param(handle, DRM_VGX_PARAM_FEATURES, &device->features);
	if (!ret)
		ret = vgx_device_param(handle, DRM_VGX_PARAM_MAX_POOL_SIZE, &device->max_pool_size);
	if (!ret)
		ret = vgx_device_param(handle, DRM_VGX_PARAM_MAX_RANGE_BYTES,
				       &device->max_lent_size);
	if (ret) {
		vgx_device_del(handle);
		return ret;
	}

	snprintf(device->renderer, sizeof(device->renderer), "vgx (%s)",
		 host & VGX_HOST_AVX2 ? "AVX2" : "portable");
	device->max_pool_size = MIN(device->max_pool_size, SIZE_MAX / 2);
	device->min_lent_size = min_lent_size();
	device->handle = handle;
	return 0;
}
