// SPDX-License-Identifier: MIT
/*
 * Displays on the surfaceless, device and X11 platforms. Giving no display hands
 * the program to the next vendor, which is how vgx steps aside.
 */
#include <stdlib.h>

#include <X11/Xlib-xcb.h>

#include "egl/egl.h"

#define DEFAULT_SCREEN (-1)

#define CLIENT_EXTENSIONS "EGL_EXT_client_extensions EGL_EXT_device_base " \
	"EGL_EXT_device_enumeration EGL_EXT_device_query EGL_EXT_platform_base " \
	"EGL_KHR_client_get_all_proc_addresses"
#define DISPLAY_EXTENSIONS "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses " \
	"EGL_KHR_no_config_context EGL_KHR_surfaceless_context"

/* The list only grows, so it is read without the lock. */
VGL_PROCESS_LOCK(displays_lock);
static _Atomic(struct egl_display *) displays;

static Display *x11_locked(struct egl_display *display)
{
	if (display->platform != EGL_PLATFORM_X11_KHR)
		return NULL;
	return display->native ? display->native : egl_connection_get(&display->own);
}

Display *egl_display_x11(struct egl_display *display)
{
	Display *x11;

	pthread_mutex_lock(&displays_lock);
	x11 = x11_locked(display);
	pthread_mutex_unlock(&displays_lock);
	return x11;
}

/* A program's Display may be closed and its address used again, so ask each time. */
static EGLint find_configs(struct egl_display *display)
{
	xcb_visualid_t opaque = 0, translucent = 0;
	Display *x11 = x11_locked(display);

	if (x11) {
		xcb_connection_t *connection = XGetXCBConnection(x11);

		if (display->requested_screen >= ScreenCount(x11))
			return EGL_BAD_ATTRIBUTE;
		display->screen = display->requested_screen;
		if (display->screen == DEFAULT_SCREEN)
			display->screen = DefaultScreen(x11);
		wsi_x11_visuals(connection, display->screen, WSI_OPAQUE_DEPTH, &opaque, 1);
		wsi_x11_visuals(connection, display->screen, WSI_ALPHA_DEPTH, &translucent, 1);
	}
	if (display->platform == EGL_PLATFORM_X11_KHR && !opaque)
		return EGL_NOT_INITIALIZED;
	egl_configs_init(display, opaque, translucent);
	return EGL_SUCCESS;
}

static struct egl_display *find_or_add(EGLenum platform, void *native, int screen)
{
	struct egl_display *display;
	EGLint error;

	for (display = displays; display; display = display->next) {
		if (display->platform == platform && display->native == native &&
		    display->requested_screen == screen)
			return display;
	}

	if (!wsi_serves_program())
		return NULL;

	display = calloc(1, sizeof(*display));
	if (!display)
		return egl_no_handle(EGL_BAD_ALLOC);
	display->platform = platform;
	display->native = native;
	display->requested_screen = screen;

	error = find_configs(display);
	if (error != EGL_SUCCESS) {
		egl_connection_close(&display->own);
		free(display);
		/* A display that is merely unavailable is no error. */
		return egl_no_handle(error == EGL_NOT_INITIALIZED ? EGL_SUCCESS : error);
	}

	display->next = displays;
	displays = display;
	return display;
}

static bool native_is_valid(EGLenum platform, void *native)
{
	if (platform == EGL_PLATFORM_DEVICE_EXT)
		return native && native == egl_device();
	return platform == EGL_PLATFORM_X11_KHR ||
	       (platform == EGL_PLATFORM_SURFACELESS_MESA && !native);
}

EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attribs)
{
	struct egl_display *display;
	int screen = DEFAULT_SCREEN;

	if (platform == EGL_NONE) {
		const char *server = getenv("DISPLAY");

		platform = server && *server ? EGL_PLATFORM_X11_KHR : EGL_PLATFORM_SURFACELESS_MESA;
	}
	if (!native_is_valid(platform, native))
		return egl_no_handle(EGL_BAD_PARAMETER);

	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
		/* Nothing here needs DRM master. */
		if (platform == EGL_PLATFORM_DEVICE_EXT && attribs[0] == EGL_DRM_MASTER_FD_EXT)
			continue;
		if (platform != EGL_PLATFORM_X11_KHR || attribs[0] != EGL_PLATFORM_X11_SCREEN_KHR ||
		    attribs[1] < 0 || attribs[1] > UINT8_MAX)
			return egl_no_handle(EGL_BAD_ATTRIBUTE);
		screen = (int)attribs[1];
	}

	egl_result(EGL_SUCCESS);
	pthread_mutex_lock(&displays_lock);
	display = find_or_add(platform, native, screen);
	pthread_mutex_unlock(&displays_lock);
	return display;
}

static struct egl_display *lookup(EGLDisplay handle)
{
	for (struct egl_display *display = displays; display; display = display->next) {
		if (display == handle)
			return display;
	}
	return egl_no_handle(EGL_BAD_DISPLAY);
}

struct egl_display *egl_display_get(EGLDisplay handle)
{
	struct egl_display *display = lookup(handle);

	if (display && !display->initialized)
		return egl_no_handle(EGL_NOT_INITIALIZED);
	return display;
}

EGLBoolean vgx_eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor)
{
	struct egl_display *display = lookup(dpy);
	bool initialized;

	if (!display)
		return EGL_FALSE;

	pthread_mutex_lock(&displays_lock);
	initialized = display->initialized ||
		      (find_configs(display) == EGL_SUCCESS && !vgl_open_device());
	display->initialized = initialized;
	pthread_mutex_unlock(&displays_lock);
	if (!initialized)
		return egl_result(EGL_NOT_INITIALIZED);

	if (major)
		*major = 1;
	if (minor)
		*minor = 4;
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglTerminate(EGLDisplay dpy)
{
	struct egl_display *display = lookup(dpy);

	if (!display)
		return EGL_FALSE;

	if (atomic_exchange(&display->initialized, false)) {
		wsi_surface_destroy_all(display);
		wsi_withdraw_all(WSI_CONTEXT, display);
		vgl_close_device();
	}
	pthread_mutex_lock(&displays_lock);
	if (!display->initialized)
		egl_connection_close(&display->own);
	pthread_mutex_unlock(&displays_lock);
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglQueryDisplayAttribEXT(EGLDisplay dpy, EGLint name, EGLAttrib *value)
{
	if (!egl_display_get(dpy))
		return EGL_FALSE;
	if (name != EGL_DEVICE_EXT)
		return egl_result(EGL_BAD_ATTRIBUTE);
	if (!value)
		return egl_result(EGL_BAD_PARAMETER);
	*value = (EGLAttrib)egl_device();
	return egl_result(*value ? EGL_SUCCESS : EGL_BAD_DEVICE_EXT);
}

const char *vgx_eglQueryString(EGLDisplay dpy, EGLint name)
{
	if (dpy == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) {
		egl_result(EGL_SUCCESS);
		return CLIENT_EXTENSIONS;
	}
	if (!egl_display_get(dpy))
		return NULL;

	egl_result(EGL_SUCCESS);
	switch (name) {
	case EGL_VENDOR:
		return "vgx";
	case EGL_VERSION:
		return "1.4 vgx " VGX_VERSION;
	case EGL_CLIENT_APIS:
		return "OpenGL";
	case EGL_EXTENSIONS:
		return DISPLAY_EXTENSIONS;
	default:
		return egl_no_handle(EGL_BAD_PARAMETER);
	}
}
