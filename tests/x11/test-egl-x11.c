// SPDX-License-Identifier: MIT
/* test-egl-x11 dri3|shm|socket: EGL's windows, on a server whose best way is that. */
#include <err.h>
#include <string.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "window.h"
#include "common/child.h"

static bool expect_shm;
static EGLDisplay display;
static EGLConfig config;
static EGLContext context;
static EGLint visual;

static void open_display(Display *native)
{
	static const EGLint needs[] = { EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE };
	EGLint count;

	display = eglGetDisplay(native);
	assert_true(eglInitialize(display, NULL, NULL));
	assert_true(eglBindAPI(EGL_OPENGL_API));
	assert_true(eglChooseConfig(display, needs, &config, 1, &count) && count);
	assert_true(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &visual));
	context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
}

static int set_up(void **state)
{
	if (x11_open(state))
		return -1;
	open_display(x11);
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

static void swap_current(void)
{
	assert_true(eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)));
}

static void depth_32(void **state)
{
	XVisualInfo matched;
	EGLConfig configs[16];
	EGLint count;
	Window win;

	assert_true(XMatchVisualInfo(x11, 0, 32, TrueColor, &matched));
	assert_int_not_equal(visual, matched.visualid);
	assert_true(eglGetConfigs(display, configs, 16, &count));
	while (count && (VisualID)visual != matched.visualid) {
		config = configs[--count];
		assert_true(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &visual));
	}
	win = window_new(visual, 0, 8, 8);
	context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
	bind_to(eglCreateWindowSurface(display, config, win, NULL));
	assert_translucent(win, swap_current);
}

static void show_frames(Window win, uint32_t color)
{
	for (int frame = 0; frame < 5; frame++) {
		paint(color, 20, 20);
		swap_current();
		assert_shows(win, color, 20, 20);
	}
}

static void work_and_clean_up(void)
{
	Window win;

	assert_false(x11_open(NULL));
	open_display(EGL_DEFAULT_DISPLAY);
	win = window_new(visual, 100, 20, 20);
	bind_to(eglCreateWindowSurface(display, config, win, NULL));
	show_frames(win, BLUE);
	assert_false(tear_down(NULL));
}

/* The program cannot open that connection again, so the library has to. */
static void a_child_gets_its_own_default_display(void **state)
{
	Window win = window_new(visual, 0, 20, 20);
	pid_t child;

	eglTerminate(display);
	open_display(EGL_DEFAULT_DISPLAY);
	bind_to(eglCreateWindowSurface(display, config, win, NULL));
	show_frames(win, GREEN);
	child = child_start(work_and_clean_up());
	show_frames(win, YELLOW);
	child_passes(child);
	show_frames(win, RED);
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
		TEST(depth_32),
		TEST(a_child_gets_its_own_default_display),
		TEST(bad_windows),
	};

	if (argc != 2)
		errx(2, "usage: test-egl-x11 dri3|shm|socket");
	expect_shm = !strcmp(argv[1], "shm");
	return cmocka_run_group_tests_name(argv[1], egl_x11, NULL, NULL);
}
