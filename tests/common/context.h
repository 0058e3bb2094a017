/* SPDX-License-Identifier: MIT */
/* OpenGL contexts on surfaceless EGL, for tests and benchmarks. */
#ifndef TEST_CONTEXT_H
#define TEST_CONTEXT_H

#include <EGL/egl.h>

#include "common/picture.h"

enum test_renderer {
	TEST_RENDERER_VGX,		/* the native library */
	TEST_RENDERER_GALLIUM,
	TEST_RENDERER_LLVMPIPE,		/* the reference */
};

/* A context with a pbuffer of its own: RGBA of 8 bits each, depth and stencil. */
struct test_context {
	EGLDisplay display;
	EGLConfig config;
	EGLContext context;
	EGLSurface surface;
	int width;
	int height;
};

/*
 * Creates a context and makes it current. @share may be NULL.
 *
 * glvnd falls back on another vendor without a word, so this checks that
 * GL_RENDERER starts with the name of @renderer. On that and any other
 * failure it prints the cause and exits with status 1.
 */
struct test_context *test_context_new(enum test_renderer renderer, int width, int height,
				      const struct test_context *share);
/* Unbinds the context if it is the calling thread's. */
void test_context_del(struct test_context *context);

void test_context_bind(const struct test_context *context);
void test_context_unbind(const struct test_context *context);

/* The read buffer of @context, which is current. */
struct test_picture *test_context_read(const struct test_context *context);

#endif
