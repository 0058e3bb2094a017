// SPDX-License-Identifier: MIT
/* Draws a green triangle from a pool, with nothing but the installed files. */

#include <stdio.h>
#include <string.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/vgx_ext.h>

#define GET(type, name) ((type)eglGetProcAddress(name))

int main(void)
{
	static const GLfloat triangle[] = { -1, -1, 3, -1, -1, 3 };
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	EGLSurface surface;
	EGLConfig config;
	GLubyte rgb[4];
	EGLint count;
	GLint head;
	void *pool;

	if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
	    !eglChooseConfig(display, wanted, &config, 1, &count) || !count)
		return 1;
	surface = eglCreatePbufferSurface(display, config, size);
	eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));

	head = GET(PFNGLDATAPIPEPROC, "glDataPipe")(GL_DATAPIPE_0);
	pool = GET(PFNGLDATAPIPEALLOCVGXPROC, "glDataPipeAllocVGX")(head, sizeof(triangle), 0);
	memcpy(pool, triangle, sizeof(triangle));
	GET(PFNGLADDRESSSPACEPROC, "glAddressSpace")(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	glColor3f(0, 1, 0);
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glEnableClientState(GL_VERTEX_ARRAY);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	GET(PFNGLDATAPIPETRANSFERVGXPROC, "glDataPipeTransferVGX")(head, 0, -1, NULL);

	glReadPixels(4, 4, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, rgb);
	printf("%.3s drew %d %d %d\n", glGetString(GL_RENDERER), rgb[0], rgb[1], rgb[2]);
	return 0;
}
