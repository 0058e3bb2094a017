// SPDX-License-Identifier: MIT
/* EGLSurfaces (EGL 1.4, sections 3.5, 3.6 and 3.9). */
#include <errno.h>

#include "egl/egl.h"

struct surface_request {
	EGLint width;
	EGLint height;
	bool largest;
	bool single_buffer;
};

struct wsi_surface *egl_surface_get(EGLDisplay dpy, EGLSurface handle)
{
	struct wsi_surface *surface;

	if (!egl_display_get(dpy))
		return NULL;
	surface = wsi_lookup(WSI_SURFACE, dpy, (uintptr_t)handle);
	return surface ? surface : egl_no_handle(EGL_BAD_SURFACE);
}

EGLint egl_surface_error(int error)
{
	switch (error) {
	case 0:
		return EGL_SUCCESS;
	case -ENOENT:
		return EGL_BAD_NATIVE_WINDOW;
	case -EINVAL:
		return EGL_BAD_MATCH;
	case -ENOMEM:
		return EGL_BAD_ALLOC;
	default:
		return EGL_CONTEXT_LOST;
	}
}

static EGLint parse_pbuffer_attribute(struct surface_request *request, EGLint name, EGLint value)
{
	switch (name) {
	case EGL_WIDTH:
		request->width = value;
		return value < 0 ? EGL_BAD_PARAMETER : EGL_SUCCESS;
	case EGL_HEIGHT:
		request->height = value;
		return value < 0 ? EGL_BAD_PARAMETER : EGL_SUCCESS;
	case EGL_LARGEST_PBUFFER:
		request->largest = value;
		return EGL_SUCCESS;
	case EGL_TEXTURE_FORMAT:
	case EGL_TEXTURE_TARGET:
		return value == EGL_NO_TEXTURE ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE;
	case EGL_MIPMAP_TEXTURE:
		return value ? EGL_BAD_ATTRIBUTE : EGL_SUCCESS;
	default:
		return EGL_BAD_ATTRIBUTE;
	}
}

static EGLint parse_attribute(struct surface_request *request, enum wsi_surface_type type,
			      EGLAttrib name, EGLAttrib value)
{
	if (name == EGL_VG_COLORSPACE)
		return value == EGL_VG_COLORSPACE_sRGB ? EGL_SUCCESS : EGL_BAD_MATCH;
	if (name == EGL_VG_ALPHA_FORMAT)
		return value == EGL_VG_ALPHA_FORMAT_NONPRE ? EGL_SUCCESS : EGL_BAD_MATCH;
	if (type == WSI_PBUFFER)
		return parse_pbuffer_attribute(request, (EGLint)name, (EGLint)value);

	if (name != EGL_RENDER_BUFFER || (value != EGL_BACK_BUFFER && value != EGL_SINGLE_BUFFER))
		return EGL_BAD_ATTRIBUTE;
	request->single_buffer = value == EGL_SINGLE_BUFFER;
	return EGL_SUCCESS;
}

static bool parse_attributes(struct surface_request *request, enum wsi_surface_type type,
			     const EGLint *attribs)
{
	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
		if (!egl_result(parse_attribute(request, type, attribs[0], attribs[1])))
			return false;
	}
	return true;
}

static EGLSurface publish(EGLDisplay dpy, struct wsi_surface *surface)
{
	surface->swap_interval = 1;
	if (!wsi_publish(&surface->base, dpy, (uintptr_t)surface))
		return egl_no_handle(EGL_BAD_ALLOC);
	egl_result(EGL_SUCCESS);
	return surface;
}

EGLSurface vgx_eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig handle, const EGLint *attribs)
{
	const struct wsi_config *config = egl_config_get(dpy, handle);
	struct wsi_surface *surface wsi_scoped = NULL;
	struct surface_request request = { };

	if (!config || !parse_attributes(&request, WSI_PBUFFER, attribs))
		return EGL_NO_SURFACE;
	if (wsi_surface_new_pbuffer(config, request.width, request.height, request.largest,
				    &surface))
		return egl_no_handle(EGL_BAD_ALLOC);
	return publish(dpy, surface);
}

