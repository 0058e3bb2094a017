// SPDX-License-Identifier: MIT
#include <endian.h>

#include "util.h"

GLint get_integer(GLenum pname)
{
	GLint values[16] = { -12345 };

	glGetIntegerv(pname, values);
	return values[0];
}

GLfloat get_float(GLenum pname)
{
	GLfloat values[16] = { NAN };

	glGetFloatv(pname, values);
	return values[0];
}

void *get_pointer(GLenum pname)
{
	static char unwritten;
	void *pointer = &unwritten;

	glGetPointerv(pname, &pointer);
	return pointer;
}

const void *get_parallel_pointer(GLenum pname, int component)
{
	const void *const *table = get_pointer(pname);

	return table ? table[component] : NULL;
}

int64_t get_counter(GLenum counter)
{
	return (int64_t)((PFNGLGETCOUNTERVGXPROC)eglGetProcAddress("glGetCounterVGX"))(counter);
}

void check_floats_at(const char *file, int line, const GLfloat *actual, const GLfloat *expected,
		     int count, double tolerance)
{
	for (int i = 0; i < count; i++) {
		if (!(fabsf(actual[i] - expected[i]) <= tolerance))
			fail_at(file, line, "value %d is %.9g, not %.9g", i, actual[i],
				expected[i]);
	}
}

void check_state_at(const char *file, int line, GLenum pname, const GLfloat *expected)
{
	GLfloat actual[4] = { NAN };

	glGetFloatv(pname, actual);
	check_floats_at(file, line, actual, expected, 4, 1e-4);
}

void use_window_space(void)
{
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	glOrtho(0, WINDOW_SIZE, 0, WINDOW_SIZE, 0, -1);
	glMatrixMode(GL_MODELVIEW);
}

void set_color(uint32_t rgba)
{
	glColor4ub(rgba >> 24, rgba >> 16, rgba >> 8, rgba);
}

static GLfloat channel(uint32_t rgba, int shift)
{
	return (GLfloat)(rgba >> shift & 0xff) / 255;
}

void clear_to(uint32_t rgba)
{
	glClearColor(channel(rgba, 24), channel(rgba, 16), channel(rgba, 8), channel(rgba, 0));
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

uint32_t pixel_at(int x, int y)
{
	uint32_t bytes = 0x12345678;

	glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &bytes);
	return be32toh(bytes);
}

int count_pixels(uint32_t rgba)
{
	uint32_t pixels[WINDOW_SIZE * WINDOW_SIZE];
	int count = 0;

	memset(pixels, 0x5a, sizeof(pixels));
	glReadPixels(0, 0, WINDOW_SIZE, WINDOW_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	for (int i = 0; i < ARRAY_SIZE(pixels); i++)
		count += be32toh(pixels[i]) == rgba;
	return count;
}

void draw_point(GLfloat x, GLfloat y, GLfloat z)
{
	glBegin(GL_POINTS);
	glVertex3f(x, y, z);
	glEnd();
}

void load_texel(uint32_t rgba)
{
	uint32_t bytes = htobe32(rgba);

	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &bytes);
}
