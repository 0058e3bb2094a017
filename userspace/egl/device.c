// SPDX-License-Identifier: MIT
/* EGL_EXT_device_base and EGL_EXT_device_drm. A process draws on one device, so that is listed. */
#include <xf86drm.h>

#include "choice/choice.h"
#include "egl/egl.h"
#include "libdrm_vgx.h"

VGL_PROCESS_LOCK(device_lock);

/* It does not change once it has a render node. */
static struct {
	char *render_node;
	char *primary_node;		/* may be NULL */
} device;

EGLDeviceEXT egl_device(void)
{
	struct vgx_device *handle;
	bool found;

	pthread_mutex_lock(&device_lock);
	if (!device.render_node && choice_is_native() && !vgx_device_new(NULL, &handle)) {
		device.render_node = drmGetRenderDeviceNameFromFd(vgx_device_fd(handle));
		if (device.render_node)
			device.primary_node = drmGetPrimaryDeviceNameFromFd(vgx_device_fd(handle));
		vgx_device_del(handle);
	}
	found = device.render_node;
	pthread_mutex_unlock(&device_lock);
	return found ? &device : EGL_NO_DEVICE_EXT;
}

EGLBoolean vgx_eglQueryDevicesEXT(EGLint max, EGLDeviceEXT *devices, EGLint *count)
{
	if (!count || (devices && max <= 0))
		return egl_result(EGL_BAD_PARAMETER);
	*count = egl_device() ? 1 : 0;
	if (devices && *count)
		devices[0] = &device;
	return egl_result(EGL_SUCCESS);
}

/* None of the extensions defines an attribute. */
EGLBoolean vgx_eglQueryDeviceAttribEXT(EGLDeviceEXT handle, EGLint name, EGLAttrib *value)
{
	return egl_result(handle == &device ? EGL_BAD_ATTRIBUTE : EGL_BAD_DEVICE_EXT);
}

const char *vgx_eglQueryDeviceStringEXT(EGLDeviceEXT handle, EGLint name)
{
	if (handle != &device)
		return egl_no_handle(EGL_BAD_DEVICE_EXT);

	egl_result(EGL_SUCCESS);
	switch (name) {
	case EGL_EXTENSIONS:
		return "EGL_EXT_device_drm EGL_EXT_device_drm_render_node";
	case EGL_DRM_DEVICE_FILE_EXT:
		return device.primary_node;
	case EGL_DRM_RENDER_NODE_FILE_EXT:
		return device.render_node;
	default:
		return egl_no_handle(EGL_BAD_PARAMETER);
	}
}
