// SPDX-License-Identifier: MIT
/*
 * Covers an X screen with a heavy shader's frames, and prints each one's number
 * and checksum. A line of input stops it, with the last frame still shown.
 */
#include <err.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <EGL/egl.h>
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <zlib.h>

#include "common/shaders.h"

#define PERIOD 5

static const char source[] =
	"uniform float phase; varying vec2 place; void main() { vec2 v = place;"
	"for (int i = 0; i < 100; i++) v += 0.05 * sin(v.yx * 3.0 + phase);"
	"gl_FragColor = vec4(fract(v), length(dFdx(v)) * 20.0, 1); }";

static EGLSurface open_window(EGLDisplay *display, int *width, int *height)
{
	static const EGLint wanted[] = {
		EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE
	};
	Display *x11 = XOpenDisplay(NULL);
	EGLSurface surface;
	EGLConfig config;
	Window frame;
	EGLint count;
	Atom state;

	if (!x11)
		errx(EXIT_FAILURE, "no X server");
	*width = DisplayWidth(x11, 0);
	*height = DisplayHeight(x11, 0);
	frame = XCreateSimpleWindow(x11, DefaultRootWindow(x11), 0, 0, *width, *height, 0, 0, 0);
	state = XInternAtom(x11, "_NET_WM_STATE_FULLSCREEN", False);
	XChangeProperty(x11, frame, XInternAtom(x11, "_NET_WM_STATE", False), XA_ATOM, 32,
			PropModeReplace, (unsigned char *)&state, 1);
	XMapWindow(x11, frame);

	*display = eglGetDisplay(x11);
	if (!eglInitialize(*display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
	    !eglChooseConfig(*display, wanted, &config, 1, &count) || !count)
		errx(EXIT_FAILURE, "no EGL configuration");
	surface = eglCreateWindowSurface(*display, config, frame, NULL);
	if (!eglMakeCurrent(*display, surface, surface,
			    eglCreateContext(*display, config, NULL, NULL)))
		errx(EXIT_FAILURE, "no context");
	return surface;
}

/* Of red, green and blue bytes, from the top row down. */
static unsigned long checksum(int width, int height)
{
	size_t pitch = (size_t)width * 3;
	unsigned char *pixels = malloc(pitch * height);
	unsigned long sum = 0;

	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
	for (size_t y = height; y--;)
		sum = crc32(sum, pixels + y * pitch, pitch);
	free(pixels);
	return sum;
}

int main(void)
{
	struct pollfd input = { .events = POLLIN };
	int width, height;
	EGLDisplay display;
	EGLSurface surface = open_window(&display, &width, &height);
	const char *renderer = (const char *)glGetString(GL_RENDERER);
	bool linked;
	GLint phase = glGetUniformLocation(use_fragment_shader(source, &linked), "phase");

	if (!linked || strncmp(renderer, "vgx (Gallium", 12) != 0)
		errx(EXIT_FAILURE, "cannot draw on %s", renderer);

	setlinebuf(stdout);
	for (int frame = 0; !poll(&input, 1, 0); frame++) {
		glUniform1f(phase, frame % PERIOD);
		draw_everywhere();
		printf("%d %lu\n", frame, checksum(width, height));
		eglSwapBuffers(display, surface);
	}
	puts("stopped");
	while (getchar() != EOF)
		;
	return EXIT_SUCCESS;
}
