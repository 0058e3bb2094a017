// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "window.h"

#define WHITE 0xffffff

Display *x11;

static int last_error, error_count;

static int record_error(Display *display, XErrorEvent *event)
{
	last_error = event->error_code;
	error_count++;
	return 0;
}

int x11_open(void **state)
{
	XSetErrorHandler(record_error);
	error_count = 0;
	x11 = XOpenDisplay(NULL);
	return !x11;
}

int x11_close(void **state)
{
	XCloseDisplay(x11);
	if (error_count)
		print_error("unexpected X error %d\n", last_error);
	return error_count;
}

int x11_take_error(void)
{
	int count;

	XSync(x11, False);
	count = error_count;
	error_count = 0;
	assert_in_range(count, 0, 1);
	return count ? last_error : 0;
}

int x11_shared_pictures(void)
{
	struct ucred server;
	socklen_t size = sizeof(server);
	char line[512];
	int count = 0;
	FILE *maps;

	XSync(x11, False);
	assert_false(getsockopt(ConnectionNumber(x11), SOL_SOCKET, SO_PEERCRED, &server, &size));
	snprintf(line, sizeof(line), "/proc/%d/maps", server.pid);
	maps = fopen(line, "r");
	assert_non_null(maps);
	while (fgets(line, sizeof(line), maps))
		count += !!strstr(line, "vgx-picture");
	fclose(maps);
	return count;
}

static void await_event(Window window, int type)
{
	XEvent event;

	do
		XWindowEvent(x11, window, StructureNotifyMask, &event);
	while (event.type != type);
}

Window window_new(unsigned long visual, int x, int width, int height)
{
	XSetWindowAttributes attributes = { .event_mask = StructureNotifyMask };
	XVisualInfo wanted = { .visualid = visual }, *info;
	Window root = DefaultRootWindow(x11), window;
	int count;

	info = XGetVisualInfo(x11, VisualIDMask, &wanted, &count);
	assert_non_null(info);
	attributes.colormap = XCreateColormap(x11, root, info->visual, AllocNone);
	window = XCreateWindow(x11, root, x, 0, width, height, 0, info->depth, InputOutput,
			       info->visual, CWColormap | CWBackPixel | CWBorderPixel | CWEventMask,
			       &attributes);
	XFree(info);
	XMapWindow(x11, window);
	await_event(window, MapNotify);
	return window;
}

void window_resize(Window window, int width, int height)
{
	XResizeWindow(x11, window, width, height);
	await_event(window, ConfigureNotify);
}

void paint(uint32_t color, int width, int height)
{
	glViewport(0, 0, width, height);
	glDisable(GL_SCISSOR_TEST);
	glClearColor(color >> 16 & 1, color >> 8 & 1, color & 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glEnable(GL_SCISSOR_TEST);
	glScissor(width - 3, height - 2, 3, 2);
	glClearColor(1, 1, 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glDisable(GL_SCISSOR_TEST);
}

void assert_shows(Drawable drawable, uint32_t color, int width, int height)
{
	XImage *image = XGetImage(x11, drawable, 0, 0, width, height, AllPlanes, ZPixmap);

	assert_non_null(image);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			uint32_t expected = x >= width - 3 && y < 2 ? WHITE : color;
			uint32_t actual = XGetPixel(image, x, y) & WHITE;

			if (actual != expected)
				fail_msg("pixel %d,%d is %06x, not %06x", x, y, actual, expected);
		}
	}
	XDestroyImage(image);
}

void assert_translucent(Window window, void (*swap)(void))
{
	XImage *image;

	glClearColor(0.2f, 0, 0.4f, 0.6f);
	glClear(GL_COLOR_BUFFER_BIT);
	swap();
	image = XGetImage(x11, window, 0, 0, 1, 1, AllPlanes, ZPixmap);
	assert_int_equal(image->depth, 32);
	assert_int_equal((uint32_t)XGetPixel(image, 0, 0), 0x99330066);
	XDestroyImage(image);
}

uint32_t read_color(GLenum buffer)
{
	GLubyte pixel[4] = { 1, 2, 3 };

	glReadBuffer(buffer);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

void assert_renderer_is_vgx(void)
{
	const GLubyte *renderer = glGetString(GL_RENDERER);

	assert_non_null(renderer);
	assert_memory_equal(renderer, "vgx", 3);
}
