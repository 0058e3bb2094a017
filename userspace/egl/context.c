// SPDX-License-Identifier: MIT
/* EGLContexts and synchronisation (EGL 1.4, sections 3.7 and 3.8). */
#include "egl/egl.h"

#define CONTEXT_FLAGS (EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | \
		       EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR | \
		       EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR)

static struct wsi_context *context_get(EGLDisplay dpy, EGLContext handle)
{
	struct wsi_context *context;

	if (!egl_display_get(dpy))
		return NULL;
	context = wsi_lookup(WSI_CONTEXT, dpy, (uintptr_t)handle);
	return context ? context : egl_no_handle(EGL_BAD_CONTEXT);
}

/* EGL_KHR_create_context: what is well formed, but more than OpenGL 1.1, is a mismatch. */
static EGLint check_attributes(const EGLint *attribs)
{
	EGLint major = 1, minor = 0, flags = 0, reset = EGL_NO_RESET_NOTIFICATION_KHR;

	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
		switch (attribs[0]) {
		case EGL_CONTEXT_MAJOR_VERSION_KHR:
			major = attribs[1];
			break;
		case EGL_CONTEXT_MINOR_VERSION_KHR:
			minor = attribs[1];
			break;
		case EGL_CONTEXT_FLAGS_KHR:
			flags = attribs[1];
			break;
		case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR:
			reset = attribs[1];
			break;
		case EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR:
			/* It is ignored below OpenGL 3.2. */
			break;
		default:
			return EGL_BAD_ATTRIBUTE;
		}
	}

	if ((flags & ~CONTEXT_FLAGS) ||
	    (reset != EGL_NO_RESET_NOTIFICATION_KHR && reset != EGL_LOSE_CONTEXT_ON_RESET_KHR))
		return EGL_BAD_ATTRIBUTE;
	if (!wsi_offers_version(major, minor) || (flags & ~EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) ||
	    reset != EGL_NO_RESET_NOTIFICATION_KHR)
		return EGL_BAD_MATCH;
	return EGL_SUCCESS;
}

/* libEGL's own record of this does not survive a fork(). */
static _Thread_local bool opengl_is_bound;

EGLBoolean vgx_eglBindAPI(EGLenum api)
{
	opengl_is_bound = api == EGL_OPENGL_API;
	return egl_result(EGL_SUCCESS);
}

EGLContext vgx_eglCreateContext(EGLDisplay dpy, EGLConfig handle, EGLContext share_handle,
				const EGLint *attribs)
{
	static const struct wsi_config no_config;
	const struct wsi_config *config = handle ? egl_config_get(dpy, handle) : &no_config;
	struct wsi_context *context wsi_scoped = NULL;
	struct wsi_context *share wsi_scoped = NULL;

	if (!config || !egl_display_get(dpy))
		return EGL_NO_CONTEXT;
	if (!opengl_is_bound)
		return egl_no_handle(EGL_BAD_MATCH);

	if (share_handle) {
		share = context_get(dpy, share_handle);
		if (!share)
			return EGL_NO_CONTEXT;
		if (wsi_is_lost(&share->base))
			return egl_no_handle(EGL_CONTEXT_LOST);
	}
	if (!egl_result(check_attributes(attribs)))
		return EGL_NO_CONTEXT;
	if (wsi_context_new(dpy, config, share, &context))
		return egl_no_handle(EGL_BAD_ALLOC);
	return context;
}

EGLBoolean vgx_eglDestroyContext(EGLDisplay dpy, EGLContext handle)
{
	struct wsi_context *context wsi_scoped = context_get(dpy, handle);

	if (!context)
		return EGL_FALSE;
	wsi_withdraw(&context->base);
	return egl_result(EGL_SUCCESS);
}

static EGLBoolean release_context(void)
{
	wsi_make_current(NULL, NULL, NULL, true);
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglReleaseThread(void)
{
	opengl_is_bound = false;
	return release_context();
}

/* Section 2.2. Whether a window is single-buffered is not its configuration's doing. */
static bool same_buffers(const struct vgl_visual *a, const struct vgl_visual *b)
{
	return a->alpha == b->alpha && a->depth == b->depth && a->stencil == b->stencil;
}

static struct wsi_surface *surface_to_bind(EGLDisplay dpy, EGLSurface handle,
					   const struct wsi_context *context)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);

	if (!surface)
		return NULL;
	if (context->config.id && !same_buffers(&context->config.visual, &surface->config.visual))
		return egl_no_handle(EGL_BAD_MATCH);
	if (!egl_result(egl_surface_error(wsi_surface_update(surface))))
		return NULL;
	return wsi_ref(surface);
}

EGLBoolean vgx_eglMakeCurrent(EGLDisplay dpy, EGLSurface draw_handle, EGLSurface read_handle,
			      EGLContext handle)
{
	struct wsi_context *context wsi_scoped = NULL;
	struct wsi_surface *draw wsi_scoped = NULL;
	struct wsi_surface *read wsi_scoped = NULL;

	/* This is allowed after eglTerminate too. */
	if (!handle && !draw_handle && !read_handle)
		return release_context();

	context = context_get(dpy, handle);
	if (!context)
		return EGL_FALSE;
	if (wsi_is_lost(&context->base))
		return egl_result(EGL_CONTEXT_LOST);
	if (!draw_handle != !read_handle)
		return egl_result(EGL_BAD_MATCH);

	if (draw_handle) {
		draw = surface_to_bind(dpy, draw_handle, context);
		if (!draw)
			return EGL_FALSE;
		read = read_handle == draw_handle ? wsi_ref(draw) :
						    surface_to_bind(dpy, read_handle, context);
		if (!read)
			return EGL_FALSE;
	}
	if (wsi_make_current(context, draw, read, true))
		return egl_result(EGL_BAD_ACCESS);
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglQueryContext(EGLDisplay dpy, EGLContext handle, EGLint name, EGLint *value)
{
	struct wsi_context *context wsi_scoped = context_get(dpy, handle);

	if (!context)
		return EGL_FALSE;
	if (!value)
		return egl_result(EGL_BAD_PARAMETER);

	switch (name) {
	case EGL_CONFIG_ID:
		*value = context->config.id;
		break;
	case EGL_CONTEXT_CLIENT_TYPE:
		*value = EGL_OPENGL_API;
		break;
	case EGL_CONTEXT_CLIENT_VERSION:
		*value = 1;
		break;
	case EGL_RENDER_BUFFER:
		if (context->color_buffers)
			*value = context->color_buffers == 2 ? EGL_BACK_BUFFER : EGL_SINGLE_BUFFER;
		else
			*value = EGL_NONE;
		break;
	default:
		return egl_result(EGL_BAD_ATTRIBUTE);
	}
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglWaitClient(void)
{
	wsi_finish();
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglWaitNative(EGLint engine)
{
	struct wsi_context *context = wsi_current();

	if (engine != EGL_CORE_NATIVE_ENGINE)
		return egl_result(EGL_BAD_PARAMETER);
	/* Asking for the window's size is a round trip. */
	if (context && context->draw && wsi_surface_update(context->draw))
		return egl_result(EGL_BAD_CURRENT_SURFACE);
	return egl_result(EGL_SUCCESS);
}
