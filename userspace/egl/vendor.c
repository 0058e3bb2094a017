// SPDX-License-Identifier: MIT
/* The handshake with glvnd's libEGL, the dispatch that it leaves to us, and each thread's error. */
#include <string.h>

#include "choice/choice.h"
#include "egl/egl.h"

#define PLATFORM_EXTENSIONS "EGL_EXT_platform_device EGL_EXT_platform_x11 " \
	"EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless"

static const __EGLapiExports *egl_glvnd;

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

struct entry {
	const char *name;
	void *address;
};

/* libEGL drops a vendor, without a word, that lacks a function of EGL 1.4. */
static const struct entry entries[] = {
	ENTRY(eglBindAPI),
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
	ENTRY(eglQueryDeviceAttribEXT),
	ENTRY(eglQueryDeviceStringEXT),
	ENTRY(eglQueryDevicesEXT),
	ENTRY(eglQueryDisplayAttribEXT),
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

static EGLint vgx_eglDebugMessageControlKHR(EGLDEBUGPROCKHR callback, const EGLAttrib *attribs)
{
	return EGL_SUCCESS;
}

static EGLint vgx_eglLabelObjectKHR(EGLDisplay dpy, EGLenum type, EGLObjectKHR object,
				    EGLLabelKHR label)
{
	return EGL_SUCCESS;
}

/*
 * libEGL warns a program of each vendor that lacks EGL_KHR_debug. One that steps aside has no
 * errors to report and no objects to label, so Mesa's programs are spared that.
 */
static const struct entry entries_aside[] = {
	ENTRY(eglDebugMessageControlKHR),
	ENTRY(eglLabelObjectKHR),
};

static void *find_entry(const struct entry *table, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++) {
		if (!strcmp(name, table[i].name))
			return table[i].address;
	}
	return NULL;
}

static void *get_proc_address(const char *name)
{
	void *aside;

	if (name[0] == 'g')
		return vgl_get_proc_address(name);

	aside = find_entry(entries_aside, ARRAY_SIZE(entries_aside), name);
	if (aside)
		return choice_is_native() ? NULL : aside;
	return find_entry(entries, ARRAY_SIZE(entries), name);
}

static EGLBoolean supports_api(EGLenum api)
{
	return api == EGL_OPENGL_API;
}

static const char *get_vendor_string(int name)
{
	if (name != __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS)
		return NULL;
	return PLATFORM_EXTENSIONS;
}

/* libEGL gives a program one vendor's dispatcher, which then has to serve them all. */
static void *fetch(EGLDeviceEXT device, int index)
{
	__EGLvendorInfo *vendor;
	void *function = NULL;

	egl_glvnd->threadInit();
	vendor = egl_glvnd->getVendorFromDevice(device);
	if (vendor)
		function = egl_glvnd->fetchDispatchEntry(vendor, index);
	if (function)
		egl_glvnd->setLastVendor(vendor);
	else
		egl_glvnd->setEGLError(EGL_BAD_DEVICE_EXT);
	return function;
}

static int device_attrib_index, device_string_index;

static EGLBoolean dispatch_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value)
{
	PFNEGLQUERYDEVICEATTRIBEXTPROC function = fetch(device, device_attrib_index);

	return function && function(device, name, value);
}

static const char *dispatch_device_string(EGLDeviceEXT device, EGLint name)
{
	PFNEGLQUERYDEVICESTRINGEXTPROC function = fetch(device, device_string_index);

	return function ? function(device, name) : NULL;
}

static const struct dispatcher {
	const char *name;
	void *address;
	int *index;
} dispatchers[] = {
	{ "eglQueryDeviceAttribEXT", dispatch_device_attrib, &device_attrib_index },
	{ "eglQueryDeviceStringEXT", dispatch_device_string, &device_string_index },
};

static const struct dispatcher *find_dispatcher(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(dispatchers); i++) {
		if (!strcmp(name, dispatchers[i].name))
			return &dispatchers[i];
	}
	return NULL;
}

static void *get_dispatch_address(const char *name)
{
	const struct dispatcher *dispatcher = find_dispatcher(name);

	return dispatcher ? dispatcher->address : NULL;
}

static void set_dispatch_index(const char *name, int index)
{
	const struct dispatcher *dispatcher = find_dispatcher(name);

	if (dispatcher)
		*dispatcher->index = index;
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
