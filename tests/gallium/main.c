// SPDX-License-Identifier: MIT
/* What piglit does not try: the driver's limits, its memory, and sharing. */
#include "lib.h"

int open_context(void **state)
{
	*state = test_context_new(TEST_RENDERER_GALLIUM, SIDE, SIDE, NULL);
	return 0;
}

int close_context(void **state)
{
	GLenum error = glGetError();

	test_context_del(*state);
	return error != GL_NO_ERROR;
}

uint32_t pixel_at(int x, int y)
{
	uint32_t pixel = 0;

	glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
	return pixel;
}

void clear_to(uint32_t color)
{
	const uint8_t *bytes = (const uint8_t *)&color;

	glClearColor(bytes[0] / 255.0f, bytes[1] / 255.0f, bytes[2] / 255.0f, bytes[3] / 255.0f);
	glClear(GL_COLOR_BUFFER_BIT);
}

GLuint new_texture(int width, int height, const void *pixels)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
		     pixels);
	return texture;
}

GLuint draw_to(GLuint texture, int width, int height)
{
	GLuint framebuffer;

	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
	assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
	glViewport(0, 0, width, height);
	return framebuffer;
}

void draw_texture(GLuint texture)
{
	glUseProgram(0);
	glBindTexture(GL_TEXTURE_2D, texture);
	glEnable(GL_TEXTURE_2D);
	glBegin(GL_TRIANGLE_STRIP);
	for (int i = 0; i < 4; i++) {
		glTexCoord2i(i & 1, i >> 1);
		glVertex2i(i & 1 ? 1 : -1, i & 2 ? 1 : -1);
	}
	glEnd();
	glDisable(GL_TEXTURE_2D);
}

int main(void)
{
	return !!(run_fragment_tests() + run_limit_tests() + run_memory_tests() +
		  run_primitive_tests() + run_sharing_tests());
}
