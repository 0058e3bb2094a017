// SPDX-License-Identifier: MIT
/*
 * GLXDrawables (GLX 1.4, sections 3.3.4 to 3.3.6 and 3.3.8). Their IDs come
 * from the connection's range, but name nothing in the server. A plain window's
 * drawable has the window's own ID.
 */
#include <errno.h>
#include <stdlib.h>

#include "glx/glx.h"

static int attach(Display *dpy, const struct wsi_config *config, enum wsi_surface_type type,
		  Drawable native, GLXDrawable id)
{
	struct wsi_surface *surface wsi_scoped = NULL;
	int ret;

	if (!glx_display_watch(dpy))
		return -ENOMEM;
	glx_sweep(dpy);
	ret = wsi_surface_new_x11(config, type, dpy, native, &surface);
	if (ret == -ENOMEM) {
		glx_sweep_all(dpy);
		ret = wsi_surface_new_x11(config, type, dpy, native, &surface);
	}
	if (ret)
		return ret;

	/* A pixmap may have any number of drawables. */
	if (type == WSI_PIXMAP)
		surface->base.native = None;
	return wsi_publish(&surface->base, dpy, id) ? 0 : -EEXIST;
}

static bool config_of_window(Display *dpy, Window win, struct wsi_config *config)
{
	xcb_connection_t *connection = XGetXCBConnection(dpy);
	xcb_get_window_attributes_reply_t *reply;
	xcb_generic_error_t *error = NULL;
	XVisualInfo visual = { };
	bool found = false;

	reply = xcb_get_window_attributes_reply(connection,
						xcb_get_window_attributes(connection, win),
						&error);
	for (; reply && !found && visual.screen < ScreenCount(dpy); visual.screen++) {
		visual.visualid = reply->visual;
		found = glx_config_of_visual(dpy, &visual, config);
	}
	free(reply);
	free(error);
	return found;
}

static struct wsi_surface *lookup(Display *dpy, GLXDrawable drawable)
{
	struct wsi_surface *surface = wsi_lookup(WSI_SURFACE, dpy, drawable);

	return surface ? surface : wsi_lookup_native(dpy, drawable);
}

struct wsi_surface *glx_drawable_get(Display *dpy, int request, GLXDrawable drawable,
				     const struct wsi_config *config)
{
	struct wsi_surface *surface = lookup(dpy, drawable);
	struct wsi_config own;
	int ret = -ENOENT;

	/* A child that binds a plain window gets buffers of its own for it. */
	if (surface && config && glx_is_plain_window(surface) && wsi_is_lost(&surface->base)) {
		wsi_surface_destroy(surface);
		wsi_unref(surface);
	} else if (surface) {
		return surface;
	}

	if (config || config_of_window(dpy, drawable, &own))
		ret = attach(dpy, config ? config : &own, WSI_WINDOW, drawable, drawable);

	/* Another thread may have come first. */
	surface = lookup(dpy, drawable);
	if (!surface && ret == -ENOENT)
		glx_error(dpy, request, GLXBadDrawable, drawable);
	else if (!surface)
		glx_core_error(dpy, request, ret == -EINVAL ? BadMatch : BadAlloc, drawable);
	return surface;
}

static GLXDrawable create_x11(Display *dpy, int request, const struct wsi_config *config,
			      enum wsi_surface_type type, Drawable native)
{
	GLXDrawable id = xcb_generate_id(XGetXCBConnection(dpy));
	int ret = attach(dpy, config, type, native, id);

	if (ret == -ENOENT)
		glx_core_error(dpy, request, type == WSI_WINDOW ? BadWindow : BadPixmap, native);
	else if (ret)
		glx_core_error(dpy, request, ret == -EINVAL ? BadMatch : BadAlloc, native);
	return ret ? None : id;
}

static bool config_get(Display *dpy, int request, GLXFBConfig handle, struct wsi_config *config)
{
	if (glx_config_get(dpy, handle, config))
		return true;
	glx_error(dpy, request, GLXBadFBConfig, None);
	return false;
}

GLXWindow vgx_glXCreateWindow(Display *dpy, GLXFBConfig handle, Window win, const int *attribs)
{
	struct wsi_surface *old wsi_scoped = wsi_lookup_native(dpy, win);
	struct wsi_config config;

	if (!config_get(dpy, X_GLXCreateWindow, handle, &config))
		return None;
	/* Only an earlier glXCreateWindow stands in the way. */
	if (old && glx_is_plain_window(old))
		wsi_withdraw(&old->base);
	return create_x11(dpy, X_GLXCreateWindow, &config, WSI_WINDOW, win);
}

GLXPixmap vgx_glXCreatePixmap(Display *dpy, GLXFBConfig handle, Pixmap pix, const int *attribs)
{
	struct wsi_config config;

	if (!config_get(dpy, X_GLXCreatePixmap, handle, &config))
		return None;
	return create_x11(dpy, X_GLXCreatePixmap, &config, WSI_PIXMAP, pix);
}

