// SPDX-License-Identifier: MIT
/* Prints the renderer that it gets. NAMES is what else stands in its read-only data. */
#include <stdio.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include "plugin.h"

int main(int argc, char **argv)
{
	EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);

	if (argc > 1)
		puts(NAMES);
	if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
	    !eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL)))
		return 1;
	puts((const char *)glGetString(GL_RENDERER));
	return 0;
}
