// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "common/app.h"

#define MAX_CONFIGS 256

static void require(bool ok, const char *doing)
{
	if (!ok)
		errx(EXIT_FAILURE, "cannot %s (EGL error %#x)", doing, eglGetError());
}

static EGLConfig choose_config(EGLDisplay display, EGLint surface_type)
{
	const EGLint attribs[] = {
		EGL_SURFACE_TYPE, surface_type,
		EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
		EGL_RED_SIZE, 8,
		EGL_DEPTH_SIZE, 24,
		EGL_NONE
	};
	EGLConfig configs[MAX_CONFIGS];
	EGLint count = 0;

	eglChooseConfig(display, attribs, configs, MAX_CONFIGS, &count);

	/* Sizes are minima, and deeper colour comes first. */
	for (int i = 0; i < count; i++) {
		EGLint red;

		if (eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &red) && red == 8)
			return configs[i];
	}
	errx(EXIT_FAILURE, "no EGL configuration has 8-bit colour and a depth buffer");
}

void app_context_open(struct app_context *context, EGLenum platform, void *native_display,
		      EGLint surface_type)
{
	context->display = eglGetPlatformDisplay(platform, native_display, NULL);
	if (!context->display)
		errx(EXIT_FAILURE, "no EGL driver is usable; vgx-info may tell why");

	require(eglInitialize(context->display, NULL, NULL), "initialise EGL");
	require(eglBindAPI(EGL_OPENGL_API), "use OpenGL");
	context->config = choose_config(context->display, surface_type);
	context->context = eglCreateContext(context->display, context->config, NULL, NULL);
	require(context->context, "create a context");
}

void app_context_bind(struct app_context *context, EGLSurface surface)
{
	require(surface, "create a surface");
	require(eglMakeCurrent(context->display, surface, surface, context->context),
		"bind the context");
	context->surface = surface;
	app_load_extensions();
}

void app_context_open_offscreen(struct app_context *context, int width, int height)
{
	const EGLint size[] = { EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE };

	app_context_open(context, EGL_PLATFORM_SURFACELESS_MESA, NULL, EGL_PBUFFER_BIT);
	app_context_bind(context, eglCreatePbufferSurface(context->display, context->config, size));
}

void app_context_close(struct app_context *context)
{
	eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
	eglTerminate(context->display);
}

void app_check_gl(const char *doing)
{
	GLenum error = glGetError();

	if (error == GL_OUT_OF_MEMORY)
		errx(EXIT_FAILURE, "cannot %s: out of memory, or the device was lost", doing);
	if (error)
		errx(EXIT_FAILURE, "cannot %s (GL error %#x)", doing, error);
}
