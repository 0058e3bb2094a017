// SPDX-License-Identifier: MIT
/*
 * GLXContexts and synchronisation (GLX 1.4, sections 3.3.7 and 3.3.9). Every
 * context is direct, and may be used on any connection.
 */
#include <errno.h>

#include "glx/glx.h"

#define CONTEXT_FLAGS (GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)

static struct wsi_context *context_get(Display *dpy, int request, GLXContext handle)
{
	struct wsi_context *context = wsi_lookup(WSI_CONTEXT, NULL, (uintptr_t)handle);

	if (!context)
		glx_error(dpy, request, GLXBadContext, None);
	return context;
}

static GLXContext create(Display *dpy, int request, const struct wsi_config *config,
			 GLXContext share_handle)
{
	struct wsi_context *context wsi_scoped = NULL;
	struct wsi_context *share wsi_scoped = NULL;

	if (share_handle) {
		share = context_get(dpy, request, share_handle);
		if (!share)
			return NULL;
	}

	if (share && wsi_is_lost(&share->base))
		glx_report_lost();
	else if (share && share->config.screen != config->screen)
		glx_core_error(dpy, request, BadMatch, None);
	else if (!glx_display_watch(dpy) || wsi_context_new(dpy, config, share, &context))
		glx_core_error(dpy, request, BadAlloc, None);
	return (GLXContext)context;
}

static GLXContext create_of_type(Display *dpy, int request, GLXFBConfig handle, int render_type,
				 GLXContext share)
{
	struct wsi_config config;

	if (!glx_config_get(dpy, handle, &config))
		glx_error(dpy, request, GLXBadFBConfig, None);
	else if (render_type == GLX_COLOR_INDEX_TYPE)
		glx_core_error(dpy, request, BadMatch, None);
	else if (render_type != GLX_RGBA_TYPE)
		glx_core_error(dpy, request, BadValue, render_type);
	else
		return create(dpy, request, &config, share);
	return NULL;
}

GLXContext vgx_glXCreateContext(Display *dpy, XVisualInfo *visual, GLXContext share, Bool direct)
{
	struct wsi_config config;

	if (glx_config_of_visual(dpy, visual, &config))
		return create(dpy, X_GLXCreateContext, &config, share);
	glx_core_error(dpy, X_GLXCreateContext, BadValue, visual ? visual->visualid : None);
	return NULL;
}

GLXContext vgx_glXCreateNewContext(Display *dpy, GLXFBConfig config, int render_type,
				   GLXContext share, Bool direct)
{
	return create_of_type(dpy, X_GLXCreateNewContext, config, render_type, share);
}

/* Whether OpenGL has ever had such a version. */
static bool version_exists(int major, int minor)
{
	static const int last_minor[] = { -1, 5, 1, 3, 6 };

	return major >= 1 && major < (int)ARRAY_SIZE(last_minor) && minor >= 0 &&
	       minor <= last_minor[major];
}

GLXContext vgx_glXCreateContextAttribsARB(Display *dpy, GLXFBConfig config, GLXContext share,
					  Bool direct, const int *attribs)
{
	int major = 1, minor = 0, flags = 0, render_type = GLX_RGBA_TYPE;
	const int request = X_GLXCreateContextAttribsARB;
	bool unknown = false;

	for (; attribs && attribs[0] != None; attribs += 2) {
		if (attribs[0] == GLX_CONTEXT_MAJOR_VERSION_ARB)
			major = attribs[1];
		else if (attribs[0] == GLX_CONTEXT_MINOR_VERSION_ARB)
			minor = attribs[1];
		else if (attribs[0] == GLX_CONTEXT_FLAGS_ARB)
			flags = attribs[1];
		else if (attribs[0] == GLX_RENDER_TYPE)
			render_type = attribs[1];
		/* The profile is ignored below OpenGL 3.2. */
		else if (attribs[0] != GLX_CONTEXT_PROFILE_MASK_ARB)
			unknown = true;
	}

	if (unknown || (flags & ~CONTEXT_FLAGS))
		glx_core_error(dpy, request, BadValue, None);
	else if (!version_exists(major, minor) ||
		 (major < 3 && (flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)))
		glx_core_error(dpy, request, BadMatch, None);
	else if (!wsi_offers_version(major, minor))
		glx_error(dpy, request, GLXBadFBConfig, None);
	else
		return create_of_type(dpy, request, config, render_type, share);
	return NULL;
}

void vgx_glXDestroyContext(Display *dpy, GLXContext handle)
{
	struct wsi_context *context wsi_scoped = context_get(dpy, X_GLXDestroyContext, handle);

	if (context)
		wsi_withdraw(&context->base);
}

