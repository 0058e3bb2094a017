/* SPDX-License-Identifier: MIT */
/*
 * The GLX 1.4 vendor library. vgx_glXFoo() is the vendor's side of glXFoo().
 * All of it runs in the client: the server's GLX holds no object of ours.
 */
#ifndef VGX_GLX_H
#define VGX_GLX_H

#define GLX_GLXEXT_PROTOTYPES
#include <X11/Xlib-xcb.h>
#include <X11/Xproto.h>
#include <GL/glxproto.h>
#include <glvnd/libglxabi.h>

#include "wsi/context.h"

/* display.c */
/* Sees that the display's objects go when it is closed. Call it before making one. */
bool glx_display_watch(Display *dpy);
/* These report to the program's X error handler. @request is an X_GLX* opcode. */
void glx_core_error(Display *dpy, int request, int code, XID resource);
void glx_error(Display *dpy, int request, int code, XID resource);
/* An X error would be raised on the parent's connection, so this goes to standard error. */
void glx_report_lost(void);

__typeof__(glXGetClientString) vgx_glXGetClientString;
__typeof__(glXQueryExtensionsString) vgx_glXQueryExtensionsString;
__typeof__(glXQueryServerString) vgx_glXQueryServerString;

/* config.c. These return false if there is no such configuration. */
bool glx_config_get(Display *dpy, GLXFBConfig handle, struct wsi_config *config);
bool glx_config_of_visual(Display *dpy, const XVisualInfo *visual, struct wsi_config *config);

__typeof__(glXChooseFBConfig) vgx_glXChooseFBConfig;
__typeof__(glXChooseVisual) vgx_glXChooseVisual;
__typeof__(glXGetConfig) vgx_glXGetConfig;
__typeof__(glXGetFBConfigAttrib) vgx_glXGetFBConfigAttrib;
__typeof__(glXGetFBConfigs) vgx_glXGetFBConfigs;
__typeof__(glXGetVisualFromFBConfig) vgx_glXGetVisualFromFBConfig;

/* context.c */
__typeof__(glXCopyContext) vgx_glXCopyContext;
__typeof__(glXCreateContext) vgx_glXCreateContext;
__typeof__(glXCreateContextAttribsARB) vgx_glXCreateContextAttribsARB;
__typeof__(glXCreateNewContext) vgx_glXCreateNewContext;
__typeof__(glXDestroyContext) vgx_glXDestroyContext;
__typeof__(glXIsDirect) vgx_glXIsDirect;
__typeof__(glXMakeContextCurrent) vgx_glXMakeContextCurrent;
__typeof__(glXMakeCurrent) vgx_glXMakeCurrent;
__typeof__(glXQueryContext) vgx_glXQueryContext;
__typeof__(glXWaitGL) vgx_glXWaitGL;
__typeof__(glXWaitX) vgx_glXWaitX;

/* drawable.c */
static inline bool glx_is_plain_window(const struct wsi_surface *surface)
{
	return surface->base.handle == surface->base.native;
}

/*
 * Returns a reference, or reports an error and returns NULL. A plain X window
 * becomes a drawable at its first use, with @config if that is not NULL.
 */
struct wsi_surface *glx_drawable_get(Display *dpy, int request, GLXDrawable drawable,
				     const struct wsi_config *config);

__typeof__(glXCreateGLXPixmap) vgx_glXCreateGLXPixmap;
__typeof__(glXCreatePbuffer) vgx_glXCreatePbuffer;
__typeof__(glXCreatePixmap) vgx_glXCreatePixmap;
__typeof__(glXCreateWindow) vgx_glXCreateWindow;
__typeof__(glXDestroyGLXPixmap) vgx_glXDestroyGLXPixmap;
__typeof__(glXDestroyPbuffer) vgx_glXDestroyPbuffer;
__typeof__(glXDestroyPixmap) vgx_glXDestroyPixmap;
__typeof__(glXDestroyWindow) vgx_glXDestroyWindow;
__typeof__(glXGetSelectedEvent) vgx_glXGetSelectedEvent;
__typeof__(glXQueryDrawable) vgx_glXQueryDrawable;
__typeof__(glXSelectEvent) vgx_glXSelectEvent;

/* sweep.c */
/* Frees what destroyed windows held. It costs one round trip, and more only if it finds some. */
void glx_sweep(Display *dpy);
/* Asks about every window. */
void glx_sweep_all(Display *dpy);
/* For what a program does at each frame. */
void glx_sweep_now_and_then(Display *dpy);

/* swap.c */
__typeof__(glXGetSwapIntervalMESA) vgx_glXGetSwapIntervalMESA;
__typeof__(glXSwapBuffers) vgx_glXSwapBuffers;
__typeof__(glXSwapIntervalEXT) vgx_glXSwapIntervalEXT;
__typeof__(glXSwapIntervalMESA) vgx_glXSwapIntervalMESA;
__typeof__(glXSwapIntervalSGI) vgx_glXSwapIntervalSGI;

/* font.c */
__typeof__(glXUseXFont) vgx_glXUseXFont;

#endif
