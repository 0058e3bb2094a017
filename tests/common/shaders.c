// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>

#include "common/shaders.h"

static void attach(GLuint program, GLenum stage, const char *source)
{
	GLuint shader = glCreateShader(stage);

	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glDeleteShader(shader);
}

GLuint test_use_shaders(const char *vertex, const char *fragment, bool *linked)
{
	GLuint program = glCreateProgram();
	GLint status;

	attach(program, GL_VERTEX_SHADER, vertex);
	attach(program, GL_FRAGMENT_SHADER, fragment);
	glLinkProgram(program);
	glGetProgramiv(program, GL_LINK_STATUS, &status);
	if (status)
		glUseProgram(program);
	if (linked)
		*linked = status;
	else if (!status)
		errx(EXIT_FAILURE, "the shaders do not link");
	return program;
}

GLuint use_fragment_shader(const char *source, bool *linked)
{
	return test_use_shaders("varying vec2 place;"
				"void main() { gl_Position = gl_Vertex; place = gl_Vertex.xy; }",
				source, linked);
}

void draw_everywhere(void)
{
	glRectf(-1, -1, 1, 1);
}
