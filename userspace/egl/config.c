// SPDX-License-Identifier: MIT
/* EGLConfigs (EGL 1.4, section 3.4). */
#include <assert.h>

#include "egl/egl.h"

#define OPAQUE_CONFIGS	6
#define MAX_PIXELS	(VGL_MAX_DRAWABLE_SIZE * VGL_MAX_DRAWABLE_SIZE)

static const struct wsi_attribute attributes[] = {
	{ EGL_CONFIG_ID,		WSI_OVERRIDES, EGL_DONT_CARE, WSI_ID, 0 },
	{ EGL_BUFFER_SIZE,		WSI_AT_LEAST, 0, WSI_BUFFER_BITS, 0 },
	{ EGL_RED_SIZE,			WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ EGL_GREEN_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ EGL_BLUE_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ EGL_ALPHA_SIZE,		WSI_AT_LEAST, 0, WSI_ALPHA_BITS, 0 },
	{ EGL_LUMINANCE_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ EGL_ALPHA_MASK_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ EGL_DEPTH_SIZE,		WSI_AT_LEAST, 0, WSI_DEPTH_BITS, 0 },
	{ EGL_STENCIL_SIZE,		WSI_AT_LEAST, 0, WSI_STENCIL_BITS, 0 },
	{ EGL_SAMPLE_BUFFERS,		WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ EGL_SAMPLES,			WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ EGL_SURFACE_TYPE,		WSI_MASK, EGL_WINDOW_BIT, WSI_SURFACE_TYPES, 0 },
	{ EGL_RENDERABLE_TYPE,		WSI_MASK, EGL_OPENGL_ES_BIT, WSI_CONSTANT, EGL_OPENGL_BIT },
	{ EGL_CONFORMANT,		WSI_MASK, 0, WSI_CONSTANT, EGL_OPENGL_BIT },
	{ EGL_COLOR_BUFFER_TYPE,	WSI_EXACT, EGL_RGB_BUFFER, WSI_CONSTANT, EGL_RGB_BUFFER },
	{ EGL_CONFIG_CAVEAT,		WSI_EXACT, EGL_DONT_CARE, WSI_CONSTANT, EGL_NONE },
	{ EGL_LEVEL,			WSI_EXACT, 0, WSI_CONSTANT, 0 },
	{ EGL_BIND_TO_TEXTURE_RGB,	WSI_EXACT, EGL_DONT_CARE, WSI_CONSTANT, EGL_FALSE },
	{ EGL_BIND_TO_TEXTURE_RGBA,	WSI_EXACT, EGL_DONT_CARE, WSI_CONSTANT, EGL_FALSE },
	{ EGL_MIN_SWAP_INTERVAL,	WSI_EXACT, EGL_DONT_CARE, WSI_CONSTANT, 0 },
	{ EGL_MAX_SWAP_INTERVAL,	WSI_EXACT, EGL_DONT_CARE, WSI_CONSTANT,
					WSI_MAX_SWAP_INTERVAL },
	{ EGL_NATIVE_RENDERABLE,	WSI_EXACT, EGL_DONT_CARE, WSI_NATIVE_RENDERABLE, 0 },
	{ EGL_NATIVE_VISUAL_TYPE,	WSI_EXACT, EGL_DONT_CARE, WSI_NATIVE_CLASS, 0 },
	{ EGL_TRANSPARENT_TYPE,		WSI_EXACT, EGL_NONE, WSI_CONSTANT, EGL_NONE },
	{ EGL_TRANSPARENT_RED_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ EGL_TRANSPARENT_GREEN_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ EGL_TRANSPARENT_BLUE_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ EGL_NATIVE_VISUAL_ID,		WSI_IGNORED, 0, WSI_NATIVE_VISUAL, 0 },
	{ EGL_MAX_PBUFFER_WIDTH,	WSI_IGNORED, 0, WSI_CONSTANT, VGL_MAX_DRAWABLE_SIZE },
	{ EGL_MAX_PBUFFER_HEIGHT,	WSI_IGNORED, 0, WSI_CONSTANT, VGL_MAX_DRAWABLE_SIZE },
	{ EGL_MAX_PBUFFER_PIXELS,	WSI_IGNORED, 0, WSI_CONSTANT, MAX_PIXELS },
	{ }
};

static_assert(ARRAY_SIZE(attributes) <= WSI_MAX_ATTRIBUTES, "a request cannot hold the table");

/*
 * The configurations stand in the order that eglChooseConfig returns them:
 * fewer bits first. Alpha would count in favour only if it were asked for, and
 * then all that match have it. EGL has no way to ask for an accumulation
 * buffer or for a pbuffer's front buffer, so every surface has both.
 */
