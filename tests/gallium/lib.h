/* SPDX-License-Identifier: MIT */
/* What the tests of the Gallium driver share. Each starts with a current context in *state. */
#ifndef GALLIUM_LIB_H
#define GALLIUM_LIB_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/shaders.h"
#include "common/context.h"

#include <EGL/eglext.h>

#define SIDE 64

/* As 0xAABBGGRR. */
#define RED	0xff0000ffU
#define GREEN	0xff00ff00U
#define BLUE	0xffff0000U

#define PROC(type, name) ((type)eglGetProcAddress(#name))
#define GL_TEST(function) cmocka_unit_test_setup_teardown(function, open_context, close_context)

int open_context(void **state);
int close_context(void **state);

uint32_t pixel_at(int x, int y);
void clear_to(uint32_t color);
/* A bound 2D texture with the nearest filter. */
GLuint new_texture(int width, int height, const void *pixels);
/* A bound framebuffer, with the viewport to match. */
GLuint draw_to(GLuint texture, int width, int height);
void draw_texture(GLuint texture);

int run_fragment_tests(void);
int run_limit_tests(void);
int run_memory_tests(void);
int run_primitive_tests(void);
int run_sharing_tests(void);

#endif
