/* SPDX-License-Identifier: MIT */
/* What the programs share. On failure, each function prints the cause and exits. */
#ifndef APP_H
#define APP_H

#include <stdbool.h>
#include <stddef.h>

#include <EGL/egl.h>
#include <GL/vgx_ext.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define EXIT_USAGE		2

/* context.c */
struct app_context {
	EGLDisplay display;
	EGLConfig config;
	EGLContext context;
	EGLSurface surface;
};

/* Makes an OpenGL context with a depth buffer. @surface_type is one EGL_*_BIT. */
void app_context_open(struct app_context *context, EGLenum platform, void *native_display,
		      EGLint surface_type);
void app_context_bind(struct app_context *context, EGLSurface surface);
/* Both of the above, with a pbuffer and no window system. */
void app_context_open_offscreen(struct app_context *context, int width, int height);
void app_context_close(struct app_context *context);
/* Exits if GL has recorded an error. */
void app_check_gl(const char *doing);

/* extensions.c: the commands that libOpenGL does not export. */
struct app_extensions {
	PFNGLVERTEXPOINTEREXTPROC VertexPointerEXT;
	PFNGLNORMALPOINTEREXTPROC NormalPointerEXT;
	PFNGLCOLORPOINTEREXTPROC ColorPointerEXT;
	PFNGLTEXCOORDPOINTEREXTPROC TexCoordPointerEXT;
	PFNGLLOCKARRAYSEXTPROC LockArraysEXT;
	PFNGLUNLOCKARRAYSEXTPROC UnlockArraysEXT;
	PFNGLVERTEXPOINTERVINTELPROC VertexPointervINTEL;
	PFNGLNORMALPOINTERVINTELPROC NormalPointervINTEL;
	PFNGLCOLORPOINTERVINTELPROC ColorPointervINTEL;
	PFNGLTEXCOORDPOINTERVINTELPROC TexCoordPointervINTEL;
	PFNGLADDRESSSPACEPROC AddressSpace;
	PFNGLDATAPIPEPROC DataPipe;
	PFNGLDATAPIPEALLOCVGXPROC DataPipeAllocVGX;
	PFNGLDATAPIPEIMPORTVGXPROC DataPipeImportVGX;
	PFNGLDATAPIPERELEASEVGXPROC DataPipeReleaseVGX;
	PFNGLDATAPIPETRANSFERVGXPROC DataPipeTransferVGX;
	PFNGLGETCOUNTERVGXPROC GetCounterVGX;
};

/* app_context_bind() fills it. glvnd has an address for any name: check the extension. */
extern struct app_extensions gl;

void app_load_extensions(void);
bool app_has_extension(const char *name);

/* png.c: @rgba has the bottom row first. The file is replaced whole or not at all. */
void app_write_png(const char *path, const void *rgba, int width, int height);

/* util.c */
void *app_calloc(size_t count, size_t size);
char *app_strdup(const char *text);
double app_seconds(void);
double app_parse_number(const char *option, const char *text, double min, double max);
void app_parse_size(const char *text, int *width, int *height);
_Noreturn void app_print_version(void);

#endif
