// SPDX-License-Identifier: MIT
/* test-egl-x11 shm|socket: EGL's windows, on a server with MIT-SHM or without. */
#include <err.h>
#include <string.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "window.h"

static bool expect_shm;
static EGLDisplay display;
static EGLConfig config;
static EGLContext context;
static EGLint visual;

static int set_up(void **state)
{
	static const EGLint needs[] = { EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE };
	EGLint count;

	if (x11_open(state))
		return -1;
	display = eglGetDisplay(x11);
	assert_true(eglInitialize(display, NULL, NULL));
	assert_true(eglBindAPI(EGL_OPENGL_API));
	assert_true(eglChooseConfig(display, needs, &config, 1, &count) && count);
	assert_true(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &visual));
	context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
	return 0;
}

/* The context stays current past the connection's end, as it may in a program. */
static int tear_down(void **state)
{
	int errors;

	eglTerminate(display);
	errors = x11_close(state);
	eglReleaseThread();
	return errors;
}

static EGLSurface bind_to(EGLSurface surface)
{
	assert_non_null(surface);
	assert_true(eglMakeCurrent(display, surface, surface, context));
	assert_renderer_is_vgx();
	return surface;
}

static void swap_shows_the_frame(void **state)
{
	Window win = window_new(visual, 0, 61, 37);
	EGLSurface surface = bind_to(eglCreateWindowSurface(display, config, win, NULL));

	paint(RED, 61, 37);
	assert_true(eglSwapBuffers(display, surface));
	paint(BLUE, 61, 37);
	glFinish();
	assert_shows(win, RED, 61, 37);
	assert_true(eglSwapBuffers(display, surface));
	assert_shows(win, BLUE, 61, 37);

	assert_int_equal(x11_shared_pictures(), expect_shm);
	assert_true(eglDestroySurface(display, surface));
	assert_int_equal(x11_shared_pictures(), 0);
}

static void single_buffer_shows_at_flush(void **state)
{
	static const EGLAttrib single[] = { EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER, EGL_NONE };
	Window win = window_new(visual, 0, 20, 20);
	EGLint buffer;

	bind_to(eglCreatePlatformWindowSurface(display, config, &win, single));
	assert_true(eglQueryContext(display, context, EGL_RENDER_BUFFER, &buffer));
	assert_int_equal(buffer, EGL_SINGLE_BUFFER);
	paint(GREEN, 20, 20);
	glFlush();
	assert_shows(win, GREEN, 20, 20);
}

static void follows_resizing(void **state)
{
	static const int sizes[][2] = { { 130, 70 }, { 5, 3 }, { 64, 200 } };
	Window win = window_new(visual, 0, 20, 20);
	EGLSurface surface = bind_to(eglCreateWindowSurface(display, config, win, NULL));

	for (int i = 0; i < 3; i++) {
		int width = sizes[i][0], height = sizes[i][1];
		EGLint value;

		window_resize(win, width, height);
		assert_true(eglQuerySurface(display, surface, EGL_WIDTH, &value));
		assert_int_equal(value, width);
		paint(YELLOW, width, height);
		assert_true(eglSwapBuffers(display, surface));
		assert_shows(win, YELLOW, width, height);
	}
}

/* A request holds at most 16 MiB, so on a socket this goes in two. The screen has its foot. */
static void largest_window(void **state)
{
	Window win = window_new(visual, 0, 4096, 1100);
	EGLSurface surface = bind_to(eglCreateWindowSurface(display, config, win, NULL));
	XImage *foot;

	XMoveWindow(x11, win, 0, -1000);
	paint(GREEN, 4096, 1100);
	assert_true(eglSwapBuffers(display, surface));
	foot = XGetImage(x11, win, 0, 1000, 1, 100, AllPlanes, ZPixmap);
	for (int y = 0; y < 100; y++)
		assert_int_equal(XGetPixel(foot, 0, y) & 0xffffff, GREEN);
	XDestroyImage(foot);
}

static void several_windows(void **state)
{
	static const uint32_t colors[] = { RED, GREEN, BLUE };
	EGLSurface surfaces[3];
	Window windows[3];

	for (int i = 0; i < 3; i++) {
		windows[i] = window_new(visual, 50 * i, 30 + i, 20);
		surfaces[i] = bind_to(eglCreateWindowSurface(display, config, windows[i], NULL));
		paint(colors[i], 30 + i, 20);
	}
	for (int i = 0; i < 3; i++)
		assert_true(eglSwapBuffers(display, bind_to(surfaces[i])));
	for (int i = 0; i < 3; i++)
		assert_shows(windows[i], colors[i], 30 + i, 20);
}

/* None of these may reach the program's X error handler. */
static void bad_windows(void **state)
{
	Window win = window_new(visual, 0, 20, 20);
	EGLSurface surface = bind_to(eglCreateWindowSurface(display, config, win, NULL));

	assert_null(eglCreateWindowSurface(display, config, win, NULL));
	assert_int_equal(eglGetError(), EGL_BAD_ALLOC);
	assert_null(eglCreateWindowSurface(display, config, XCreatePixmap(x11, win, 4, 4, 24),
					   NULL));
	assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);

	XDestroyWindow(x11, win);
	paint(RED, 20, 20);
	assert_false(eglSwapBuffers(display, surface));
	assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
	assert_null(eglCreateWindowSurface(display, config, win, NULL));
	assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(int argc, char **argv)
{
	static const struct CMUnitTest egl_x11[] = {
		TEST(swap_shows_the_frame),
		TEST(single_buffer_shows_at_flush),
		TEST(follows_resizing),
		TEST(largest_window),
		TEST(several_windows),
		TEST(bad_windows),
	};

	if (argc != 2)
		errx(2, "usage: test-egl-x11 shm|socket");
	expect_shm = !strcmp(argv[1], "shm");
	return cmocka_run_group_tests_name(argv[1], egl_x11, NULL, NULL);
}
