/* SPDX-License-Identifier: MIT */
/* The EGL 1.4 vendor library. vgx_eglFoo() is the vendor's side of eglFoo(). */
#ifndef VGX_EGL_H
#define VGX_EGL_H

#define EGL_EGLEXT_PROTOTYPES
#define USE_X11
#include <glvnd/libeglabi.h>

#include "wsi/context.h"

#define EGL_MAX_CONFIGS 9

/* The X connection that EGL_DEFAULT_DISPLAY stands for. */
struct egl_connection {
	Display *x11;			/* may be NULL */
	ino_t socket;
	unsigned int generation;
};

/* Displays last as long as the process, as EGL demands. */
struct egl_display {
	struct egl_display *next;
	EGLenum platform;
	void *native;			/* as the program gave it, and so is the screen */
	int requested_screen;
	atomic_bool initialized;

	struct egl_connection own;
	int screen;
	int config_count;
	struct wsi_config configs[EGL_MAX_CONFIGS];
};

/* connection.c */
/* Opens it, unless this process has it open. NULL on failure. */
Display *egl_connection_get(struct egl_connection *connection);
void egl_connection_close(struct egl_connection *connection);

/* device.c */
/* The one device, or NULL if it cannot be opened. */
EGLDeviceEXT egl_device(void);

__typeof__(eglQueryDevicesEXT) vgx_eglQueryDevicesEXT;
__typeof__(eglQueryDeviceAttribEXT) vgx_eglQueryDeviceAttribEXT;
__typeof__(eglQueryDeviceStringEXT) vgx_eglQueryDeviceStringEXT;

/* vendor.c */
/* Records the outcome of a call, and returns whether it is EGL_SUCCESS. */
EGLBoolean egl_result(EGLint error);
/* Records an error, and returns the EGL_NO_* of any handle. */
void *egl_no_handle(EGLint error);

/* display.c */
EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attribs);
/* This and the other *_get() functions record an error when they return NULL. */
struct egl_display *egl_display_get(EGLDisplay handle);
/* NULL on the other platforms, and if the server cannot be reached. */
Display *egl_display_x11(struct egl_display *display);

__typeof__(eglQueryDisplayAttribEXT) vgx_eglQueryDisplayAttribEXT;
__typeof__(eglInitialize) vgx_eglInitialize;
__typeof__(eglTerminate) vgx_eglTerminate;
__typeof__(eglQueryString) vgx_eglQueryString;

/* config.c */
/* The visuals are of depth 24 and 32, or zero. */
void egl_configs_init(struct egl_display *display, xcb_visualid_t opaque,
		      xcb_visualid_t translucent);
const struct wsi_config *egl_config_get(EGLDisplay display, EGLConfig handle);

__typeof__(eglGetConfigs) vgx_eglGetConfigs;
__typeof__(eglChooseConfig) vgx_eglChooseConfig;
__typeof__(eglGetConfigAttrib) vgx_eglGetConfigAttrib;

/* context.c */
__typeof__(eglBindAPI) vgx_eglBindAPI;
__typeof__(eglCreateContext) vgx_eglCreateContext;
__typeof__(eglDestroyContext) vgx_eglDestroyContext;
__typeof__(eglMakeCurrent) vgx_eglMakeCurrent;
__typeof__(eglQueryContext) vgx_eglQueryContext;
__typeof__(eglReleaseThread) vgx_eglReleaseThread;
__typeof__(eglWaitClient) vgx_eglWaitClient;
__typeof__(eglWaitNative) vgx_eglWaitNative;

/* surface.c */
/* Returns a reference. */
struct wsi_surface *egl_surface_get(EGLDisplay display, EGLSurface handle);
/* The EGL error for an errno of wsi/surface.h. */
EGLint egl_surface_error(int error);

__typeof__(eglCreatePbufferSurface) vgx_eglCreatePbufferSurface;
__typeof__(eglCreateWindowSurface) vgx_eglCreateWindowSurface;
__typeof__(eglCreatePixmapSurface) vgx_eglCreatePixmapSurface;
__typeof__(eglCreatePlatformWindowSurface) vgx_eglCreatePlatformWindowSurface;
__typeof__(eglCreatePlatformPixmapSurface) vgx_eglCreatePlatformPixmapSurface;
__typeof__(eglCreatePlatformWindowSurfaceEXT) vgx_eglCreatePlatformWindowSurfaceEXT;
__typeof__(eglCreatePbufferFromClientBuffer) vgx_eglCreatePbufferFromClientBuffer;
__typeof__(eglDestroySurface) vgx_eglDestroySurface;
__typeof__(eglQuerySurface) vgx_eglQuerySurface;
__typeof__(eglSurfaceAttrib) vgx_eglSurfaceAttrib;
__typeof__(eglSwapBuffers) vgx_eglSwapBuffers;
__typeof__(eglSwapInterval) vgx_eglSwapInterval;
__typeof__(eglCopyBuffers) vgx_eglCopyBuffers;
__typeof__(eglBindTexImage) vgx_eglBindTexImage;

#endif
