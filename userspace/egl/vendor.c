// SPDX-License-Identifier: MIT
/* The handshake with glvnd's libEGL, and each thread's error. */
#include <string.h>

#include "egl/egl.h"

const __EGLapiExports *egl_glvnd;

static _Thread_local EGLint last_error = EGL_SUCCESS;

EGLBoolean egl_result(EGLint error)
{
	last_error = error;
	return error == EGL_SUCCESS;
}

void *egl_no_handle(EGLint error)
{
	last_error = error;
	return NULL;
}

static EGLint vgx_eglGetError(void)
{
	EGLint error = last_error;

	last_error = EGL_SUCCESS;
	return error;
}

#define ENTRY(name) { #name, vgx_##name }

/* libEGL drops a vendor, without a word, that lacks a function of EGL 1.4. */
static const struct {
	const char *name;
	void *address;
} entries[] = {
	ENTRY(eglBindTexImage),
	ENTRY(eglChooseConfig),
	ENTRY(eglCopyBuffers),
	ENTRY(eglCreateContext),
	ENTRY(eglCreatePbufferFromClientBuffer),
	ENTRY(eglCreatePbufferSurface),
	ENTRY(eglCreatePixmapSurface),
	ENTRY(eglCreatePlatformPixmapSurface),
	ENTRY(eglCreatePlatformWindowSurface),
	ENTRY(eglCreateWindowSurface),
	ENTRY(eglDestroyContext),
	ENTRY(eglDestroySurface),
	ENTRY(eglGetConfigAttrib),
	ENTRY(eglGetConfigs),
	ENTRY(eglGetError),
	ENTRY(eglInitialize),
	ENTRY(eglMakeCurrent),
	ENTRY(eglQueryContext),
	ENTRY(eglQueryString),
	ENTRY(eglQuerySurface),
	ENTRY(eglReleaseThread),
	ENTRY(eglSurfaceAttrib),
	ENTRY(eglSwapBuffers),
	ENTRY(eglSwapInterval),
	ENTRY(eglTerminate),
	ENTRY(eglWaitClient),
	ENTRY(eglWaitNative),
	{ "eglCreatePlatformPixmapSurfaceEXT", vgx_eglCreatePlatformPixmapSurface },
	{ "eglCreatePlatformWindowSurfaceEXT", vgx_eglCreatePlatformWindowSurfaceEXT },
	{ "eglReleaseTexImage", vgx_eglBindTexImage },
	{ "eglWaitGL", vgx_eglWaitClient },
};

static void *get_proc_address(const char *name)
{
	if (name[0] == 'g')
		return vgl_get_proc_address(name);

	for (size_t i = 0; i < ARRAY_SIZE(entries); i++) {
		if (!strcmp(name, entries[i].name))
			return entries[i].address;
	}
	return NULL;
}

static EGLBoolean supports_api(EGLenum api)
{
	return api == EGL_OPENGL_API;
}

static const char *get_vendor_string(int name)
{
	if (name != __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS)
		return NULL;
	return "EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
}

/* None of the extensions has a function that libEGL does not dispatch itself. */
static void *get_dispatch_address(const char *name)
{
	return NULL;
}

static void set_dispatch_index(const char *name, int index)
{
}

__attribute__((visibility("default")))
EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
		      __EGLapiImports *imports)
{
	if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION)
		return EGL_FALSE;

	egl_glvnd = exports;
	imports->getPlatformDisplay = egl_get_platform_display;
	imports->getSupportsAPI = supports_api;
	imports->getVendorString = get_vendor_string;
	imports->getProcAddress = get_proc_address;
	imports->getDispatchAddress = get_dispatch_address;
	imports->setDispatchIndex = set_dispatch_index;
	return EGL_TRUE;
}
