/* SPDX-License-Identifier: MIT */
#ifndef TEST_SHADERS_H
#define TEST_SHADERS_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

#include <stdbool.h>

/* Links a program, and uses it if that worked. Without @linked, a failure is fatal. */
GLuint test_use_shaders(const char *vertex, const char *fragment, bool *linked);
/* The same for a fragment shader alone, which gets the position in "place". */
GLuint use_fragment_shader(const char *source, bool *linked);
void draw_everywhere(void);

#endif
