// SPDX-License-Identifier: MIT
/* The first frame after a resize is whole, whoever resized and however the frame starts. */
#include <EGL/egl.h>
#include <GL/glx.h>

#include "window.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static Display *manager;
static EGLDisplay display;
static EGLSurface surface;
static Window win;
static void (*show)(void);

static int set_up(void **state)
{
	if (x11_open(state))
		return -1;
	manager = XOpenDisplay(NULL);
	win = window_new(XVisualIDFromVisual(DefaultVisual(x11, 0)), 0, 20, 20);
	return 0;
}

static int tear_down(void **state)
{
	if (display)
		assert_true(eglReleaseThread() && eglTerminate(display));
	display = EGL_NO_DISPLAY;
	XCloseDisplay(manager);
	return x11_close(state);
}

static void resize_and_hear(int width, int height)
{
	window_resize(win, width, height);
}

/* It does not even flush the request, unless GL is on another connection. */
static void resize_and_go_on(int width, int height)
{
	XResizeWindow(x11, win, width, height);
	if (display && display != eglGetDisplay(x11))
		XSync(x11, False);
}

static void resize_from_outside(int width, int height)
{
	XResizeWindow(manager, win, width, height);
	XSync(manager, False);
}

static void mark_corner(int width, int height)
{
	glViewport(width - 3, height - 2, 3, 2);
	glColor3f(1, 1, 1);
	glRectf(-1, -1, 1, 1);
}

/* As SDL's renderer does. */
static void clear_first(uint32_t color, int width, int height)
{
	glClearColor(color >> 16 & 1, color >> 8 & 1, color & 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glViewport(0, 0, width, height);
	mark_corner(width, height);
}

static void never_clear(uint32_t color, int width, int height)
{
	glViewport(0, 0, width, height);
	glColor3ub(color >> 16, color >> 8, color);
	glRectf(-1, -1, 1, 1);
	mark_corner(width, height);
}

static void load_a_texture(void)
{
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "rgb");
}

static void try_every_way(void)
{
	static void (*const resizes[])(int, int) = {
		resize_and_hear, resize_and_go_on, resize_from_outside,
	};
	static void (*const frames[])(uint32_t, int, int) = { paint, clear_first, never_clear };
	static const int sizes[][2] = { { 90, 50 }, { 9, 70 }, { 33, 6 }, { 60, 60 } };
	static const uint32_t colors[] = { RED, GREEN, BLUE, YELLOW };

	assert_renderer_is_vgx();
	paint(YELLOW, 20, 20);
	show();
	for (size_t way = 0; way < COUNT(resizes) * COUNT(frames) * 2; way++) {
		const int *size = sizes[way % COUNT(sizes)];
		uint32_t color = colors[way % COUNT(colors)];

		/* Work between frames must not use up the look at the size. */
		if (way % 2)
			load_a_texture();
		XSync(x11, True);
		resizes[way / 2 % COUNT(resizes)](size[0], size[1]);
		frames[way / 2 / COUNT(resizes)](color, size[0], size[1]);
		show();
		assert_shows(win, color, size[0], size[1]);
	}
}

static void swap_glx(void)
{
	glXSwapBuffers(x11, win);
}

static void bind_glx(void)
{
	XVisualInfo visual = { .visualid = XVisualIDFromVisual(DefaultVisual(x11, 0)) };

	assert_true(glXMakeCurrent(x11, win, glXCreateContext(x11, &visual, NULL, True)));
	show = swap_glx;
}

static void glx(void **state)
{
	bind_glx();
	try_every_way();
}

static void glx_front_buffer(void **state)
{
	bind_glx();
	glDrawBuffer(GL_FRONT);
	show = glFlush;
	try_every_way();
}

static void swap_egl(void)
{
	assert_true(eglSwapBuffers(display, surface));
}

static void try_egl(Display *native)
{
	static const EGLint needs[] = { EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE };
	EGLConfig config;
	EGLint count;

	display = eglGetDisplay(native);
	assert_true(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
	assert_true(eglChooseConfig(display, needs, &config, 1, &count) && count);
	surface = eglCreateWindowSurface(display, config, win, NULL);
	assert_true(eglMakeCurrent(display, surface, surface,
				   eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)));
	show = swap_egl;
	try_every_way();
}

static void egl(void **state)
{
	try_egl(x11);
}

static void egl_default_display(void **state)
{
	try_egl(EGL_DEFAULT_DISPLAY);
}

/* Some programs clear right after a swap, and only then read their events. */
static void resized_in_mid_frame(void **state)
{
	bind_glx();
	glClear(GL_COLOR_BUFFER_BIT);
	resize_and_hear(50, 40);
	clear_first(RED, 50, 40);
	show();
	assert_shows(win, RED, 50, 40);

	glClear(GL_COLOR_BUFFER_BIT);
	resize_from_outside(70, 60);
	never_clear(GREEN, 70, 60);
	show();
	assert_shows(win, GREEN, 70, 60);
}

/* A view of many panes pays for no more round trips than a plain one. */
static void viewports_ask_nothing_of_the_server(void **state)
{
	unsigned long requests[2];

	bind_glx();
	for (int round = 0; round < 4; round++) {
		unsigned long before;

		XSync(x11, False);
		before = NextRequest(x11);
		for (int pane = 0; pane < (round % 2 ? 100 : 1); pane++)
			clear_first(RED, 10 + pane % 4, 10);
		XSync(x11, False);
		requests[round % 2] = NextRequest(x11) - before;
		show();
	}
	assert_int_equal(requests[1], requests[0]);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	static const struct CMUnitTest resize[] = {
		TEST(glx),
		TEST(glx_front_buffer),
		TEST(egl),
		TEST(egl_default_display),
		TEST(resized_in_mid_frame),
		TEST(viewports_ask_nothing_of_the_server),
	};

	return cmocka_run_group_tests(resize, NULL, NULL);
}