void egl_configs_init(struct egl_display *display, xcb_visualid_t opaque,
		      xcb_visualid_t translucent)
{
	display->config_count = 0;
	for (int i = 0; i < OPAQUE_CONFIGS; i++) {
		struct wsi_config config = {
			.visual = {
				.double_buffer = true,
				.alpha = i >= 3,
				.depth = i % 3 >= 1,
				.stencil = i % 3 == 2,
				.accum = true,
			},
			.id = i + 1,
			.screen = display->screen,
			.surface_types = EGL_PBUFFER_BIT | (opaque ? EGL_WINDOW_BIT : 0),
			.native_visual = (int)opaque,
			.native_class = opaque ? TrueColor : EGL_NONE,
		};

		display->configs[display->config_count++] = config;
		if (!translucent || !config.visual.alpha)
			continue;
		/* Its twin comes second, so only a program that looks for it is translucent. */
		config.id += EGL_MAX_CONFIGS - OPAQUE_CONFIGS;
		config.native_visual = (int)translucent;
		display->configs[display->config_count++] = config;
	}
}

const struct wsi_config *egl_config_get(EGLDisplay dpy, EGLConfig handle)
{
	struct egl_display *display = egl_display_get(dpy);

	if (!display)
		return NULL;

	for (int i = 0; i < display->config_count; i++) {
		if (handle == &display->configs[i])
			return handle;
	}
	return egl_no_handle(EGL_BAD_CONFIG);
}

/* A NULL @request matches all. */
static EGLBoolean list_configs(struct egl_display *display, const struct wsi_request *request,
			       EGLConfig *configs, EGLint size, EGLint *count)
{
	if (!count)
		return egl_result(EGL_BAD_PARAMETER);

	*count = 0;
	for (int i = 0; i < display->config_count && (!configs || *count < size); i++) {
		if (request && !wsi_request_matches(request, &display->configs[i]))
			continue;
		if (configs)
			configs[*count] = &display->configs[i];
		++*count;
	}
	return egl_result(EGL_SUCCESS);
}

EGLBoolean vgx_eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint size, EGLint *count)
{
	struct egl_display *display = egl_display_get(dpy);

	return display && list_configs(display, NULL, configs, size, count);
}

static bool value_is_legal(EGLint name, EGLint value)
{
	if (value == EGL_DONT_CARE)
		return name != EGL_LEVEL;

	switch (name) {
	case EGL_BIND_TO_TEXTURE_RGB:
	case EGL_BIND_TO_TEXTURE_RGBA:
	case EGL_NATIVE_RENDERABLE:
		return value == EGL_TRUE || value == EGL_FALSE;
	case EGL_COLOR_BUFFER_TYPE:
		return value == EGL_RGB_BUFFER || value == EGL_LUMINANCE_BUFFER;
	case EGL_CONFIG_CAVEAT:
		return value == EGL_NONE || value == EGL_SLOW_CONFIG ||
		       value == EGL_NON_CONFORMANT_CONFIG;
	case EGL_TRANSPARENT_TYPE:
		return value == EGL_NONE || value == EGL_TRANSPARENT_RGB;
	default:
		return value >= 0 || name == EGL_LEVEL;
	}
}

EGLBoolean vgx_eglChooseConfig(EGLDisplay dpy, const EGLint *attribs, EGLConfig *configs,
			       EGLint size, EGLint *count)
{
	struct egl_display *display = egl_display_get(dpy);
	struct wsi_request request;

	if (!display)
		return EGL_FALSE;

	wsi_request_init(&request, attributes);
	for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
		if (attribs[0] == EGL_MATCH_NATIVE_PIXMAP) {
			/* No configuration draws to pixmaps. */
			if (attribs[1] != EGL_NONE)
				wsi_request_set(&request, EGL_CONFIG_ID, 0);
		} else if (!value_is_legal(attribs[0], attribs[1]) ||
			   !wsi_request_set(&request, attribs[0], attribs[1])) {
			return egl_result(EGL_BAD_ATTRIBUTE);
		}
	}
	if (display->platform != EGL_PLATFORM_X11_KHR ||
	    !(wsi_request_get(&request, EGL_SURFACE_TYPE) & EGL_WINDOW_BIT))
		wsi_request_set(&request, EGL_NATIVE_VISUAL_TYPE, EGL_DONT_CARE);

	return list_configs(display, &request, configs, size, count);
}

EGLBoolean vgx_eglGetConfigAttrib(EGLDisplay dpy, EGLConfig handle, EGLint name, EGLint *value)
{
	const struct wsi_config *config = egl_config_get(dpy, handle);

	if (!config)
		return EGL_FALSE;
	if (!value)
		return egl_result(EGL_BAD_PARAMETER);
	if (!wsi_config_get(attributes, config, name, value))
		return egl_result(EGL_BAD_ATTRIBUTE);
	return egl_result(EGL_SUCCESS);
}