Bool vgx_glXIsDirect(Display *dpy, GLXContext handle)
{
	struct wsi_context *context wsi_scoped = context_get(dpy, X_GLXIsDirect, handle);

	return !!context;
}

void vgx_glXCopyContext(Display *dpy, GLXContext from, GLXContext to, unsigned long mask)
{
	const int request = X_GLXCopyContext;
	struct wsi_context *src wsi_scoped = context_get(dpy, request, from);
	struct wsi_context *dst wsi_scoped = src ? context_get(dpy, request, to) : NULL;
	int ret;

	if (!dst)
		return;
	if (src->config.screen != dst->config.screen) {
		glx_core_error(dpy, request, BadMatch, None);
		return;
	}

	if (src == wsi_current())
		wsi_flush();
	ret = wsi_context_copy(dst, src, mask);
	if (ret == -EOWNERDEAD)
		glx_report_lost();
	else if (ret)
		glx_core_error(dpy, request, ret == -EBUSY ? BadAccess : BadAlloc, None);
}

int vgx_glXQueryContext(Display *dpy, GLXContext handle, int name, int *value)
{
	struct wsi_context *context wsi_scoped = context_get(dpy, X_GLXQueryContext, handle);

	if (!context)
		return GLX_BAD_CONTEXT;

	if (name == GLX_FBCONFIG_ID)
		*value = context->config.id;
	else if (name == GLX_RENDER_TYPE)
		*value = GLX_RGBA_TYPE;
	else if (name == GLX_SCREEN)
		*value = context->config.screen;
	else
		return GLX_BAD_ATTRIBUTE;
	return Success;
}

static struct wsi_surface *surface_to_bind(Display *dpy, int request, GLXDrawable drawable,
					   const struct wsi_context *context)
{
	struct wsi_surface *surface wsi_scoped = NULL;
	int ret;

	surface = glx_drawable_get(dpy, request, drawable, &context->config);
	if (!surface)
		return NULL;

	ret = wsi_surface_update(surface);
	if (ret == -EOWNERDEAD)
		glx_report_lost();
	else if (ret == -ENOENT)
		glx_error(dpy, request, GLXBadWindow, drawable);
	else if (ret)
		glx_core_error(dpy, request, BadAlloc, drawable);
	return ret ? NULL : wsi_ref(surface);
}

static Bool make_current(Display *dpy, int request, GLXDrawable draw_id, GLXDrawable read_id,
			 GLXContext handle)
{
	struct wsi_context *context wsi_scoped = NULL;
	struct wsi_surface *draw wsi_scoped = NULL;
	struct wsi_surface *read wsi_scoped = NULL;
	struct wsi_context *current = wsi_current();

	if (!handle != !draw_id || !handle != !read_id) {
		glx_core_error(dpy, request, BadMatch, None);
		return False;
	}
	if (!handle)
		return !wsi_make_current(NULL, NULL, NULL, false);

	/* A destroyed context stays valid while it is current. */
	context = handle == (GLXContext)current ? wsi_ref(current) :
						  context_get(dpy, request, handle);
	if (!context)
		return False;
	if (wsi_is_lost(&context->base)) {
		glx_report_lost();
		return False;
	}
	draw = surface_to_bind(dpy, request, draw_id, context);
	if (!draw)
		return False;
	read = read_id == draw_id ? wsi_ref(draw) : surface_to_bind(dpy, request, read_id, context);
	if (!read)
		return False;

	if (wsi_make_current(context, draw, read, false)) {
		glx_core_error(dpy, request, BadAccess, None);
		return False;
	}
	glx_sweep_now_and_then(dpy);
	return True;
}

Bool vgx_glXMakeCurrent(Display *dpy, GLXDrawable drawable, GLXContext context)
{
	return make_current(dpy, X_GLXMakeCurrent, drawable, drawable, context);
}

Bool vgx_glXMakeContextCurrent(Display *dpy, GLXDrawable draw, GLXDrawable read,
			       GLXContext context)
{
	return make_current(dpy, X_GLXMakeContextCurrent, draw, read, context);
}

void vgx_glXWaitGL(void)
{
	wsi_finish();
}

/* Asking for the window's size is a round trip. */
void vgx_glXWaitX(void)
{
	struct wsi_context *context = wsi_current();

	if (context && wsi_surface_update(context->draw) == -ENOENT)
		glx_error((Display *)context->draw->base.display, X_GLXWaitX, GLXBadCurrentDrawable,
			  context->draw->base.handle);
}
