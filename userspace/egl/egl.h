/* SPDX-License-Identifier: MIT */
/* The EGL 1.4 vendor library. vgx_eglFoo() is the vendor's side of eglFoo(). */
#ifndef VGX_EGL_H
#define VGX_EGL_H

#define EGL_EGLEXT_PROTOTYPES
#define USE_X11
#include <glvnd/libeglabi.h>

#include "wsi/context.h"

#define EGL_CONFIG_COUNT 6

/* Displays last as long as the process, as EGL demands. */
struct egl_display {
	struct egl_display *next;
	EGLenum platform;
	void *native;			/* as the program gave it, and so is the screen */
	int requested_screen;
	atomic_bool initialized;

	Display *x11;			/* NULL on the surfaceless platform */
	int screen;
	struct wsi_config configs[EGL_CONFIG_COUNT];
};

/* vendor.c */
extern const __EGLapiExports *egl_glvnd;

/* Records the outcome of a call, and returns whether it is EGL_SUCCESS. */
EGLBoolean egl_result(EGLint error);
/* Records an error, and returns the EGL_NO_* of any handle. */
void *egl_no_handle(EGLint error);

/* display.c */
EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attribs);
/* This and the other *_get() functions record an error when they return NULL. */
struct egl_display *egl_display_get(EGLDisplay handle);

__typeof__(eglInitialize) vgx_eglInitialize;
__typeof__(eglTerminate) vgx_eglTerminate;
__typeof__(eglQueryString) vgx_eglQueryString;

/* config.c */
void egl_configs_init(struct egl_display *display, xcb_visualid_t visual);
const struct wsi_config *egl_config_get(EGLDisplay display, EGLConfig handle);

__typeof__(eglGetConfigs) vgx_eglGetConfigs;
__typeof__(eglChooseConfig) vgx_eglChooseConfig;
__typeof__(eglGetConfigAttrib) vgx_eglGetConfigAttrib;

/* context.c */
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
