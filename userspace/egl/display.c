// SPDX-License-Identifier: MIT
/*
 * Displays on the surfaceless and X11 platforms. Giving no display hands the
 * program to the next vendor, which is how vgx steps aside.
 */
#include <stdlib.h>

#include <X11/Xlib-xcb.h>

#include "egl/egl.h"

#define DEFAULT_SCREEN (-1)

#define CLIENT_EXTENSIONS "EGL_EXT_client_extensions EGL_EXT_platform_base " \
	"EGL_KHR_client_get_all_proc_addresses"
#define DISPLAY_EXTENSIONS "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses " \
	"EGL_KHR_no_config_context EGL_KHR_surfaceless_context"

/* The list only grows, so it is read without the lock. */
static pthread_mutex_t displays_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic(struct egl_display *) displays;

/* A program's Display may be closed and its address used again, so ask each time. */
static xcb_visualid_t find_visual(struct egl_display *display)
{
	xcb_visualid_t visual = 0;

	display->screen = display->requested_screen;
	if (display->screen == DEFAULT_SCREEN)
		display->screen = DefaultScreen(display->x11);
	wsi_x11_visuals(XGetXCBConnection(display->x11), display->screen, &visual, 1);
	return visual;
}

static EGLint connect_x11(struct egl_display *display)
{
	EGLint error = EGL_SUCCESS;

	display->x11 = display->native ? display->native : XOpenDisplay(NULL);
	if (!display->x11)
		return EGL_NOT_INITIALIZED;

	if (display->requested_screen >= ScreenCount(display->x11))
		error = EGL_BAD_ATTRIBUTE;
	else if (!find_visual(display))
		error = EGL_NOT_INITIALIZED;

	if (error != EGL_SUCCESS && !display->native)
		XCloseDisplay(display->x11);
	return error;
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

	if (!wsi_device_is_usable())
		return NULL;

	display = calloc(1, sizeof(*display));
	if (!display)
		return egl_no_handle(EGL_BAD_ALLOC);
	display->platform = platform;
	display->native = native;
	display->requested_screen = screen;

	error = platform == EGL_PLATFORM_X11_KHR ? connect_x11(display) : EGL_SUCCESS;
	if (error != EGL_SUCCESS) {
		free(display);
		/* A display that is merely unavailable is no error. */
		return egl_no_handle(error == EGL_NOT_INITIALIZED ? EGL_SUCCESS : error);
	}

	display->next = displays;
	displays = display;
	return display;
}

EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attribs)
{
	struct egl_display *display;
	int screen = DEFAULT_SCREEN;

	if (platform == EGL_NONE) {
		const char *server = getenv("DISPLAY");

		platform = server && *server ? EGL_PLATFORM_X11_KHR : EGL_PLATFORM_SURFACELESS_MESA;
	}
	if (platform != EGL_PLATFORM_X11_KHR &&
	    (platform != EGL_PLATFORM_SURFACELESS_MESA || native))
		return egl_no_handle(EGL_BAD_PARAMETER);

	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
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

	if (!display)
		return EGL_FALSE;
	if (vgl_open_device())
		return egl_result(EGL_NOT_INITIALIZED);

	pthread_mutex_lock(&displays_lock);
	if (!display->initialized)
		egl_configs_init(display, display->x11 ? find_visual(display) : 0);
	display->initialized = true;
	pthread_mutex_unlock(&displays_lock);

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

	display->initialized = false;
	wsi_surface_destroy_all(display);
	wsi_withdraw_all(WSI_CONTEXT, display);
	return egl_result(EGL_SUCCESS);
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