GLXPixmap vgx_glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pix)
{
	struct wsi_config config;

	if (glx_config_of_visual(dpy, visual, &config))
		return create_x11(dpy, X_GLXCreateGLXPixmap, &config, WSI_PIXMAP, pix);
	glx_core_error(dpy, X_GLXCreateGLXPixmap, BadValue, visual ? visual->visualid : None);
	return None;
}

/* Contents are always preserved, so no clobber event is ever due. */
GLXPbuffer vgx_glXCreatePbuffer(Display *dpy, GLXFBConfig handle, const int *attribs)
{
	struct wsi_surface *surface wsi_scoped = NULL;
	int width = 0, height = 0, largest = False;
	struct wsi_config config;

	if (!config_get(dpy, X_GLXCreatePbuffer, handle, &config))
		return None;

	for (; attribs && attribs[0] != None; attribs += 2) {
		if (attribs[0] == GLX_PBUFFER_WIDTH)
			width = attribs[1];
		else if (attribs[0] == GLX_PBUFFER_HEIGHT)
			height = attribs[1];
		else if (attribs[0] == GLX_LARGEST_PBUFFER)
			largest = attribs[1];
	}

	if (width < 0 || height < 0) {
		glx_core_error(dpy, X_GLXCreatePbuffer, BadValue, width < 0 ? width : height);
		return None;
	}
	if (!glx_display_watch(dpy) ||
	    wsi_surface_new_pbuffer(&config, width, height, largest, &surface)) {
		glx_core_error(dpy, X_GLXCreatePbuffer, BadAlloc, None);
		return None;
	}
	wsi_publish(&surface->base, dpy, xcb_generate_id(XGetXCBConnection(dpy)));
	return surface->base.handle;
}

static void destroy(Display *dpy, int request, GLXDrawable drawable, enum wsi_surface_type type,
		    int error)
{
	struct wsi_surface *surface wsi_scoped = wsi_lookup(WSI_SURFACE, dpy, drawable);
	struct wsi_context *context = wsi_current();

	if (!surface || surface->type != type || glx_is_plain_window(surface)) {
		glx_error(dpy, request, error, drawable);
		return;
	}
	/* What was drawn so far still reaches the window or pixmap. */
	if (context && context->draw == surface)
		wsi_flush();
	wsi_surface_destroy(surface);
}

void vgx_glXDestroyWindow(Display *dpy, GLXWindow win)
{
	destroy(dpy, X_GLXDestroyWindow, win, WSI_WINDOW, GLXBadWindow);
}

void vgx_glXDestroyPixmap(Display *dpy, GLXPixmap pix)
{
	destroy(dpy, X_GLXDestroyPixmap, pix, WSI_PIXMAP, GLXBadPixmap);
}

void vgx_glXDestroyGLXPixmap(Display *dpy, GLXPixmap pix)
{
	destroy(dpy, X_GLXDestroyGLXPixmap, pix, WSI_PIXMAP, GLXBadPixmap);
}

void vgx_glXDestroyPbuffer(Display *dpy, GLXPbuffer pbuffer)
{
	destroy(dpy, X_GLXDestroyPbuffer, pbuffer, WSI_PBUFFER, GLXBadPbuffer);
}

void vgx_glXQueryDrawable(Display *dpy, GLXDrawable drawable, int name, unsigned int *value)
{
	struct wsi_surface *surface wsi_scoped = NULL;
	uint32_t width, height;

	surface = glx_drawable_get(dpy, X_GLXGetDrawableAttributes, drawable, NULL);
	if (!surface)
		return;

	switch (name) {
	case GLX_WIDTH:
	case GLX_HEIGHT:
		wsi_surface_size(surface, &width, &height);
		*value = name == GLX_WIDTH ? width : height;
		break;
	case GLX_PRESERVED_CONTENTS:
		*value = True;
		break;
	case GLX_LARGEST_PBUFFER:
		*value = surface->largest_pbuffer;
		break;
	case GLX_FBCONFIG_ID:
		*value = surface->config.id;
		break;
	case GLX_SWAP_INTERVAL_EXT:
		*value = surface->swap_interval;
		break;
	case GLX_MAX_SWAP_INTERVAL_EXT:
		*value = WSI_MAX_SWAP_INTERVAL;
		break;
	}
}

void vgx_glXSelectEvent(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
	struct wsi_surface *surface wsi_scoped = NULL;

	surface = glx_drawable_get(dpy, X_GLXChangeDrawableAttributes, drawable, NULL);
	if (surface)
		surface->event_mask = mask;
}

void vgx_glXGetSelectedEvent(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
	struct wsi_surface *surface wsi_scoped = NULL;

	surface = glx_drawable_get(dpy, X_GLXGetDrawableAttributes, drawable, NULL);
	if (surface)
		*mask = surface->event_mask;
}