static EGLSurface create_window(EGLDisplay dpy, EGLConfig handle, Window win,
				const struct surface_request *request)
{
	const struct wsi_config *chosen = egl_config_get(dpy, handle);
	struct wsi_surface *surface wsi_scoped = NULL;
	struct egl_display *display = dpy;
	struct wsi_config config;
	Display *x11;
	int ret;

	if (!chosen)
		return EGL_NO_SURFACE;
	x11 = egl_display_x11(display);
	if (!x11)
		return egl_no_handle(EGL_BAD_NATIVE_WINDOW);

	config = *chosen;
	config.visual.double_buffer = !request->single_buffer;
	ret = wsi_surface_new_x11(&config, WSI_WINDOW, x11, win, &surface);
	if (ret)
		return egl_no_handle(egl_surface_error(ret));
	surface->own_connection = !display->native;
	return publish(dpy, surface);
}

EGLSurface vgx_eglCreateWindowSurface(EGLDisplay dpy, EGLConfig config, EGLNativeWindowType win,
				      const EGLint *attribs)
{
	struct surface_request request = { };

	if (!parse_attributes(&request, WSI_WINDOW, attribs))
		return EGL_NO_SURFACE;
	return create_window(dpy, config, win, &request);
}

static Window window_at(const void *native)
{
	return native ? *(const Window *)native : None;
}

EGLSurface vgx_eglCreatePlatformWindowSurfaceEXT(EGLDisplay dpy, EGLConfig config, void *native,
						 const EGLint *attribs)
{
	return vgx_eglCreateWindowSurface(dpy, config, window_at(native), attribs);
}

EGLSurface vgx_eglCreatePlatformWindowSurface(EGLDisplay dpy, EGLConfig config, void *native,
					      const EGLAttrib *attribs)
{
	struct surface_request request = { };

	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
		if (!egl_result(parse_attribute(&request, WSI_WINDOW, attribs[0], attribs[1])))
			return EGL_NO_SURFACE;
	}
	return create_window(dpy, config, window_at(native), &request);
}

/* No configuration has EGL_PIXMAP_BIT. */
EGLSurface vgx_eglCreatePixmapSurface(EGLDisplay dpy, EGLConfig config, EGLNativePixmapType pixmap,
				      const EGLint *attribs)
{
	const struct egl_display *display = dpy;

	if (!egl_config_get(dpy, config))
		return EGL_NO_SURFACE;
	return egl_no_handle(display->platform == EGL_PLATFORM_X11_KHR ? EGL_BAD_MATCH :
									 EGL_BAD_NATIVE_PIXMAP);
}

EGLSurface vgx_eglCreatePlatformPixmapSurface(EGLDisplay dpy, EGLConfig config, void *native,
					      const EGLAttrib *attribs)
{
	return vgx_eglCreatePixmapSurface(dpy, config, None, NULL);
}

/* The only type of client buffer is OpenVG's. */
EGLSurface vgx_eglCreatePbufferFromClientBuffer(EGLDisplay dpy, EGLenum type,
						EGLClientBuffer buffer, EGLConfig config,
						const EGLint *attribs)
{
	return egl_config_get(dpy, config) ? egl_no_handle(EGL_BAD_PARAMETER) : EGL_NO_SURFACE;
}

EGLBoolean vgx_eglDestroySurface(EGLDisplay dpy, EGLSurface handle)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);

	if (!surface)
		return EGL_FALSE;
	wsi_surface_destroy(surface);
	return egl_result(EGL_SUCCESS);
}

/* A window has none of these attributes, and asking for one is no error. */
static void query_pbuffer(const struct wsi_surface *surface, EGLint answer, EGLint *value)
{
	if (surface->type == WSI_PBUFFER)
		*value = answer;
}

