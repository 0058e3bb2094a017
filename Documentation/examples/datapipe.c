// SPDX-License-Identifier: MIT
/* Slides a square along by rewriting a pool, and reads each frame back through another. */
#include <err.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/vgx_ext.h>

#define WIDTH	16
#define HEIGHT	4

static PFNGLADDRESSSPACEPROC glAddressSpace;
static PFNGLDATAPIPEPROC glDataPipe;
static PFNGLDATAPIPEALLOCVGXPROC glDataPipeAllocVGX;
static PFNGLDATAPIPETRANSFERVGXPROC glDataPipeTransferVGX;

static void open_context(void)
{
	static const EGLint needs[] = {
		EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE
	};
	static const EGLint size[] = { EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	EGLSurface surface;
	EGLContext context;
	EGLConfig config;
	EGLint count;

	if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
	    !eglChooseConfig(display, needs, &config, 1, &count) || !count)
		errx(1, "EGL offers no OpenGL");
	surface = eglCreatePbufferSurface(display, config, size);
	context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
	if (!surface || !context || !eglMakeCurrent(display, surface, surface, context))
		errx(1, "cannot make a context");
	if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_VGX_datapipe_pool"))
		errx(1, "%s has no datapipes", glGetString(GL_RENDERER));

	glAddressSpace = (void *)eglGetProcAddress("glAddressSpace");
	glDataPipe = (void *)eglGetProcAddress("glDataPipe");
	glDataPipeAllocVGX = (void *)eglGetProcAddress("glDataPipeAllocVGX");
	glDataPipeTransferVGX = (void *)eglGetProcAddress("glDataPipeTransferVGX");
}

static void wait_for(int fence)
{
	poll(&(struct pollfd){ .fd = fence, .events = POLLIN }, 1, -1);
	close(fence);
}

int main(void)
{
	GLint geometry, image, fence;
	GLshort *corners;
	GLubyte *pixels;

	open_context();
	puts((const char *)glGetString(GL_RENDERER));
	glOrtho(0, WIDTH, 0, HEIGHT, -1, 1);

	/* Connect a pool to each of two heads. */
	geometry = glDataPipe(GL_DATAPIPE_0);
	image = glDataPipe(GL_DATAPIPE_1);
	corners = glDataPipeAllocVGX(geometry, 4 * 2 * sizeof(*corners), 0);
	pixels = glDataPipeAllocVGX(image, WIDTH, 0);
	if (!corners || !pixels)
		errx(1, "cannot allocate the pools");

	/* Queue a command on each. Pointers are offsets, and no data moves yet. */
	glAddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	glEnableClientState(GL_VERTEX_ARRAY);
	glVertexPointer(2, GL_SHORT, 0, (void *)0);
	glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
	glAddressSpace(GL_DATAPIPE_1, GL_IMAGE_BIT);
	glReadPixels(0, 1, WIDTH, 1, GL_RED, GL_UNSIGNED_BYTE, (void *)0);

	for (int left = 0; left < WIDTH; left += HEIGHT) {
		/* Write the frame's vertices straight into the pool. */
		for (int i = 0; i < 4; i++) {
			corners[2 * i] = left + i % 2 * HEIGHT;
			corners[2 * i + 1] = i / 2 * HEIGHT;
		}

		/* Start both queues, and keep them for the next frame. */
		glClear(GL_COLOR_BUFFER_BIT);
		glAddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
		glDataPipeTransferVGX(geometry, GL_DATAPIPE_KEEP_BIT_VGX, -1, NULL);
		glAddressSpace(GL_DATAPIPE_1, GL_IMAGE_BIT);
		glDataPipeTransferVGX(image, GL_DATAPIPE_KEEP_BIT_VGX, -1, &fence);

		/* The read follows the draw, so this fence frees both pools. */
		wait_for(fence);
		for (int x = 0; x < WIDTH; x++)
			putchar(pixels[x] ? '#' : '.');
		putchar('\n');
	}
	return glGetError() != GL_NO_ERROR;
}
