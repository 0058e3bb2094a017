/* SPDX-License-Identifier: MIT */
/* Short forms of the GL calls that most tests make. */
#ifndef UTIL_H
#define UTIL_H

#include "harness.h"

/* Colours as pixel_at() gives them. */
#define CLEAR	0x00000000
#define RED	0xff0000ff
#define GREEN	0x00ff00ff
#define BLUE	0x0000ffff
#define WHITE	0xffffffff

/* Four floats, for a call that takes a vector. */
#define VEC(...) ((const GLfloat[4]) { __VA_ARGS__ })

GLint get_integer(GLenum pname);
GLfloat get_float(GLenum pname);
void *get_pointer(GLenum pname);
/* An entry of the table that a query of INTEL_parallel_arrays returns. */
const void *get_parallel_pointer(GLenum pname, int component);
/* A total of GL_VGX_counters. */
int64_t get_counter(GLenum counter);

void check_floats_at(const char *file, int line, const GLfloat *actual, const GLfloat *expected,
		     int count, double tolerance);
void check_state_at(const char *file, int line, GLenum pname, const GLfloat *expected);

#define check_floats(actual, expected, count, tolerance) \
	check_floats_at(__FILE__, __LINE__, actual, expected, count, tolerance)
/* The values of a state variable, which has up to four. */
#define check_state(pname, ...) check_state_at(__FILE__, __LINE__, pname, VEC(__VA_ARGS__))

/* Projects so that eye coordinates are window coordinates, with z from 0 to 1. */
void use_window_space(void);

void set_color(uint32_t rgba);
void clear_to(uint32_t rgba);
uint32_t pixel_at(int x, int y);
/* How many pixels of the window have a colour. */
int count_pixels(uint32_t rgba);

void draw_point(GLfloat x, GLfloat y, GLfloat z);
/* Gives the bound 2D texture one texel. */
void load_texel(uint32_t rgba);

#endif
