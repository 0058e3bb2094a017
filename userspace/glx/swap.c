// SPDX-License-Identifier: MIT
/* Double buffering (GLX 1.4, section 3.3.10) and the three swap control extensions. */
#include <errno.h>
#include <limits.h>

#include "glx/glx.h"

void vgx_glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
	struct wsi_context *context = wsi_current();
	struct wsi_surface *surface wsi_scoped = NULL;
	bool current;
	int ret = 0;

	surface = glx_drawable_get(dpy, X_GLXSwapBuffers, drawable, NULL);
	if (!surface)
		return;
	current = context && context->draw == surface;

	if (surface->type == WSI_PIXMAP || !surface->config.visual.double_buffer) {
		if (current)
			wsi_flush();
	} else {
		ret = wsi_surface_swap(surface);
	}

	if (ret == -ENOENT)
		glx_error(dpy, X_GLXSwapBuffers, current ? GLXBadCurrentDrawable : GLXBadWindow,
			  drawable);
	else if (ret == -EOWNERDEAD)
		glx_report_lost();
	else if (!wsi_is_lost(&surface->base))
		glx_sweep_now_and_then(dpy);
}

void vgx_glXSwapIntervalEXT(Display *dpy, GLXDrawable drawable, int interval)
{
	struct wsi_surface *surface wsi_scoped = NULL;

	surface = glx_drawable_get(dpy, X_GLXVendorPrivate, drawable, NULL);
	if (!surface)
		return;

	if (surface->type != WSI_WINDOW)
		glx_core_error(dpy, X_GLXVendorPrivate, BadWindow, drawable);
	else if (interval < 0)
		glx_core_error(dpy, X_GLXVendorPrivate, BadValue, interval);
	else
		wsi_surface_set_swap_interval(surface, interval);
}

int vgx_glXSwapIntervalMESA(unsigned int interval)
{
	struct wsi_context *context = wsi_current();

	if (!context)
		return GLX_BAD_CONTEXT;
	if (interval > INT_MAX)
		return GLX_BAD_VALUE;
	if (context->draw->type == WSI_WINDOW)
		wsi_surface_set_swap_interval(context->draw, interval);
	return Success;
}

int vgx_glXSwapIntervalSGI(int interval)
{
	return interval > 0 ? vgx_glXSwapIntervalMESA(interval) : GLX_BAD_VALUE;
}

int vgx_glXGetSwapIntervalMESA(void)
{
	struct wsi_context *context = wsi_current();

	return context ? (int)context->draw->swap_interval : 0;
}
