// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include "common/context.h"

static const char *const renderer_names[] = {
	[TEST_RENDERER_VGX] = "vgx",
	[TEST_RENDERER_GALLIUM] = "vgx (Gallium",
	[TEST_RENDERER_LLVMPIPE] = "llvmpipe",
};

static void require(bool ok, const char *call)
{
	if (!ok)
		errx(EXIT_FAILURE, "%s failed with EGL error %#x", call, eglGetError());
}

static EGLConfig choose_config(EGLDisplay display)
{
	static const EGLint attribs[] = {
		EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
		EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
		EGL_RED_SIZE, 8,
		EGL_GREEN_SIZE, 8,
		EGL_BLUE_SIZE, 8,
		EGL_ALPHA_SIZE, 8,
		EGL_DEPTH_SIZE, 24,
		EGL_STENCIL_SIZE, 8,
		EGL_NONE
	};
	EGLConfig configs[64];
	EGLint count;

	require(eglChooseConfig(display, attribs, configs, 64, &count), "eglChooseConfig");

	/* The sizes are minima, and EGL sorts deeper colour first. */
	for (int i = 0; i < count; i++) {
		EGLint bits;

		if (eglGetConfigAttrib(display, configs[i], EGL_BUFFER_SIZE, &bits) && bits == 32)
			return configs[i];
	}
	errx(EXIT_FAILURE, "no EGL configuration has RGBA8 with depth and stencil");
}

static void check_renderer(enum test_renderer renderer)
{
	const char *actual = (const char *)glGetString(GL_RENDERER);
	const char *wanted = renderer_names[renderer];

	if (!actual || strncmp(actual, wanted, strlen(wanted)) != 0 ||
	    (renderer == TEST_RENDERER_VGX && strstr(actual, "Gallium")))
		errx(EXIT_FAILURE, "GL_RENDERER is \"%s\", not %s", actual ? actual : "", wanted);
}

struct test_context *test_context_new(enum test_renderer renderer, int width, int height,
				      const struct test_context *share)
{
	const EGLint size[] = { EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE };
	struct test_context *c = calloc(1, sizeof(*c));

	if (!c)
		err(EXIT_FAILURE, "calloc");

	c->width = width;
	c->height = height;
	c->display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY,
					   NULL);
	require(c->display, "eglGetPlatformDisplay");
	require(eglInitialize(c->display, NULL, NULL), "eglInitialize");
	require(eglBindAPI(EGL_OPENGL_API), "eglBindAPI");
	c->config = choose_config(c->display);
	c->surface = eglCreatePbufferSurface(c->display, c->config, size);
	require(c->surface, "eglCreatePbufferSurface");
	c->context = eglCreateContext(c->display, c->config,
				      share ? share->context : EGL_NO_CONTEXT, NULL);
	require(c->context, "eglCreateContext");

	test_context_bind(c);
	check_renderer(renderer);
	return c;
}

void test_context_del(struct test_context *c)
{
	if (eglGetCurrentContext() == c->context)
		test_context_unbind(c);
	require(eglDestroyContext(c->display, c->context), "eglDestroyContext");
	require(eglDestroySurface(c->display, c->surface), "eglDestroySurface");
	free(c);
}

void test_context_bind(const struct test_context *c)
{
	require(eglBindAPI(EGL_OPENGL_API), "eglBindAPI");
	require(eglMakeCurrent(c->display, c->surface, c->surface, c->context), "eglMakeCurrent");
}

void test_context_unbind(const struct test_context *c)
{
	require(eglMakeCurrent(c->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT),
		"eglMakeCurrent");
}

struct test_picture *test_context_read(const struct test_context *c)
{
	struct test_picture *picture = test_picture_new(c->width, c->height);

	glReadPixels(0, 0, c->width, c->height, GL_RGBA, GL_UNSIGNED_BYTE, picture->pixels);
	return picture;
}