EGLBoolean vgx_eglQuerySurface(EGLDisplay dpy, EGLSurface handle, EGLint name, EGLint *value)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);
	uint32_t width, height;

	if (!surface)
		return EGL_FALSE;
	if (!value)
		return egl_result(EGL_BAD_PARAMETER);

	switch (name) {
	case EGL_WIDTH:
	case EGL_HEIGHT:
		wsi_surface_size(surface, &width, &height);
		*value = (EGLint)(name == EGL_WIDTH ? width : height);
		break;
	case EGL_CONFIG_ID:
		*value = surface->config.id;
		break;
	case EGL_RENDER_BUFFER:
		*value = surface->config.visual.double_buffer ? EGL_BACK_BUFFER : EGL_SINGLE_BUFFER;
		break;
	case EGL_SWAP_BEHAVIOR:
		*value = EGL_BUFFER_DESTROYED;
		break;
	case EGL_MULTISAMPLE_RESOLVE:
		*value = EGL_MULTISAMPLE_RESOLVE_DEFAULT;
		break;
	case EGL_HORIZONTAL_RESOLUTION:
	case EGL_VERTICAL_RESOLUTION:
	case EGL_PIXEL_ASPECT_RATIO:
		*value = EGL_UNKNOWN;
		break;
	case EGL_VG_ALPHA_FORMAT:
		*value = EGL_VG_ALPHA_FORMAT_NONPRE;
		break;
	case EGL_VG_COLORSPACE:
		*value = EGL_VG_COLORSPACE_sRGB;
		break;
	case EGL_LARGEST_PBUFFER:
		query_pbuffer(surface, surface->largest_pbuffer, value);
		break;
	case EGL_TEXTURE_FORMAT:
	case EGL_TEXTURE_TARGET:
		query_pbuffer(surface, EGL_NO_TEXTURE, value);
		break;
	case EGL_MIPMAP_TEXTURE:
	case EGL_MIPMAP_LEVEL:
		query_pbuffer(surface, 0, value);
		break;
	default:
		return egl_result(EGL_BAD_ATTRIBUTE);
	}
	return egl_result(EGL_SUCCESS);
}

/* The other legal value takes a bit in EGL_SURFACE_TYPE that no configuration has. */
static EGLBoolean accept_only(EGLint value, EGLint offered, EGLint other)
{
	if (value == offered)
		return egl_result(EGL_SUCCESS);
	return egl_result(value == other ? EGL_BAD_MATCH : EGL_BAD_PARAMETER);
}

EGLBoolean vgx_eglSurfaceAttrib(EGLDisplay dpy, EGLSurface handle, EGLint name, EGLint value)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);

	if (!surface)
		return EGL_FALSE;

	switch (name) {
	case EGL_SWAP_BEHAVIOR:
		return accept_only(value, EGL_BUFFER_DESTROYED, EGL_BUFFER_PRESERVED);
	case EGL_MULTISAMPLE_RESOLVE:
		return accept_only(value, EGL_MULTISAMPLE_RESOLVE_DEFAULT,
				   EGL_MULTISAMPLE_RESOLVE_BOX);
	case EGL_MIPMAP_LEVEL:
		/* It is for OpenGL ES alone. */
		return egl_result(EGL_BAD_PARAMETER);
	default:
		return egl_result(EGL_BAD_ATTRIBUTE);
	}
}

EGLBoolean vgx_eglSwapBuffers(EGLDisplay dpy, EGLSurface handle)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);
	struct wsi_context *context = wsi_current();

	if (!surface)
		return EGL_FALSE;
	if (wsi_is_lost(&surface->base))
		return egl_result(EGL_CONTEXT_LOST);
	if (!context || context->draw != surface)
		return egl_result(EGL_BAD_SURFACE);

	if (surface->type == WSI_WINDOW && surface->config.visual.double_buffer)
		return egl_result(egl_surface_error(wsi_surface_swap(surface)));
	wsi_flush();
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglSwapInterval(EGLDisplay dpy, EGLint interval)
{
	struct wsi_context *context = wsi_current();

	if (!egl_display_get(dpy))
		return EGL_FALSE;
	if (!context || context->base.display != dpy)
		return egl_result(EGL_BAD_CONTEXT);
	if (!context->draw)
		return egl_result(EGL_BAD_SURFACE);

	wsi_surface_set_swap_interval(context->draw, interval < 0 ? 0 : interval);
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglCopyBuffers(EGLDisplay dpy, EGLSurface handle, EGLNativePixmapType target)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);

	/* This is the error of an implementation without native pixmaps. */
	return surface && egl_result(EGL_BAD_NATIVE_PIXMAP);
}

/* Also eglReleaseTexImage: no surface can be bound to a texture. */
EGLBoolean vgx_eglBindTexImage(EGLDisplay dpy, EGLSurface handle, EGLint buffer)
{
	struct wsi_surface *surface wsi_scoped = egl_surface_get(dpy, handle);

	return surface && egl_result(EGL_BAD_SURFACE);
}
